import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import rectreport
from rectreport.render.scene.scene import build_scene
from tests import oracle

STORED = sorted(Path(__file__).parent.glob("stored/format-*"))


@pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)
def test_a_stored_project_and_lock_give_the_same_picture(folder, tmp_path):
    rectreport.build(folder / "project.yaml", tmp_path, lock="require", strict=True)
    then, now = oracle.read_layout(folder), oracle.read_layout(tmp_path)
    for old, new in zip(then["panels"], now["panels"], strict=True):
        before, after = oracle.boxes_of(old), oracle.boxes_of(new)
        assert (old["id"], list(before)) == (new["id"], list(after))
        assert np.allclose(list(before.values()), list(after.values()), rtol=0, atol=1e-6)


@pytest.mark.parametrize("excluded", ["[]", "[DC, Iowa]"])
def test_format_1_keeps_its_colours_when_a_region_comes_or_goes(excluded, tmp_path):
    def colours():
        report = rectreport.build(project)
        fills = build_scene(report).views[0].colours
        return dict(zip(report.project.geography.index, fills, strict=True))

    shutil.copytree(STORED[0], tmp_path, dirs_exist_ok=True)
    project = tmp_path / "project.yaml"
    before = colours()
    project.write_text(project.read_text().replace("[DC]", excluded))
    after = colours()
    assert len(before.keys() ^ after.keys()) == 1
    assert all(before[id] == after[id] for id in before.keys() & after.keys())


def test_format_2_keeps_its_colours_and_decisions_through_a_repair(tmp_path):
    shutil.copytree(STORED[1], tmp_path, dirs_exist_ok=True)
    project, lock = tmp_path / "project.yaml", tmp_path / "project.lock.json"
    before = json.loads(lock.read_bytes())
    project.write_text(project.read_text().replace("[DC]", "[DC, Iowa]"))
    rectreport.build(project, strict=True)
    after = json.loads(lock.read_bytes())
    assert "19" not in after["regions"] and all(before["edits"].values())
    assert (after["edits"], after["colours"]) == (before["edits"], before["colours"])
    then, now = (oracle.read_layout(it)["panels"][0] for it in (STORED[1], tmp_path / "report"))
    oracle.assert_stayed_put(oracle.boxes_of(then, "region"), oracle.boxes_of(now, "region"))


@pytest.mark.parametrize(
    ("folder", "colours"),
    [
        (STORED[0], {"Republican": "#74a3d4", "Democratic": "#ecb55b"}),
        (STORED[1], {"Democratic": "#74a3d4", "Republican": "#ecb55b"}),
    ],
)
def test_parties_keep_the_colours_that_a_released_lock_gave_them(folder, colours, tmp_path):
    """The colours are those that the release drew."""
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    project = tmp_path / "project.yaml"
    if "colour:" not in (text := project.read_text()):
        project.write_text(
            text + "colour: {values: {TX: Republican, OH: Republican, CA: Democratic}}"
        )
    assert build_scene(rectreport.build(project, lock="require")).style.colours == colours
    project.write_text(project.read_text().replace("[DC]", "[DC, Iowa]"))
    for _ in ("rewritten", "read again"):
        assert build_scene(rectreport.build(project)).style.colours == colours


def test_new_numbers_on_a_lock_need_neither_numba_nor_scipy(tmp_path):
    shutil.copytree(STORED[0], tmp_path, dirs_exist_ok=True)
    table = tmp_path / "states.csv"
    table.write_text(table.read_text().replace("4863300", "9863300"))
    code = (
        "import sys, rectreport; rectreport.build('project.yaml', lock='require');"
        "sys.exit(' '.join({'numba', 'scipy'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    oracle.assert_sound(oracle.read_layout(tmp_path / "report"))


def test_a_released_lock_keeps_its_parties_colours_and_a_new_one_has_its_countrys(
    tmp_path,
):
    def colours(**options):
        return build_scene(rectreport.build(tmp_path / "project.yaml", **options)).style.colours

    shutil.copytree(STORED[0].with_name("parties"), tmp_path, dirs_exist_ok=True)
    released = {"Republicans": "#c9423a", "Democrats": "#2f6bb3", "Toss-up": "#74a3d4"}
    assert colours(lock="require") == released
    text = (tmp_path / "project.yaml").read_text()
    other = text.replace("france-regions", "{builtin: france-regions, exclude: [Île-de-France]}")
    (tmp_path / "project.yaml").write_text(other, "utf-8")
    assert colours() == colours(lock="require") == released
    (tmp_path / "project.lock.json").unlink()
    (tmp_path / "project.yaml").write_text(text.replace("Democrats", "Socialists"))
    assert colours()["Republicans"] == colours(lock="require")["Republicans"] == "#2f6bb3"
