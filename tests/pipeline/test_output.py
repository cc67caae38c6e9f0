import json
from pathlib import Path

import pytest

from rectreport import InputError
from rectreport.common.feedback import Feedback
from rectreport.pipeline import output
from tests.samples import contents

FIRST = {"index.html": b"one", "panels/a.svg": b"a", "panels/b.svg": b"b"}
SECOND = {"index.html": b"two", "panels/a.svg": b"A", "embed/c.html": b"c"}


def write(folder, files):
    output.apply(output.plan_folder(folder, files, Feedback()))


def report_in(folder):
    return {name: data for name, data in contents(folder).items() if name != output.MANIFEST}


def test_a_rebuild_removes_its_own_stale_files_and_no_others(tmp_path):
    write(tmp_path, FIRST)
    (tmp_path / "panels" / "mine.svg").write_bytes(b"mine")
    write(tmp_path, SECOND)
    assert report_in(tmp_path) == {**SECOND, "panels/mine.svg": b"mine"}


def test_a_file_that_it_did_not_write_is_not_overwritten(tmp_path):
    (tmp_path / "index.html").write_bytes(b"my home page")
    with pytest.raises(InputError, match=r"index\.html.*did not write"):
        write(tmp_path, FIRST)
    assert contents(tmp_path) == {"index.html": b"my home page"}


def test_a_clash_is_found_before_there_is_anything_to_write(tmp_path):
    (tmp_path / "data.csv").write_bytes(b"my data")
    with pytest.raises(InputError, match=r"data\.csv"):
        output.check_destination(tmp_path)


def test_edits_to_its_own_files_survive(tmp_path):
    write(tmp_path, FIRST)
    (tmp_path / "panels/a.svg").write_bytes(b"retouched a")
    (tmp_path / "panels/b.svg").write_bytes(b"retouched b")
    write(tmp_path, SECOND)
    kept = {"panels/a.edited-1.svg": b"retouched a", "panels/b.svg": b"retouched b"}
    assert report_in(tmp_path) == SECOND | kept


@pytest.mark.parametrize("fault", [OSError(28, "No space left on device"), KeyboardInterrupt()])
@pytest.mark.parametrize("method", ["replace", "write_bytes"])
@pytest.mark.parametrize("failing_call", range(4))
def test_a_failure_at_any_point_leaves_the_last_report(
    tmp_path, monkeypatch, fault, method, failing_call
):
    write(tmp_path, FIRST)
    before, real, calls = contents(tmp_path), getattr(Path, method), iter(range(99))

    def failing(*arguments):
        if next(calls) == failing_call:
            raise fault
        return real(*arguments)

    monkeypatch.setattr(Path, method, failing)
    with pytest.raises((InputError, KeyboardInterrupt)):
        write(tmp_path, SECOND)
    assert contents(tmp_path) == before
    assert sorted(path.name for path in tmp_path.iterdir() if path.is_dir()) == ["panels"]


def test_a_manifest_cannot_name_files_outside_its_folder(tmp_path):
    folder = tmp_path / "report"
    write(folder, FIRST)
    (tmp_path / "outside").write_bytes(b"one")
    manifest = json.loads((folder / output.MANIFEST).read_text())
    manifest["files"]["../outside"] = manifest["files"]["index.html"]
    (folder / output.MANIFEST).write_text(json.dumps(manifest))
    write(folder, SECOND)
    assert (tmp_path / "outside").exists()


def test_a_file_in_place_of_the_folder_is_explained(tmp_path):
    (tmp_path / "report").write_text("")
    with pytest.raises(InputError, match="is a file, not a folder"):
        write(tmp_path / "report" / "deeper", FIRST)
