"""The only place that reads users' files: the project, its map or graph, and its tables."""

from typing import TYPE_CHECKING

from rectreport.common.lazy import late_imports

if TYPE_CHECKING:
    from rectreport.inputs.frames.arguments import frame_project
    from rectreport.inputs.frames.writing import project_files
    from rectreport.inputs.objects import make_project
    from rectreport.inputs.project import load_project, trace_region
    from rectreport.inputs.settings.schema import project_schema
    from rectreport.inputs.starter.guess import starter_project
    from rectreport.inputs.watched_files import files_named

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
    "files_named": "watched_files",
    "frame_project": "frames.arguments",
    "load_project": "project",
    "make_project": "objects",
    "project_files": "frames.writing",
    "project_schema": "settings.schema",
    "starter_project": "starter.guess",
    "trace_region": "project",
}
__getattr__ = late_imports(__name__, _HOMES)
