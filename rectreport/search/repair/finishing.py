"""From what a repair's chain has drawn to an arrangement, with fillers for every panel."""

import numpy as np

from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.sizes import unlikeness
from rectreport.objective.rule_springs import RuleSprings
from rectreport.realising.fillers import rounded, values_digest
from rectreport.realising.tuner import Tuner
from rectreport.search.annealing.arrangement import settled_on_grid
from rectreport.search.annealing.start import Sketch
from rectreport.search.repair.job import Job
from rectreport.search.repair.plan import Plan, pinned

POLISHING = 8
"""The tuner's iterations for a panel much like one that the chain drew. Others get double."""
MUCH_ALIKE = 0.01
"""The `unlikeness` of sizes that differ by a tenth."""


def finished(job: Job, plan: Plan, lanes: list[int], sketch: Sketch, aspect: float) -> Arrangement:
    """`lanes` are the panels that the chain has drawn. The others start from a blend of those."""
    project, areas = job.project, job.areas
    aspect = job.aspect if np.isclose(aspect, job.aspect) else round(aspect, 3)
    one_sided = project.layout.guarantee == "universal"
    layout, fillers = settled_on_grid(sketch, areas[lanes], plan.masses, aspect, one_sided)
    nearness = np.array([1 / (unlikeness(areas[lanes], its) + 1e-12) for its in areas])
    blends = nearness / nearness.sum(axis=1, keepdims=True)
    # The regions near the change are held where the chain has left them.
    aimed = plan.aimed & ~pinned(job, job.rules)
    moves = sketch.boxes[:, : len(aimed)] - plan.anchors[lanes]
    anchors = plan.anchors + np.tensordot(blends, moves, 1) * (plan.near & ~aimed)[:, None]
    held = plan.held(job, anchors, aimed)
    tuner = Tuner(layout, aspect, held, RuleSprings(layout, job.rules, project.geography.index))
    tunings = []
    for k, panel in enumerate(project.panels if fillers.size else ()):
        is_drawn = nearness[k].max() > 1 / MUCH_ALIKE
        iterations = POLISHING if is_drawn and not job.rules else 2 * POLISHING
        tuned = tuner.tune(areas[k], np.exp(blends[k] @ np.log(fillers)), iterations)
        tunings.append(Tuning(panel.id, values_digest(project, panel), rounded(tuned)))
    return Arrangement(layout, project.layout.guarantee, aspect, tuple(tunings))
