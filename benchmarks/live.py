"""How soon a saved table reaches live.json, and how soon a what-if answers a reader.

usage: python -m benchmarks.live

The first is timed from outside `rectreport build --watch`, from closing the table to a changed
live.json. The second is timed in headless Chromium at 1280 x 900 with no GPU, from a keystroke's
event until the page has been laid out again.
"""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml
from playwright.sync_api import Browser, sync_playwright

import rectreport
from benchmarks.measuring import CHECKOUT, heading, row
from benchmarks.morph import QUIET
from rectreport.render.html import live as feed
from rectreport.render.html import what_if
from rectreport.render.html.bundler import bundle

EXAMPLES = CHECKOUT / "site_src" / "examples"
SAVES, EDITS = 20, 60
NIGHTS: list[tuple[str, bool, dict[str, object]]] = [
    ("Two winners", False, {}),
    ("Two winners and every size", True, {}),
    ("Two winners, with tiles and the true map", False, {"tiles": 300_000, "true_map": True}),
]
EDITING = """async ([kind, count]) => {
    const root = document.querySelector(".rr"), { data, pictures } = root.rectreport;
    const field = name => root.querySelector(`.rr-try-${name}`);
    const { values } = JSON.parse(root.querySelector("[data-model]").dataset.model);
    const number = (k, turn) => Math.ceil((values[k] || 1) * 3 ** Math.sin(k + 7 * turn));
    const times = [];
    for (let turn = 1; turn <= count; turn++) {
        const region = (turn * 37) % values.length;
        let target = pictures[0].elements[region];
        let event = new MouseEvent("click", { bubbles: true });
        if (kind === "number") {
            Object.assign(field("place"), { value: region }).dispatchEvent(new Event("change"));
            field(kind).value = number(region, turn);
        }
        if (kind === "paste")
            field(kind).value = data.ids.map((id, k) => `${id}\\t${number(k, turn)}`).join("\\n");
        if (kind !== "click") [target, event] = [field(kind), new Event("input")];
        await new Promise(done => requestAnimationFrame(() => setTimeout(done, 50)));
        const [before, start] = [pictures[0].panel, performance.now()];
        target.dispatchEvent(event);
        root.getBoundingClientRect();
        times.push(performance.now() - start);
        if (pictures[0].panel === before) throw new Error("the edit drew nothing");
    }
    return times;
}"""


def night(folder: Path, counting: bool, more: dict[str, object]) -> list[float]:
    """Seconds for each save. If `counting`, states are as large as their votes so far."""
    with (EXAMPLES / "data" / "us-states-presidential-results-1976-2020.csv").open() as file:
        states = [it for it in csv.DictReader(file) if it["year"] == "2020"]
    random, table = np.random.default_rng(0), {"file": "results.csv", "key": "state"}

    def save(turn: int) -> None:
        counted = random.uniform(0.2, 1, len(states)) if counting and turn else [1] * len(states)
        lines = [
            f"{it['state']},{int(share * int(it['total_votes']))},{it['winner'] * (k < 2 * turn)}"
            for k, (it, share) in enumerate(zip(states, counted, strict=True))
        ]
        (folder / "results.csv").write_text("\n".join(["state,votes,winner", *lines, ""]))

    project = {"map": "us-states", "datasets": [{"id": "votes", "value": "votes", **table}]}
    keys = {"colour": {"column": "winner", **table}, "tally": True, "live": 30}
    (folder / "project.yaml").write_text(yaml.safe_dump(project | keys | more))
    save(0)
    command = [
        sys.executable,
        "-m",
        "rectreport",
        "build",
        str(folder / "project.yaml"),
        "--watch",
        "-q",
    ]
    published, times = folder / "report" / feed.FILE, []
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as watch:
        try:
            for turn in range(SAVES + 1):
                before = published.read_bytes() if turn else b""
                if turn:
                    save(turn)
                start = time.perf_counter()
                while not published.exists() or published.read_bytes() == before:
                    if time.perf_counter() > start + 300:
                        sys.exit("the watch published nothing")
                    time.sleep(0.005)
                times.append(time.perf_counter() - start)
                time.sleep(0.3)
        finally:
            watch.terminate()
    return times[1:]


def edits(browser: Browser, example: str, kinds: list[str], folder: Path) -> None:
    project = shutil.copytree(EXAMPLES, folder / "examples") / example / "project.yaml"
    project.write_text(yaml.safe_dump(yaml.safe_load(project.read_bytes()) | {"what_if": True}))
    regions = len(
        rectreport.build(project, folder / "report", lock="require").project.geography.regions
    )
    for kind in kinds:
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.goto((folder / "report" / "embed" / "what-if.html").as_uri())
        times = page.evaluate(EDITING, [kind, EDITS])
        page.close()
        row(
            [
                example,
                regions,
                kind,
                *(f"{it:.1f} ms" for it in np.percentile(times, [50, 95, 100])),
            ]
        )


def main() -> None:
    heading("Each save changes", "Median", "Slowest", "`live.json`")
    for name, counting, keys in NIGHTS:
        with tempfile.TemporaryDirectory() as folder:
            times = night(Path(folder), counting, keys)
            size = Path(folder, "report", feed.FILE).stat().st_size
        row([name, f"{np.median(times):.2f} s", f"{max(times):.2f} s", f"{size / 1000:.0f} kB"])
    heading("Example", "Regions", "Edit", "Median", "95th percentile", "Slowest")
    chromium = shutil.which(os.environ.get("RECTREPORT_CHROMIUM", "chromium"))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        for example, more in (("path-to-270", ["click"]), ("world", [])):
            with tempfile.TemporaryDirectory() as folder:
                edits(browser, example, [*more, "number", "paste"], Path(folder))
    live, tried = (len(bundle(it.SCRIPT).encode()) / 1000 for it in (feed, what_if))
    print(f"\nA live page carries {live:.0f} kB more script, and a what-if {tried:.0f} kB.")


if __name__ == "__main__":
    main()
