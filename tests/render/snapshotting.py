"""Comparing text with a stored copy, which RECTREPORT_UPDATE_SNAPSHOTS=1 replaces."""

import os
import re
from itertools import zip_longest

import pytest


def assert_matches(text, path, measurement):
    """What the pattern `measurement` captures may differ in its last digit between machines."""
    if os.environ.get("RECTREPORT_UPDATE_SNAPSHOTS"):
        path.write_text(text, "utf-8")
    found, stored = text.splitlines(), path.read_text("utf-8").splitlines()
    for number, pair in enumerate(zip_longest(found, stored, fillvalue=""), 1):
        if pair[0] != pair[1]:
            now, then = (re.split(measurement, line) for line in pair)
            where = f"{path.name}, line {number}:\n{pair[0][:600]}\n{pair[1][:600]}"
            assert now[::2] == then[::2], where
            lengths, known = (list(map(float, each[1::2])) for each in (now, then))
            assert lengths == pytest.approx(known, abs=0.11), where
