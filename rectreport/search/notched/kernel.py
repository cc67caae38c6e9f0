"""The compiled inner loop: annealing a tiling by rectangles, each owned by a region or the sea.

Coordinates are whole numbers, so that sides which meet are exactly equal. Areas are springs. A step
makes a few moves, and is then priced from the pieces that it changed and those that touch them.
The first four pieces lie outside the frame, and give the sea a shore there.
"""

import math
from typing import Any

import numpy as np

from rectreport.objective.notches import CELLS
from rectreport.search.annealing.kernel.access import chance, pick
from rectreport.search.annealing.kernel.compiling import entry_point, kernel

Chain = Any
"""One record of `CHAIN`."""

UNIT = 2**20
"""The side of a square as large as the land."""
MOST_OWNERS, MOST_PIECES, MOST_LINKS, MOST_CHANGED = 1024, 2**17, 8192, 96
OUTSIDE = 4
NOBODY, NOWHERE = -1, -(2**30)
OWNER = 4
"""A piece is a row of its left, top, right and bottom, and then this."""
ZERO: Any = np.int64(0)
"""For an argument. Numba would compile a function anew for each plain constant."""
POKING = 0.15
MOST_WON = 10.0
"""Contacts are not priced for a step that they would have to save more than this to pay for."""
SETTINGS = (
    "heat", "area", "kink", "guide", "distance", "outline", "thin", "hair", "corner", "piece",
    "wrong_side", "false_coast", "short_border", "fault", "sliding", "dwelling",
)  # fmt: skip

