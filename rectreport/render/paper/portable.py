"""A still picture in the part of SVG that simple readers, such as MuPDF's, also get right.

They ignore `paint-order` and `visibility`, know no patterns, and pass no font, anchor or join
from a group down to its texts.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rectreport.render.colour.colours import BLACK, HEX, WHITE
from rectreport.render.colour.greys import as_grey
from rectreport.render.paper.stripes import stripes_path
from rectreport.render.scene.style import Style
from rectreport.render.svg.drawing import HATCH_PERIOD, HATCHED
from rectreport.render.svg.elements import Element
from rectreport.render.svg.marks import HATCH_OPACITY, HATCH_SHARE
from rectreport.render.text.metrics import Ruler

TEXTURE_PERIOD, TEXTURE_WIDTH, TEXTURE_OPACITY = 3.6, 0.9, 0.7
INHERITED = ("fill", "text-anchor", "paint-order")

Attributes = Mapping[str, Any]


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
