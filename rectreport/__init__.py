"""Comparative rectangular cartograms on one area-universal layout.

The names in `__all__` and those of `rectreport.core` are the public API.
"""

from typing import TYPE_CHECKING

from rectreport.common.lazy import late_imports
from rectreport.errors import InputError, NoLayoutError, RectreportError

if TYPE_CHECKING:
    from rectreport.inputs import make_project
    from rectreport.model.cartogram import Arrangement
    from rectreport.model.project import Project
    from rectreport.pipeline.building import build, find_layout, load, realise
    from rectreport.pipeline.figure import Figure, plot
    from rectreport.pipeline.report import Report

__version__ = "0.1.0"
__all__ = [
    "Arrangement",
    "Figure",
    "InputError",
    "NoLayoutError",
    "Project",
    "RectreportError",
    "Report",
    "build",
    "find_layout",
    "load",
    "make_project",
    "plot",
    "realise",
]

# Late imports keep `rectreport --help` and `import rectreport.core` quick.
__getattr__ = late_imports(
    __name__,
    {
        "Arrangement": "model.cartogram",
        "Project": "model.project",
        "Report": "pipeline.report",
        "make_project": "inputs",
        **dict.fromkeys(("Figure", "plot"), "pipeline.figure"),
        **dict.fromkeys(("build", "find_layout", "load", "realise"), "pipeline.building"),
    },
)


def __dir__() -> list[str]:
    return sorted(__all__)
