"""How smoothly a report's player runs in Chromium, and how large the report is.

usage: python -m benchmarks.morph PROJECT.yaml [PROJECT.yaml ...]

Each project is built from its lock. The player then jumps between its first and last panel, the
hardest move it makes, in a headless window of 1280 x 900 with no GPU, which shows at most 60
frames a second.
"""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import numpy as np
from playwright.sync_api import Browser, sync_playwright

import rectreport
from rectreport.render.html.bundler import bundle
from rectreport.render.html.pages import EXTRAS, PLAYER

JUMPS = 6
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
FRAME_GAPS = """async ([ends, jumps]) => {
    const slider = document.querySelector(".rr-slider"), menu = document.querySelector(".rr-menu");
    const frame = () => new Promise(requestAnimationFrame), gaps = [];
    for (let jump = 1; jump <= jumps; jump++) {
        const goal = ends[jump % 2];
        menu.selectedIndex = goal - Number(slider.min);
        menu.dispatchEvent(new Event("change"));
        for (let before = await frame(); Number(slider.value) !== goal; ) {
            const now = await frame();
            gaps.push(now - before);
            before = now;
        }
    }
    return gaps;
}"""


@contextmanager
def chromium() -> Iterator[Browser]:
    path = shutil.which(os.environ.get("RECTREPORT_CHROMIUM", "chromium"))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


def smoothness(browser: Browser, index: Path, start: str, ends: tuple[int, int]) -> list[str]:
    """For jumps between two places on the player, from the panel whose id is `start`."""
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.goto(f"{index.as_uri()}#panel={quote(start)}")
    page.locator(".rr-player .rr-map").scroll_into_view_if_needed()
    page.wait_for_timeout(1000)
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

    before = busy()
    gaps = np.array(page.evaluate(FRAME_GAPS, [ends, JUMPS]))
    work = (busy() - before) * 1000 / len(gaps)
    page.close()
    return [f"{1000 / gaps.mean():.1f}", f"{(gaps > 25).mean():.1%}", f"{work:.1f} ms"]


def name_of(project: Path) -> str:
    return project.parent.name if project.stem == "project" else project.stem


def measure(browser: Browser, project: Path, folder: Path) -> list[str]:
    report = rectreport.build(project, folder, lock="require")
    return [
        name_of(project),
        f"{len(report.project.geography.regions):,}",
        str(len(report.panels)),
        *smoothness(browser, folder / "index.html", report.panels[0], (0, len(report.panels) - 1)),
        *(
            f"{(folder / name).stat().st_size / 1000:,.0f} kB"
            for name in ("index.html", "morph.svg")
        ),
    ]


def main(projects: list[Path]) -> None:
    heads = ["Project", "Regions", "Panels", "Frames a second", "Late frames"]
    heads += ["Main thread's CPU a frame", "`index.html`", "`morph.svg`"]
    print(f"| {' | '.join(heads)} |\n{'|---' * len(heads)}|")
    with chromium() as browser:
        for project in projects:
            with tempfile.TemporaryDirectory() as folder:
                print(f"| {' | '.join(measure(browser, project, Path(folder, 'report')))} |")
    player, extras = (len(bundle(entry).encode()) / 1000 for entry in (PLAYER, EXTRAS))
    print(f"\nThe player's script, with labels and highlighting, is {player:.1f} kB.")
    print(f"A whole report adds {extras:.1f} kB for its search, true map, table and downloads.")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main([Path(argument).resolve() for argument in sys.argv[1:]])
