"""What a repair starts from: the rules, and the old picture with the project's present regions."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import centres_of, frames_of
from rectreport.model.project import Project
from rectreport.model.rules import Edits, Rule, rules_of
from rectreport.model.sizes import SMALLEST_AREA, panel_areas
from rectreport.objective.anchors import ruled_terrain
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import weights_for
from rectreport.realising.following import followed
from rectreport.realising.memory import Memory
from rectreport.search.repair.draft import FILLER, Draft

VISIBLE_MOVE = 0.03
"""In units of the square root of the land's area."""
MOST_FOR_SIZE = 15.0
"""The limit on a large border's extra worth, so that a rule outbids any border."""


@dataclass(frozen=True)
class Job:
    project: Project
    terrain: Terrain
    rules: tuple[Rule, ...]
    """The project's and the editor's."""
    draft: Draft
    """Regions that are gone have become fillers, or been closed over if there is no sea."""
    aspect: float
    edits: Edits
    areas: Floats
    """Each region's share of the land, in each panel."""
    regions: Floats
    """Each region's box in each panel, which means nothing for a new region."""
    frames: Floats
    is_new: Bools
    vacated: Floats
    """The boxes of the regions that are gone, in the first panel."""
    contacts: Ints
    """Between regions, as `Layout.contacts` gives them."""
    shores: Ints
    """The same between a region and any of the layout's own fillers, which is FILLER."""
    bridged: Ints
    """Pairs that one of the regions that are gone used to join."""

    def changed(self, contacts: Ints, boxes: Floats) -> Bools:
        """The regions that have other neighbours in a drawing of the first panel, or have moved."""
        count, old = len(self.is_new), ~self.is_new
        shifts = centres_of(boxes[:count]) - centres_of(self.regions[0])
        changed = np.hypot(*(shifts - np.median(shifts[old], axis=0)).T) > VISIBLE_MOVE
        then, now = ({*map(frozenset, it[:, :2].tolist())} for it in (self.contacts, contacts))
        for pair in map(list, then ^ now):
            if max(pair) < count and old[pair].all():
                changed[pair] = True
        return np.asarray(changed & old)


def job_for(project: Project, memory: Memory) -> Job:
    """Draws the remembered layout with the project's numbers, as far as its regions allow."""
    ids = list(project.geography.index)
    areas = np.maximum([panel_areas(panel) for panel in project.panels], SMALLEST_AREA)
    if set(ids) == set(memory.arrangement.regions):
        memory = Memory.of(project, followed(project, memory), memory.edits)
    layout, old_ids = memory.arrangement.layout, memory.arrangement.regions
    rows, sizes = memory.rows_of(ids), memory.areas_for(project)
    is_new = rows < 0
    # The regions that stay are scaled to the shares that they now have.
    scales = areas[:, ~is_new].sum(axis=1) / sizes[:, rows[~is_new]].sum(axis=1)
    boxes = memory.drawn(sizes) * np.sqrt(scales)[:, None, None]
    owners = np.full(len(layout), FILLER)
    owners[rows[~is_new]] = np.flatnonzero(~is_new)
    gone = np.flatnonzero(owners[: len(old_ids)] == FILLER).tolist()
    contacts = layout.contacts(boxes[0])
    rims = (owners[contacts[(contacts[:, :2] == rect).any(axis=1), :2]] for rect in gone)
    bridged = [pair for rim in rims for pair in pairwise(rim[rim != FILLER].tolist())]
    is_wet = contacts[:, :2].max(axis=1) >= len(old_ids)
    contacts[:, :2] = owners[contacts[:, :2]]
    draft = Draft.of(layout, owners, boxes)
    while not project.layout.sea and (rect := draft.rect_of(FILLER)) is not None:
        draft = draft.closed(rect)
    edits = memory.edits.without([old_ids[rect] for rect in gone])
    rules = (*rules_of(project.layout), *edits.rules)
    weights = replace(weights_for(project), most_for_size=MOST_FOR_SIZE)
    return Job(
        project=project,
        terrain=ruled_terrain(project, rules, weights),
        rules=rules,
        draft=draft,
        aspect=memory.arrangement.aspect,
        edits=edits,
        areas=areas,
        regions=boxes[:, rows],
        frames=frames_of(boxes),
        is_new=is_new,
        vacated=boxes[0, gone],
        contacts=contacts[contacts[:, :2].min(axis=1) != FILLER],
        shores=contacts[is_wet & (contacts[:, :2].max(axis=1) != FILLER)],
        bridged=np.array(bridged, dtype=int).reshape(-1, 2),
    )
