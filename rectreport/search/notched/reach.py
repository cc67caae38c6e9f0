"""Where a notched layout's contacts should differ from those of the true map."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import shapely

from rectreport.model.geography import Geography
from rectreport.model.project import Project
from rectreport.objective.notches import Aims
from rectreport.search.notched.chain import Chain

DETOUR = 0.25
"""Main lands are out of each other's reach behind so much other land, in the smaller's widths."""


def without_near_misses(geography: Geography) -> Geography:
    """Where four regions all but meet, only the nearer two of the opposite ones may touch."""
    borders = {frozenset((it.first, it.second)) for it in geography.borders}
    lands = {it.id: it.land for it in geography.regions if it.land}
    gaps = {
        pair: shapely.distance(*(shapely.GeometryCollection(lands[id]) for id in pair))
        for pair in geography.touches
        if lands.keys() >= set(pair)
    }
    missed = {
        pair
        for pair, rival in permutations(gaps, 2)
        if gaps[pair] > gaps[rival] and all({a, b} in borders for a in pair for b in rival)
    }
    return replace(geography, touches=tuple(it for it in geography.touches if it not in missed))


def without_detours(project: Project, first: Chain) -> Aims:
    """The aims, less the borders of exclaves that the first tiling lacks.

    To win one, a region would have to snake round all the others that lie in its way. It does so
    only for a border that the project keeps or has added.
    """
    aims, geography, is_border = first.aims, project.geography, first.aims.is_border.copy()
    added = [(it.first, it.second) for it in geography.borders if it.extent is None]
    index = geography.index
    wanted = {tuple(sorted(index[id] for id in pair)) for pair in (*project.layout.keep, *added)}
    mains = np.array([it.land[0] if it.land else None for it in geography.regions])
    for pair in map(list, first.lost - wanted):
        ways = shapely.intersection(shapely.shortest_line(*mains[pair]), np.delete(mains, pair))
        if np.nansum(shapely.length(ways)) > DETOUR * np.sqrt(shapely.area(mains[pair]).min()):
            is_border[(aims.links == pair).all(axis=1)] = False
    return replace(aims, is_border=is_border)


def with_crossings(aims: Aims, first: Chain) -> Aims:
    """The aims, allowing those false contacts of a tiling that part four owners at one point."""
    links = {(a, b) for a, b in aims.links.tolist()}

    def around(owner: int) -> set[int]:
        return {other for link in links if owner in link for other in link}

    between = {(a, b): sorted(around(a) & around(b)) for a, b in first.false - aims.apart}
    return aims.allowing(
        [pair for pair, its in between.items() if len(its) == 2 and tuple(its) not in links]
    )
