"""The part of the cost that depends on the drawing, with its gradient and Gauss-Newton Hessian.

Unknown 0 collects the terms of fixed segments and is never solved for, which saves branches.
"""

from rectreport.objective.weights import CLEAR_CHANNEL, FAR_OFF, LAST_MARGIN
from rectreport.search.annealing.kernel.access import rect_at, segment_at, side_at
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.lanes import (
    Lanes,
    accumulate,
    every,
    exceeds,
    larger,
    load,
    mean,
    root,
    smaller,
    store,
)
from rectreport.search.annealing.kernel.records import LAND, PATCH_CAPACITY, SEA, UNUSED, Record

ROW = PATCH_CAPACITY + 1
THINNEST = 0.02
"""Below this share of its size an extent's energy continues as a parabola, through zero."""

Terms = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]
"""Energy; slopes along width and height; curvatures along width, height and both."""
Spring = tuple[Lanes, Lanes, Lanes]
"""Energy, slope and curvature."""
Pair = tuple[Lanes, Lanes]
Pulls = tuple[Lanes, Pair, Pair, Pair, Pair]
"""Energy, then a slope and a curvature for each side in x and in y, for width and for height."""

MOST_PRESTRESS = 10.0
FRAME_LEARNING = 0.3


@kernel
def _couple(chain: Record, first: int, second: int, curvature: Lanes) -> None:
    accumulate(chain.hessian, max(first, second) * ROW + min(first, second), curvature)


@kernel
def _area_guard(chain: Record, rect: Record, drawn: Lanes, per_drawn: Lanes) -> Spring:
    """A steep spring on a large error in area, with its derivatives by the area's logarithm.

    Without it a step could hide a sliver by swelling it, until the rest area catches up.
    """
    over, under = drawn / load(rect.area, 0), load(rect.area, 0) * per_drawn
    error, lean = over + under - 2.0, over - under
    stiffness = chain.area_guard * load(rect.area_weight, 0)
    return (
        stiffness * error * error,
        2.0 * stiffness * error * lean,
        2.0 * stiffness * (error * (over + under) + lean * lean),
    )


@kernel
def _land_terms(chain: Record, rect: Record, width: Lanes, height: Lanes) -> Terms:
    """Springs on the area and on the aspect ratio, each of the form r + 1/r - 2."""
    per_width, per_height = load(rect.inverse_extent, 0), load(rect.inverse_extent, 1)
    stiffness = chain.area_stiffness * load(rect.area_weight, 0)
    rest = load(rect.rest_area, 0)
    swollen = stiffness * width * height / rest
    shrunken = stiffness * rest * per_width * per_height
    wide = (1.0 / rect.natural_aspect) * width * per_height
    tall = rect.natural_aspect * height * per_width
    excess, lean = wide + tall - 2.0, wide - tall
    # The shape spring softens, which favours many squares, until a sliver meets a second one.
    softening = root(1.0 + chain.shape_softening * excess)
    beyond = larger(excess - chain.sliver_from, 0.0)
    steepness = load(rect.shape_weight, 0) / softening + (2.0 * chain.sliver) * beyond
    overlong = larger(excess - chain.strip_from, 0.0)
    strip = root(1.0 + overlong * overlong)
    strip_stiffness = load(rect.strip_weight, 0) / strip
    steepness += strip_stiffness * overlong
    guard = _area_guard(chain, rect, width * height, per_width * per_height)
    area_slope, shape_slope = swollen - shrunken + guard[1], steepness * lean
    area_curve = swollen + shrunken + guard[2]
    shape_curve = steepness * (wide + tall)
    onset = (2.0 * chain.sliver) * exceeds(beyond, 0.0) + strip_stiffness * exceeds(overlong, 0.0)
    shape_curve += onset * lean * lean
    shape = (2.0 / chain.shape_softening) * load(rect.shape_weight, 0) * (softening - 1.0)
    shape += load(rect.strip_weight, 0) * (strip - 1.0)
    return (
        swollen + shrunken - 2.0 * stiffness + guard[0] + shape + chain.sliver * beyond * beyond,
        (area_slope + shape_slope) * per_width,
        (area_slope - shape_slope) * per_height,
        (area_curve + shape_curve) * per_width * per_width,
        (area_curve + shape_curve) * per_height * per_height,
        (area_curve - shape_curve) * per_width * per_height,
    )


@kernel
def _faces_land(chain: Record, rect: Record, side: int) -> bool:
    segment, found = segment_at(chain, rect.side[side]), False
    for k in range(segment.count[side >> 1]):
        found |= segment.members[k, side >> 1] < chain.regions
    return found


