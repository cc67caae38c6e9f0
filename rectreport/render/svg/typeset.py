"""The words around a picture in a file of its own: title, legend, captions, notes and source."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from rectreport.common.paths import number
from rectreport.render.scene.legend import Legend, Swatch
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.tally import Bar, BarSection
from rectreport.render.scene.views import View
from rectreport.render.svg.drawing import HATCHED, Pen
from rectreport.render.svg.elements import Element
from rectreport.render.text.escaping import markdown_text
from rectreport.render.text.labels import MARKER_RADIUS

LEADING = 1.35
SMALL = 13
CHIP = 13
SMALLEST_TICK = 11
BAR, DUEL = 20, 20
"""The tally's height, and the size of the figures at its ends."""


@dataclass
class Block:
    """Elements stacked downwards from 0, 0. Right-to-left languages start from the right."""

    scene: Scene
    width: float
    height: float = 0
    elements: list[Element] = field(default_factory=list)

    def at(self, x: float, y: float, name: str) -> Element:
        shift = f"translate({number(x)} {number(y)})"
        return Element("g", self.elements, id=name, transform=shift)

    def left(self, offset: float, width: float = 0) -> float:
        """The x of something this wide that starts this far from the start of a line."""
        return self.width - offset - width if self.scene.style.language.right_to_left else offset

    def measure(self, text: str, size: float, bold: bool = False) -> float:
        return self.scene.style.look.ruler.width(text, bold) * size

    def write(
        self,
        text: str,
        offset: float,
        baseline: float,
        size: float,
        fill: str,
        **attributes: str | None,
    ) -> None:
        if self.scene.style.language.right_to_left:
            text = self.scene.style.language.directed(text)
            attributes.setdefault("text_anchor", "end")
        x = self.left(offset)
        self.elements.append(
            Element("text", (), text, x=x, y=baseline, font_size=size, fill=fill, **attributes)
        )

    def paragraph(
        self, text: str, size: float, fill: str, *, heading: bool = False, indent: float = 0
    ) -> None:
        look = self.scene.style.look
        ruler = look.heading_ruler if heading else look.ruler
        family = look.heading_font if heading and look.heading_font != look.font else None
        weight = "bold" if heading else None
        for line in ruler.wrap(text, (self.width - indent) / size, heading):
            baseline = self.height + size
            self.write(line, indent, baseline, size, fill, font_weight=weight, font_family=family)
            self.height += size * (1.2 if heading else LEADING)

    def rect(self, offset: float, y: float, width: float, height: float, **paint: object) -> None:
        x = self.left(offset, width)
        self.elements.append(Element("rect", (), "", x=x, y=y, width=width, height=height, **paint))


def header(pen: Pen, width: float) -> Block:
    scene, scheme = pen.scene, pen.scheme
    block, (title, description) = Block(scene, width), (20, 14) if pen.is_for_print else (26, 16)
    block.paragraph(scene.title, title, scheme.ink, heading=True)
    block.height += 6
    block.paragraph(
        markdown_text(scene.project.presentation.description), description, scheme.muted
    )
    return block


def footer(scene: Scene, width: float, remarks: Sequence[str]) -> Block:
    block, words = Block(scene, width), scene.style.words
    presentation = scene.project.presentation
    credits = [
        words(key, **{key: markdown_text(text)})
        for key, text in (("source", presentation.source), ("byline", presentation.byline))
        if text.strip()
    ]
    remark = " ".join(filter(None, (markdown_text(presentation.notes), *remarks)))
    for text in (remark, " · ".join(credits)):
        block.paragraph(text, 12, scene.style.look.scheme.muted)
    return block


