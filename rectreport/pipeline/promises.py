"""Holding a realised project to what was asked for, and saying how it did."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted, listing
from rectreport.errors import NoLayoutError
from rectreport.model.cartogram import Cartogram
from rectreport.model.geography import Pair
from rectreport.model.rules import Edits, Rule, can_be_steered, rules_of, worded
from rectreport.model.sizes import panel_areas
from rectreport.model.tiles import is_laid_directly
from rectreport.realising.judging import against_notches, failing_rules
from rectreport.realising.panels import elongation
from rectreport.tiles import tilings_of

MUCH_WORSE = 1.5
MANY_LOST = 0.1
RELAYOUT = "Build with --relayout to find a layout for these numbers."
MEND_FIRST = "Deal with the warnings above first, as a slip in the data may be the cause."


def check_promises(
    picture: Cartogram, layout: Cartogram, feedback: Feedback, *, is_new: bool
) -> None:
    """Fail if a rule or an exact layout breaks, and warn if new numbers suit the layout badly.

    A promise is broken only if the `picture` breaks it. The `layout`, which has the rectangles that
    it was made from, tells whether the fault is theirs.
    """
    project, arrangement = picture.project, picture.arrangement
    where = project.path or "the project"
    advice = MEND_FIRST if feedback.warnings and not is_new else RELAYOUT
    lost = _among(picture.fidelity.lost, layout.fidelity.lost)
    if lost and project.layout.exact:
        raise NoLayoutError(
            f"{where}: this needs a layout that keeps {_names(picture, lost)}. {advice}"
        )
    failing = failing_rules(picture, rules_of(project.layout))
    _refuse_broken(picture, _also_in(layout, failing), is_new=is_new, advice=advice)
    if project.layout.exact and not picture.shapes[0].is_layout:
        _check_exact(picture, feedback, is_new=is_new)
    _warn_of_shapes(picture, failing, "", feedback)
    if broken := _among(lost, arrangement.held):
        feedback.warn(f"{where}: the new numbers break {_names(picture, broken)}. {advice}")
    now = elongation(layout)
    if arrangement.elongation and now > MUCH_WORSE * arrangement.elongation:
        # The first votes of a count are a sliver, which must not stop a strict build.
        (feedback.note if project.presentation.live else feedback.warn)(
            f"{where}: the new numbers make rectangles much thinner (typically {now:.1f} to 1, "
            f"up from {arrangement.elongation:.1f}). {advice}"
        )


def check_groups(picture: Cartogram, edits: Edits, feedback: Feedback) -> None:
    """Groups that came after the lock's tiles do not move them."""
    project = picture.project
    if (
        project.presentation.groups
        and is_laid_directly(project)
        and not edits.tiled
        and not (project.tiles and project.tiles.cells)
    ):
        from rectreport.tiles.one_each import broken_groups

        fullest = max(tilings_of(picture), key=lambda it: len(it.cells))
        if broken := broken_groups(project, fullest):
            feedback.note(
                f"On the lock's tiles, these groups are in pieces: {listing(broken)}. Build with "
                "--relayout to lay each in one."
            )


def _also_in(layout: Cartogram, failing: Sequence[Rule]) -> list[Rule]:
    """Those that are the rectangles' fault. It is not if the picture was not made from them."""
    return [] if is_laid_directly(layout.project) else failing_rules(layout, failing)


def _refuse_broken(
    cartogram: Cartogram, broken: Sequence[Rule], *, is_new: bool, advice: str
) -> None:
    """`is_new` says that the layout was found or repaired for these very numbers."""
    if not broken:
        return
    project, rules = cartogram.project, rules_of(cartogram.project.layout)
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
        fitted = "guarantee: fitted, " * (project.layout.shapes != "notched")
        remedy = (
            "None was found, though one may exist: remove a rule, or try --relayout with "
            f"{fitted}effort: thorough or another seed."
        )
    else:
        remedy = "A tree or an `exact` layout cannot be steered. Remove the rule."
    raise NoLayoutError(
        f"{project.path or 'the project'}: this needs a layout that {needs}. {remedy}"
    )


def check_edits(picture: Cartogram, layout: Cartogram, edits: Edits, feedback: Feedback) -> None:
    project = picture.project
    failing = failing_rules(picture, edits.without(project.absent).rules)
    if broken := _also_in(layout, failing):
        feedback.warn(
            f"{project.path or 'the project'}: the new numbers break the editor's "
            f"{worded(project, broken)}. Mend it with `rectreport edit`."
        )
    _warn_of_shapes(picture, [it for it in failing if it not in broken], "the editor's ", feedback)


