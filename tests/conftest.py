import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.fonts.making import write_configuration

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def lacking(reason):
    """CI must have everything, since a skipped test would pass there unseen."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and acceptance cases, which is not part of the project."""
    if not (SHARED / "bench").is_dir():
        lacking(f"the acceptance data is not beside this clone, in {SHARED}")
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def known_fonts(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FONTCONFIG_FILE", str(write_configuration(tmp_path_factory.mktemp("fonts"))))
        yield


@pytest.fixture(scope="session")
def browser():
    """Chromium, from RECTREPORT_CHROMIUM or PATH."""
    names = (os.environ.get("RECTREPORT_CHROMIUM", ""), "chromium", "chromium-browser")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        lacking("Chromium is not on PATH; install it or set RECTREPORT_CHROMIUM")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=quiet)
        yield chromium
        chromium.close()
