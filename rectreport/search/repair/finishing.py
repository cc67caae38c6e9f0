"""From what a repair's chain has drawn to an arrangement, with fillers for every panel."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.areas import realise
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import Project
from rectreport.model.sizes import unlikeness
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import Weights
from rectreport.realising.fillers import rounded, values_digest
from rectreport.realising.grid import on_grid, with_strips
from rectreport.realising.tuner import Tuner
from rectreport.search.annealing.arrangement import STRIP_AREA
from rectreport.search.annealing.start import Sketch
from rectreport.search.repair.anchors import anchored, marked
from rectreport.search.repair.before import Before
from rectreport.search.repair.memory import ROUGHLY, SMALLEST_AREA
from rectreport.search.repair.plan import Plan
from rectreport.search.repair.rule_springs import RuleSprings
from rectreport.search.repair.rules import Rule

POLISHING = 8
"""The tuner's iterations for a panel much like one that the chain drew. Others get double."""
MUCH_ALIKE = 0.01
"""The `unlikeness` of sizes that differ by a tenth."""


@dataclass(frozen=True)
class Finishing:
    project: Project
    terrain: Terrain
    weights: Weights
    before: Before
    plan: Plan
    rules: tuple[Rule, ...]
    lanes: list[int]
    """The panels that the chain has drawn."""

    def finished(self, sketch: Sketch, aspect: float) -> Arrangement:
        project, areas = self.project, self.before.areas
        aspect = self.before.aspect if np.isclose(aspect, self.before.aspect) else round(aspect, 3)
        layout, fillers = self._on_the_grid(sketch, aspect)
        nearness = np.array([1 / (unlikeness(areas[self.lanes], its) + 1e-12) for its in areas])
        blends = nearness / nearness.sum(axis=1, keepdims=True)
        springs = RuleSprings(layout, self.rules, project.geography.index)
        tuner, tunings = (
            Tuner(layout, aspect, self._held(sketch, blends), self.weights, springs),
            [],
        )
        for k, panel in enumerate(project.panels if fillers.size else ()):
            is_drawn = nearness[k].max() > 1 / MUCH_ALIKE
            iterations = POLISHING if is_drawn and not self.rules else 2 * POLISHING
            tuned = tuner.tune(areas[k], np.exp(blends[k] @ np.log(fillers)), iterations)
            tunings.append(Tuning(panel.id, values_digest(project, panel), rounded(tuned)))
        return Arrangement(layout, project.layout.guarantee, aspect, tuple(tunings))

    def _on_the_grid(self, sketch: Sketch, aspect: float) -> tuple[Layout, Floats]:
        sea = sketch.boxes[:, len(self.terrain) :]
        fillers = np.maximum((sea[..., 2:] - sea[..., :2]).prod(axis=2), SMALLEST_AREA)
        sizes = np.hstack([self.before.areas[self.lanes], fillers])
        drawn = realise(sketch.layout, sizes, aspect=aspect, tolerance=ROUGHLY)
        layout = on_grid(sketch.layout, (drawn / drawn.max(axis=(1, 2))[:, None, None]).mean(0))
        if self.project.layout.guarantee == "universal" and not layout.is_one_sided:
            layout = with_strips(layout)
        strips = len(layout) - len(sketch.layout)
        return layout, np.pad(fillers, ((0, 0), (0, strips)), constant_values=STRIP_AREA)

    def _held(self, sketch: Sketch, blends: Floats) -> Terrain:
        """Holds the regions near the change where the chain has left them."""
        plan, index = self.plan, self.project.geography.index
        aimed = plan.aimed & ~marked((r.regions[0] for r in self.rules if r.kind == "at"), index)
        moves = sketch.boxes[:, : len(index)] - plan.anchors[self.lanes]
        anchors = plan.anchors + np.tensordot(blends, moves, 1) * (plan.near & ~aimed)[:, None]
        return anchored(
            self.terrain,
            self.weights,
            self.before.areas,
            anchors,
            plan.firmness,
            aimed * plan.insistence,
        )
