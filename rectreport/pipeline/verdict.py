"""Holding a realised project to what was asked for, and saying how it did."""

from collections.abc import Iterable

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted, listing
from rectreport.errors import NoLayoutError
from rectreport.model.cartogram import Cartogram
from rectreport.model.geography import Pair
from rectreport.model.rules import Edits, can_be_steered, rules_of, worded
from rectreport.model.sizes import panel_areas
from rectreport.realising.judging import failing_rules
from rectreport.realising.panels import elongation

MUCH_WORSE = 1.5
MANY_LOST = 0.1
RELAYOUT = "Build with --relayout to find a layout for these numbers."
MEND_FIRST = "Deal with the warnings above first, as a slip in the data may be the cause."


def check_promises(cartogram: Cartogram, feedback: Feedback, *, is_new: bool) -> None:
    """Fail if a rule or an exact layout breaks, and warn if new numbers suit the layout badly."""
    project, arrangement = cartogram.project, cartogram.arrangement
    where = project.path or "the project"
    lost = cartogram.fidelity.lost
    broken = _among(lost, arrangement.held)
    advice = MEND_FIRST if feedback.warnings and not is_new else RELAYOUT
    if lost and project.layout.exact:
        raise NoLayoutError(
            f"{where}: this needs a layout that keeps {_names(cartogram, lost)}. {advice}"
        )
    check_rules(cartogram, is_new=is_new, advice=advice)
    if broken:
        feedback.warn(f"{where}: the new numbers break {_names(cartogram, broken)}. {advice}")
    now = elongation(cartogram)
    if arrangement.elongation and now > MUCH_WORSE * arrangement.elongation:
        feedback.warn(
            f"{where}: the new numbers make rectangles much thinner (typically {now:.1f} to 1, "
            f"up from {arrangement.elongation:.1f}). {advice}"
        )


def check_rules(cartogram: Cartogram, *, is_new: bool, advice: str = RELAYOUT) -> None:
    """`is_new` says that the layout was found or repaired for these very numbers."""
    project, rules = cartogram.project, rules_of(cartogram.project.layout)
    if not (broken := failing_rules(cartogram, rules)):
        return
    regions = {id for rule in broken for id in rule.regions}
    rivals = [rule for rule in rules if rule not in broken and regions & set(rule.regions)]
    needs = f"follows {worded(project, broken)}"
    if all(rule.kind == "keep" for rule in broken):
        needs = f"keeps {_names(cartogram, ((it.regions[0], it.regions[1]) for it in broken))}"
    if rivals:
        needs += f" along with {worded(project, rivals)}"
    if not is_new:
        remedy = f"These numbers break that. Mend it with `rectreport edit`. Or: {advice}"
    elif can_be_steered(project):
        remedy = (
            "None was found, though one may exist: remove a rule, or try --relayout with "
            "guarantee: fitted, effort: thorough or another seed."
        )
    else:
        remedy = "A tree or an `exact` layout cannot be steered. Remove the rule."
    raise NoLayoutError(
        f"{project.path or 'the project'}: this needs a layout that {needs}. {remedy}"
    )


def check_edits(cartogram: Cartogram, edits: Edits, feedback: Feedback) -> None:
    project = cartogram.project
    if broken := failing_rules(cartogram, edits.without(project.absent).rules):
        feedback.warn(
            f"{project.path or 'the project'}: the new numbers break the editor's "
            f"{worded(project, broken)}. Mend it with `rectreport edit`."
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
        f"{_wrong_sides(cartogram)}Worst size error {error:.0e}."
    )


def tile_summary(cartogram: Cartogram) -> str:
    project, tilings, fidelity = cartogram.project, cartogram.tilings, cartogram.tile_fidelity
    totals = sorted({len(tiling.cells) for tiling in tilings})
    many = " to ".join(f"{total:,}" for total in dict.fromkeys((totals[0], totals[-1])))
    regions = project.geography.regions
    lost = dict.fromkeys(
        region.name
        for panel, tiling in zip(project.panels, tilings, strict=True)
        for region, value, count in zip(
            regions, panel.values, tiling.counts(len(regions)), strict=True
        )
        if value and not count
    )
    return (
        f"As tiles ({many} in a panel), it keeps {len(fidelity.holding)} of "
        f"{len(project.geography.borders)} borders at an edge or a corner."
    ) + f" Too small for a tile: {listing(lost)}. A smaller `tiles` would show more." * bool(lost)


def _wrong_sides(cartogram: Cartogram) -> str:
    """Those between the largest regions are named."""
    project, pairs = cartogram.project, cartogram.fidelity.wrong_sides
    if not pairs:
        return "No neighbour on the wrong side. " * (project.geography.kind == "map")
    sizes = dict(zip(project.geography.index, panel_areas(project.panels[0]), strict=True))
    largest = sorted(pairs, key=lambda pair: -sizes[pair[0]] * sizes[pair[1]])
    return (
        f"{counted(len(pairs), 'neighbour')} on the wrong side ({_names(cartogram, largest, 3)}). "
    )


def fitted_hint(cartogram: Cartogram) -> str | None:
    lost, borders = cartogram.fidelity.lost, cartogram.project.geography.borders
    if cartogram.arrangement.guarantee != "universal" or len(lost) <= MANY_LOST * len(borders):
        return None
    return "`guarantee: fitted` would keep more of the lost borders, though only for these numbers."


def _among(pairs: Iterable[Pair], others: Iterable[Pair]) -> tuple[Pair, ...]:
    wanted = set(map(frozenset, others))
    return tuple(pair for pair in pairs if frozenset(pair) in wanted)


def _names(cartogram: Cartogram, pairs: Iterable[Pair], most: int = 12) -> str:
    names = {region.id: region.name for region in cartogram.project.geography.regions}
    return listing([f"{names[first]}–{names[second]}" for first, second in pairs], most=most)
