"""A first project as commented YAML."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

PLAIN = re.compile(r"(?!(?i:null)$)\w([\w ./-]*\w)?")
UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
LONGEST_LINE = 100
TEMPLATE = """\
# Build this with: rectreport build {name}
title: {title}
# description: Markdown shown under the title.
# source: Who published the numbers

# `rectreport maps` lists the built-in maps. One of your own: {{file: regions.geojson, id: CODE}}
{settings}# The player and the animations begin with the true map. `false` leaves it out.
true_map: true

# A dataset makes one panel, or one for each time. New times in the table are drawn too.
datasets:
{datasets}
# layout:
#   guarantee: fitted   # keeps more borders, but only for these numbers
#   effort: thorough    # quick, normal or thorough
"""


def project_text(
    name: str, title: str, settings: Mapping[str, Any], datasets: Sequence[Mapping[str, Any]]
) -> str:
    return TEMPLATE.format(
        name=" ".join(name.split()),
        title=_yaml(title),
        settings="".join(_entry(key, value) for key, value in settings.items()),
        datasets="".join(
            f"  {' ' if k else '-'} {key}: {_yaml(value)}\n"
            for dataset in datasets
            for k, (key, value) in enumerate(dataset.items())
        ),
    )


def _entry(key: str, value: Any, indent: str = "") -> str:
    """A long mapping gets a line for each key."""
    line = f"{indent}{_yaml(key)}: {_yaml(value)}\n"
    if len(line) <= LONGEST_LINE or not isinstance(value, Mapping):
        return line
    return f"{indent}{_yaml(key)}:\n" + "".join(_entry(*it, f"{indent}  ") for it in value.items())


def _yaml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_yaml(key)}: {_yaml(it)}" for key, it in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    if PLAIN.fullmatch(value):
        return str(value)
    quoted = json.dumps(value, ensure_ascii=False)
    return UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", quoted)
