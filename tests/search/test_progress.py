"""What a search says of the time left, by a clock of the test's own."""

import io
from dataclasses import replace

import numpy as np
import pytest

import rectreport
from rectreport import search
from rectreport.common import feedback
from rectreport.common.feedback import Console, Feedback


def logged(monkeypatch, searches, **options):
    """For searches that each go evenly for so many seconds, with an hour between them."""
    now, stream = 0.0, io.StringIO()
    console = Console(stream=stream, **options)
    with monkeypatch.context() as patch:
        patch.setattr(feedback.time, "monotonic", lambda: now)
        for seconds in searches:
            now += 3600
            for step in range(101):
                console.progress(step / 100)
                now += seconds / 100
    return stream.getvalue().splitlines()


def test_a_log_hears_early_of_a_long_search_and_each_has_its_own_clock(monkeypatch):
    ends = ["1%, 20 min left", "25%, 15 min left", "50%, 10 min left", "75%, 5 min left", "100%"]
    ends += ["25%, 10 s left", "50%, 7 s left", "75%, 4 s left", "100%"]
    assert logged(monkeypatch, [1200, 13]) == [f"Searching: {end}" for end in ends]


def test_quiet_says_nothing(monkeypatch):
    assert logged(monkeypatch, [1200], quiet=True) == []


@pytest.mark.parametrize("shapes", ["rectangles", "notched"])
def test_a_search_goes_steadily_from_nothing_to_all(shapes):
    shares, told = [], Feedback()
    told.progress = shares.append
    project = rectreport.make_project("world", {"v": {"Peru": 3, "Chile": 2, "Bolivia": 4}})
    project = replace(project, layout=replace(project.layout, shapes=shapes, effort="quick"))
    search.find_cartogram(project, told, afresh=True)
    assert (shares[0], shares[-1]) == (0, 1) and (np.diff(shares) >= 0).all()
