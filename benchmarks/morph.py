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
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, sync_playwright

import rectreport
from rectreport.render.html.assets import EXTRAS, PLAYER
from rectreport.render.html.sources import bundle

JUMPS = 6
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
FRAME_GAPS = """async jumps => {
    const slider = document.querySelector(".rr-slider"), menu = document.querySelector(".rr-menu");
    const frame = () => new Promise(requestAnimationFrame), gaps = [];
    for (let jump = 1; jump <= jumps; jump++) {
        const goal = jump % 2 ? Number(slider.max) : 0;
        if (menu) Object.assign(menu, { selectedIndex: goal }).dispatchEvent(new Event("change"));
        else document.querySelectorAll(".rr-tab")[goal].click();
        for (let before = await frame(); Number(slider.value) !== goal; ) {
            const now = await frame();
            gaps.push(now - before);
            before = now;
        }
    }
    return gaps;
}"""


def measure(browser: Browser, project: Path, folder: Path) -> list[str]:
    report = rectreport.build(project, folder, lock="require")
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.goto((folder / "index.html").as_uri())
    page.locator(".rr-player .rr-map").scroll_into_view_if_needed()
    page.wait_for_timeout(1000)
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

    before = busy()
    gaps = np.array(page.evaluate(FRAME_GAPS, JUMPS))
    work = (busy() - before) * 1000 / len(gaps)
    page.close()
    return [
        project.parent.name if project.stem == "project" else project.stem,
        f"{len(report.project.geography.regions):,}",
        str(len(report.panels)),
        f"{1000 / gaps.mean():.1f}",
        f"{(gaps > 25).mean():.1%}",
        f"{work:.1f} ms",
        *(
            f"{(folder / name).stat().st_size / 1000:,.0f} kB"
            for name in ("index.html", "morph.svg")
        ),
    ]


def main(projects: list[Path]) -> None:
    heads = ["Project", "Regions", "Panels", "Frames a second", "Late frames"]
    heads += ["Main thread's CPU a frame", "`index.html`", "`morph.svg`"]
    print(f"| {' | '.join(heads)} |\n{'|---' * len(heads)}|")
    chromium = shutil.which(os.environ.get("RECTREPORT_CHROMIUM", "chromium"))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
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
