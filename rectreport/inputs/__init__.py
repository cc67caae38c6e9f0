"""The only place that reads users' files: the project, its map or graph, and its tables."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rectreport.inputs.named import files_named
    from rectreport.inputs.project import load_project
    from rectreport.inputs.python import make_project
    from rectreport.inputs.settings.schema import project_schema
    from rectreport.inputs.starter import starter_project

__all__ = ["files_named", "load_project", "make_project", "project_schema", "starter_project"]

_HOMES = {
    "files_named": "named",
    "load_project": "project",
    "make_project": "python",
    "project_schema": "settings.schema",
    "starter_project": "starter",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
