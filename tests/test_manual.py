"""The manual's examples, run as a reader would run them."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import rectreport
from rectreport import core
from rectreport.cli.arguments import command_line
from rectreport.inputs.atlas.catalogue import builtin_maps
from tests import oracle

MANUAL = Path(__file__).parents[1] / "site_src"
BLOCK = re.compile(r'^(`{3,})(\w+)(?: title="(.+?)")?\n(.*?)^\1$', re.MULTILINE | re.DOTALL)


def blocks(page):
    return [match.groups()[1:] for match in BLOCK.finditer((MANUAL / page).read_text("utf-8"))]


@pytest.mark.parametrize(
    "page", [p.name for p in sorted(MANUAL.glob("*.md")) if "```python" in p.read_text("utf-8")]
)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(text for language, _, text in blocks(page) if language == "python")
    assert "assert " in code
    exec(compile(code, page, "exec"), {})


def test_the_tutorial(tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    logs = []
    for language, title, text in blocks("tutorial.md"):
        if language == "sh":
            done = subprocess.run(
                ["sh", "-ec", text],
                cwd=tmp_path,
                env=os.environ | {"PATH": path},
                capture_output=True,
                text=True,
            )
            assert done.returncode == 0, done.stderr
            logs.append(done.stderr)
        else:
            (tmp_path / title).write_text(text)
    assert ["ready layouts" in log for log in logs] == [True, False, False, False]
    assert not any("Searching" in log for log in logs)
    oracle.assert_sound(oracle.read_layout(tmp_path / "report"))
    assert "Seats in the European Parliament" in (tmp_path / "site/index.html").read_text("utf-8")


@pytest.mark.parametrize(("module", "page"), [(rectreport, "python.md"), (core, "geometry.md")])
def test_every_public_name_exists_and_is_described(module, page):
    text = (MANUAL / page).read_text("utf-8")
    assert all(callable(getattr(module, name)) for name in module.__all__)
    assert [name for name in module.__all__ if not re.search(rf"[.`]{name}\b", text)] == []


def test_the_reference_has_every_public_name():
    listed = re.findall(r"^::: (\S+)", (MANUAL / "api.md").read_text("utf-8"), re.MULTILINE)
    public = [f"{it.__name__}.{name}" for it in (rectreport, core) for name in it.__all__]
    assert sorted(listed) == sorted(public)


def test_the_catalogue_has_every_map():
    listed = re.findall(r"^\| `(\S+)` ", (MANUAL / "atlas.md").read_text("utf-8"), re.MULTILINE)
    assert listed == list(builtin_maps())


def test_every_flag_is_described():
    commands = command_line()._subparsers._group_actions[0].choices.values()
    flags = {
        flag for command in commands for flag in re.findall(r"--[a-z-]+", command.format_help())
    }
    text = (MANUAL / "commands.md").read_text("utf-8")
    assert {flag for flag in flags if flag not in text} == set()
