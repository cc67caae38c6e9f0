"""Well-known palettes, by name."""

import json
import re
from pathlib import Path
from typing import NamedTuple

REVERSED = re.compile(r"[-_ ](r|reversed?)$", re.IGNORECASE)


class Palette(NamedTuple):
    kind: str
    """`sequential`, `diverging` or `categories`."""
    credit: str
    colours: tuple[str, ...]


def palettes() -> dict[str, Palette]:
    listed = json.loads(Path(__file__).with_name("palettes.json").read_bytes())
    return {
        name: Palette(it["kind"], it["credit"], tuple(it["colours"].split()))
        for name, it in listed.items()
    }


def palette_named(name: str) -> Palette | None:
    """In any case. A name that ends in `_r` runs the other way."""
    plain = REVERSED.sub("", name.strip()).casefold()
    found = next((it for known, it in palettes().items() if known.casefold() == plain), None)
    if found and REVERSED.search(name.strip()):
        return found._replace(colours=found.colours[::-1])
    return found
