"""Finding a good layout, or repairing one. Other layers use only the names given here."""

from typing import TYPE_CHECKING

from rectreport.common.lazy import late_imports

if TYPE_CHECKING:
    from rectreport.search.choose import find_cartogram
    from rectreport.search.repair.plan import Drag, Wish
    from rectreport.search.repair.repairing import Repair, alternatives, repaired, warm_up
    from rectreport.search.sketch import needs_no_search, sketched

__all__ = [
    "Drag",
    "Repair",
    "Wish",
    "alternatives",
    "find_cartogram",
    "needs_no_search",
    "repaired",
    "sketched",
    "warm_up",
]

_HOMES = {
    "find_cartogram": "choose",
    **dict.fromkeys(("needs_no_search", "sketched"), "sketch"),
    **dict.fromkeys(("Drag", "Wish"), "repair.plan"),
    **dict.fromkeys(("Repair", "alternatives", "repaired", "warm_up"), "repair.repairing"),
}
__getattr__ = late_imports(__name__, _HOMES)
