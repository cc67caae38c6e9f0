"""The JSON Schema of a project file, for editors."""

import inspect
import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from rectreport.inputs.settings.convert import SCALARS, alternatives, hints_of, is_required
from rectreport.inputs.settings.keys import SPELLINGS, ProjectKeys

# An editor reads 06 as a number and NO as false, where rectreport reads text.
TYPES = {
    str: ["string", "number", "boolean"],
    int: "integer",
    float: "number",
    bool: "boolean",
    NoneType: "null",
}
FIELD_AND_DOCSTRING = re.compile(r'^    (\w+): .*\n    """(.*?)(?:""")?$', re.MULTILINE)


def project_schema() -> dict[str, Any]:
    """The JSON Schema that a project file follows."""
    draft = "http://json-schema.org/draft-07/schema#"
    return {"$schema": draft, "title": "rectreport project", **_schema(ProjectKeys)}


def _schema(kind: Any) -> dict[str, Any]:
    if len(options := alternatives(kind)) > 1:
        return {"anyOf": list(map(_schema, options))}
    if is_dataclass(kind):
        return _record(kind)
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


def _record(kind: Any) -> dict[str, Any]:
    source = "".join(inspect.getsource(base) for base in kind.__mro__[:-1])
    properties = {name: _schema(hint) for name, hint in hints_of(kind).items()}
    for name, description in FIELD_AND_DOCSTRING.findall(source):
        properties[name]["description"] = description
    properties |= {other: properties[key] for other, key in SPELLINGS.items() if key in properties}
    return {
        "type": "object",
        "properties": properties,
        "required": [key.name for key in fields(kind) if is_required(key)],
        "additionalProperties": False,
    }