def _swatches(
    pen: Pen,
    block: Block,
    swatches: Sequence[tuple[Swatch, str]],
    offset: float = 0,
    depth: float = 0,
) -> None:
    """Each with its figure, if it has one, in rows. The first starts at `offset`."""
    for swatch, figure in swatches:
        room = (block.width - CHIP - 6) / SMALL
        lines = pen.scene.style.look.ruler.wrap(swatch.label, room, is_name=True)
        name = CHIP + max((6 + block.measure(line, SMALL) for line in lines), default=0)
        length = name + (5 + block.measure(figure, SMALL, True)) * bool(figure)
        if offset and offset + length > block.width:
            block.height, offset, depth = block.height + depth + 6, 0, 0
        top = block.height
        block.rect(offset, top, CHIP, CHIP, fill=swatch.fill, **pen.outline(swatch.kind))
        if swatch.kind == "changed":
            block.rect(offset, top, CHIP, CHIP, fill=HATCHED)
        for row, line in enumerate(lines):
            block.write(
                line, offset + CHIP + 6, top + 11 + row * SMALL * LEADING, SMALL, pen.scheme.ink
            )
        if figure:
            block.write(
                figure, offset + name + 5, top + 11, SMALL, pen.scheme.ink, font_weight="bold"
            )
        offset, depth = (
            offset + length + (16 if lines else 9),
            max(depth, CHIP + 1 + max(len(lines) - 1, 0) * SMALL * LEADING),
        )
    block.height += depth


def legend_block(pen: Pen, legend: Legend, width: float) -> Block:
    block, scheme = Block(pen.scene, width), pen.scheme
    block.paragraph(legend.title, SMALL, scheme.ink, heading=True)
    block.height += 5 * bool(legend.title)
    offset, depth = 0.0, 0
    if legend.steps:
        widest = max((block.measure(tick, 12) for tick in legend.ticks), default=0)
        step = min(max(widest + 12, 48), width / len(legend.steps))
        for place, fill in enumerate(legend.steps):
            block.rect(place * step, block.height, step - 1, CHIP, fill=fill)
        size = max(min(12, 12 * (step - 4) / (widest or 1)), SMALLEST_TICK)
        rows = math.ceil(round((widest * size / 12 + 4) / step, 6))  # taken in turn, if crowded
        for place, tick in enumerate(legend.ticks):
            baseline = block.height + CHIP + 14 + 13 * (place % rows)
            offset = (place + 1) * step
            block.write(tick, offset, baseline, size, scheme.muted, text_anchor="middle")
        offset, depth = step * len(legend.steps) + 24, CHIP + 5 + 13 * rows
    _swatches(pen, block, [(swatch, "") for swatch in legend.swatches], offset, depth)
    return block


def sheet_legend(pen: Pen, legend: Legend, width: float) -> Block:
    """With the measure, the key and the names that small multiples share."""
    series, view = pen.series, pen.series and pen.series.key
    if not (series and view):
        return legend_block(pen, legend, width)
    block, side = Block(pen.scene, width), _key_side(pen, view)
    measure = series.measure if series.measure != pen.scene.title else ""
    block.paragraph(measure, SMALL, pen.scheme.ink, heading=True)
    offset = pen.scene.style.look.heading_ruler.width(measure, True) * SMALL + 14 * bool(measure)
    depth = max(side, SMALL * 1.2)
    if offset + side + 6 + block.measure(view.key_text, SMALL) > width:
        offset, top = 0, block.height + 4
    else:
        top, block.elements = 0, [_lowered(block, (depth - SMALL * 1.2) / 2)] * bool(measure)
    _key(pen, block, view, offset, top + depth / 2)
    swatches = tuple(dict.fromkeys((*series.swatches, *legend.swatches)))
    rest = legend_block(pen, replace(legend, swatches=swatches), width)
    block.height = top + depth + 8 * bool(rest.elements)
    block.elements += [_lowered(rest, block.height)] * bool(rest.elements)
    block.height += rest.height
    return block


def _lowered(block: Block, down: float) -> Element:
    return Element("g", block.elements, transform=f"translate(0 {number(down)})")


def _key_side(pen: Pen, view: View) -> float:
    return view.key_side * pen.zoom * pen.magnification if view.key_text else 0


def _key(pen: Pen, block: Block, view: View, offset: float, middle: float) -> None:
    if view.key_text:
        scheme, side, hollow = pen.scheme, _key_side(pen, view), view.panel.measure == "perimeter"
        paint = {"fill": "none", "stroke": scheme.muted} if hollow else {"fill": scheme.key}
        block.rect(offset, middle - side / 2, side, side, **paint)
        block.write(view.key_text, offset + side + 6, middle + 4.5, SMALL, scheme.muted)


