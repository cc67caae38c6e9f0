"""How long GIF and MP4 take to export, and in how much memory. For Linux.

usage: python -m benchmarks.exports [OTHER_CHECKOUT ...]

The gallery's twelve elections are built from their lock with `--export gif,mp4 --size 1080x1080`,
by this checkout and by each other one. Memory is the most that the build, its workers and ffmpeg
held together, looked at ten times a second.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from benchmarks.measuring import CHECKOUT, heading, row

PROJECT = Path("site_src", "examples", "votes", "project.yaml")


def megabytes(process: int) -> float:
    """Of a process and all that it has started."""
    total = 0.0
    with suppress(OSError):
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        total = pages * os.sysconf("SC_PAGE_SIZE") / 1e6
        for thread in Path(f"/proc/{process}/task").iterdir():
            total += sum(map(megabytes, map(int, (thread / "children").read_text().split())))
    return total


def measure(checkout: Path, folder: Path) -> list[str]:
    command = [sys.executable, "-Pm", "rectreport", "build", str(checkout / PROJECT), "--locked"]
    command += ["-q", "-o", str(folder), "--export", "gif,mp4", "--size", "1080x1080"]
    start, before, most = time.perf_counter(), os.times(), 0.0
    process = subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(checkout)})
    while process.poll() is None:
        most = max(most, megabytes(process.pid))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    seconds, cpu = time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])
    sizes = ((folder / f"morph.{kind}").stat().st_size / 1e6 for kind in ("gif", "mp4"))
    return [f"{seconds:.1f} s", f"{cpu:.1f} s", f"{most:.0f} MB", *(f"{it:.1f} MB" for it in sizes)]


def main(others: list[Path]) -> None:
    heading("Checkout", "Time", "CPU", "Memory", "GIF", "MP4")
    for checkout in (CHECKOUT, *others):
        with tempfile.TemporaryDirectory() as folder:
            row([checkout.name, *measure(checkout, Path(folder, "report"))])


if __name__ == "__main__":
    main([Path(argument).resolve() for argument in sys.argv[1:]])
