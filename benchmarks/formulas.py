"""What ten formulas add to a locked build of the US counties.

usage: python -m benchmarks.formulas
"""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import yaml

from benchmarks.measuring import CASES, CHECKOUT, heading, row, run_rectreport

TABLE = {"file": "us-counties-labor-2009.csv", "key": "fips", "draw": False}
FORMULAS = (
    "unemployed / workers",
    "100 * employed / workers",
    "employed - unemployed",
    "1000 * unemployed / employed",
    "workers / total(workers)",
    "f0 - total(unemployed) / total(workers)",
    "abs(f5)",
    "max(f0, 0.05)",
    "min(employed, 10 * unemployed)",
    "sqrt(workers) * f0",
)


def write_projects(folder: Path) -> list[Path]:
    """Both read the same three columns, so that only the formulas differ."""
    shutil.copytree(CASES, folder, dirs_exist_ok=True)
    plain = yaml.load((folder / "counties.yaml").read_text(), yaml.BaseLoader)
    plain["datasets"] += [{"id": it, "value": it, **TABLE} for it in ("employed", "unemployed")]
    derived = [{"id": f"f{k}", "formula": it, "draw": False} for k, it in enumerate(FORMULAS)]
    projects = {"plain": plain, "derived": plain | {"datasets": plain["datasets"] + derived}}
    for name, project in projects.items():
        (folder / f"{name}.yaml").write_text(yaml.safe_dump(project))
    run_rectreport(CHECKOUT, "build", folder / "plain.yaml", "-q")
    shutil.copy(folder / "plain.lock.json", folder / "derived.lock.json")
    return [folder / f"{name}.yaml" for name in projects]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        builds = [
            ("build", path, "-q", "--locked", "-o", path.with_suffix(""))
            for path in write_projects(Path(scratch))
        ]
        # They take turns, since a machine's speed drifts.
        turns = [[run_rectreport(CHECKOUT, *it).seconds for it in builds] for _ in range(7)]
    plain, derived = np.median(turns, axis=0)
    heading("Locked build of the counties", "Seconds")
    row(["Three columns", f"{plain:.2f}"])
    row(["The same and ten formulas", f"{derived:.2f}"])
    row(["Added", f"{derived / plain - 1:.0%}"])


if __name__ == "__main__":
    main()