def caption(pen: Pen, view: View, width: float) -> Block:
    """A panel's title, then its total with the key at the far end of the line."""
    block, scheme, words = Block(pen.scene, width), pen.scheme, pen.scene.style.words
    offset = pen.scene.style.look.heading_ruler.width(view.heading, True) * 17 + 8
    if view.title != pen.scene.title:
        block.paragraph(view.heading, 17, scheme.ink, heading=True)
        if offset + block.measure(view.subheading, 14) > width:
            block.paragraph(view.subheading, 14, scheme.muted)
        elif view.subheading:
            block.write(view.subheading, offset, 17, 14, scheme.muted)
    total, side = view.total and words("total", value=view.total), _key_side(pen, view)
    total += f" ({view.without})" * bool(view.without)
    key_length = side + 6 + block.measure(view.key_text, SMALL)
    block.height += 3
    middle = block.height + 8.5
    block.paragraph(total, SMALL, scheme.muted)
    offset = width - key_length
    if view.key_text and block.measure(total, SMALL) + 16 > offset:
        offset, middle = 0, block.height + 3 + max(side, SMALL) / 2
    elif side > 17 and view.title != pen.scene.title:
        beside = block.measure(view.title, 17, True) + 24 < offset
        middle += (17 - side) / 2 * (1 if beside else -1)
    else:
        middle += max(side - 17, 0) / 2
    _key(pen, block, view, offset, middle)
    block.height = max(block.height, middle + max(side, SMALL) / 2)
    block.paragraph(view.undrawn, SMALL, scheme.muted)
    block.height += 5 * bool(view.explained)
    if view.bar:
        _bar(pen, block, view.bar)
        block.height += 5 * bool(view.tallies)
    _swatches(
        pen, block, [(Swatch(each.fill, each.label, each.kind), each.text) for each in view.tallies]
    )
    return block


def _bar(pen: Pen, block: Block, bar: Bar) -> None:
    """The totals, the bar, and under its mark the majority."""
    ink, unit = pen.scheme.ink, block.width / bar.length
    if not (bar.is_duel and _duel(pen, block, bar.listed)):
        _swatches(pen, block, [(Swatch(it.fill, it.label), it.text) for it in bar.listed])
    top, offset = block.height + 8, 0.0
    for segment in bar.segments:
        length = segment.total * unit
        if length:
            block.rect(offset, top, length, BAR, fill=segment.fill)
        offset += length
    for width, fill in ((4, pen.scheme.paper), (2, ink)):
        block.rect(bar.majority * unit - width / 2, top - 4, width, BAR + 8, fill=fill)
    length = block.measure(bar.majority_text, SMALL)
    offset = max(min(bar.majority * unit - length / 2, block.width - length), 0)
    block.write(bar.majority_text, offset, top + BAR + 17, SMALL, ink)
    block.height = top + BAR + 20


def _duel(pen: Pen, block: Block, listed: Sequence[BarSection]) -> bool:
    """The two sides at the ends of one line, with the rest between them, if there is room."""
    sizes = [DUEL if segment in (listed[0], listed[-1]) else SMALL for segment in listed]
    names = [CHIP + 6 + block.measure(segment.label, SMALL) + 5 for segment in listed]
    figures = [block.measure(it.text, size, True) for it, size in zip(listed, sizes, strict=True)]
    gap = (block.width - sum(names) - sum(figures)) / (len(listed) - 1)
    if gap < 12:
        return False
    offset, baseline, ink = 0.0, block.height + 16, pen.scheme.ink
    for segment, size, name, figure in zip(listed, sizes, names, figures, strict=True):
        block.rect(offset, baseline - 11, CHIP, CHIP, fill=segment.fill)
        if segment.label:
            block.write(segment.label, offset + CHIP + 6, baseline, SMALL, ink)
        block.write(segment.text, offset + name, baseline, size, ink, font_weight="bold")
        offset += name + figure + gap
    block.height = baseline + 2
    return True


def notes(pen: Pen, view: View, width: float) -> Block:
    block, size = Block(pen.scene, width), pen.magnification
    radius = MARKER_RADIUS * size
    for count, (region, text) in enumerate(view.notes, 1):
        block.height += 10 if count == 1 else 4
        block.elements.append(pen.badge(count, block.left(radius), block.height + 8.5, size))
        line = f"{pen.scene.names[region]}: {text}"
        block.paragraph(line, SMALL, pen.scheme.ink, indent=2 * radius + 6)
    return block


def narration(pen: Pen, view: View, width: float) -> Block:
    block = Block(pen.scene, width, 16 * bool(view.narration))
    block.paragraph(view.narration, 24, pen.scheme.ink)
    return block
