"""The only place that reads users' files: the project, its map or graph, and its tables."""

from typing import TYPE_CHECKING

from rectreport.common.lazy import late_imports

if TYPE_CHECKING:
    from rectreport.inputs.frames.arguments import frame_project
    from rectreport.inputs.frames.make_project import make_project
    from rectreport.inputs.frames.saving import project_files
    from rectreport.inputs.project import load_project, trace_region
    from rectreport.inputs.settings.convert import project_schema
    from rectreport.inputs.settings.yamlfile import files_named
    from rectreport.inputs.starter.project import starter_project

__all__ = [
    "files_named",
    "frame_project",
    "load_project",
    "make_project",
    "project_files",
    "project_schema",
    "starter_project",
    "trace_region",
]

_HOMES = {
    "files_named": "settings.yamlfile",
    "frame_project": "frames.arguments",
    "load_project": "project",
    "make_project": "frames.make_project",
    "project_files": "frames.saving",
    "project_schema": "settings.convert",
    "starter_project": "starter.project",
    "trace_region": "project",
}
__getattr__ = late_imports(__name__, _HOMES)
