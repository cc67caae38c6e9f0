"""The lock: a layout stored beside its project, with a fingerprint of what it was found for."""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.common.phrases import listing
from rectreport.core.layouts.layout import Layout
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import LayoutOptions, Project
from rectreport.pipeline.lock_format import FORMAT, Lock, damaged, parse_lock


@dataclass(frozen=True)
class Misfit:
    """Why a sound lock is not this project's."""

    reason: str


def lock_path(project_file: Path) -> Path:
    return project_file.with_name(f"{project_file.stem}.lock.json")


def lock_bytes(project: Project, arrangement: Arrangement) -> bytes:
    ids = [region.id for region in project.geography.regions]
    boxes = arrangement.layout.boxes.astype(int).tolist()
    document = {
        "format": FORMAT,
        "fingerprint": _fingerprint(project),
        "guarantee": arrangement.guarantee,
        "aspect": arrangement.aspect,
        "elongation": arrangement.elongation,
        "regions": dict(zip(ids, boxes, strict=False)),
        "fillers": boxes[len(ids) :],
        "held": arrangement.held,
        "panels": {
            t.panel: {"values": t.digest, "fillers": t.fillers} for t in arrangement.tunings
        },
    }
    entries = ",\n".join(f' "{key}": {_entry_a_line(value)}' for key, value in document.items())
    return f"{{\n{entries}\n}}\n".encode()


def read_lock(path: Path, project: Project) -> Arrangement | Misfit:
    """Raises InputError if the lock is damaged or comes from a later version."""
    lock = parse_lock(path)
    ids = [region.id for region in project.geography.regions]
    if reason := _difference(lock, project):
        return Misfit(reason)
    try:
        layout = Layout.from_rectangles(np.array([*map(lock.regions.get, ids), *lock.fillers]))
    except ValueError as error:
        raise damaged(path, str(error)) from error
    if lock.guarantee == "universal" and not layout.is_one_sided:
        raise damaged(path, "its layout is not one-sided")
    if any(len(tuning.fillers) != len(lock.fillers) for tuning in lock.panels.values()):
        raise damaged(path, "a panel does not have one area for each filler")
    if not {end for pair in lock.held for end in pair} <= set(ids):
        raise damaged(path, "`held` names a region that it does not have")
    tunings = tuple(Tuning(id_, t.values, t.fillers) for id_, t in lock.panels.items())
    return Arrangement(
        layout, lock.guarantee, lock.aspect, tunings, lock.held, lock.elongation, tuple(ids)
    )


def _fingerprint(project: Project) -> dict[str, Any]:
    geography = project.geography
    pairs = [[border.first, border.second] for border in geography.borders]
    shape: list[Any] = [sorted(pairs if geography.kind == "tree" else map(sorted, pairs))]
    if geography.kind == "graph":  # typed by the user, unlike a map's computed centroids
        shape += [geography.corners, sorted((r.id, r.position) for r in geography.regions)]
    # Only what differs from the defaults, so that a new option leaves old locks fitting.
    defaults = asdict(LayoutOptions())
    options = {
        key: value for key, value in asdict(project.layout).items() if value != defaults[key]
    }
    if "keep" in options:
        options["keep"] = sorted(map(sorted, options["keep"]))
    return {
        "borders": hashlib.sha256(json.dumps(shape).encode()).hexdigest()[:16],
        "layout": options,
    }


def _difference(lock: Lock, project: Project) -> str | None:
    ids = {region.id for region in project.geography.regions}
    changes = [
        f"{listing(sorted(names))} {verb}"
        for names, verb in (
            (ids - set(lock.regions), "added"),
            (set(lock.regions) - ids, "removed"),
        )
        if names
    ]
    if changes:
        return f"the regions changed ({'; '.join(changes)})"
    now = _fingerprint(project)
    if now["borders"] != lock.fingerprint.borders:
        also = ", positions or corners" if project.geography.kind == "graph" else ""
        return f"the borders{also} changed"
    defaults = asdict(LayoutOptions())
    before, after = defaults | dict(lock.fingerprint.layout), defaults | now["layout"]
    changes = [
        f"layout.{key} was {json.dumps(value)} and is now {json.dumps(after.get(key))}"
        for key, value in before.items()
        if value != after.get(key)
    ]
    return "; ".join(changes) or None


def _entry_a_line(value: Any) -> str:
    """JSON with one region or panel on each line, which keeps diffs small."""
    if not isinstance(value, dict) or not value:
        return json.dumps(value)
    lines = (f"  {json.dumps(key)}: {json.dumps(item)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + "\n }"