def _check_exact(picture: Cartogram, feedback: Feedback, *, is_new: bool) -> None:
    """Only a new layout fails, and only for a lost edge. What a lock holds must still be drawn."""
    project, found, kind = picture.project, picture.fidelity, picture.shapes[0].kind
    joined = () if project.geography.kind == "tree" else found.false_contacts
    wanted = {Rule.between("keep", pair): pair for pair in found.lost}
    lost = [wanted[rule] for rule in failing_rules(picture, list(wanted))]
    faults = [
        pattern.format(_names(picture, pairs))
        for pattern, pairs in (
            ("lose the borders {}", lost),
            ("make the false contacts {}", joined),
        )
        if pairs
    ]
    if not faults:
        return
    message = (
        f"{project.path or 'the project'}: the layout is to be `exact`, but its {kind} "
        f"{', and '.join(faults)}. Remove `exact`, or remove `{kind}` to draw rectangles."
    )
    if is_new and lost:
        raise NoLayoutError(message)
    feedback.warn(message)


def _warn_of_shapes(
    picture: Cartogram, broken: Sequence[Rule], whose: str, feedback: Feedback
) -> None:
    """Rules that the layout follows. They still do the picture good, so they stop no build."""
    if not broken:
        return
    project, shapes, index = picture.project, picture.shapes[0], picture.project.geography.index
    ids = dict.fromkeys(id for rule in broken for id in rule.regions)
    lacking = [id for id in ids if not all(it.areas[index[id]] for it in picture.shapes)]
    names = listing(project.geography.regions[index[id]].name for id in lacking)
    feedback.warn(
        f"{project.path or 'the project'}: the {shapes.kind} break "
        + f"{whose}{worded(project, broken)}. "
        + f"Not drawn in every panel: {names}. " * bool(lacking)
        + f"{shapes.remedy} Or remove the rule."
    )


def summary(cartogram: Cartogram) -> str:
    fidelity, geography, shapes = cartogram.fidelity, cartogram.project.geography, cartogram.shapes
    kept = len(fidelity.guaranteed) + len(fidelity.holding)
    false = "other" if geography.kind == "tree" else "false"
    arrangement = cartogram.arrangement
    split = f": {len(fidelity.guaranteed)} for any data, {len(fidelity.holding)} for these panels"
    sentences = (
        f"{counted(len(geography.regions), 'region')}, "
        f"{counted(len(cartogram.realisations), 'panel')}, "
        f"{arrangement.guarantee if arrangement.pieces is None else 'notched'} layout.",
        f"Kept {kept} of {len(geography.borders)} borders{split * shapes[0].is_layout}; "
        f"{len(fidelity.lost)} lost. {counted(len(fidelity.false_contacts), f'{false} contact')}.",
        _wrong_sides(cartogram),
    )
    return " ".join(filter(None, sentences))


def _wrong_sides(cartogram: Cartogram) -> str:
    """Those between the largest regions are named."""
    project, pairs = cartogram.project, cartogram.fidelity.wrong_sides
    if not pairs:
        return "No neighbour on the wrong side." * (project.geography.kind == "map")
    sizes = dict(zip(project.geography.index, panel_areas(project.panels[0]), strict=True))
    largest = sorted(pairs, key=lambda pair: -sizes[pair[0]] * sizes[pair[1]])
    return (
        f"{counted(len(pairs), 'neighbour')} on the wrong side ({_names(cartogram, largest, 3)})."
    )


def hint(cartogram: Cartogram) -> str | None:
    """What a notched layout has lost, or what would keep the borders that rectangles have."""
    project, arrangement, lost = cartogram.project, cartogram.arrangement, cartogram.fidelity.lost
    if not cartogram.shapes[0].is_layout:
        return None
    if arrangement.pieces is not None:
        false = () if project.geography.kind == "tree" else cartogram.fidelity.false_contacts
        hints = [
            f"Lost: {_names(cartogram, lost)}. A border may be lost if only an exclave, an inset "
            "or a very thin arm has it, or if it would have to cross another." * bool(lost),
            f"Touching, though not neighbours: {_names(cartogram, false)}." * bool(false),
        ]
        return " ".join(filter(None, hints)) or None
    if len(lost) <= MANY_LOST * len(project.geography.borders):
        return None
    instead = ", in place of `guarantee: fitted`," * (arrangement.guarantee == "fitted")
    as_universal = replace(project, layout=replace(project.layout, guarantee="universal"))
    hints = [
        f"`shapes: notched`{instead} would keep every border, for any numbers."
        * (project.geography.kind == "map" and not against_notches(as_universal)),
        "`guarantee: fitted` would keep more of the lost borders, though only for these numbers."
        * (arrangement.guarantee == "universal"),
    ]
    return " ".join(filter(None, hints))


def _among(pairs: Iterable[Pair], others: Iterable[Pair]) -> tuple[Pair, ...]:
    wanted = set(map(frozenset, others))
    return tuple(pair for pair in pairs if frozenset(pair) in wanted)


def _names(cartogram: Cartogram, pairs: Iterable[Pair], most: int = 12) -> str:
    names = {region.id: region.name for region in cartogram.project.geography.regions}
    return listing([f"{names[first]}–{names[second]}" for first, second in pairs], most=most)
