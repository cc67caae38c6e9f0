"""Filler areas for every panel: stored ones where the numbers are the same, else tuned anew."""

import hashlib
import json
from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.feedback import Feedback
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import Panel, Project
from rectreport.model.sizes import panel_areas

if TYPE_CHECKING:
    from rectreport.objective.terrain import Terrain

SEA_WITHOUT_TUNINGS = 0.5
SMALLEST_FILLER = 1e-7
LONG_TUNING = 1500
"""Regions times panels. So many take some seconds."""


def tunings_for(
    project: Project,
    arrangement: Arrangement,
    terrain: "Terrain | None" = None,
    feedback: Feedback | None = None,
) -> tuple[Tuning, ...]:
    """One tuning for each panel, in order, or none if the layout has no fillers."""
    count = len(arrangement.layout) - len(project.geography.regions)
    if count == 0:
        return ()
    by_digest = {tuning.digest: tuning.fillers for tuning in arrangement.tunings}
    by_panel = {tuning.panel: tuning.fillers for tuning in arrangement.tunings}
    stored = list(by_panel.values()) or [(SEA_WITHOUT_TUNINGS / count,) * count]
    typical = np.exp(np.log(stored).mean(axis=0))

    @cache
    def tuner() -> Callable[[Floats, Floats], Floats]:
        from rectreport.objective.terrain import survey

        return tuner_for(project, arrangement, terrain or survey(project))

    tunings: list[Tuning] = []
    for place, panel in enumerate(each_panel(project, feedback)):
        digest = values_digest(project, panel)
        fillers = by_digest.get(digest)
        if fillers is None:
            continues = place > 0 and project.panels[place - 1].dataset == panel.dataset
            start = tunings[-1].fillers if continues else by_panel.get(panel.id, typical)
            fillers = rounded(tuner()(panel_areas(panel), np.array(start)))
        tunings.append(Tuning(panel.id, digest, fillers))
    return tuple(tunings)


def each_panel(project: Project, feedback: Feedback | None) -> Iterator[Panel]:
    """In turn, with progress if tuning them all will be a wait."""
    is_long = len(project.panels) * len(project.geography.regions) > LONG_TUNING
    with (feedback if feedback and is_long else Feedback()).task("Fitting the panels") as show:
        for done, panel in enumerate(project.panels, 1):
            yield panel
            show(done / len(project.panels))


def tuner_for(
    project: Project, arrangement: Arrangement, terrain: "Terrain"
) -> Callable[[Floats, Floats], Floats]:
    """From the regions' areas and a tuning's numbers to better ones."""
    if arrangement.pieces is None:
        from rectreport.realising.tuner import Tuner

        return Tuner.for_fixed_layout(arrangement.layout, arrangement.aspect, terrain).tune
    from rectreport.objective.notches import aims_for
    from rectreport.realising.notch_tuner import NotchTuner

    return lambda areas, start: NotchTuner(arrangement, aims_for(project, terrain, areas)).tune(
        start
    )[0]


def values_digest(project: Project, panel: Panel) -> str:
    ids = (region.id for region in project.geography.regions)
    values = (None if value is None else float(value) for value in panel.values)
    text = json.dumps([panel.measure, sorted(zip(ids, values, strict=True))])
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def rounded(fillers: Floats) -> tuple[float, ...]:
    """Few digits keep the lock small, and hide the last bits in which machines differ."""
    return tuple(float(f"{max(area, SMALLEST_FILLER):.4g}") for area in fillers)
