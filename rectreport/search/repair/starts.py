"""Rough layouts to anneal from, each with the regions that must move put in another way."""

from collections.abc import Mapping, Sequence

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of, gaps_between
from rectreport.search.repair.draft import FILLER, Draft

HOSTS = 3


def rough_start(
    draft: Draft,
    movers: Mapping[int, Sequence[int]],
    anchors: Floats,
    variant: int,
    *,
    sea: bool,
) -> Draft:
    """`movers` gives each region that must move the regions that it should come to touch.

    Variant 0 leaves in place those that have one. In variant 1 they change places with another.
    """
    for region, partners in movers.items():
        rect = draft.rect_of(region)
        if rect is not None and (variant == 0 or len(draft.owners) == 1):
            continue
        turn = variant if rect is None else max(variant - 2, 0)
        host, side = _spot(draft, region, partners, anchors[:, region], turn)
        if rect is not None and variant == 1:
            draft = draft.swapped(rect, host)
            continue
        areas = (anchors[:, region, 2:] - anchors[:, region, :2]).prod(axis=1)
        draft = draft.split(host, side, region, areas)
        if rect is not None:
            draft = draft.given_to(rect, FILLER)
            if not sea or variant % 3 == 0:
                draft = draft.closed(rect)
    return draft


def _spot(
    draft: Draft, region: int, partners: Sequence[int], wanted: Floats, turn: int
) -> tuple[int, int]:
    """A rectangle near the wanted box and a side of it. Each turn gives the next best."""
    boxes, point = draft.boxes[0], centres_of(wanted[0])
    distances = gaps_between(boxes, np.tile(point, 2)).max(axis=1)
    nearest = [k for k in np.argsort(distances, kind="stable") if draft.owners[k] != region]
    beside = [k for k in nearest if draft.owners[k] in partners]
    hosts = list(dict.fromkeys([*beside[:1], nearest[0], *beside, *nearest]))[:HOSTS]
    host = int(hosts[turn // 2 % len(hosts)])
    x, y = (point - centres_of(boxes[host])) / (boxes[host, 2:] - boxes[host, :2])
    return host, int(np.argsort([x, y, -x, -y], kind="stable")[turn % 2])
