"""The lock: a layout stored beside its project, with a fingerprint of what it was found for."""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, get_args

import numpy as np
from pydantic_core import SchemaValidator, ValidationError
from pydantic_core import core_schema as schema

from rectreport.common.phrases import listing
from rectreport.core.layouts.layout import Layout
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import Guarantee, LayoutOptions, Project

FORMAT = 1
REMEDY = "Restore it from version control, or build with --relayout to replace it."


def _fields(**fields: Any) -> schema.TypedDictSchema:
    return schema.typed_dict_schema({k: schema.typed_dict_field(v) for k, v in fields.items()})


# Pydantic's core alone, since its models would take a tenth of a build from a lock to import.
_TEXT = schema.str_schema()
_POSITIVE = schema.float_schema(ge=1e-12, le=1e12, allow_inf_nan=False)
_BOX = schema.tuple_schema([schema.int_schema(ge=0, le=2**31, strict=True)] * 4)
_LOCK = SchemaValidator(
    _fields(
        fingerprint=_fields(borders=_TEXT, layout=schema.dict_schema(_TEXT)),
        guarantee=schema.literal_schema(list(get_args(Guarantee))),
        aspect=_POSITIVE,
        elongation=schema.nullable_schema(_POSITIVE),
        regions=schema.dict_schema(_TEXT, _BOX),
        fillers=schema.list_schema(_BOX),
        held=schema.list_schema(schema.tuple_schema([_TEXT, _TEXT])),
        panels=schema.dict_schema(
            _TEXT, _fields(values=_TEXT, fillers=schema.list_schema(_POSITIVE))
        ),
    )
)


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
    lock = _parse(path)
    ids = [region.id for region in project.geography.regions]
    if reason := _difference(lock, project):
        return Misfit(reason)
    try:
        layout = Layout.from_rectangles(
            np.array([*map(lock["regions"].get, ids), *lock["fillers"]])
        )
    except ValueError as error:
        raise _damaged(path, str(error)) from error
    if lock["guarantee"] == "universal" and not layout.is_one_sided:
        raise _damaged(path, "its layout is not one-sided")
    if any(len(tuning["fillers"]) != len(lock["fillers"]) for tuning in lock["panels"].values()):
        raise _damaged(path, "a panel does not have one area for each filler")
    if not {end for pair in lock["held"] for end in pair} <= set(ids):
        raise _damaged(path, "`held` names a region that it does not have")
    tunings = tuple(
        Tuning(id_, t["values"], tuple(t["fillers"])) for id_, t in lock["panels"].items()
    )
    held = tuple(lock["held"])
    return Arrangement(
        layout, lock["guarantee"], lock["aspect"], tunings, held, lock["elongation"], tuple(ids)
    )


def _parse(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot read the lock: {error.strerror}. {REMEDY}") from error
    except (ValueError, RecursionError) as error:
        raise _damaged(path, f"it is not JSON: {error}") from error
    version = document.get("format") if isinstance(document, dict) else None
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"{path}: this lock has format {version}, from a newer rectreport; this one reads "
            f"format {FORMAT}. Upgrade rectreport, or build with --relayout to replace the lock."
        )
    if version != FORMAT:
        raise _damaged(path, "it has no format version")
    try:
        return dict(_LOCK.validate_python(document))
    except ValidationError as error:
        first = error.errors()[0]
        raise _damaged(path, f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from error


def _damaged(path: Path, cause: str) -> InputError:
    return InputError(f"{path}: the lock is damaged ({cause.rstrip('.')}). {REMEDY}")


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


def _difference(lock: dict[str, Any], project: Project) -> str | None:
    ids = {region.id for region in project.geography.regions}
    changes = [
        f"{listing(sorted(names))} {verb}"
        for names, verb in (
            (ids - set(lock["regions"]), "added"),
            (set(lock["regions"]) - ids, "removed"),
        )
        if names
    ]
    if changes:
        return f"the regions changed ({'; '.join(changes)})"
    now = _fingerprint(project)
    if now["borders"] != lock["fingerprint"]["borders"]:
        also = ", positions or corners" if project.geography.kind == "graph" else ""
        return f"the borders{also} changed"
    defaults = asdict(LayoutOptions())
    before, after = defaults | lock["fingerprint"]["layout"], defaults | now["layout"]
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
