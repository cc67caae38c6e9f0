"""Comparative rectangular cartograms on one area-universal layout.

The names in `__all__` and those of `rectreport.core` are the public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rectreport.errors import InputError, NoLayoutError, RectreportError

if TYPE_CHECKING:
    from rectreport.inputs import make_project
    from rectreport.model.cartogram import Arrangement
    from rectreport.model.project import Project
    from rectreport.pipeline import build, find_layout, load, realise
    from rectreport.report import Report

__version__ = "0.1.0"
__all__ = [
    "Arrangement",
    "InputError",
    "NoLayoutError",
    "Project",
    "RectreportError",
    "Report",
    "build",
    "find_layout",
    "load",
    "make_project",
    "realise",
]

_HOMES = {
    "Arrangement": "model.cartogram",
    "Project": "model.project",
    "Report": "report",
    "make_project": "inputs",
}


def __getattr__(name: str) -> Any:
    # Late imports keep `rectreport --help` and `import rectreport.core` quick.
    if name not in __all__:
        raise AttributeError(f"module 'rectreport' has no attribute {name!r}")
    return getattr(import_module(f"rectreport.{_HOMES.get(name, 'pipeline')}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
