import io
import json
import re
import sys
import threading
import time
from pathlib import Path

import pytest

from rectreport.cli import main
from rectreport.common.feedback import Console
from rectreport.pipeline import building
from rectreport.publish.watch import Watch, extent_of
from tests.publish.sites import wait_for
from tests.render.html.night import write_election, write_results
from tests.samples import contents


@pytest.fixture
def watch(tmp_path):
    """After its first build. Its messages are in `said`."""
    said = io.StringIO()
    made = Watch(write_election(tmp_path, live=30), tmp_path / "report", Console(stream=said))
    assert made.build()
    made.said = said.getvalue
    return made


def rebuilt(watch):
    watch.wait_for_writers()
    return watch.build()


def summary(folder):
    return json.loads((folder / "report/live.json").read_bytes())["summaries"]["votes"]


def test_the_command_follows_a_table_through_a_bad_save(tmp_path, background):
    write_election(tmp_path, live=30)
    log = background("rectreport", "build", "project.yaml", "--watch")
    wait_for(log, "Wrote")
    published = contents(tmp_path / "report")
    write_results(tmp_path, 51, TX="many")
    wait_for(log, r"error: results\.csv.*'many'.*report is as it was")
    assert contents(tmp_path / "report") == published
    write_results(tmp_path, 51)
    wait_for(log, "Wrote.*Wrote")
    assert sorted(summary(tmp_path).split("; ")) == ["Democratic: 306", "Republican: 232"]
    assert log.read_text().count("51 regions") == 1


@pytest.mark.parametrize("change", ["layout: {seed: 5}", "layout: {apart: [[TX, OK]]}", "no lock"])
def test_it_never_changes_the_arrangement(tmp_path, watch, change):
    if change == "no lock":
        (tmp_path / "project.lock.json").unlink()
    else:
        watch.project.write_text(f"{watch.project.read_text()}{change}\n")
        watch = Watch(watch.project, watch.folder, watch.console)  # nor when it is started again
    before = contents(tmp_path)
    assert not watch.build()
    assert contents(tmp_path) == before


@pytest.mark.parametrize("keeps_open", [False, True])
def test_it_waits_for_a_table_that_is_written_in_two_halves(tmp_path, watch, keeps_open):
    if keeps_open and sys.platform != "linux":
        pytest.skip("only Linux tells who has a file open")
    table = tmp_path / "results.csv"
    write_results(tmp_path, 51)
    whole = table.read_text()
    # If it stays open, its first part has as many lines as the whole.
    first = whole.replace("Republican", "") if keeps_open else whole[: whole.index("NV")]
    file = table.open("w")
    file.write(first)
    file.flush() if keeps_open else file.close()

    def finish():
        while "Waiting for" not in watch.said() and not done.is_set():
            time.sleep(0.01)
        table.write_text(whole)
        file.close()

    done = threading.Event()
    writer = threading.Thread(target=finish)
    writer.start()
    try:
        assert rebuilt(watch)
    finally:
        done.set()
        writer.join()
    assert "Republican: 232" in summary(tmp_path)


@pytest.mark.parametrize("cut", ["\nNV", "8,Republican\nUT", "ican\n$"])
def test_a_table_that_stays_cut_short_is_not_published(tmp_path, watch, monkeypatch, cut):
    monkeypatch.setattr("rectreport.publish.watch.QUIET_IF_SHORTER", 0.1)
    table, before = tmp_path / "results.csv", contents(tmp_path / "report")
    write_results(tmp_path, 51)
    whole = table.read_text()
    for _ in range(2):  # as a script may fetch the same half again
        table.write_text(whole[: re.search(cut, whole).start() + 1])
        assert not rebuilt(watch)
    assert contents(tmp_path / "report") == before and "may be half written" in watch.said()
    table.write_text(whole)
    assert rebuilt(watch) and "Republican: 232" in summary(tmp_path)


def test_a_shorter_table_is_published_when_the_watch_starts_again(tmp_path, watch):
    (tmp_path / "results.csv").write_text("state,votes,winner\nTX,38,Republican\nCA,55,\n")
    assert not watch.build()
    assert Watch(watch.project, watch.folder, watch.console).build()
    assert summary(tmp_path) == "Republican: 38"


def test_a_table_that_changes_while_it_is_read_is_not_published(tmp_path, watch, monkeypatch):
    read, before = building.read, contents(tmp_path / "report")
    write_results(tmp_path, 10)
    watch.wait_for_writers()
    monkeypatch.setattr(building, "read", lambda *it: (read(*it), write_results(tmp_path, 20))[0])
    assert not watch.build()
    assert contents(tmp_path / "report") == before and "error:" not in watch.said()


@pytest.mark.parametrize("cut", ["", "a,b,c\n", "a,b,c\n1,2", "a,b,c\r"])
def test_a_table_cut_anywhere_before_its_last_cell_falls_short(tmp_path, cut):
    path = tmp_path / "table.csv"
    path.write_text("a,b,c\n1,2,3")
    whole = extent_of(path)
    path.write_text(cut)
    assert extent_of(path).falls_short_of(whole) and not whole.falls_short_of(whole)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("end", ["", "\n", "\r\n"])
def test_a_cut_is_told_from_an_edit(tmp_path, encoding, end):
    def extent(text):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return extent_of(tmp_path / "table.csv")

    text = "name;share;votes\na;1,5;20\nb;2,5;345"
    whole = extent(text + end)
    for length in range(1, len(text) - len("345") * (not end)):
        assert extent(text[:length]).loss(whole, may_drop_rows=True), text[:length]
    assert extent(text[:-1]).loss(whole, may_drop_rows=True)
    for last in ("b;3;400", "b;2,5;", "b;2,5;345\nc;1;2"):
        edited = extent(text.replace("b;2,5;345", last) + end)
        assert not edited.loss(whole, may_drop_rows=False)
    without_a = extent(text.replace("a;1,5;20\n", "") + end)
    assert without_a.loss(whole, may_drop_rows=False)
    assert not without_a.loss(whole, may_drop_rows=True)


@pytest.mark.parametrize(
    ("more", "words"), [(["--no-lock"], "--no-lock"), (["other.yaml"], "one project")]
)
def test_what_cannot_be_watched(tmp_path, capsys, more, words):
    assert main(["build", str(write_election(tmp_path)), *more, "--watch"]) == 2
    assert words in capsys.readouterr().err


def test_a_write_that_failed_is_tried_again_by_itself(tmp_path, watch, monkeypatch):
    def shut(path, target):
        raise PermissionError(13, "The file is being used by another process")

    monkeypatch.setattr("rectreport.publish.watch.SECONDS_BETWEEN_TRIES", 0)
    write_results(tmp_path, 51)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", shut)
        for _ in range(2):
            assert not rebuilt(watch)
            watch.wait_for_a_reason()
    assert watch.said().count("another process") == 1
    assert rebuilt(watch) and "Republican: 232" in summary(tmp_path)
