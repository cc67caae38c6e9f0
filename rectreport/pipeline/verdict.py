"""Holding a realised project to what was asked for, and saying how it did."""

from collections.abc import Iterable

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted, listing
from rectreport.errors import NoLayoutError
from rectreport.model.cartogram import Cartogram
from rectreport.model.geography import Pair
from rectreport.realising.panels import elongation

MUCH_WORSE = 1.5
MANY_LOST = 0.1
RELAYOUT = "Build with --relayout to find a layout for these numbers."


def check_promises(cartogram: Cartogram, feedback: Feedback) -> None:
    """Fail if a required border is lost, and warn if new numbers suit the layout badly."""
    project, arrangement = cartogram.project, cartogram.arrangement
    where = project.path or "the project"
    lost = cartogram.fidelity.lost
    broken = _among(lost, arrangement.held)
    required = lost if project.layout.exact else _among(lost, project.layout.keep)
    if required:
        remedy = (
            RELAYOUT
            if _among(required, broken)
            else "None was found, though one may exist: try guarantee: fitted, "
            "effort: thorough or another seed, or keep fewer borders."
        )
        raise NoLayoutError(
            f"{where}: this needs a layout that keeps {_names(cartogram, required)}. {remedy}"
        )
    if broken:
        feedback.warn(f"{where}: the new numbers break {_names(cartogram, broken)}. {RELAYOUT}")
    now = elongation(cartogram)
    if arrangement.elongation and now > MUCH_WORSE * arrangement.elongation:
        feedback.warn(
            f"{where}: the new numbers make rectangles much thinner (typically {now:.1f} to 1, "
            f"up from {arrangement.elongation:.1f}). {RELAYOUT}"
        )


def summary(cartogram: Cartogram) -> str:
    fidelity, geography = cartogram.fidelity, cartogram.project.geography
    kept = len(fidelity.guaranteed) + len(fidelity.holding)
    error = max(realisation.error for realisation in cartogram.realisations)
    false = "other" if geography.kind == "tree" else "false"
    return (
        f"{counted(len(geography.regions), 'region')}, "
        f"{counted(len(cartogram.realisations), 'panel')}, "
        f"{cartogram.arrangement.guarantee} layout. "
        f"Kept {kept} of {len(geography.borders)} borders: "
        f"{len(fidelity.guaranteed)} for any data, {len(fidelity.holding)} for these panels; "
        f"{len(fidelity.lost)} lost. {counted(len(fidelity.false_contacts), f'{false} contact')}. "
        f"Worst size error {error:.0e}."
    )


def fitted_hint(cartogram: Cartogram) -> str | None:
    lost, borders = cartogram.fidelity.lost, cartogram.project.geography.borders
    if cartogram.arrangement.guarantee != "universal" or len(lost) <= MANY_LOST * len(borders):
        return None
    return "`guarantee: fitted` would keep more of the lost borders, though only for these numbers."


def _among(pairs: Iterable[Pair], others: Iterable[Pair]) -> tuple[Pair, ...]:
    wanted = set(map(frozenset, others))
    return tuple(pair for pair in pairs if frozenset(pair) in wanted)


def _names(cartogram: Cartogram, pairs: Iterable[Pair]) -> str:
    names = {region.id: region.name for region in cartogram.project.geography.regions}
    return listing([f"{names[first]}–{names[second]}" for first, second in pairs], most=12)
