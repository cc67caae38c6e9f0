import shutil

import pytest

import rectreport
from tests.samples import write_bricks


@pytest.fixture(scope="session")
def locked_bricks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bricks")
    rectreport.build(write_bricks(folder))
    return folder


@pytest.fixture
def bricks(tmp_path, locked_bricks):
    """A project of twelve regions and two panels, with its lock."""
    shutil.copy(locked_bricks / "project.lock.json", tmp_path)
    return write_bricks(tmp_path)
