"""The mathematics of rectangular layouts, with no input or output.

It implements Eppstein, Mumford, Speckmann and Verbeek, "Area-Universal Rectangular Layouts".
The names in `__all__` are public; the modules that hold them are not.
"""

from typing import TYPE_CHECKING

from rectreport.common.lazy import late_imports

if TYPE_CHECKING:
    from rectreport.core.duals.fitted import find_fitted_dual as find_fitted_dual
    from rectreport.core.duals.one_sided import find_obstruction as find_obstruction
    from rectreport.core.duals.one_sided import find_one_sided_dual as find_one_sided_dual
    from rectreport.core.errors import BudgetError as BudgetError
    from rectreport.core.errors import ImpossibleError as ImpossibleError
    from rectreport.core.errors import LayoutError as LayoutError
    from rectreport.core.errors import NotProperError as NotProperError
    from rectreport.core.errors import PrecisionError as PrecisionError
    from rectreport.core.graphs.corners import check_proper as check_proper
    from rectreport.core.graphs.corners import extended_graphs as extended_graphs
    from rectreport.core.graphs.extended import ExtendedGraph as ExtendedGraph
    from rectreport.core.labelings.flippables import Item as Item
    from rectreport.core.labelings.labeling import Labeling as Labeling
    from rectreport.core.labelings.lattice import Lattice as Lattice
    from rectreport.core.labelings.separation import Separation as Separation
    from rectreport.core.layouts.counterexamples import Counterexample as Counterexample
    from rectreport.core.layouts.counterexamples import counterexample as counterexample
    from rectreport.core.layouts.layout import Layout as Layout
    from rectreport.core.layouts.layout import Segment as Segment
    from rectreport.core.layouts.trees import tree_layout as tree_layout
    from rectreport.core.sizes.areas import realise as realise
    from rectreport.core.sizes.perimeters import realise_perimeters as realise_perimeters

_HOMES = {
    "BudgetError": "errors",
    "Counterexample": "layouts.counterexamples",
    "ExtendedGraph": "graphs.extended",
    "ImpossibleError": "errors",
    "Item": "labelings.flippables",
    "Labeling": "labelings.labeling",
    "Lattice": "labelings.lattice",
    "Layout": "layouts.layout",
    "LayoutError": "errors",
    "NotProperError": "errors",
    "PrecisionError": "errors",
    "Segment": "layouts.layout",
    "Separation": "labelings.separation",
    "check_proper": "graphs.corners",
    "counterexample": "layouts.counterexamples",
    "extended_graphs": "graphs.corners",
    "find_fitted_dual": "duals.fitted",
    "find_obstruction": "duals.one_sided",
    "find_one_sided_dual": "duals.one_sided",
    "realise": "sizes.areas",
    "realise_perimeters": "sizes.perimeters",
    "tree_layout": "layouts.trees",
}
__all__ = list(_HOMES)
# Late imports spare a build from a lock the cost of NetworkX and SciPy.
__getattr__ = late_imports(__name__, _HOMES)


def __dir__() -> list[str]:
    return __all__