@kernel
def _hairline(chain: Record, rect: Record, axis: int, extent: Lanes) -> Spring:
    """A spring that widens a channel between two shores while it is too narrow to see."""
    lack = larger(1.0 - extent * (1.0 / CLEAR_CHANNEL), 0.0)
    if mean(lack) > 0 and _faces_land(chain, rect, axis) and _faces_land(chain, rect, axis + 2):
        force = (2.0 * chain.hairline / CLEAR_CHANNEL) * lack
        stiffness = (2.0 * chain.hairline / CLEAR_CHANNEL**2) * exceeds(lack, 0.0)
        return chain.hairline * lack * lack, 0.0 - force, stiffness
    return every(0.0), every(0.0), every(0.0)


@kernel
def _sea_terms(chain: Record, rect: Record, width: Lanes, height: Lanes) -> Terms:
    """A pressure that shrinks a filler, and barriers that keep it open."""
    across, down = _hairline(chain, rect, 0, width), _hairline(chain, rect, 1, height)
    per_width, per_height = load(rect.inverse_extent, 0), load(rect.inverse_extent, 1)
    bulk = chain.sea_pressure * width * height
    narrow, flat = chain.sea_width * per_width, chain.sea_width * per_height
    return (
        bulk + narrow + flat + across[0] + down[0],
        (bulk - narrow) * per_width + across[1],
        (bulk - flat) * per_height + down[1],
        (bulk + 2.0 * narrow) * per_width * per_width + across[2],
        (bulk + 2.0 * flat) * per_height * per_height + down[2],
        every(chain.sea_pressure),
    )


@kernel
def _guide_terms(chain: Record, rect: Record, x: Lanes, y: Lanes, size: Pair) -> Pulls:
    """A pull towards the guide's box, which like the area that misses it grows in a line."""
    off_x, off_y = x - load(rect.anchor, 0), y - load(rect.anchor, 1)
    wider, taller = size[0] - load(rect.guide_extent, 0), size[1] - load(rect.guide_extent, 1)
    scale_x = load(rect.per_slack, 0) * load(rect.per_slack, 0)
    scale_y = load(rect.per_slack, 1) * load(rect.per_slack, 1)
    shape = load(rect.guide_shape, 0) * load(rect.guide_shape, 0)
    miss = scale_x * (off_x * off_x + shape * wider * wider)
    distance = root(1.0 + miss + scale_y * (off_y * off_y + shape * taller * taller))
    pull = load(rect.pull, 0) / distance
    far = off_x * off_x + off_y * off_y
    tether = (4.0 * chain.stray / FAR_OFF**4) * far
    stiff_x, stiff_y = pull * scale_x + tether, pull * scale_y + tether
    stiff_width, stiff_height = shape * pull * scale_x, shape * pull * scale_y
    tilt_x = load(chain.tilt, 0) * load(rect.area, 0)
    tilt_y = load(chain.tilt, 1) * load(rect.area, 0)
    lifted = tilt_x * off_x + tilt_y * off_y
    return (
        load(rect.pull, 0) * (distance - 1.0) + 0.25 * tether * far + lifted,
        (0.5 * (stiff_x * off_x + tilt_x), 0.25 * stiff_x + 0.25 * tether),
        (0.5 * (stiff_y * off_y + tilt_y), 0.25 * stiff_y + 0.25 * tether),
        (stiff_width * wider, stiff_width),
        (stiff_height * taller, stiff_height),
    )


@kernel
def _add_axis(chain: Record, low: int, high: int, extent: Pair, centre: Pair) -> None:
    """Add the (slope, curvature) of a rectangle's extent and centre to its two sides."""
    accumulate(chain.gradient, low, centre[0] - extent[0])
    accumulate(chain.gradient, high, centre[0] + extent[0])
    accumulate(chain.hessian, low * (ROW + 1), centre[1] + extent[1])
    accumulate(chain.hessian, high * (ROW + 1), centre[1] + extent[1])
    _couple(chain, low, high, centre[1] - extent[1])


@kernel
def rect_energy(chain: Record, rect: Record) -> float:
    """Return a rectangle's energy, adding its derivatives to the chain's system."""
    left, top = segment_at(chain, rect.side[0]), segment_at(chain, rect.side[1])
    right, bottom = segment_at(chain, rect.side[2]), segment_at(chain, rect.side[3])
    x0, y0, x1, y1 = load(left.at, 0), load(top.at, 0), load(right.at, 0), load(bottom.at, 0)
    floor = THINNEST * load(rect.size, 0)
    width, height = larger(x1 - x0, floor), larger(y1 - y0, floor)
    per_area = 1.0 / (width * height)
    store(rect.inverse_extent, 0, height * per_area)
    store(rect.inverse_extent, 1, width * per_area)
    if rect.kind == SEA:
        terms = _sea_terms(chain, rect, width, height)
    else:
        terms = _land_terms(chain, rect, width, height)
    none = every(0.0), every(0.0)
    pulls = every(0.0), none, none, none, none
    if rect.kind == LAND:
        pulls = _guide_terms(chain, rect, 0.5 * (x0 + x1), 0.5 * (y0 + y1), (x1 - x0, y1 - y0))
    energy, slope_x, slope_y, curve_x, curve_y, curve_xy = terms
    lack_x, lack_y = width - (x1 - x0), height - (y1 - y0)
    energy += pulls[0] + lack_x * (0.5 * curve_x * lack_x - smaller(slope_x, 0.0))
    energy += lack_y * (0.5 * curve_y * lack_y - smaller(slope_y, 0.0))
    across = slope_x - curve_x * lack_x + pulls[3][0], curve_x + pulls[3][1]
    down = slope_y - curve_y * lack_y + pulls[4][0], curve_y + pulls[4][1]
    _add_axis(chain, left.unknown, right.unknown, across, pulls[1])
    _add_axis(chain, top.unknown, bottom.unknown, down, pulls[2])
    _couple(chain, left.unknown, top.unknown, curve_xy)
    _couple(chain, right.unknown, bottom.unknown, curve_xy)
    _couple(chain, left.unknown, bottom.unknown, 0.0 - curve_xy)
    _couple(chain, right.unknown, top.unknown, 0.0 - curve_xy)
    return mean(energy)


