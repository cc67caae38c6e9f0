"""The mathematics of rectangular layouts, with no input or output.

It implements Eppstein, Mumford, Speckmann and Verbeek, "Area-Universal Rectangular Layouts".
The names in `__all__` are public; the modules that hold them are not.
"""

from typing import TYPE_CHECKING

from rectreport.common.lazy import late_imports

if TYPE_CHECKING:
    from rectreport.core.areas import realise as realise
    from rectreport.core.errors import BudgetError as BudgetError
    from rectreport.core.errors import ImpossibleError as ImpossibleError
    from rectreport.core.errors import LayoutError as LayoutError
    from rectreport.core.errors import NotProperError as NotProperError
    from rectreport.core.errors import PrecisionError as PrecisionError
    from rectreport.core.fitted_duals import find_fitted_dual as find_fitted_dual
    from rectreport.core.labeling import Labeling as Labeling
    from rectreport.core.lattice import Item as Item
    from rectreport.core.lattice import Lattice as Lattice
    from rectreport.core.layout import Counterexample as Counterexample
    from rectreport.core.layout import Layout as Layout
    from rectreport.core.layout import Segment as Segment
    from rectreport.core.layout import counterexample as counterexample
    from rectreport.core.one_sided_duals import find_obstruction as find_obstruction
    from rectreport.core.one_sided_duals import find_one_sided_dual as find_one_sided_dual
    from rectreport.core.perimeters import realise_perimeters as realise_perimeters
    from rectreport.core.proper_graphs import ExtendedGraph as ExtendedGraph
    from rectreport.core.proper_graphs import check_proper as check_proper
    from rectreport.core.proper_graphs import extended_graphs as extended_graphs
    from rectreport.core.separation import Separation as Separation
    from rectreport.core.trees import tree_layout as tree_layout

_HOMES = {
    "BudgetError": "errors",
    "Counterexample": "layout",
    "ExtendedGraph": "proper_graphs",
    "ImpossibleError": "errors",
    "Item": "lattice",
    "Labeling": "labeling",
    "Lattice": "lattice",
    "Layout": "layout",
    "LayoutError": "errors",
    "NotProperError": "errors",
    "PrecisionError": "errors",
    "Segment": "layout",
    "Separation": "separation",
    "check_proper": "proper_graphs",
    "counterexample": "layout",
    "extended_graphs": "proper_graphs",
    "find_fitted_dual": "fitted_duals",
    "find_obstruction": "one_sided_duals",
    "find_one_sided_dual": "one_sided_duals",
    "realise": "areas",
    "realise_perimeters": "perimeters",
    "tree_layout": "trees",
}
__all__ = list(_HOMES)
# Late imports spare a build from a lock the cost of NetworkX and SciPy.
__getattr__ = late_imports(__name__, _HOMES)


def __dir__() -> list[str]:
    return __all__
