"""The mathematics of rectangular layouts, with no input or output.

It implements Eppstein, Mumford, Speckmann and Verbeek, "Area-Universal Rectangular Layouts".
The names in `__all__` are public; the modules that hold them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rectreport.core.areas import realise as realise
    from rectreport.core.breaking import Counterexample as Counterexample
    from rectreport.core.breaking import counterexample as counterexample
    from rectreport.core.corners import check_proper as check_proper
    from rectreport.core.corners import extended_graphs as extended_graphs
    from rectreport.core.duals import find_obstruction as find_obstruction
    from rectreport.core.duals import find_one_sided_dual as find_one_sided_dual
    from rectreport.core.errors import BudgetError as BudgetError
    from rectreport.core.errors import ImpossibleError as ImpossibleError
    from rectreport.core.errors import LayoutError as LayoutError
    from rectreport.core.errors import NotProperError as NotProperError
    from rectreport.core.errors import PrecisionError as PrecisionError
    from rectreport.core.extended import ExtendedGraph as ExtendedGraph
    from rectreport.core.fitted import find_fitted_dual as find_fitted_dual
    from rectreport.core.flippables import Item as Item
    from rectreport.core.labeling import Labeling as Labeling
    from rectreport.core.lattice import Lattice as Lattice
    from rectreport.core.layout import Layout as Layout
    from rectreport.core.layout import Segment as Segment
    from rectreport.core.perimeters import realise_perimeters as realise_perimeters
    from rectreport.core.separation import Separation as Separation
    from rectreport.core.trees import tree_layout as tree_layout

_HOMES = {
    "BudgetError": "errors",
    "Counterexample": "breaking",
    "ExtendedGraph": "extended",
    "ImpossibleError": "errors",
    "Item": "flippables",
    "Labeling": "labeling",
    "Lattice": "lattice",
    "Layout": "layout",
    "LayoutError": "errors",
    "NotProperError": "errors",
    "PrecisionError": "errors",
    "Segment": "layout",
    "Separation": "separation",
    "check_proper": "corners",
    "counterexample": "breaking",
    "extended_graphs": "corners",
    "find_fitted_dual": "fitted",
    "find_obstruction": "duals",
    "find_one_sided_dual": "duals",
    "realise": "areas",
    "realise_perimeters": "perimeters",
    "tree_layout": "trees",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    # Late imports spare a build from a lock the cost of NetworkX and SciPy.
    if name not in _HOMES:
        raise AttributeError(f"module 'rectreport.core' has no attribute {name!r}")
    return getattr(import_module(f"rectreport.core.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