@kernel
def kink_strain(chain: Record, segment: Record) -> float:
    """The same for the springs that keep a two-sided segment's contacts from shrinking away."""
    low_side = 1 - segment.axis
    strain = every(0.0)
    for k in range(segment.kinks):
        starter = rect_at(chain, segment.kink_rects[k, 0])
        ender = rect_at(chain, segment.kink_rects[k, 1])
        per_size = 1.0 / smaller(load(starter.size, 0), load(ender.size, 0))
        length = side_at(chain, ender, low_side + 2) - side_at(chain, starter, low_side)
        lack = larger(chain.kink_margin - length * per_size, 0.0)
        stiffness = chain.kink_stiffness * segment.kink_grip[k]
        peril = larger(LAST_MARGIN - length * per_size, 0.0)
        strain += stiffness * (lack * lack + chain.kink_guard * peril * peril)
        slope = (-2.0 * stiffness) * (lack + chain.kink_guard * peril) * per_size
        # Never quite zero, so that all lanes share one pattern of non-zeros.
        binding = exceeds(lack, 0.0) + chain.kink_guard * exceeds(peril, 0.0) + 1e-9
        curve = (2.0 * stiffness) * binding * per_size * per_size
        low = segment_at(chain, starter.side[low_side]).unknown
        high = segment_at(chain, ender.side[low_side + 2]).unknown
        _add_axis(chain, low, high, (slope, curve), (every(0.0), every(0.0)))
    return mean(strain)


@kernel
def _correct_rest_areas(chain: Record) -> None:
    for index in range(chain.regions):
        rect = rect_at(chain, index)
        width = larger(side_at(chain, rect, 2) - side_at(chain, rect, 0), 0.0)
        drawn = width * larger(side_at(chain, rect, 3) - side_at(chain, rect, 1), 0.0)
        area = load(rect.area, 0)
        error = 2.0 * (area - drawn) / (area + drawn)
        rest = load(rect.rest_area, 0) * (1.0 + chain.area_learning * error)
        rest = smaller(larger(rest, area / MOST_PRESTRESS), area * MOST_PRESTRESS)
        store(rect.rest_area, 0, rest)


@kernel
def _correct_tilt(chain: Record, axis: int) -> None:
    offset = give = every(0.0)
    for index in range(chain.regions):
        rect = rect_at(chain, index)
        area, per_slack = load(rect.area, 0), load(rect.per_slack, axis)
        centre = 0.5 * (side_at(chain, rect, axis) + side_at(chain, rect, axis + 2))
        offset = offset + area * (centre - load(rect.anchor, axis))
        give = give + area * area / (load(rect.pull, 0) * per_slack * per_slack)
    accumulate(chain.tilt, axis, chain.centring * offset / give)


@kernel
def update_fields(chain: Record) -> None:
    """Adjust the fields to the drawing, and bring every stored energy up to date.

    They are what changes slowly, between sweeps: rest areas, the tilt and the frame's proportions.
    """
    _correct_rest_areas(chain)
    for axis in range(2 if chain.centring > 0 else 0):
        _correct_tilt(chain, axis)
    frame = rect_at(chain, chain.rect_capacity)
    width = side_at(chain, frame, 2) - side_at(chain, frame, 0)
    aspect = mean(width / (side_at(chain, frame, 3) - side_at(chain, frame, 1)))
    aspect = frame.natural_aspect + FRAME_LEARNING * (aspect - frame.natural_aspect)
    frame.natural_aspect = min(max(aspect, chain.frame_aspects[0]), chain.frame_aspects[1])
    for index in range(chain.rect_capacity + 1):
        rect = rect_at(chain, index)
        rect.energy = 0.0 if rect.kind == UNUSED else rect_energy(chain, rect)
    for index in range(chain.segment_capacity):
        segment = segment_at(chain, index)
        segment.strain = kink_strain(chain, segment)
