from types import SimpleNamespace

import pytest
import yaml

from rectreport.inputs import load_project, starter_project
from rectreport.inputs.starter.options import InitOptions


@pytest.fixture
def init(tmp_path):
    """Run init on a table's text or path, and load what it writes."""

    def init(table, name="data.csv", **request):
        path = table
        if isinstance(table, str | bytes):
            path = tmp_path / name
            path.write_bytes(table.encode() if isinstance(table, str) else table)
        said = []
        text = starter_project(path, tmp_path, InitOptions(**request), said.append)["project.yaml"]
        (tmp_path / "project.yaml").write_text(text, "utf-8")
        project = load_project(tmp_path / "project.yaml")
        ids = project.geography.index
        return SimpleNamespace(
            keys=yaml.load(text, yaml.BaseLoader),
            said="\n".join(said),
            map=project.geography.builtin,
            regions=len(ids),
            ids={region.name: region.id for region in project.geography.regions},
            panels={it.id: dict(zip(ids, it.values, strict=True)) for it in project.panels},
            parts=[
                {part.label: dict(zip(ids, part.values, strict=True)) for part in it.parts}
                for it in project.panels
            ],
            steps=[panel.step for panel in project.panels],
        )

    return init
