"""`live.json`, and the line on each page that asks for it.

The file holds the pages' data, and the HTML of each element that the templates mark as renewed. So
the browser words and formats nothing, and an open page comes to match a fresh one.
"""

import hashlib
import json
import re
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeVar

from rectreport import __version__
from rectreport.model.cartogram import Cartogram
from rectreport.model.presentation import Live
from rectreport.render.datafiles import LIVE_FILE
from rectreport.render.html.bundler import bundle
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View

SCRIPT = "script/live/start.js"
MARK = " data-renewed"
RENEWED = re.compile(rf"<(\w+){MARK}\b")
"""The mark comes first in its tag, where users' text cannot be."""
FIXED = {
    "key", "open", "order", "ids", "names", "shorts", "otherNames", "wrappings", "sides", "type",
    "words", "owners", "rings",
}  # fmt: skip
"""The keys of a page's data that it keeps."""
WORDS = ("updated", "final", "stale", "outdated")
TOTALS_HEARD = 3

Drawn = TypeVar("Drawn", bound=Cartogram)


def status(scene: Scene, folder: str | None, page: str) -> dict[str, Any] | None:
    """For templates/live.html. `page` is the file, or the file that a fragment is like."""
    if folder is None or (live := scene.project.presentation.live) is None:
        return None
    words, moment = scene.style.words, datetime.fromtimestamp(live.updated / 1000, UTC)
    settings = {
        "url": f"{folder.rstrip('/') or '.'}/{LIVE_FILE}",
        "page": page,
        "seconds": live.seconds,
        "updated": live.updated,
        "layout": _layout_digest(scene),
        "words": {word: words.table[word] for word in WORDS},
    }
    return {
        "settings": json.dumps(settings, ensure_ascii=False),
        "text": words("updated" if live.seconds else "final", time=f"{moment:%Y-%m-%d %H:%M} UTC"),
        "script": bundle(SCRIPT),
    }


def live_json(scene: Scene, live: Live, data: dict[str, Any], pages: Mapping[str, str]) -> str:
    """It begins with the CRC-32 of the rest, since two halves of two files can be valid JSON."""
    pieces: dict[str, int] = {}
    places = {
        name: [pieces.setdefault(piece, len(pieces)) for piece in _renewed(page)]
        for name, page in pages.items()
    }
    document = {
        "layout": _layout_digest(scene),
        "updated": live.updated,
        "final": live.seconds is None,
        "figures": _figures_digest(scene.cartogram),
        "summaries": {view.panel.id: _summary(scene, view) for view in scene.views},
        "data": {key: value for key, value in data.items() if key not in FIXED},
        "pages": places,
        "pieces": list(pieces),
    }
    rest = json.dumps(document, separators=(",", ":"), allow_nan=False)[1:]
    return f'{{"check":"{zlib.crc32(rest.encode()):08x}",{rest}\n'


def dated(cartogram: Drawn, folder: Path) -> Drawn:
    """Figures that the folder has already keep their time. Others are later, whatever the clock."""
    if (live := cartogram.project.presentation.live) is None:
        return cartogram
    try:
        earlier = json.loads((folder / LIVE_FILE).read_bytes())
        then, same = int(earlier["updated"]), earlier["figures"] == _figures_digest(cartogram)
    except (OSError, ValueError, LookupError, TypeError, OverflowError):
        return cartogram
    return with_live(
        cartogram, replace(live, updated=then if same else max(live.updated, then + 1))
    )


def with_live(cartogram: Drawn, live: Live) -> Drawn:
    presentation = replace(cartogram.project.presentation, live=live)
    return replace(cartogram, project=replace(cartogram.project, presentation=presentation))


def _renewed(page: str) -> Iterator[str]:
    for start in RENEWED.finditer(page):
        depth = 0
        for tag in re.compile(rf"<(/?){start[1]}\b[^>]*>").finditer(page, start.start()):
            depth += -1 if tag[1] else 1
            if not depth:
                yield page[start.start() : tag.end()]
                break


def _summary(scene: Scene, view: View) -> str:
    largest = (
        sorted(view.bar.listed, key=lambda it: (it.is_undecided, -it.total)) if view.bar else []
    )
    totals = [f"{it.label}: {it.text}" for it in largest or view.tallies if it.text and not it.kind]
    return "; ".join(totals[:TOTALS_HEARD]) or (
        view.total and scene.style.words(view.total_word, value=view.total)
    )


def _layout_digest(scene: Scene) -> str:
    """Of all that a page and the figures for it must agree on."""
    project = scene.project
    panels = [(panel.id, panel.measure) for panel in project.panels]
    kind = (__version__, project.presentation.true_map, project.presentation.tally is None)
    shapes = scene.opening.shapes
    kept = [it for key, it in shapes.shared_data().items() if key in FIXED]
    choices = [it.id for it in project.presentation.colourings if scene.others]
    return _digest(kind, list(project.geography.index), shapes.kind, kept, panels, *choices)


def _figures_digest(cartogram: Cartogram) -> str:
    project = cartogram.project
    look = replace(project.presentation, live=None)
    boxes = [each.boxes.round(3).tolist() for each in cartogram.realisations]
    return _digest(project.panels, project.undrawn, look, boxes)


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:12]
