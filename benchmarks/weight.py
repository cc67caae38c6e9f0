"""How much heavier each page of another checkout's gallery is when this one builds it.

usage: python -m benchmarks.weight CHECKOUT

It fails if a page has grown by more than 2 kB, or carries fewer downloads than it did.
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import heading, row, run_rectreport

HERE = Path(__file__).parents[1]
ALLOWANCE = 2000
PARTS = {
    "Script": rb"<script>.*?</script>",
    "Styles": rb"<style>.*?</style>",
    "Data": rb"data-rectreport='.*?'",
    "Pictures": rb'<svg[^>]*"rr-map".*?</svg>',
    "Downloads": rb'data-packed=".*?"',
}


def page_of(checkout: Path, project: Path) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        run_rectreport(checkout, "build", project, "--locked", "-q", "-o", folder)
        return (Path(folder) / "index.html").read_bytes()


def sizes(page: bytes) -> list[int]:
    """Of the whole, then of each part."""
    return [len(page), *(sum(map(len, re.findall(it, page, re.DOTALL))) for it in PARTS.values())]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("checkout", type=Path)
    other, faults = parser.parse_args().checkout.resolve(), []
    heading("Project", "`index.html`", "Growth", *PARTS, "Files carried")
    for project in sorted(other.glob("site_src/examples/*/project.yaml")):
        before, after = page_of(other, project), page_of(HERE, project)
        growth = [new - old for old, new in zip(sizes(before), sizes(after), strict=True)]
        had, has = (page.count(b'data-packed="') for page in (before, after))
        changes = (f"{by / 1000:+.1f} kB" for by in growth)
        row([project.parent.name, f"{len(after) / 1000:.1f} kB", *changes, f"{has} of {had}"])
        if growth[0] > ALLOWANCE or has < had:
            faults.append(project.parent.name)
    if faults:
        sys.exit(f"Too heavy, or short of a download: {', '.join(faults)}")


if __name__ == "__main__":
    main()
