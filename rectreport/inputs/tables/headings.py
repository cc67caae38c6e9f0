"""Regions that are named inside longer headings, as in `Dwellings ; Persons ; Victoria`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rectreport.inputs.tables.grid import IsRegion

DIVIDER = re.compile(r"\s*(?:[;:|,/()\[\]_]|!!|\s[-–]\s)\s*")
MOST_WORDS = 5
LONGEST = 300
FEWEST_REGIONS = 3


@dataclass(frozen=True)
class Heading:
    region: str
    series: str
    """What tells it from the same region's other columns."""


def parts_of_heading(heading: str) -> Iterator[str]:
    """What could name a region: each clause, and then its first or last words, longest first."""
    clauses = [it for it in DIVIDER.split(heading) if it] if len(heading) < LONGEST else []
    found = list(clauses)
    for words in map(str.split, clauses):
        for count in range(min(len(words) - 1, MOST_WORDS), 0, -1):
            found += [" ".join(words[:count]), " ".join(words[-count:])]
    # Indiana is IN, but not `in`, and a number is more likely a year or an age.
    return (it for it in found if not re.match(r"[\d\W]|[a-z]{1,3}$|[A-Z][a-z]?$", it))


def regions_in_headings(
    headings: Sequence[str], is_region: IsRegion
) -> tuple[dict[int, Heading], str] | None:
    """By column, with the words that all share. None unless they differ mainly in their regions."""
    regions = {
        k: region
        for k, heading in enumerate(headings)
        if (region := next(filter(is_region, parts_of_heading(heading)), None))
    }
    if len(set(regions.values())) < FEWEST_REGIONS:
        return None
    rests = {k: _clauses(headings[k].replace(region, ";", 1)) for k, region in regions.items()}
    uses = Counter(clause for rest in rests.values() for clause in set(rest))
    if max(uses.values(), default=0) < FEWEST_REGIONS:
        return None
    shared = [it for it in next(iter(rests.values())) if uses[it] == len(rests)]
    repeats = len(set(regions.values())) < len(regions)
    found = {
        k: Heading(regions[k], ", ".join(it for it in rest if repeats and it not in shared))
        for k, rest in rests.items()
    }
    # The column of the whole country, or of a misspelt region, is headed in the same way.
    for k, clauses in enumerate(map(_clauses, headings)):
        own = [it for it in clauses if uses[it] < FEWEST_REGIONS]
        if k not in found and len(own) == 1 < len(clauses):
            series = (it for it in clauses if repeats and it not in (*shared, *own))
            found[k] = Heading(own[0], ", ".join(series))
    return found, ", ".join(shared)


def _clauses(heading: str) -> list[str]:
    return [it for clause in DIVIDER.split(heading) if (it := clause.strip())]
