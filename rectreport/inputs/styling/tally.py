"""The `tally:` key, checked against the numbers that it will add up."""

import math
from collections.abc import Sequence

from rectreport.errors import InputError
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.remedies import advice
from rectreport.inputs.styling.colouring import check_panel
from rectreport.inputs.tables.account.sums import NOISE, plain
from rectreport.model.presentation import Colouring, TallyOptions
from rectreport.model.project import Panel

SMALLEST_SHARE = 0.1
"""A mark nearer than this to the bar's start was meant for another dataset."""


def read_tally(
    given: bool | TallyOptions,
    place: Place,
    colouring: Colouring,
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    reading: Reading,
) -> TallyOptions | None:
    if given is False:
        return None
    options = TallyOptions() if given is True else given
    for key in ("majority", "total"):
        if (number := getattr(options, key)) is not None and not number > 0:
            raise InputError(
                f"{place / key}: expected a number above 0, but found {plain(number)}."
            )
    check_panel(options.of, place / "of", panels)
    has_categories = colouring.by in ("category", "group")
    barred = [
        panel
        for panel in panels
        if options.of in (None, panel.id, panel.dataset) and (panel.parts or has_categories)
    ]
    if not barred:
        raise InputError(
            f"{place}: there is nothing to add up. Give a dataset `parts` or `parts_by`, or "
            "`colour` a `column` of winners."
        )
    named = [it for it in (*panels, *undrawn) if colouring.totals in (it.id, it.dataset)]
    for panel in named or barred:
        by_region = colouring.totals == "regions"
        whole = len(panel.values) if by_region else math.fsum(filter(None, panel.values))
        if doubt := _doubt(options, whole):
            reading.warnings.append(f"{place}: {panel.id} adds up to {plain(whole)}, " + doubt)
            break
    return options


def _doubt(options: TallyOptions, whole: float) -> str:
    other = advice("Correct that, or name the dataset that has the seats, as in {of:seats}.")
    other = other.within("tally", ["of"])
    if options.total is not None and whole > options.total * (1 + NOISE):
        return f"which is more than the `total` of {plain(options.total)}. " + other
    if options.majority is None:
        return ""
    if options.majority > max(whole, options.total or 0):
        return (
            f"which is less than the `majority` of {plain(options.majority)}. If the table lacks "
            "the undecided seats, give the number of all seats as `total`."
        )
    if options.majority < SMALLEST_SHARE * whole:
        return f"so {plain(options.majority)} is far from a majority. " + other
    return ""
