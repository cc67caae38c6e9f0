"""What can be asked of tiles in the editor, and saying truly what came of it.

A change is made in the panel that is shown, and then carried over to the others.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from rectreport.common.grids import Cell
from rectreport.common.phrases import counted, listing
from rectreport.editor import changes
from rectreport.editor.changes import Refusal, named
from rectreport.editor.history import TileStep
from rectreport.inputs.limits import FURTHEST_TILE
from rectreport.model.geography import Pair
from rectreport.model.rules import Edits, rules_of
from rectreport.model.tiles import NO_PART, Tiling, has_one_each
from rectreport.tiles import retouching
from rectreport.tiles.one_each import piece_counts

TOO_FAR = f"That is too far out. Columns and rows go no further than {FURTHEST_TILE:,}."


def moved(
    now: TileStep, panel: int, start: Cell, end: Cell, whole: Sequence[str]
) -> tuple[TileStep, str]:
    """With the tile at `start` put at `end`, or those regions moved that way, and what has moved.

    The step is the present one if nothing would change.
    """
    before, ids = now.tilings[panel], list(now.drawn.project.geography.index)
    owner_at, grid = before.owner_at, before.grid
    if max(map(abs, (*start, *end))) > FURTHEST_TILE:
        raise Refusal(TOO_FAR)
    regions = _with_tiles(now, panel, whole) if whole else _carried_along(before, start, end)
    cells = [cell for region in regions for cell in before.of(region)] or [start]
    ways = {cell: grid.shifted(cell, start, end) for cell in cells}
    ways |= _making_way(ways, owner_at)
    after = Tiling.of_owners({ways.get(cell, cell): k for cell, k in owner_at.items()}, grid)
    if after.owner_at == owner_at:
        return now, ""
    carried = list(dict.fromkeys(owner_at[cell] for cell in cells))
    displaced = sorted({owner_at[cell] for cell in ways} - set(carried))
    if broken := [k for k in (*carried, *displaced) if len(grid.pieces(after.of(k))) > 1]:
        advice = (
            "To move a whole region, select it first."
            if broken[0] in carried
            else "Drop it on free cells, or swap two tiles along a border."
        )
        names = named(now.project, [ids[k] for k in broken])
        raise Refusal(f"That would leave {names} in pieces. {advice}")
    gone = [k for k in displaced if ways.keys() >= set(before.of(k))]
    changes.refuse_if_placed(now, [ids[k] for k in (*regions, *gone)])
    what = "a tile of " * (not regions) + named(now.project, [ids[k] for k in carried])
    step = _changed(now, panel, after, f"move {what}", [ids[k] for k in (*carried, *displaced)])
    if displaced:
        what += f", swapping with {named(now.project, [ids[k] for k in displaced])}"
    return step, what


def tidied(now: TileStep, panel: int, regions: Sequence[str]) -> TileStep:
    """With regions and their neighbours laid again, or the present step if that is no better."""
    before, chosen = now.tilings[panel], _with_tiles(now, panel, regions)
    after = retouching.tidied(now.drawn.project, before, chosen, now.edits)
    if after.owner_at == before.owner_at:
        return now
    return _changed(
        now, panel, after, f"tidy {named(now.project, regions)}", regions, is_tidying=True
    )


def mended(now: TileStep) -> TileStep:
    """With more of the rules holding, by tidying their regions in each panel."""
    project, index = now.drawn.project, now.drawn.project.geography.index
    regions = sorted({index[id] for rule in now.failing for id in rule.regions})
    olds = _without_parts(now.tilings)
    laid = {it: retouching.tidied(project, it, regions, now.edits) for it in set(olds)}
    step = now.retiled([laid[it] for it in olds], "mend the rules", ())
    if not set(step.failing) < set(now.failing):
        raise Refusal("No way was found to mend it. Move those regions' tiles yourself.")
    ids = (id for rule in now.failing for id in rule.regions)
    return step.deciding(_by_hand(now.edits, ids), step.deed)


def _with_tiles(now: TileStep, panel: int, ids: Sequence[str]) -> list[int]:
    """The places of those that have any."""
    index, tiling = now.project.geography.index, now.tilings[panel]
    if regions := [index[id] for id in ids if tiling.of(index[id])]:
        return regions
    raise Refusal(f"There is no tile of {named(now.project, ids)} in this panel.")


def _carried_along(tiling: Tiling, start: Cell, end: Cell) -> list[int]:
    """The regions that go with a tile: its own if it has no other, or else perhaps its island."""
    if (region := tiling.owner_at.get(start)) is None:
        raise Refusal("There is no tile there.")
    if len(own := tiling.of(region)) == 1:
        return [region]
    if end in own or len(tiling.grid.pieces({*own, end} - {start})) == 1:
        return []
    *islands, _ = sorted(tiling.grid.pieces(tiling.owner_at), key=len)
    island = next((cells for cells in islands if start in cells), [])
    return sorted({tiling.owner_at[cell] for cell in island})


def _making_way(ways: dict[Cell, Cell], taken: Collection[Cell]) -> dict[Cell, Cell]:
    """Each tile that is landed on goes back along the way, to the cell that is left free."""
    sources, found = {end: start for start, end in ways.items()}, {}
    for cell in (sources.keys() & taken) - ways.keys():
        found[cell] = sources[cell]
        while found[cell] in sources:
            found[cell] = sources[found[cell]]
    return found


def _without_parts(tilings: Iterable[Tiling]) -> list[Tiling]:
    """Those that are then alike become one object."""
    alike: dict[tuple[bytes, bytes], Tiling] = {}
    return [
        alike.setdefault(
            (it.cells.tobytes(), it.owners.tobytes()),
            replace(it, parts=np.full_like(it.parts, NO_PART)) if it.parts.max() > NO_PART else it,
        )
        for it in tilings
    ]


def _changed(
    now: TileStep,
    panel: int,
    after: Tiling,
    deed: str,
    ids: Sequence[str],
    *,
    is_tidying: bool = False,
) -> TileStep:
    """With the change made in every panel, if the lock can hold it and it breaks no rule."""
    project, olds = now.drawn.project, _without_parts(now.tilings)
    before = olds[panel]
    laid = {before: after} | {
        it: retouching.carried_over(project, before, after, it, now.edits, is_tidying=is_tidying)
        for it in set(olds) - {before}
    }
    if has_one_each(project):
        _refuse_if_taken(now, before, after, olds)
    if max(np.abs(it.cells).max() for it in laid.values()) > FURTHEST_TILE:
        raise Refusal(TOO_FAR)
    step = now.retiled([laid[it] for it in olds], deed, ids)
    broken = [rule for rule in step.failing if rule not in now.failing]
    if own := [rule for rule in broken if rule in rules_of(project.layout)]:
        raise changes.overruled(now, own)
    return step.deciding(_by_hand(now.edits.without(rules=broken), ids), deed)


def _by_hand(edits: Edits, ids: Iterable[str]) -> Edits:
    return replace(edits, tiled=tuple(dict.fromkeys((*edits.tiled, *ids))))


def _refuse_if_taken(
    now: TileStep, before: Tiling, after: Tiling, others: Sequence[Tiling]
) -> None:
    """A region of one tile has the same cell in every panel."""
    ids, entered = list(now.project.geography.index), after.owner_at.keys() - before.owner_at.keys()
    if owners := {ids[it.owner_at[cell]] for it in others for cell in entered & it.owner_at.keys()}:
        raise Refusal(
            f"In another panel, that is the place of {named(now.project, sorted(owners))}."
        )


def costs(before: TileStep, after: TileStep, panel: int) -> list[str]:
    """A sentence for each thing that is better or worse, first in the panel that is shown."""
    project, old, new = after.project, before.tilings[panel], after.tilings[panel]
    was_lost, lost = _lost(before, panel), _lost(after, panel)
    said = set(was_lost) ^ set(lost)
    was_lost_elsewhere, lost_elsewhere = (
        [it for it in step.drawn.fidelity.lost if it not in said] for step in (before, after)
    )
    unchanged = sum(
        a.owner_at == b.owner_at for a, b in zip(before.tilings, after.tilings, strict=True)
    )
    return [
        *changes.border_costs(project, was_lost, lost),
        *_hole_costs(before, after, panel),
        *_group_costs(after, old, new),
        *changes.border_costs(project, was_lost_elsewhere, lost_elsewhere, " in other panels"),
        *changes.side_costs(before, after),
        *changes.decision_costs(before, after),
        *[f"No change in {counted(unchanged, 'panel')}."] * bool(unchanged),
    ]


def _lost(step: TileStep, panel: int) -> list[Pair]:
    index, meetings = step.project.geography.index, step.drawn.shapes[panel].meetings
    return [
        (a, b)
        for a, b in step.drawn.fidelity.lost
        if (index[a], index[b]) not in meetings and (index[b], index[a]) not in meetings
    ]


def _hole_costs(before: TileStep, after: TileStep, panel: int) -> list[str]:
    pairs = list(zip(_without_parts(before.tilings), _without_parts(after.tilings), strict=True))
    old, new = pairs[panel]
    # An island that is moved takes its lakes along.
    if any(len(now.gaps) > len(was.gaps) for was, now in pairs):
        return [
            f"That leaves a hole{'' if len(new.gaps) > len(old.gaps) else ' in another panel'}."
        ]
    holes = old.grid.pieces(old.gaps)
    return ["That fills a hole."] * any(new.owner_at.keys() >= set(it) for it in holes)


def _group_costs(step: TileStep, old: Tiling, new: Tiling) -> list[str]:
    if not step.drawn.project.presentation.groups:
        return []
    before, after = (piece_counts(step.drawn.project, it) for it in (old, new))
    return [
        f"That {verb} {listing(names, most=3)}."
        for verb, more in (("splits", after - before), ("joins up", before - after))
        if (names := sorted(filter(None, more)))
    ]
