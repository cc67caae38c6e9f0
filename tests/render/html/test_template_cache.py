import tempfile

import jinja2
import pytest

from rectreport.render.html.templating import template_cache


@pytest.fixture(autouse=True)
def own_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def rendered(source):
    loader = jinja2.DictLoader({"page": source})
    environment = jinja2.Environment(loader=loader, bytecode_cache=template_cache())
    return environment.get_template("page").render()


def test_a_template_is_compiled_again_only_when_it_changes(monkeypatch):
    assert (rendered("{{ 1 + 1 }}"), rendered("{{ 1 + 2 }}")) == ("2", "3")
    monkeypatch.delattr(jinja2.Environment, "compile")
    assert rendered("{{ 1 + 2 }}") == "3"


@pytest.mark.parametrize("kept", [0, 20, 60, 200])
def test_a_cut_off_file_is_replaced(tmp_path, kept):
    rendered("{{ 1 + 1 }}")
    (file,) = tmp_path.rglob("rectreport-*")
    file.write_bytes(file.read_bytes()[:kept])
    assert rendered("{{ 1 + 1 }}") == "2"
    assert file.stat().st_size > kept


def test_a_build_does_without_a_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "none"))
    assert rendered("{{ 1 + 1 }}") == "2"
