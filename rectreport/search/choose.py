"""How a project gets a new layout: exact, ready-made or searched for, and then steered."""

from dataclasses import replace

from rectreport.common.feedback import Feedback
from rectreport.core.errors import PrecisionError
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Cartogram
from rectreport.model.project import Project
from rectreport.model.rules import Edits, can_be_steered, rules_of
from rectreport.objective.terrain import survey
from rectreport.realising.judging import refuse_contradictions
from rectreport.realising.memory import Memory
from rectreport.realising.panels import drawn_for_a_lock
from rectreport.search.ready import ready_arrangement


def find_cartogram(project: Project, feedback: Feedback, *, afresh: bool = False) -> Cartogram:
    """The panels on a new layout. With `afresh`, a built-in map's ready ones are passed over.

    Rules may still fail in the result, which is for the caller to say.
    """
    refuse_contradictions(project)
    options = project.layout
    # A notched layout follows all the rules that it accepts.
    if options.shapes == "notched" or not rules_of(options) or not can_be_steered(project):
        return _unsteered(project, feedback, afresh)
    # The search can keep borders by itself, but no ready layout was made for that.
    may_be_ready = options.keep and project.geography.builtin and not afresh
    for keep in [(), options.keep] if may_be_ready else [options.keep]:
        plain = replace(project, layout=replace(options, keep=keep, apart=(), place=()))
        found, holds = _steered(project, _unsteered(plain, feedback, afresh), feedback)
        if holds:
            break
    return found


def _unsteered(project: Project, feedback: Feedback, afresh: bool) -> Cartogram:
    try:
        found = _exact(project, feedback) or _ready_or_searched(project, feedback, afresh)
    except PrecisionError as error:
        raise InputError(
            f"{project.path or 'the project'}: {error} Leave out or merge the smallest regions."
        ) from error
    return drawn_for_a_lock(project, found)


def _exact(project: Project, feedback: Feedback) -> Arrangement | None:
    if project.geography.kind == "map" and not project.layout.exact:
        return None
    from rectreport.search.exact import exact_arrangement

    if project.layout.shapes == "rectangles":
        return exact_arrangement(project, feedback.note)
    # Where plain rectangles can have every edge, no notch is needed.
    found = exact_arrangement(
        replace(project, layout=replace(project.layout, exact=False)), lambda _: None
    )
    return found and replace(found, pieces=())


def _ready_or_searched(project: Project, feedback: Feedback, afresh: bool) -> Arrangement:
    terrain = survey(project)
    if not afresh and (ready := ready_arrangement(project, terrain, feedback)):
        return ready
    if project.layout.shapes == "notched":
        from rectreport.search.notched.annealer import notched_arrangement

        return notched_arrangement(project, terrain, feedback)
    from rectreport.search.annealing.annealer import annealed_arrangement

    return annealed_arrangement(project, terrain, feedback)


def _steered(project: Project, found: Cartogram, feedback: Feedback) -> tuple[Cartogram, bool]:
    """A layout repaired where the project's rules fail, and whether they all hold now."""
    from rectreport.search.repair.plan import Wish
    from rectreport.search.repair.repairing import repaired

    memory = Memory.of(project, found.arrangement, Edits())
    wish = Wish(new_rules=frozenset(rules_of(project.layout)))
    if repair := repaired(project, memory, wish, feedback):
        return repair.cartogram, not repair.broken
    return replace(found, project=project), False
