"""The words around a picture in a file of its own: title, legend, captions, notes and source."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rectreport.colour.colours import ramp
from rectreport.common.paths import number, rings_path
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
RAMP_STEP = 30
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
    block.paragraph(scene.headline, title, scheme.ink, heading=True)
    block.height += 6 * bool(scene.headline)
    block.paragraph(scene.description, description, scheme.muted)
    return block


def footer(scene: Scene, width: float, remarks: Sequence[str]) -> Block:
    block, words = Block(scene, width), scene.style.words
    presentation = scene.project.presentation
    credits = [
        words(key, **{key: scene.quoted(text) if key == "source" else markdown_text(text)})
        for key, text in (("source", presentation.source), ("byline", presentation.byline))
        if text.strip()
    ]
    remark = " ".join(filter(None, (scene.quoted(presentation.notes), *remarks)))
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
    if not (legend.note or legend.ramps or legend.steps or legend.swatches):
        return block  # the tally names the colours
    block.paragraph(legend.title, SMALL, scheme.ink, heading=True)
    block.paragraph(legend.note, SMALL, scheme.muted)
    block.height += 5 * bool(legend.title)
    offset = depth = 0.0
    widest = max((block.measure(tick, 12) for tick in legend.ticks), default=0)
    for name, fills in legend.ramps:
        step = min(max(widest + 10, RAMP_STEP), width / len(fills))
        length = max(step * len(fills), block.measure(name, SMALL))
        if offset and offset + length > width:
            block.height, offset = block.height + depth + 8, 0
        block.write(name, offset, block.height + 11, SMALL, scheme.ink)
        own = Legend(steps=fills, ticks=legend.ticks)
        depth = 17 + _scale(pen, block, own, offset, block.height + 17, step)
        offset += length + 24
    if legend.steps:
        count = len(legend.ticks) + (-1 if legend.is_continuous else 1)
        margin = widest / 2 * legend.is_continuous
        ends = sum(block.measure(end, 12) + 8 for end in legend.ends)
        step = min(max(widest + 12, 48, ends / count), (width - 2 * margin) / count)
        start = block.measure(legend.ticks[0], 12) / 2 if legend.is_continuous else 0
        above = _ends(pen, block, legend.ends, start, step * count)
        block.height += above
        depth = _scale(pen, block, legend, start, block.height, step)
        offset = start + step * count + 24 + margin
    _swatches(pen, block, [(swatch, "") for swatch in legend.swatches], offset, depth)
    return block


def _ends(pen: Pen, block: Block, ends: Sequence[str], start: float, length: float) -> float:
    """Gives their depth. Words that are too long for one line take two."""
    if not ends:
        return 0
    low, high = (block.measure(end, 12) for end in ends)
    down = 14 * (low + high + 8 > length)
    block.write(ends[0], start, block.height + 10, 12, pen.scheme.muted)
    at = max(start + length - high, 0)
    block.write(ends[1], at, block.height + 10 + down, 12, pen.scheme.muted)
    return 15 + down


def _scale(pen: Pen, block: Block, legend: Legend, start: float, top: float, step: float) -> float:
    """Its steps or its band, and their ticks. Gives their depth."""
    if not legend.is_continuous:
        for place, fill in enumerate(legend.steps):
            block.rect(start + place * step, top, step - 1, CHIP, fill=fill)
        return _ticks(pen, block, legend.ticks, start + step, top, step)
    # In slices, since a gradient would need an id. Each lies over the last, to leave no seam.
    length, slices = step * (len(legend.ticks) - 1), ramp(legend.steps, 2 * len(legend.steps) - 1)
    for place, fill in enumerate(slices):
        offset = length * place / len(slices)
        width = min(2 * length / len(slices), length - offset)
        block.rect(start + offset, top, width, CHIP, fill=fill)
    return _ticks(pen, block, legend.ticks, start, top, step)


def _ticks(
    pen: Pen, block: Block, ticks: Sequence[str], start: float, top: float, step: float
) -> float:
    widest = max((block.measure(tick, 12) for tick in ticks), default=0)
    size = max(min(12, 12 * (step - 4) / (widest or 1)), SMALLEST_TICK)
    rows = math.ceil(round((widest * size / 12 + 4) / step, 6))  # taken in turn, if crowded
    for place, tick in enumerate(ticks):
        baseline, offset = top + CHIP + 14 + 13 * (place % rows), start + place * step
        block.write(tick, offset, baseline, size, pen.scheme.muted, text_anchor="middle")
    return CHIP + 5 + 13 * rows


def sheet_legend(pen: Pen, legend: Legend, width: float) -> Block:
    """With the measure, the key and the names that small multiples share."""
    series, view = pen.series, pen.series and pen.series.key
    if not (series and view):
        return legend_block(pen, legend, width)
    block, side = Block(pen.scene, width), _key_side(pen, view)
    measure = series.measure if series.measure != pen.scene.headline else ""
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
        if view.key_corners:
            corners = np.multiply(view.key_corners, side) + np.array(
                [block.left(offset, side), middle - side / 2]
            )
            block.elements.append(Element("path", d=rings_path([corners], 2), fill=scheme.key))
        else:
            block.rect(offset, middle - side / 2, side, side, **paint)
        block.write(view.key_text, offset + side + 6, middle + 4.5, SMALL, scheme.muted)


def caption(pen: Pen, view: View, width: float) -> Block:
    """A panel's title, then its total with the key at the far end of the line."""
    block, scheme, (heading, subheading) = (
        Block(pen.scene, width),
        pen.scheme,
        pen.scene.headings(view),
    )
    offset = pen.scene.style.look.heading_ruler.width(heading, True) * 17 + 8
    block.paragraph(heading, 17, scheme.ink, heading=True)
    if offset + block.measure(subheading, 14) > width:
        block.paragraph(subheading, 14, scheme.muted)
    elif subheading:
        block.write(subheading, offset, 17, 14, scheme.muted)
    total, side = pen.scene.total_of(view), _key_side(pen, view)
    total += f" ({view.without})" * bool(view.without and total)
    key_length = side + 6 + block.measure(view.key_text, SMALL)
    block.height += 3
    middle = block.height + 8.5
    block.paragraph(total, SMALL, scheme.muted)
    offset = width - key_length
    if view.key_text and block.measure(total, SMALL) + 16 > offset:
        offset, middle = 0, block.height + 3 + max(side, SMALL) / 2
    elif side > 17 and heading:
        beside = block.measure(view.title, 17, True) + 24 < offset
        middle += (17 - side) / 2 * (1 if beside else -1)
    else:
        middle += max(side - 17, 0) / 2
    _key(pen, block, view, offset, middle)
    block.height = max(block.height, middle + max(side, SMALL) / 2)
    block.paragraph(view.undrawn, SMALL, scheme.muted)
    block.paragraph(view.labelled, SMALL, scheme.muted)
    block.height += 5 * bool(view.explained)
    if view.bar:
        _bar(pen, block, view.bar)
        block.height += 5 * bool(view.tallies)
    _swatches(
        pen, block, [(Swatch(each.fill, each.label, each.kind), each.text) for each in view.tallies]
    )
    if view.legend and (legend := legend_block(pen, view.legend, width)).elements:
        block.elements.append(_lowered(legend, block.height + 8))
        block.height += 8 + legend.height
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
    block.height = top + BAR + 4
    if not bar.majority_text:
        return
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
    for count, note in enumerate(view.notes, 1):
        block.height += 10 if count == 1 else 4
        block.elements.append(pen.badge(count, block.left(radius), block.height + 8.5, size))
        block.paragraph(str(note), SMALL, pen.scheme.ink, indent=2 * radius + 6)
    for note in view.remarks:
        block.height += 4 if block.height else 10
        block.paragraph(str(note), SMALL, pen.scheme.ink)
    return block


def narration(pen: Pen, view: View, width: float) -> Block:
    block = Block(pen.scene, width, 16 * bool(view.narration))
    block.paragraph(view.narration, 24, pen.scheme.ink)
    return block
