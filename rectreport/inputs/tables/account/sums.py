"""Telling a total by its name, and whether figures add up to one."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from rectreport.inputs.region_names import fold

WORDS = (
    r"tota+l(?:e|i|t|es|s)?|sum(?:me|ma)?|(?:ins)?gesamt|zusammen|ensemble|ogolem|razem|celkem"
    r"|spolu|yhteensa|ialt|osszesen|toplam|jumlah|ukupno|всего|итого|усього|συνολο|कुल"
    r"|計|総数|総計|合計|合计|总计|總計|계|합계|총계|전체"
)
TOTAL = re.compile(
    rf"(?:grand)?(?:{WORDS})(?:general|geral)?|all|alle|both|overall|tous|ambossexos"
    r"|(?:all|both|total)(?:sexes|genders|ages|races|persons|people|origins|causes|sectors"
    r"|categories|regions|states|areas)"
)
HAS_TOTAL = re.compile(rf"(?<![^\W_])(?:sub-?)?(?:{WORDS})(?![^\W_])|^all \w+$|^_?tot$", re.I)
NOISE = 1e-9


def is_total(text: str) -> bool:
    """Whether it says Total and nothing more."""
    return len(text) < 40 and bool(TOTAL.fullmatch(text) or TOTAL.fullmatch(fold(text)))


def mentions_total(text: str) -> bool:
    return len(text) < 200 and (is_total(text) or bool(HAS_TOTAL.search(text)))


def names_total(text: str) -> bool:
    """As `mentions_total`, but not for a name such as All Progressives."""
    return is_total(text) or (mentions_total(text) and not text.lower().startswith("all "))


def adds_up(parts: Sequence[float], total: float) -> bool:
    gap = abs(math.fsum(parts) - total)
    return gap <= NOISE * abs(total) or gap <= rounding([*parts, total])


def rounding(figures: Iterable[float]) -> float:
    """The most by which rounding each of these figures can have changed their sum."""
    sizes = [abs(figure) for figure in figures]
    steps = {size: _step(size) for size in set(sizes) if size}
    if not steps:
        return 0.0
    # Some figures end in zeros by chance, but each keeps a few digits that mean something.
    shared = min(*steps.values(), max(1.0, max(sizes) / 10))
    if shared == 1 and max(sizes) > 50 and not any(size % 5 for size in sizes):
        shared = 5
    own = (max(shared, min(steps.get(size, 0), size / 100)) for size in sizes)
    return math.fsum(own) / 2 + NOISE * max(sizes)


def _step(size: float) -> float:
    """What its last digit other than 0 counts."""
    return 10.0 ** int(Decimal(f"{size:.15g}").normalize().as_tuple().exponent)


def plain(number: float) -> str:
    return f"{number:,.15g}"
