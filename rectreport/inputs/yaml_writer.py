"""Keys as the text of a project file. Its reader goes by the schema, so `NO` needs no quotes."""

import json
import re
from collections.abc import Mapping
from functools import partial
from typing import Any

PLAIN = re.compile(r"(?!(?i:null)$)\w([\w ./-]*\w)?")
UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
LONGEST_LINE = 100


def yaml_lines(keys: Mapping[str, Any], indent: str = "") -> str:
    """A line for each key, and for each key of a long mapping or of a list's mappings."""
    text = ""
    for key, value in keys.items():
        start, whole = f"{indent}{yaml_value(key)}:", f" {yaml_value(value)}\n"
        if isinstance(value, Mapping) and value and len(start + whole) > LONGEST_LINE:
            text += f"{start}\n{yaml_lines(value, f'{indent}  ')}"
        elif value and isinstance(value, list) and all(isinstance(it, dict) and it for it in value):
            text += f"{start}\n" + "".join(_item(it, indent) for it in value)
        else:
            text += start + whole
    return text


def _item(keys: Mapping[str, Any], indent: str) -> str:
    return "".join(
        f"{indent}  {' ' if k else '-'} {yaml_value(key)}: {yaml_value(value)}\n"
        for k, (key, value) in enumerate(keys.items())
    )


def yaml_value(value: Any, is_quoted: bool = False) -> str:
    """On one line. `...` is for the user to fill in. With all its text quoted, it is Python too."""
    write = partial(yaml_value, is_quoted=is_quoted)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{write(key)}: {write(it)}" for key, it in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(write, value))}]"
    if value is ...:
        return "..."
    if isinstance(value, str) and PLAIN.fullmatch(value) and not is_quoted:
        return value
    quoted = json.dumps(value, ensure_ascii=False)
    return UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", quoted)
