"""Remakes the manual's picture of the editor: `python scripts/make_editor_picture.py`."""

import shutil
import tempfile
from functools import partial
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from rectreport.common.feedback import Feedback
from rectreport.editor.server import Handler
from rectreport.editor.session import Session
from rectreport.publish.loopback import listening

ROOT = Path(__file__).parents[1]
PICTURE = ROOT / "site_src/editor.png"
DEMO = ROOT / "rectreport/data/demo"


def photograph(address: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(
            viewport={"width": 1120, "height": 740},
            device_scale_factor=1.5,
            reduced_motion="reduce",
        )
        page.goto(address)
        for name in ("Maine", "Massachusetts"):
            page.get_by_role("option", name=name, exact=True).click()
        page.get_by_role("button", name="Part").click()
        page.get_by_text("are now apart").wait_for()
        page.get_by_label("Show these faults").check()
        box = page.get_by_role("option", name="Michigan").locator("rect").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x - 25, y - 45, steps=2)
        page.screenshot(path=PICTURE)
    Image.open(PICTURE).quantize(256, dither=Image.Dither.NONE).save(PICTURE, optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        project = shutil.copytree(DEMO, Path(folder) / "demo") / "project.yaml"
        with listening(0, partial(Handler, Session(project, Feedback()))) as address:
            photograph(address)


if __name__ == "__main__":
    main()
