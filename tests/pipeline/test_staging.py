"""Builds that are killed, run side by side, or meet a full disk."""

import errno
import io
import os
import signal
import stat
import sys
import threading
import time
from itertools import count
from multiprocessing import get_context
from pathlib import Path

import pytest

import rectreport
from rectreport import InputError
from rectreport.cli import main
from rectreport.common.feedback import Console, Feedback
from rectreport.pipeline import output, staging
from tests.pipeline.test_output import FIRST, SECOND, report_in, write
from tests.render.html.night import write_election, write_results
from tests.samples import contents

THIRD = {"index.html": b"three", "panels/b.svg": b"B"}
CHANGING = ("open", "os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.link")

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and POSIX signals")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def is_killed(folder, files, at):
    """Write in a child that dies, with no tidying, just before its `at`th use of a file."""
    if child := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, 9)
        return status == 9
    events = count()
    try:
        sys.addaudithook(lambda name, _: name in CHANGING and next(events) == at and os._exit(9))
        write(folder, files)
        os._exit(0)
    finally:
        os._exit(1)


def tree(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*")), contents(folder)


@posix_only
@pytest.mark.parametrize(("before", "after"), [(None, THIRD), (FIRST, SECOND), (FIRST, THIRD)])
def test_the_next_build_recovers_from_a_kill_at_any_moment(tmp_path, before, after):
    write(tmp_path / "clean", after)
    for at in count():
        folder = tmp_path / str(at)
        if before:
            write(folder, before)
        if not is_killed(folder, SECOND, at):
            break
        if after is THIRD:
            is_killed(folder, FIRST, at)
        write(folder, after)
        assert tree(folder) == tree(tmp_path / "clean"), at
    assert at > 15


@posix_only
def test_an_edit_survives_a_kill_once(tmp_path):
    for at in count():
        folder = tmp_path / str(at)
        write(folder, FIRST)
        (folder / "panels/a.svg").write_bytes(b"mine")
        was_killed = is_killed(folder, SECOND, at)
        write(folder, SECOND)
        assert report_in(folder) == SECOND | {"panels/a.edited-1.svg": b"mine"}, at
        if not was_killed:
            break


def test_only_abandoned_scratch_folders_are_cleared(tmp_path):
    for name, file in ((".rectreport-k1lled_0", "0.new"), (".rectreport-personal", "notes.txt")):
        (tmp_path / name).mkdir()
        (tmp_path / name / file).write_text("")
    with staging._scratch_folder(tmp_path) as running:
        staging.clear_abandoned(tmp_path)
        assert {path.name for path in tmp_path.iterdir()} == {running.name, ".rectreport-personal"}


def test_a_full_disk_names_the_file_that_did_not_fit(tmp_path, monkeypatch):
    real = Path.write_bytes

    def write_bytes(path, content):
        if content == b"b":
            raise OSError(errno.ENOSPC, "No space left on device")
        real(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    with pytest.raises(InputError, match=r"panels.b\.svg: cannot write: No space"):
        write(tmp_path / "report", FIRST)
    assert not list(tmp_path.iterdir())


def test_files_are_staged_and_left_with_ordinary_permissions(tmp_path):
    def mode(path):
        return stat.S_IMODE(path.stat().st_mode)

    (tmp_path / "folder").mkdir()
    (tmp_path / "file").write_text("")
    write(tmp_path / "report", FIRST)
    assert mode(tmp_path / "report/panels/a.svg") == mode(tmp_path / "file")
    with staging._scratch_folder(tmp_path) as scratch:  # Windows passes its rights on to files
        assert mode(scratch) == mode(tmp_path / "report/panels") == mode(tmp_path / "folder")


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.parametrize(("handler", "status"), [(signal.SIG_DFL, 130), (signal.SIG_IGN, 0)])
def test_a_signal_undoes_the_work_unless_ignored(tmp_path, monkeypatch, name, handler, status):
    real, number = Path.write_bytes, getattr(signal, name)
    monkeypatch.setattr(Path, "write_bytes", lambda *it: (signal.raise_signal(number), real(*it)))
    monkeypatch.chdir(tmp_path)
    previous = signal.signal(number, handler)
    try:
        assert main(["init"]) == status
    finally:
        signal.signal(number, previous)
    assert bool(list(tmp_path.iterdir())) == (status == 0)


def test_a_build_waits_for_another_and_then_reads_the_newest_table(tmp_path):
    project, said = write_election(tmp_path, 51), io.StringIO()
    feedback = Console(stream=said)
    second = threading.Thread(target=lambda: rectreport.build(project, _feedback=feedback))
    with output.in_turn(tmp_path / "report", Feedback()):
        second.start()
        while second.is_alive() and "Waiting for another build" not in said.getvalue():
            time.sleep(0.01)
        assert not (tmp_path / "report/index.html").exists()
        write_results(tmp_path, 51, TX=4321)
    second.join()
    assert "Texas,4321" in (tmp_path / "report/data.csv").read_text()
    assert not (tmp_path / "report" / staging.TURN).exists()


@posix_only
def test_processes_that_overlap_leave_one_whole_report(tmp_path):
    def publish(mark):
        for _ in range(15):
            with output.in_turn(tmp_path / "report", Feedback()):
                assert len(set(report_in(tmp_path / "report").values()) - {b""}) <= 1
                write(tmp_path / "report", {f"{mark % 2}{k}.svg": b"%d" % mark for k in range(9)})

    children = [get_context("fork").Process(target=publish, args=[k]) for k in range(3)]
    for child in children:
        child.start()
    for child in children:
        child.join()
    assert [child.exitcode for child in children] == [0] * 3
    assert len(left := report_in(tmp_path / "report")) == 9 and len(set(left.values())) == 1


@pytest.mark.parametrize("now", [b"a", b"new"])
@pytest.mark.parametrize("is_edited", [False, True])
def test_only_a_names_case_may_change_on_a_disk_that_ignores_case(fs, now, is_edited):
    fs.is_case_sensitive, folder = False, Path("/report")
    write(folder, {"panels/Votes.svg": b"a", "index.html": b"one"})
    if is_edited:
        (folder / "panels/Votes.svg").write_bytes(b"mine")
    write(folder, {"panels/votes.svg": now, "index.html": b"two"})
    found = {name.lower() if is_edited else name: it for name, it in report_in(folder).items()}
    kept = {"panels/votes.edited-1.svg": b"mine"} if is_edited else {}
    assert found == {"panels/votes.svg": now, "index.html": b"two"} | kept
