"""From a data frame to a figure: `import rectreport`, the first `plot` and the later ones."""

import argparse
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.measuring import CHECKOUT, heading, row, run_python

TABLE = CHECKOUT / "site_src/examples/data/us-states-measures.csv"
REPEATS, IMPORTS = 5, 21
IMPORT = "import time; t = time.perf_counter(); import rectreport; print(time.perf_counter() - t)"
STEPS = {
    "The first `plot`, with its imports": 'figure = rectreport.plot(frame, value="deaths_2017")',
    "A second `plot`, of another column": 'figure = rectreport.plot(frame, value="votes_2020")',
    "A third, on that layout": 'rectreport.plot(frame, value="population_2016", layout=figure)',
    "Its first SVG": "figure.svg()",
    "Its first PDF": 'figure.save(f"{sys.argv[2]}/map.pdf", width="85mm")',
}
SESSION = "import sys, time, pandas, rectreport\nframe = pandas.read_csv(sys.argv[1])\n" + "".join(
    f"t = time.perf_counter(); {step}; print(time.perf_counter() - t)\n" for step in STEPS.values()
)


def seconds(checkout, *arguments):
    return list(map(float, run_python("-Pc", *arguments, PYTHONPATH=str(checkout)).output.split()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, help="another checkout, whose import is timed too")
    checkouts = list(filter(None, (CHECKOUT, parser.parse_args().against)))
    heading("Step", "Time")
    imports = [[seconds(it, IMPORT)[0] for it in checkouts] for _ in range(IMPORTS)]
    for where, times in zip(
        ("", " in the other checkout"), zip(*imports, strict=True), strict=False
    ):
        row([f"`import rectreport`{where}", f"{median(times) * 1000:.1f} ms"])
    with tempfile.TemporaryDirectory() as scratch:
        sessions = [seconds(CHECKOUT, SESSION, TABLE, scratch) for _ in range(REPEATS)]
    for step, times in zip(STEPS, zip(*sessions, strict=True), strict=True):
        row([step, f"{median(times):.2f} s"])


if __name__ == "__main__":
    main()
