"""Which tiles stay between two panels, and where the rest go.

templates/script/tiles/moves.js does the same in the browser.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from rectreport.model.tiles import Tiling
from rectreport.render.tiles.mark import Loose, TileMark

NOBODY = -1


class TileMove:
    """A tile slides within its region if it can.

    If the total is unchanged, the rest fly from the regions that lose them to those that gain.
    Otherwise they shrink away, or grow, where they are.
    """

    def __init__(self, start: TileMark, end: TileMark) -> None:
        self._marks = start, end
        before, after = start.tiling, end.tiling
        leaving, coming = _unlike(before, after), _unlike(after, before)
        self._still = [
            Tiling(*(np.delete(it, rows, axis=0) for it in (of.cells, of.owners, of.parts)))
            for of, moving in ((before, leaving), (after, coming))
            for rows in [[row for its in moving.values() for row in its]]
        ]
        pairs, lost, gained = list[tuple[int, int]](), list[int](), list[int]()
        for region in sorted({*leaving, *coming}):
            old, new = leaving[region], coming[region]
            pairs += zip(old, new, strict=False)
            lost += old[len(new) :]
            gained += new[len(old) :]
        if len(lost) == len(gained):
            pairs += zip(lost, gained, strict=True)
        else:
            pairs += [(row, NOBODY) for row in lost] + [(NOBODY, row) for row in gained]
        self._pairs = np.array(pairs, dtype=np.int64).reshape(-1, 2).T

    @property
    def is_still(self) -> bool:
        return not self._pairs.size

    def at(self, share: float, *, late: bool) -> TileMark:
        """The colours are those of the end if it is `late`, and until then those of the start."""
        (old, new), (before, after) = self._pairs, (mark.tiling for mark in self._marks)
        start = np.where((old == NOBODY)[:, None], after.cells[new], before.cells[old])
        end = np.where((new == NOBODY)[:, None], start, after.cells[new])
        middles = start + 0.5 + (end - start) * share
        reach = np.sqrt((1 - share) * (old != NOBODY) + share * (new != NOBODY))[:, None] / 2
        shown, rows = (after, new) if late else (before, old)
        other, others = (before, old) if late else (after, new)
        owners = np.where(rows == NOBODY, other.owners[others], shown.owners[rows])
        parts = np.where(rows == NOBODY, other.parts[others], shown.parts[rows])
        loose = Loose(np.hstack([middles - reach, middles + reach]), owners, parts)
        return replace(self._marks[late], tiling=self._still[late], loose=loose)


def _unlike(tiling: Tiling, other: Tiling) -> defaultdict[int, list[int]]:
    """By region, the rows of the tiles that it does not have in the other."""
    rows = defaultdict(list)
    for row, (cell, owner) in enumerate(tiling.owner_at.items()):
        if other.owner_at.get(cell) != owner:
            rows[owner].append(row)
    return rows
