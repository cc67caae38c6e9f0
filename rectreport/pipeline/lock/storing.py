"""From a layout to the text of its lock, with a fingerprint of what it was found for, and back."""

import hashlib
import json
import math
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.core.layout import Layout
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, ColourSlots, Tuning
from rectreport.model.geography import Geography
from rectreport.model.project import LayoutOptions, Project
from rectreport.model.sizes import SMALLEST_AREA, panel_areas
from rectreport.model.tiles import method_of
from rectreport.objective.places import tears_in
from rectreport.pipeline.lock.format import (
    FORMAT,
    PLAIN_FORMAT,
    REMEDY,
    Lock,
    damaged,
    parse_lock,
)
from rectreport.pipeline.lock.tiles import stored_tiles, tile_source
from rectreport.pipeline.output import Changes, OverACopy
from rectreport.realising.fillers import values_digest
from rectreport.realising.memory import Memory


def lock_path(project_file: Path) -> Path:
    return project_file.with_name(f"{project_file.stem}.lock.json")


def lock_bytes(
    project: Project, memory: Memory, colours: ColourSlots, tiles: dict[str, Any]
) -> bytes:
    arrangement, ids = memory.arrangement, memory.arrangement.regions
    boxes = arrangement.layout.boxes.astype(int).tolist()
    fillers = {tuning.panel: tuning.fillers for tuning in arrangement.tunings}
    is_notched, owners = arrangement.pieces is not None, arrangement.pieces or ()
    pieces = [(ids[it], box) for it, box in zip(owners, boxes[len(ids) :], strict=False)]
    index = project.geography.index
    neighbours: dict[str, list[str]] = {}
    for border in project.geography.borders:
        neighbours.setdefault(border.first, []).append(border.second)
    slots = colours.categories.items()
    categories = {name: it for name, it in slots if ("category", name) not in project.slips}
    document = {
        "format": FORMAT
        if is_notched or arrangement.is_sketch or memory.edits.tiled
        else PLAIN_FORMAT,
        "fingerprint": {
            "borders": borders_digest(project.geography),
            "layout": _unusual(project.layout),
            "overridden": dict(project.overridden),
            "by_category": project.presentation.has_categories,
        },
        "guarantee": arrangement.guarantee,
        "aspect": arrangement.aspect,
        "elongation": arrangement.elongation,
        "regions": dict(zip(ids, boxes, strict=False)),
        **({"pieces": pieces} if is_notched else {}),
        "fillers": boxes[len(ids) + len(owners) :],
        "held": arrangement.held,
        "panels": {
            panel.id: {
                "values": values_digest(project, panel),
                **({"pieces": fillers.get(panel.id, ())[: len(owners)]} if is_notched else {}),
                "fillers": fillers.get(panel.id, ())[len(owners) :],
                "shares": [float(f"{max(s, SMALLEST_AREA):.3g}") for s in memory.shares[panel.id]],
                "missing": [id for id, it in zip(index, panel.values, strict=True) if it is None],
                "total": float(f"{math.fsum(filter(None, panel.sizes)):.6g}"),
            }
            for panel in project.panels
        },
        "borders": [[id, *others] for id, others in neighbours.items()],
        "colours": {"regions": dict(colours.regions), "categories": categories},
        "party_list": project.presentation.colour.party_list,
        "edits": {key: it for key, it in asdict(memory.edits).items() if it or key != "tiled"},
        **({"sketch": True} if arrangement.is_sketch else {}),
        "tile_method": method_of(project),
    }
    return _text(_with_tiles(document, project, tiles))


def amended(
    lock: bytes,
    project: Project,
    colours: ColourSlots | None,
    tiles: dict[str, Any],
    *,
    beside: bool,
) -> bytes:
    """The lock with categories' colours or with tiles, which next week's data must not upset.

    The tiles go `beside` the lock's, or else in their place.
    """
    if not (colours or tiles):
        return lock
    document = json.loads(lock)
    if colours:
        document["fingerprint"]["by_category"] = True
        document.setdefault("colours", {})["categories"] = dict(colours.categories)
    return _text(_with_tiles(document, project, document["tiles"] | tiles if beside else tiles))


def _with_tiles(document: dict[str, Any], project: Project, tiles: dict[str, Any]) -> Any:
    if not tiles:
        return document
    grid, digest = tile_source(project)
    document = {key: it for key, it in document.items() if key not in ("grid", "tile_file")}
    if grid != "squares":
        document |= {"format": FORMAT, "grid": grid} | ({"tile_file": digest} if digest else {})
    return document | {"tiles": tiles}


def replacing(path: Path, content: bytes, project: Project) -> Changes:
    """Every lock is written by way of this: only if it can be read back, and over a copy."""
    try:
        lock = parse_lock(path, content)
        recall(lock, path, project)
        stored_tiles(lock, path, project)
    except InputError as error:
        cause = str(error).removeprefix(f"{path}: ").removesuffix(REMEDY)
        raise InputError(
            f"{path}: nothing was written, because the next build would say that {cause}This is "
            "a fault of rectreport's. Until it is mended, build with --no-lock."
        ) from None
    return {path: OverACopy(content)}