OWNER_RECORD = np.dtype(
    [
        *((name, "f8") for name in ("target", "bias", "area", "change", "heft", "per_side")),
        *((name, "f8") for name in ("per_stout", "pull")),
        ("stamp", "i8"),
        ("box", "f8", 4),
        ("frame", "f8", 4),
        ("covered", "f4", (CELLS + 1, CELLS + 1)),
    ],
    align=True,
)
LINK_RECORD = np.dtype(
    [
        *((name, "i8") for name in ("length", "right", "change", "right_change", "stamp")),
        *((name, "f8") for name in ("per_seen", "heft")),
        ("is_border", "?"),
        ("is_right", "u1", 4),
    ],
    align=True,
)
_PARTS = np.dtype(
    [
        *((name, "f8") for name in (*SETTINGS, "cost", "change")),
        *((name, "i8") for name in ("count", "sea", "step", "kinks", "kink_change", "new_faults")),
        *((name, "i8") for name in ("changed", "owners_changed", "links_changed", "topology")),
        ("random", "u8"),
        ("hits", "u1", MOST_PIECES + 8),
        ("pieces", "i4", (5, MOST_PIECES)),
        ("stamps", "i8", MOST_PIECES),
        ("is_held", "u1", MOST_PIECES),
        ("found", "i4", MOST_PIECES),
        ("queue", "i4", MOST_PIECES),
        ("rows", "i4", (MOST_PIECES, 6)),
        ("owner_list", "i4", MOST_OWNERS),
        ("link_list", "i4", MOST_LINKS),
        ("link_of", "i2", (MOST_OWNERS, MOST_OWNERS)),
        ("tolls", "f4", (MOST_OWNERS, MOST_OWNERS)),
    ],
    align=True,
)
_FIELDS: Any = _PARTS.fields
CHAIN = np.dtype(
    {
        # The hits are read eight at a time.
        "names": [*_FIELDS, "hit_words"],
        "formats": [*(it[0] for it in _FIELDS.values()), ("u8", MOST_PIECES // 8 + 1)],
        "offsets": [*(it[1] for it in _FIELDS.values()), _FIELDS["hits"][1]],
        "itemsize": _PARTS.itemsize,
    }
)


@kernel
def touching(chain: Chain, left: int, top: int, right: int, bottom: int) -> int:
    """How many pieces meet this box, even at a point. They are then in `found`."""
    pieces, hits, count = chain.pieces, chain.hits, np.uint64(chain.count)
    x0, y0, x1, y1 = np.int32(left), np.int32(top), np.int32(right), np.int32(bottom)
    for k in range(count):
        hits[k] = (
            (pieces[0, k] <= x1)
            & (pieces[2, k] >= x0)
            & (pieces[1, k] <= y1)
            & (pieces[3, k] >= y0)
        )
    found = 0
    for word in range((count + np.uint64(7)) >> np.uint64(3)):
        if chain.hit_words[word]:
            for k in range(np.uint64(8) * word, min(np.uint64(8) * word + np.uint64(8), count)):
                chain.found[found] = k
                found += hits[k]
    return found


@kernel
def around(chain: Chain, piece: int) -> int:
    pieces = chain.pieces
    return touching(chain, pieces[0, piece], pieces[1, piece], pieces[2, piece], pieces[3, piece])


@kernel
def neighbour(chain: Chain, piece: int) -> int:
    count = around(chain, piece)
    other = chain.found[pick(chain, count - 1)]
    return chain.found[count - 1] if other == piece else other


@kernel
def overlap(chain: Chain, first: int, second: int, axis: int) -> int:
    pieces = chain.pieces
    high = min(pieces[axis + 2, first], pieces[axis + 2, second])
    return high - max(pieces[axis, first], pieces[axis, second])


@kernel
def extent(chain: Chain, piece: int, axis: int) -> int:
    return chain.pieces[axis + 2, piece] - chain.pieces[axis, piece]


# Moves. Each gives a piece to go on from, or NOBODY if it could not be made.


@kernel
def noted(chain: Chain, piece: int) -> bool:
    """Keeps a piece as it was, in `rows`, before its first change. False if it may not change."""
    if chain.stamps[piece] == chain.step:
        return True
    if chain.is_held[piece] or chain.changed >= MOST_CHANGED:
        return False
    copy_row(chain, chain.changed, piece)
    chain.stamps[piece] = chain.step
    chain.changed += 1
    return True


@kernel
def copy_row(chain: Chain, row: int, piece: int) -> None:
    for k in range(5):
        chain.rows[row, k] = chain.pieces[k, piece]
    chain.rows[row, 5] = piece


@kernel
def drop_if_flat(chain: Chain, piece: int) -> bool:
    if extent(chain, piece, 0) > 0 and extent(chain, piece, 1) > 0:
        return False
    for side in range(4):
        chain.pieces[side, piece] = NOWHERE
    chain.pieces[OWNER, piece] = NOBODY
    return True


@kernel
def twin(chain: Chain, piece: int) -> int:
    new = chain.count
    chain.pieces[OWNER, new], chain.is_held[new], chain.stamps[new] = NOBODY, False, 0
    if not noted(chain, new):
        return NOBODY
    chain.count += 1
    for k in range(5):
        chain.pieces[k, new] = chain.pieces[k, piece]
    return new


@kernel
def slide(chain: Chain, owners: Any, piece: int, snaps: bool, wedges: bool) -> int:
    """Moves the wall along one side of a piece. It `snaps` into line with another wall nearby.

    If it `wedges`, only the pieces ahead give way, and a new one fills the gap.
    """
    pieces, side, on = chain.pieces, pick(chain, 4), chain.queue
    axis = side & 1
    at, low, high = pieces[side, piece], pieces[1 - axis, piece], pieces[3 - axis, piece]
    far = -NOWHERE
    crossed = touching(chain, 0, at, far, at) if axis else touching(chain, at, 0, at, far)
    line = 0
    for k in range(crossed):
        on[line] = other = chain.found[k]
        line += (pieces[axis, other] == at) | (pieces[axis + 2, other] == at)
    slack = -1 if snaps and chance(chain) < 0.5 else 0  # whether it runs on through a crossing
    count, k = 0, 0
    while k < line:
        other = on[k]
        k += 1
        if min(high, pieces[3 - axis, other]) - max(low, pieces[1 - axis, other]) > slack:
            on[k - 1], on[count] = on[count], other
            low, high = min(low, pieces[1 - axis, other]), max(high, pieces[3 - axis, other])
            count += 1
            k = count
    least, most, fineness = NOWHERE, far, owners[chain.sea].per_side
    for k in range(count):
        if pieces[axis, on[k]] == at:
            most = min(most, pieces[axis + 2, on[k]])
        else:
            least = max(least, pieces[axis, on[k]])
        fineness = max(fineness, owners[pieces[OWNER, on[k]]].per_side)
    if snaps:
        other = neighbour(chain, piece) if chance(chain) < 0.4 else on[pick(chain, count)]
        to = min(max(pieces[axis + 2 * pick(chain, 2), other], least), most)
    else:
        reach = 0.4 * chance(chain) ** 2 + 0.01
        to = at + int((2 * chance(chain) - 1) * reach / fineness)
    if to == at or not (snaps or least < to < most):
        return NOBODY
    for k in range(count):
        if not noted(chain, on[k]):
            return NOBODY
    last = twin(chain, on[pick(chain, count)]) if wedges else piece
    if last == NOBODY:
        return NOBODY
    if wedges:
        pieces[axis, last], pieces[axis + 2, last] = min(at, to), max(at, to)
        pieces[1 - axis, last], pieces[3 - axis, last] = low, high
    for k in range(count):
        is_after = pieces[axis, on[k]] == at
        if not wedges or is_after == (to > at):
            pieces[axis + 2 * (not is_after), on[k]] = to
        if not drop_if_flat(chain, on[k]) and (
            pieces[OWNER, last] == NOBODY or chance(chain) < 0.4
        ):
            last = on[k]
    return last if pieces[OWNER, last] != NOBODY else NOBODY


@kernel
def cut(chain: Chain, piece: int) -> int:
    """In two, often in line with a neighbour's side. One half may go to a neighbour."""
    pieces, axis, other = chain.pieces, pick(chain, 2), neighbour(chain, piece)
    at = pieces[axis + 2 * pick(chain, 2), other]
    if not pieces[axis, piece] < at < pieces[axis + 2, piece] or chance(chain) < 0.3:
        at = pieces[axis, piece] + pick(chain, extent(chain, piece, axis))
    if at == pieces[axis, piece] or not noted(chain, piece):
        return NOBODY
    new, side = twin(chain, piece), axis + 2 * pick(chain, 2)
    if new != NOBODY:
        pieces[side, piece] = pieces[side ^ 2, new] = at
        if other >= OUTSIDE and chance(chain) < 0.35:
            pieces[OWNER, new] = pieces[OWNER, other]
    return new


@kernel
def stretch(chain: Chain, piece: int) -> int:
    """One of two neighbours grows through the other, whose end is flush with its own."""
    pieces, other = chain.pieces, neighbour(chain, piece)
    along = 0 if overlap(chain, piece, other, 0) else 1
    if extent(chain, piece, along) > extent(chain, other, along):
        piece, other = other, piece
    end = along if pieces[along, piece] == pieces[along, other] else along + 2
    if pieces[end, piece] != pieces[end, other] or not (
        noted(chain, piece) and noted(chain, other)
    ):
        return NOBODY
    ahead = 3 - along if pieces[3 - along, piece] == pieces[1 - along, other] else 1 - along
    pieces[ahead, piece], pieces[end, other] = pieces[ahead, other], pieces[end ^ 2, piece]
    if chance(chain) < 0.15:
        pieces[OWNER, piece] = pieces[OWNER, other]
    return piece if drop_if_flat(chain, other) or chance(chain) < 0.5 else other


@kernel
def give(chain: Chain, piece: int) -> int:
    other = neighbour(chain, piece)
    if other < OUTSIDE or not noted(chain, piece):
        return NOBODY
    chain.pieces[OWNER, piece] = chain.pieces[OWNER, other]
    return piece


@kernel
def kinked_with(chain: Chain, piece: int) -> int:
    """A neighbour whose contact with it is not a whole side of either."""
    for k in range(around(chain, piece)):
        other = chain.found[k]
        along = 0 if overlap(chain, piece, other, 0) else 1
        shorter = min(extent(chain, piece, along), extent(chain, other, along))
        if other >= OUTSIDE and overlap(chain, piece, other, along) < shorter:
            return other
    return NOBODY


@kernel
def poke(chain: Chain, piece: int) -> int:
    """Breaks the wall at a kink, by a tongue that goes through it. Other moves seldom find this."""
    pieces, other = chain.pieces, kinked_with(chain, piece)
    if other == NOBODY or not (noted(chain, piece) and noted(chain, other)):
        return NOBODY
    along = 0 if overlap(chain, piece, other, 0) else 1
    end = along if pieces[along, piece] > pieces[along, other] else along + 2
    face = 3 - along if pieces[3 - along, piece] == pieces[1 - along, other] else 1 - along
    start, wall = pieces[end, piece], pieces[face, piece]
    stop = start + int((0.3 + 0.6 * chance(chain)) * (pieces[end ^ 2, other] - start))
    tip = wall + int((0.05 + 0.4 * chance(chain)) * (pieces[face, other] - wall))
    if stop == start or tip == wall or chain.changed + 3 > MOST_CHANGED:
        return NOBODY
    tongue, before, after = twin(chain, piece), twin(chain, other), twin(chain, other)
    pieces[end ^ 2, tongue] = pieces[end, piece] = pieces[end, after] = stop
    pieces[face, tongue] = pieces[face, before] = pieces[face, after] = tip
    pieces[face ^ 2, other], pieces[end ^ 2, before] = tip, start
    return before if chance(chain) < 0.5 else after


# Prices. `sign` is 1 for a piece as it is now, and -1 for one as it was.


@kernel
def covered(owner: Any, x: float, y: float) -> float:
    across = min(max((x - owner.frame[0]) * owner.frame[2], 0.0), CELLS - 1e-6)
    down = min(max((y - owner.frame[1]) * owner.frame[3], 0.0), CELLS - 1e-6)
    i, j, table = np.uint64(across), np.uint64(down), owner.covered
    one = np.uint64(1)
    near = table[i, j] + (down - j) * (table[i, j + one] - table[i, j])
    far = table[i + one, j] + (down - j) * (table[i + one, j + one] - table[i + one, j])
    return near + (across - i) * (far - near)


@kernel
def beyond(low: float, high: float, start: float, end: float) -> float:
    """The integral from `start` to `end` of the distance from the span between `low` and `high`."""
    before = max(low - start, 0.0) ** 2 - max(low - end, 0.0) ** 2
    return (before + max(end - high, 0.0) ** 2 - max(start - high, 0.0) ** 2) / 2


@kernel
def price_piece(chain: Chain, owners: Any, row: int, sign: int) -> None:
    rows = chain.rows
    if rows[row, OWNER] == NOBODY or rows[row, OWNER] == chain.sea:
        return
    owner = owners[rows[row, OWNER]]
    left, top = float(rows[row, 0]), float(rows[row, 1])
    right, bottom = float(rows[row, 2]), float(rows[row, 3])
    width, height = right - left, bottom - top
    if owner.stamp != chain.step:
        owner.stamp, owner.change = chain.step, 0.0
        chain.owner_list[chain.owners_changed] = rows[row, OWNER]
        chain.owners_changed += 1
    owner.change += sign * width * height
    home = covered(owner, right, bottom) - covered(owner, left, bottom)
    home += covered(owner, left, top) - covered(owner, right, top)
    away = height * beyond(owner.box[0], owner.box[2], left, right)
    away += width * beyond(owner.box[1], owner.box[3], top, bottom)
    astray = (
        chain.guide * (width * height - home) + chain.distance * away * owners[chain.sea].per_side
    )
    chain.change += sign * owner.pull * astray


@kernel
def narrowness(chain: Chain, owner: Any, width: float) -> float:
    """Its price, for a length as long as the owner's side."""
    lack = max(1 - width * owner.per_stout, 0.0) ** 2
    return lack * (chain.thin + chain.hair * (lack * lack) ** 2)


@kernel
def hashed(first: int, second: int) -> int:
    """Of a pair, either way round. A sum of these tells whether a set of pairs has changed."""
    mixed = (np.int64(min(first, second)) * 40503 + max(first, second)) * 2654435761
    return int((mixed ^ (mixed >> 29)) & (2**44 - 1))


@kernel
def price_contact(chain: Chain, owners: Any, links: Any, p: int, q: int, sign: int) -> None:
    """Of two rows that meet."""
    rows = chain.rows
    across = min(rows[p, 2], rows[q, 2]) - max(rows[p, 0], rows[q, 0])
    length = across + min(rows[p, 3], rows[q, 3]) - max(rows[p, 1], rows[q, 1])
    along = 0 if across else 1
    if rows[p, OWNER] > rows[q, OWNER]:
        p, q = q, p
    a, b, cost = rows[p, OWNER], rows[q, OWNER], 0.0
    first, second = owners[a], owners[b]
    if length < min(rows[p, along + 2] - rows[p, along], rows[q, along + 2] - rows[q, along]):
        chain.kink_change += sign
        cost += chain.kink + chain.tolls[a, b]
    if a == b and a != chain.sea:
        flush = (rows[p, along] == rows[q, along]) + (rows[p, along + 2] == rows[q, along + 2])
        cost += 2 * chain.corner * max(first.heft, 1.0) * (-flush if length else 1)
        cost += 0.5 * narrowness(chain, first, length) * (length > 0)
    elif a != b and length:
        thin = narrowness(chain, first, rows[p, 3 - along] - rows[p, 1 - along])
        cost += length * first.per_side * (chain.outline + first.heft * thin)
        thin = narrowness(chain, second, rows[q, 3 - along] - rows[q, 1 - along])
        outline = chain.outline * (b != chain.sea)
        cost += length * second.per_side * (outline + second.heft * thin)
        place = chain.link_of[a, b]
        if place == NOBODY:
            chain.new_faults += sign
            cost += chain.fault + 4 * chain.short_border * length * max(
                first.per_side, second.per_side
            )
        else:
            link = links[place]
            if link.stamp != chain.step:
                link.stamp, link.change, link.right_change = chain.step, 0, 0
                chain.link_list[chain.links_changed] = place
                chain.links_changed += 1
            side = 3 - along if rows[p, 3 - along] == rows[q, 1 - along] else 1 - along
            link.change += sign * length
            link.right_change += sign * length * link.is_right[side]
            if b == chain.sea and not link.is_right[side]:
                cost += chain.false_coast * length * first.per_side * first.heft
    if a == b and length:
        chain.topology += sign * hashed(rows[p, 5], rows[q, 5])
    chain.change += sign * cost


@kernel
def link_cost(chain: Chain, link: Any, length: int, right: int) -> float:
    cost = chain.short_border * max(1 - length * link.per_seen, 0.0) ** 2 * (link.per_seen > 0)
    if link.is_border:
        lack = max(1 - right * link.per_seen, 0.0)
        wrong = 0.5 * (right == 0) + 0.5 * lack**2 + 0.05 * (length - right) * link.per_seen
        cost += chain.fault * (length == 0) + chain.wrong_side * link.heft * wrong
    return cost


@kernel
def area_cost(chain: Chain, owner: Any, area: float) -> float:
    if area <= 0:
        return 1e9
    return chain.area * owner.heft * (math.log(area / owner.target) + owner.bias) ** 2


@kernel
def price_rows(
    chain: Chain, owners: Any, links: Any, start: int, stop: int, sign: int, near: int, end: int
) -> None:
    """These rows alone, with each other, and with the unchanged ones from `near` to `end`."""
    rows = chain.rows
    for p in range(start, stop):
        if rows[p, OWNER] == NOBODY:
            continue
        corners = 4 * max(owners[rows[p, OWNER]].heft, 1.0) * (rows[p, OWNER] != chain.sea)
        chain.change += sign * (chain.piece + chain.corner * corners)
        chain.topology += sign * hashed(rows[p, 5], MOST_PIECES + rows[p, OWNER])
        left, top, right, bottom = rows[p, 0], rows[p, 1], rows[p, 2], rows[p, 3]
        for k in range(near, end + stop - p - 1):
            q = k if k < end else k - end + p + 1
            if (
                (rows[q, 0] <= right)
                & (rows[q, 2] >= left)
                & (rows[q, 1] <= bottom)
                & (rows[q, 3] >= top)
                & (rows[q, OWNER] != NOBODY)
            ):
                price_contact(chain, owners, links, p, q, sign)


@kernel
def gather_near(chain: Chain) -> int:
    """After the rows of the changed pieces as they were, those as they are, and then the pieces
    that touch them. Gives the end of those."""
    rows, changed = chain.rows, chain.changed
    left, top, right, bottom = -NOWHERE, -NOWHERE, NOWHERE, NOWHERE
    for row in range(changed):
        if rows[row, OWNER] != NOBODY:
            left, top = min(left, rows[row, 0]), min(top, rows[row, 1])
            right, bottom = max(right, rows[row, 2]), max(bottom, rows[row, 3])
    end = 2 * changed
    for k in range(touching(chain, left, top, right, bottom)):
        copy_row(chain, end, chain.found[k])
        end += chain.stamps[chain.found[k]] != chain.step
    return end


@kernel
def price_places(chain: Chain, owners: Any) -> None:
    """What needs no neighbours: areas, and the guide."""
    changed = chain.changed
    for row in range(changed):
        copy_row(chain, changed + row, chain.rows[row, 5])
    for row in range(2 * changed):
        price_piece(chain, owners, row, 1 if row >= changed else -1)
    for k in range(chain.owners_changed):
        owner = owners[chain.owner_list[k]]
        if owner.change:
            chain.change += area_cost(chain, owner, owner.area + owner.change)
            chain.change -= area_cost(chain, owner, owner.area)


@kernel
def price_contacts(chain: Chain, owners: Any, links: Any, end: int) -> None:
    changed = chain.changed
    for now in range(2):
        price_rows(
            chain, owners, links, now * changed, (now + 1) * changed, 2 * now - 1, 2 * changed, end
        )
    for k in range(chain.links_changed):
        link = links[chain.link_list[k]]
        chain.change += link_cost(
            chain, link, link.length + link.change, link.right + link.right_change
        )
        chain.change -= link_cost(chain, link, link.length, link.right)
        if link.is_border:  # no gain makes up for a loss, or an exclave's would oust a true one
            lost = int(link.length + link.change == 0) - int(link.length == 0)
            chain.new_faults += MOST_LINKS if lost > 0 else lost


@kernel
def parts_among(chain: Chain, owner: int, start: int, stop: int, near: int, end: int) -> int:
    """How many separate stretches an owner has, in these two runs of rows."""
    rows, own, count, reached, parts = chain.rows, chain.queue, 0, 0, 0
    for k in range(start, stop + end - near):
        own[count] = row = k if k < stop else k - stop + near
        count += rows[row, OWNER] == owner
    for done in range(count):
        if done == reached:
            reached, parts = reached + 1, parts + 1
        p = own[done]
        for k in range(reached, count):
            across = min(rows[p, 2], rows[own[k], 2]) - max(rows[p, 0], rows[own[k], 0])
            down = min(rows[p, 3], rows[own[k], 3]) - max(rows[p, 1], rows[own[k], 1])
            if (across >= 0) & (down >= 0) & (across + down > 0):
                own[k], own[reached] = own[reached], own[k]
                reached += 1
    return parts


@kernel
def has_split(chain: Chain, owner: int, end: int) -> bool:
    """Mostly the rows up to `end` can tell that it has not. Otherwise all its pieces are asked."""
    changed, near, whole = chain.changed, 2 * chain.changed, end
    for asked in range(2):
        # To count the parts nearby may miss a cut, if the same step closes a loop. Sea may risk it.
        is_counted = asked or owner == chain.sea
        before = parts_among(chain, owner, ZERO, changed, near, whole) if is_counted else 1
        if parts_among(chain, owner, changed, 2 * changed, near, whole) <= before:
            return False
        near = end
        for piece in range(0 if asked else chain.count):
            if chain.pieces[OWNER, piece] == owner and chain.stamps[piece] != chain.step:
                copy_row(chain, whole, piece)
                whole += 1
    return True


@kernel
def stays_whole(chain: Chain, end: int) -> bool:
    """No region may come apart, and no puddle be cut off from the sea unless that mends a fault."""
    for k in range(chain.owners_changed + (chain.change > -chain.fault / 2)):
        owner = chain.owner_list[k] if k < chain.owners_changed else chain.sea
        if has_split(chain, owner, end):
            return False
    return True


@kernel
def begin(chain: Chain) -> None:
    chain.step += 1
    chain.changed = chain.owners_changed = chain.links_changed = 0
    chain.change, chain.kink_change, chain.new_faults, chain.topology = 0.0, 0, 0, 0


@kernel
def commit(chain: Chain, owners: Any, links: Any) -> None:
    chain.cost += chain.change
    chain.kinks += chain.kink_change
    for k in range(chain.owners_changed):
        owners[chain.owner_list[k]].area += owners[chain.owner_list[k]].change
    for k in range(chain.links_changed):
        link = links[chain.link_list[k]]
        link.length += link.change
        link.right += link.right_change
    for row in range(chain.changed):
        piece = chain.rows[row, 5]
        while piece < chain.count and chain.pieces[OWNER, piece] == NOBODY:
            chain.count -= 1
            chain.is_held[piece] = chain.is_held[chain.count]
            for k in range(5):
                chain.pieces[k, piece] = chain.pieces[k, chain.count]


@kernel
def free_piece(chain: Chain) -> int:
    for _ in range(chain.count):
        piece = pick(chain, chain.count)
        if not chain.is_held[piece]:
            return piece
    return NOBODY


@kernel
def step(chain: Chain, owners: Any, links: Any, piece: int, is_aimed: bool) -> None:
    begin(chain)
    count, slides = chain.count, chance(chain) < chain.sliding
    if is_aimed and chance(chain) < POKING:
        piece = max(poke(chain, piece), piece)
    for _ in range(1 if slides else 1 + pick(chain, 7 if is_aimed else 4)):
        kind = 0.0 if slides else chance(chain)
        if kind < 0.42:
            onward = slide(chain, owners, piece, kind >= 0.18, 0.09 <= kind < 0.18)
        elif kind < 0.77:
            onward = stretch(chain, piece)
        else:
            onward = cut(chain, piece) if kind < 0.93 else give(chain, piece)
        if onward != NOBODY:
            piece = onward
        elif chain.pieces[OWNER, piece] == NOBODY:
            break
    if not chain.changed:
        return
    price_places(chain, owners)
    allowed = -chain.heat * math.log(1 - chance(chain))
    if chain.change < allowed + (chain.fault if is_aimed else MOST_WON):
        end = gather_near(chain)
        price_contacts(chain, owners, links, end)
        is_better = chain.change < allowed and chain.new_faults <= 0
        if is_better and (chain.topology == 0 or stays_whole(chain, end)):
            commit(chain, owners, links)
            return
    chain.count = count
    for row in range(chain.changed):
        for k in range(5):
            chain.pieces[k, chain.rows[row, 5]] = chain.rows[row, k]


@entry_point
def anneal(chains: Any, owners: Any, links: Any, steps: int, toll: float) -> None:
    """Prices the whole tiling afresh, and takes so many steps. Each kink first gains a `toll`."""
    chain = chains[0]
    begin(chain)
    for piece in range(chain.count):
        copy_row(chain, piece, piece)
        price_piece(chain, owners, piece, ZERO + 1)
        other = kinked_with(chain, piece) if piece >= OUTSIDE else NOBODY
        if other != NOBODY:
            a, b = chain.pieces[OWNER, piece], chain.pieces[OWNER, other]
            chain.tolls[min(a, b), max(a, b)] += toll
    chain.cost, chain.kinks = 0.0, 0
    for k in range(chain.sea):
        owners[k].area = 0.0
    for k in range(len(links)):
        links[k].length = links[k].right = 0
    first = OUTSIDE + ZERO
    price_rows(chain, owners, links, first, chain.count, ZERO + 1, ZERO, first)
    commit(chain, owners, links)
    for k in range(chain.sea):
        chain.cost += area_cost(chain, owners[k], owners[k].area)
    for k in range(len(links)):
        chain.cost += link_cost(chain, links[k], links[k].length, links[k].right)
    kinked = NOBODY
    for _ in range(steps):
        piece, is_aimed = free_piece(chain), False
        if piece == NOBODY or chain.count + MOST_CHANGED > MOST_PIECES:
            return
        if chain.kinks and chance(chain) < chain.dwelling:
            if not OUTSIDE <= kinked < chain.count or chance(chain) < 0.02:
                kinked = piece
                for _ in range(30):
                    if kinked_with(chain, kinked) != NOBODY:
                        break
                    kinked = max(free_piece(chain), OUTSIDE)
            piece, is_aimed = neighbour(chain, kinked) if chance(chain) < 0.5 else kinked, True
        if not chain.is_held[piece]:
            step(chain, owners, links, piece, is_aimed)
