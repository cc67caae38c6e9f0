"""A still picture in the part of SVG that simple readers, such as MuPDF's, also get right.

They ignore `paint-order` and `visibility`, know no patterns or paint them solid black, and pass no
font, anchor or join from a group down to its texts.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from rectreport.colour.colours import BLACK, HEX, WHITE, as_grey
from rectreport.common.arrays import Floats
from rectreport.common.paths import number
from rectreport.render.scene.style import Style
from rectreport.render.svg.drawing import HATCH_PERIOD, HATCHED
from rectreport.render.svg.elements import Element
from rectreport.render.svg.marks import HATCH_OPACITY, HATCH_SHARE
from rectreport.render.text.metrics import Ruler

TEXTURE_PERIOD, TEXTURE_WIDTH, TEXTURE_OPACITY = 3.6, 0.9, 0.7
INHERITED = ("fill", "text-anchor", "paint-order")

Attributes = Mapping[str, Any]
STEP = re.compile(r"([MLHVmlhv])([^A-Za-z]*)")
NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)")
ROUNDING = 0.05
"""Of a stripe's width: corners are rounded no more coarsely than this."""


def portable(
    elements: Iterable[Element], style: Style, above: Attributes | None = None
) -> list[Element]:
    """Copies, since the files of a series share their words. `above` is what they inherit."""
    halos, rest = [], []
    for element in elements:
        own = dict(element.attribs)
        paint = {**(above or {}), **{key: own[key] for key in INHERITED if key in own}}
        own.pop("paint-order", None)
        if style.is_grey:
            own |= {
                key: as_grey(own[key])
                for key in ("fill", "stroke")
                if HEX.fullmatch(own.get(key, ""))
            }
        if element.elementname == "text":
            own = {"font-family": style.look.font, "text-anchor": paint.get("text-anchor")} | own
            spans = _from_the_left(element.elements, own, style.look.ruler)
            if "paint-order" in paint and (halo := own.pop("stroke", None)):
                rounded = {"stroke-linejoin": "round"}
                behind = {"fill": halo, "stroke": halo, "aria-hidden": "true", **rounded}
                copies = [_like(span, span.attribs | rounded) for span in spans]
                halos.append(_like(element, own | behind, copies))
            rest.append(_like(element, own, spans))
        elif element.elementname in ("rect", "path"):
            rest += _shape(element, own, paint.get("fill", ""), style)
        else:
            own |= {"fill": None} if own.get("fill") == HATCHED else {}
            rest.append(_like(element, own, portable(element.elements, style, paint)))
    return halos + rest


def _from_the_left(spans: list[Element], text: dict[str, Any], ruler: Ruler) -> list[Element]:
    """A name and value on one line, which those readers would centre one on top of the other.

    The line is given its left end, if its font's widths are known.
    """
    if len(spans) != 2 or "x" in spans[1].attribs or (ruler.font and not ruler.carried):
        return spans
    name, value = spans
    length = text["font-size"] * (ruler.width(name.text, True) + ruler.width(value.text))
    text["text-anchor"] = "start"
    return [_like(name, name.attribs | {"x": name.attribs["x"] - length / 2}), value]


def _shape(element: Element, own: dict[str, Any], fill: str, style: Style) -> Iterator[Element]:
    if own.get("visibility") == "hidden":
        yield _like(element, own | {"fill-opacity": 0, "stroke": "none"})
    elif fill == HATCHED:
        stripes = stripes_path(own, 45, HATCH_PERIOD, HATCH_PERIOD * HATCH_SHARE)
        yield from _striped(stripes, BLACK, HATCH_OPACITY)
        yield _like(element, own | {"fill": "none"})  # its gutter
    else:
        yield _like(element, own)
        if fill in style.textures:
            stripes = stripes_path(own, style.textures[fill], TEXTURE_PERIOD, TEXTURE_WIDTH)
            yield from _striped(stripes, WHITE, TEXTURE_OPACITY)
            yield _like(element, own | {"fill": "none", "id": None})


def _striped(path: str, fill: str, opacity: float) -> list[Element]:
    return [Element("path", d=path, fill=fill, fill_opacity=opacity, stroke="none")] * bool(path)


def _like(element: Element, attributes: Attributes, children: Iterable[Element] = ()) -> Element:
    return Element(element.elementname, children, element.text, **attributes)


def stripes_path(shape: Mapping[str, Any], degrees: float, period: float, width: float) -> str:
    """`shape` has the attributes of a rectangle, or of a path of straight lines.

    The stripes are upright before they are turned clockwise, and line up from shape to shape.
    """
    import shapely

    angle = math.radians(degrees)
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    pieces = shapely.make_valid([shapely.Polygon(ring @ turn) for ring in _rings(shape)] or None)
    if pieces is None:
        return ""
    # A ring inside another is a hole.
    area = shapely.Polygon()
    for piece in sorted(pieces, key=lambda piece: -piece.area):
        is_hole = area.contains(piece.representative_point())
        area = area.difference(piece) if is_hole else area.union(piece.buffer(0))
    if area.is_empty:
        return ""
    rings: list[Floats] = []
    # Piece by piece and in order, so that each stripe is written much as the last one was.
    for piece in shapely.get_parts(area):
        left, top, right, bottom = piece.bounds
        starts = np.arange(math.floor(left / period), right / period) * period
        bands = shapely.box(starts, top, starts + width, bottom)
        cut = shapely.get_parts(piece.intersection(bands))
        for ring in shapely.get_rings(shapely.normalize(cut[shapely.area(cut) > 0])):
            rings.append(shapely.get_coordinates(ring)[:-1] @ turn.T)
    return _by_steps(rings, max(math.ceil(-math.log10(width * ROUNDING)), 1))


def _by_steps(rings: list[Floats], decimals: int) -> str:
    """Steps repeat where places do not, which suits a page that carries the file compressed."""
    words, start = list[str](), np.zeros(2)
    for ring in rings:
        corners = ring.round(decimals)
        steps = np.diff(corners, axis=0, prepend=[start]).tolist()
        (x, y), *sides = ([number(by, decimals) for by in step] for step in steps)
        words.append(f"m{x} {y}" if words else f"M{x} {y}")
        words += [f"v{y}" if x == "0" else f"h{x}" if y == "0" else f"l{x} {y}" for x, y in sides]
        words.append("z")
        start = corners[0]
    return "".join(words).replace(" -", "-")


def _rings(shape: Mapping[str, Any]) -> Iterator[Floats]:
    if "d" not in shape:
        x, y, width, height = (float(shape.get(key, 0)) for key in ("x", "y", "width", "height"))
        yield np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
        return
    rings: list[list[tuple[float, float]]] = []
    x = y = 0.0
    for letter, text in STEP.findall(shape["d"]):
        numbers, kind = list(map(float, NUMBER.findall(text))), letter.upper()
        if kind == "M":
            x, y = rings[-1][0] if rings else (x, y)
            rings.append([])
        for k in range(0, len(numbers), 2 if kind in "ML" else 1):
            if kind != "V":
                x = numbers[k] + x * letter.islower()
            if kind != "H":
                y = numbers[k + (kind != "V")] + y * letter.islower()
            rings[-1].append((x, y))
    yield from (np.array(ring) for ring in rings if len(ring) > 2)
