"""Timing, shared by the benchmarks."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
CASES = CHECKOUT / "benchmarks" / "cases"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def run_python(*arguments: object, **environment: str) -> Run:
    """The wall time and peak memory of a whole process, which must succeed."""
    command = [sys.executable, *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"{' '.join(command)} failed")
        output.seek(0)
        return Run(seconds, usage.ru_maxrss / 1024, output.read())


def run_rectreport(checkout: Path, *arguments: object, **environment: str) -> Run:
    """The same for the command as that checkout has it."""
    return run_python("-Pm", "rectreport", *arguments, PYTHONPATH=str(checkout), **environment)


def median_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return sorted(times)[repeats // 2]


def row(cells: Iterable[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(cells)
    print("|---" * len(cells) + "|")
