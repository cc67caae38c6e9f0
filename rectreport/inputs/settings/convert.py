"""What the keys' type hints give: plain values as dataclasses, and a JSON Schema for editors."""

import inspect
import math
import os
import re
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from functools import cache
from numbers import Number
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from rectreport.common.phrases import quoted, suggestion
from rectreport.inputs.context import Place
from rectreport.inputs.settings.keys import SPELLINGS, ProjectKeys

TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
SCALARS = {str: "text", int: "a whole number", float: "a number", bool: "true or false"}

hints_of = cache(get_type_hints)

# An editor reads 06 as a number and NO as false, where rectreport reads text.
TYPES = {
    str: ["string", "number", "boolean"],
    int: "integer",
    float: "number",
    bool: "boolean",
    NoneType: "null",
}
FIELD_AND_DOCSTRING = re.compile(r'^    (\w+): .*\n    """(.*?)(?:""")?$', re.MULTILINE)


def _is_required(key: Field[Any]) -> bool:
    return key.default is MISSING and key.default_factory is MISSING


def _alternatives(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def convert(value: Any, kind: Any, place: Place, errors: list[str]) -> Any:
    """The value as a `kind`. It is not to be used if anything was added to `errors`."""
    if type(value) is list and _is_ready(value, kind):
        return tuple(value)
    options = _alternatives(kind)
    if kind is Any or (value is None and NoneType in options):
        return value
    fitting = [option for option in options if _has_shape(value, option)]
    if len(fitting) > 1 and get_origin(fitting[1]) is Literal:  # a number, or a word in its place
        words = [option for option in fitting if _can_be(value, option, place)]
        fitting = words or fitting[1:] * (get_origin(fitting[0]) is tuple)
    kind = fitting[0] if fitting else None
    if kind is None:
        wanted = " or ".join(_described(option) for option in options if option is not NoneType)
        errors.append(f"{place}: expected {wanted}, but found {_found(value, place)}.")
        return None
    if is_dataclass(kind):
        return _record(value, kind, place, errors)
    if get_origin(kind) is Mapping:
        item = get_args(kind)[1]
        return {str(k): convert(v, item, place / str(k), errors) for k, v in value.items()}
    if get_origin(kind) is tuple:
        return _sequence(value, get_args(kind), place, errors)
    return _scalar(str(value), kind, place, errors)


def _is_ready(items: list[Any], kind: Any) -> bool:
    """Whether these are already the numbers that `kind` asks for. A lock holds thousands."""
    kinds = getattr(kind, "__args__", ())
    if kinds == (float, ...):
        return set(map(type, items)) <= {float} and math.isfinite(sum(items))
    return int in kinds and tuple(map(type, items)) == kinds and get_origin(kind) is tuple


def _can_be(value: Any, kind: Any, place: Place) -> bool:
    convert(value, kind, place, errors := list[str]())
    return not errors


def _is_scalar(value: Any) -> bool:
    return isinstance(value, str | Number | os.PathLike) or hasattr(value, "isoformat")


def _has_shape(value: Any, kind: Any) -> bool:
    if is_dataclass(kind) or get_origin(kind) is Mapping:
        return isinstance(value, Mapping)
    if get_origin(kind) is not tuple:
        return kind is not NoneType and _is_scalar(value)
    item, *rest = get_args(kind)
    if _is_scalar(value):
        return rest == [...] and item in SCALARS  # one item may stand for a list of one
    return hasattr(value, "__iter__") and not isinstance(value, Mapping)


def _described(kind: Any) -> str:
    if is_dataclass(kind):
        return f"keys such as `{fields(kind)[0].name}:`"
    if get_origin(kind) is Mapping:
        return "a mapping such as {a: b}"
    if get_origin(kind) is tuple:
        return "a list" if ... in get_args(kind) else f"a list of {len(get_args(kind))}"
    words = get_args(kind)
    return SCALARS.get(kind) or "one of " * (len(words) > 1) + ", ".join(map(repr, words))


def _found(value: Any, place: Place) -> str:
    is_yaml = bool(place.lines)
    if value is None:
        return "nothing" + " (text that begins with # needs quotes)" * is_yaml
    if isinstance(value, Mapping):
        return "a mapping" + " (items of a list each begin with '- ')" * is_yaml
    return quoted(value) if _is_scalar(value) else f"a {type(value).__name__}"


def _record(given: Mapping[Any, Any], kind: Any, place: Place, errors: list[str]) -> Any:
    hints, before = hints_of(kind), len(errors)
    required = [key.name for key in fields(kind) if _is_required(key)]
    found: dict[str, Any] = {}
    hinted = ""
    for typed, value in given.items():
        key, here = SPELLINGS.get(typed, typed), place / str(typed)
        if key not in hints:
            records = {name: fields(it) for name, it in hints.items() if is_dataclass(it)}
            homes = [name for name, its in records.items() if key in (it.name for it in its)]
            hint = suggestion(str(key), hints)
            if homes and not hint.startswith("Did"):
                hint = f"It belongs under `{homes[0]}:`."
            hinted += hint if hint.startswith("Did") else ""
            comma = " Text that holds a comma needs quotes." if value is None else ""
            errors.append(f"{here}: unknown key. {hint}{comma}")
        elif key in found:
            errors.append(f"{here}: repeats `{key}`. Keep one.")
        elif value is not None or key in required:
            found[key] = convert(value, hints[key], here, errors)
    for key in required:
        if key not in found and repr(key) not in hinted:
            errors.append(f"{place}: `{key}` is missing. Add it.")
    return kind(**found) if len(errors) == before else None


def _sequence(value: Any, kinds: tuple[Any, ...], place: Place, errors: list[str]) -> Any:
    items = [value] if _is_scalar(value) else list(value)
    if isinstance(value, set | frozenset):
        items.sort(key=str)
    if ... in kinds:
        kinds = kinds[:1] * len(items)
    if len(items) != len(kinds):
        errors.append(f"{place}: expected a list of {len(kinds)}, but found {len(items)} items.")
        return None
    return tuple(convert(item, kinds[k], place / k, errors) for k, item in enumerate(items))


def _scalar(text: str, kind: Any, place: Place, errors: list[str]) -> Any:
    if kind is str:
        return text
    word = text.strip().lower()
    if get_origin(kind) is Literal:
        if word not in get_args(kind):
            hint = suggestion(word, get_args(kind))
            errors.append(
                f"{place}: expected {_described(kind)}, but found {quoted(text)}."
                + (f" {hint}" if hint.startswith("Did") else "")
            )
        return word
    try:
        value = TRUTH[word] if kind is bool else kind(word)
        if math.isfinite(value):
            return value
    except (KeyError, ValueError, OverflowError):
        pass
    errors.append(f"{place}: expected {SCALARS[kind]}, but found {quoted(text)}.")
    return None


def project_schema() -> dict[str, Any]:
    """The JSON Schema that a project file follows."""
    draft = "http://json-schema.org/draft-07/schema#"
    return {"$schema": draft, "title": "rectreport project", **_schema(ProjectKeys)}


def _schema(kind: Any) -> dict[str, Any]:
    if len(options := _alternatives(kind)) > 1:
        return {"anyOf": list(map(_schema, options))}
    if is_dataclass(kind):
        return _record_schema(kind)
    origin, items = get_origin(kind), get_args(kind)
    if origin is Literal:
        return {"enum": list(items)}
    if origin is Mapping:
        return {"type": "object", "additionalProperties": _schema(items[1])}
    if origin is tuple:
        array = {"type": "array", "items": _schema(items[0])}
        if ... not in items:
            return array | {"minItems": len(items), "maxItems": len(items)}
        return {"anyOf": [array, _schema(items[0])]} if items[0] in SCALARS else array
    return {} if kind is Any else {"type": TYPES[kind]}


def _record_schema(kind: Any) -> dict[str, Any]:
    source = "".join(inspect.getsource(base) for base in kind.__mro__[:-1])
    properties = {name: _schema(hint) for name, hint in hints_of(kind).items()}
    for name, description in FIELD_AND_DOCSTRING.findall(source):
        properties[name]["description"] = description
    properties |= {other: properties[key] for other, key in SPELLINGS.items() if key in properties}
    return {
        "type": "object",
        "properties": properties,
        "required": [key.name for key in fields(kind) if _is_required(key)],
        "additionalProperties": False,
    }