def recall(lock: Lock, path: Path, project: Project) -> Memory:
    """What a lock holds, with its own regions. Raises InputError if it does not hang together."""
    ids = tuple(lock.regions)
    boxes = [*lock.regions.values(), *(box for _, box in lock.pieces), *lock.fillers]
    try:
        layout = Layout.from_rectangles(np.array(boxes))
    except ValueError as error:
        raise damaged(path, str(error)) from error
    if lock.guarantee == "universal" and not layout.is_one_sided:
        raise damaged(path, "its layout is not one-sided")
    if any(len(panel.fillers) != len(lock.fillers) for panel in lock.panels.values()):
        raise damaged(path, "a panel does not have one area for each filler")
    if any(len(panel.shares) not in (0, len(ids)) for panel in lock.panels.values()):
        raise damaged(path, "a panel does not have one share for each region")
    singly = sum(lock.edits.arranged, lock.edits.put + lock.edits.tiled)
    edited = (singly, *lock.edits.keep, *lock.edits.apart)
    for key, groups in (("held", lock.held), ("borders", lock.borders or ()), ("edits", edited)):
        if not {id for group in groups for id in group} <= set(ids):
            raise damaged(path, f"`{key}` names a region that it does not have")
    if any(first == second for first, second in edited[1:]):
        raise damaged(path, "`edits` pairs a region with itself")
    tunings = tuple(Tuning(id, it.values, it.pieces + it.fillers) for id, it in lock.panels.items())
    arrangement = Arrangement(
        layout,
        lock.guarantee,
        lock.aspect,
        tunings,
        lock.held,
        lock.elongation,
        ids,
        _pieces(lock, path, layout),
        lock.sketch,
    )
    if not (lock.fillers or lock.pieces):
        arrangement = replace(arrangement, tunings=())
    shares = {
        id: np.array(it.shares) / sum(it.shares) for id, it in lock.panels.items() if it.shares
    }
    index = project.geography.index
    if not shares and tunings and index.keys() == set(ids):
        # Format 1 stored no sizes, but a panel whose numbers are unchanged still has them.
        same = {values_digest(project, panel): panel for panel in project.panels}
        rows = [index[id] for id in ids]
        shares = {t.panel: panel_areas(same[t.digest])[rows] for t in tunings if t.digest in same}
    return Memory(arrangement, shares, lock.edits)


def _pieces(lock: Lock, path: Path, layout: Layout) -> tuple[int, ...] | None:
    if any(len(panel.pieces) != len(lock.pieces) for panel in lock.panels.values()):
        raise damaged(path, "a panel does not have one share for each piece")
    if lock.fingerprint.layout.shapes != "notched" and not lock.pieces:
        return None
    if lock.fingerprint.layout.shapes != "notched" or lock.guarantee != "universal":
        raise damaged(path, "only a universal, notched layout can have pieces")
    index = {id: place for place, id in enumerate(lock.regions)}
    if not index.keys() >= {id for id, _ in lock.pieces}:
        raise damaged(path, "`pieces` names a region that it does not have")
    owners = np.array([*index.values(), *(index[id] for id, _ in lock.pieces)])
    if tears_in(layout.contacts(), owners):
        raise damaged(path, "a region's pieces do not touch")
    return tuple(owners[len(index) :].tolist())


def borders_digest(geography: Geography) -> str:
    pairs = [[border.first, border.second] for border in geography.borders]
    shape: list[Any] = [sorted(pairs if geography.kind == "tree" else map(sorted, pairs))]
    if geography.kind == "graph":  # typed by the user, unlike a map's computed centroids
        shape += [geography.corners, sorted((r.id, r.position) for r in geography.regions)]
    return hashlib.sha256(json.dumps(shape).encode()).hexdigest()[:16]


def _unusual(options: LayoutOptions) -> dict[str, Any]:
    """Only what differs from the defaults, so that a new option leaves old locks fitting."""
    defaults = asdict(LayoutOptions())
    unusual = {key: value for key, value in asdict(options).items() if value != defaults[key]}
    if "place" in unusual:
        unusual["place"] = [{k: v for k, v in it.items() if v} for it in unusual["place"]]
    return unusual


def _text(document: dict[str, Any]) -> bytes:
    entries = ",\n".join(f' "{key}": {_entry_a_line(value)}' for key, value in document.items())
    return f"{{\n{entries}\n}}\n".encode()


def _entry_a_line(value: Any) -> str:
    """JSON with one region or panel on each line, which keeps diffs small."""
    if not isinstance(value, dict) or not value:
        return json.dumps(value)
    lines = (f"  {json.dumps(key)}: {json.dumps(item)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + "\n }"
