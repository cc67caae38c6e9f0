"""Which way a project gets its layout: exactly, ready-made, or by annealing."""

from collections.abc import Callable
from dataclasses import replace

from rectreport.core.errors import PrecisionError
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Cartogram
from rectreport.model.project import Project
from rectreport.realising.grid import on_grid
from rectreport.realising.panels import elongation, realise_project
from rectreport.search.ready import ready_arrangement

Say = Callable[[str], None]
Progress = Callable[[float], None]


def find_cartogram(
    project: Project, say: Say, progress: Progress, *, afresh: bool = False
) -> Cartogram:
    """The panels on a new layout. With `afresh`, a built-in map's ready ones are passed over."""
    try:
        found = _exact(project, say) or _searched(project, say, progress, afresh)
    except PrecisionError as error:
        raise InputError(
            f"{project.path or 'the project'}: {error} Leave out or merge the smallest regions."
        ) from error
    return drawn_for_a_lock(project, found)


def drawn_for_a_lock(project: Project, found: Arrangement) -> Cartogram:
    """The panels realised, with an arrangement that has all that a lock stores."""
    ids = tuple(region.id for region in project.geography.regions)
    found = replace(found, layout=on_grid(found.layout, found.layout.boxes), regions=ids)
    drawn = realise_project(project, found)
    found = replace(found, held=drawn.fidelity.holding, elongation=round(elongation(drawn), 3))
    return replace(drawn, arrangement=found)


def _exact(project: Project, say: Say) -> Arrangement | None:
    if project.geography.kind == "tree":
        from rectreport.search.exact.trees import tree_arrangement

        return tree_arrangement(project)
    if project.geography.kind == "graph" or project.layout.exact:
        from rectreport.search.exact.graphs import exact_arrangement

        return exact_arrangement(project, say)
    return None


def _searched(project: Project, say: Say, progress: Progress, afresh: bool) -> Arrangement:
    if not afresh and (ready := ready_arrangement(project)):
        say("Using one of the map's ready layouts. --relayout searches afresh for these numbers.")
        return ready
    from rectreport.search.annealing.arrangement import annealed_arrangement

    return annealed_arrangement(project, say, progress)
