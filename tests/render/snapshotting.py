"""Comparing text with a stored copy, which RECTREPORT_UPDATE_SNAPSHOTS=1 replaces."""

import os
import re

import pytest


def assert_matches(text, path, measurement):
    """What the pattern `measurement` captures may differ in its last digit between machines."""
    if os.environ.get("RECTREPORT_UPDATE_SNAPSHOTS"):
        path.write_text(text, "utf-8")
    found, stored = (re.split(measurement, each) for each in (text, path.read_text("utf-8")))
    assert found[::2] == stored[::2]
    assert list(map(float, found[1::2])) == pytest.approx(list(map(float, stored[1::2])), abs=0.11)
