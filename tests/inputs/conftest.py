import json

import pytest

from rectreport.errors import InputError
from rectreport.inputs import load_project
from rectreport.inputs.remedies import Message


@pytest.fixture(autouse=True)
def remedies_stay_data(monkeypatch):
    def refuse(message, spec):
        assert not message.remedies, "an f-string loses a message's remedies: join with +"
        return format(str(message), spec)

    monkeypatch.setattr(Message, "__format__", refuse)


@pytest.fixture
def load(tmp_path):
    """Write a project and its files, named by keyword with `_` for the dot, and load it."""

    def load(project, **files):
        for name, content in {"p_yaml": project, **files}.items():
            content = content if isinstance(content, str | bytes) else json.dumps(content)
            data = content.encode() if isinstance(content, str) else content
            (tmp_path / name.replace("_", ".")).write_bytes(data)
        return load_project(tmp_path / "p.yaml")

    return load


@pytest.fixture
def refusal(load):
    def refusal(project, **files):
        with pytest.raises(InputError) as caught:
            load(project, **files)
        return str(caught.value)

    return refusal
