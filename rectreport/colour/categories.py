"""A colour for each category and each part, which stays when others come and go."""

import math
import zlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from rectreport.colour.colours import BLACK, WHITE, in_greys, is_grey, mix, parse_colour
from rectreport.colour.general_parties import general_colours, general_parties
from rectreport.colour.parties import FILLS, customary_colours, party_colours
from rectreport.colour.values import category_rows
from rectreport.common.phrases import closest, suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.project import Project, in_colour

CATEGORY_PALETTE = (
    "#74a3d4", "#ecb55b", "#93d2c4", "#b5533c", "#dcd0ee",
    "#347266", "#d6aa9a", "#54508f", "#a39a48", "#712547",
)  # fmt: skip
WINNER_PALETTE = tuple(
    FILLS[it]
    for it in ("purple", "orange", "teal", "wine", "lime", "navy", "pink", "brown", "sky", "gold")
)
"""Strong enough to be made paler by a narrow lead."""
CONTINENTS = {
    "Europe": 0, "Africa": 1, "Asia": 2, "Oceania": 3, "North America": 4, "South America": 6,
}  # fmt: skip
"""Their places in the palette, so that they have the same colours on every map."""
ALIKE = 50
"""Colours that are nearer than this, in red, green and blue, would pass for one another."""


def given_palette(project: Project) -> tuple[str, ...]:
    """The colouring's own palette, else the theme's."""
    presentation = project.presentation
    with setting(project, "theme.palette"):
        themed = tuple(map(parse_colour, presentation.theme.palette))
    colouring = presentation.colour
    with setting(project, "colour.palette"):
        own = tuple(map(parse_colour, colouring.palette))
    if colouring.palette_credit and len(own) > len(CATEGORY_PALETTE):
        # Neighbouring steps of a ramp look alike, so its ends and middle go first.
        order = sorted(range(len(own) - 1), key=lambda step: f"{step:08b}"[::-1])
        own = tuple(own[step] for step in (-1, *order))
    return themed if colouring.by == "dataset" else own or themed


def too_many_groups(project: Project) -> bool:
    """Then a legend would not help, and colours only tell neighbouring groups apart."""
    groups, colouring = project.presentation.groups, project.presentation.colour
    if groups is None or colouring.by != "group" or colouring.totals:
        return False
    unnamed = set(filter(None, groups.names)) - colouring.category_colours.keys()
    return len(unnamed) > len(given_palette(project) or CATEGORY_PALETTE)


def category_colours(project: Project, earlier: Mapping[str, int]) -> dict[str, str]:
    """By each category's name and part's label: first those that the project colours."""
    counts, same = _names(project)
    named = _named_colours(project, counts, same)
    shades = _shades(project)
    slots = category_slots(project, earlier)
    usual = _customary(project, counts, named, earlier)
    rest = (name for name in counts if name not in named)
    colours = named | {name: usual.get(name) or shades[slots[name]] for name in rest}
    if is_grey(project):
        with setting(project, "theme.mode"):
            colours = in_greys(colours)
    places = {name: k for k, name in enumerate(project.presentation.colour.order)}
    colours = dict(sorted(colours.items(), key=lambda it: places.get(it[0], len(places))))
    return colours | {label: colours[name] for label, name in same.items() if name in colours}


def category_slots(
    project: Project, earlier: Mapping[str, int], *, customary: bool = True
) -> dict[str, int]:
    """Each category's place in the palette, with those of an earlier build that are absent now.

    Without `customary`, parties and the names of colours get a place like any other name.
    """
    counts, same = _names(project)
    named, shades = _named_colours(project, counts, same), _shades(project)
    usual = _customary(project, counts, named, earlier) if customary else {}
    wanted = [name for name in counts if name not in named | usual]
    free = [slot for slot, fill in enumerate(shades) if fill not in named.values()]
    held = {earlier.get(name) for name in wanted}
    near = {k for k in free if any(_are_alike(shades[k], fill) for fill in usual.values())}
    apart = [slot for slot in free if slot in held or slot not in near]
    free = apart if len(apart) >= len(wanted) else free
    if len(wanted) > len(free):
        with setting(project, "colour"):
            raise SettingError(
                f"{len(counts)} categories are more than {len(shades) // 3} colours and their "
                "shades can tell apart. Merge some categories, list only the main ones in "
                "`parts`, or give a longer palette."
            )
    slots: dict[str, int] = {}
    for source in (earlier, {} if given_palette(project) else CONTINENTS):
        for name in wanted:
            if name not in slots and source.get(name) in free:
                slots[name] = source[name]
                free.remove(source[name])
    plain = len(given_palette(project) or CATEGORY_PALETTE)
    for name in (name for name in wanted if name not in slots):
        unclaimed = [slot for slot in free if slot not in earlier.values()] or free
        choices = [slot for slot in unclaimed if slot < plain] or unclaimed
        # Nothing remembers a newcomer, so its choice must not depend on the other newcomers.
        slots[name] = _favourite(name, choices) if earlier else choices[0]
        free.remove(slots[name])
    return {**earlier, **slots}


def all_category_slots(project: Project, earlier: Mapping[str, int]) -> dict[str, int]:
    """For each of a list of colours in turn."""
    for place in range(len(project.presentation.colourings)):
        earlier = category_slots(in_colour(project, place), earlier)
    return dict(earlier)


def are_parties(project: Project, names: Iterable[str]) -> bool:
    colouring = project.presentation.colour
    is_general = colouring.party_list == "general"
    return bool(general_parties(names) if is_general else party_colours(names, colouring.country))


def _customary(
    project: Project, names: Sequence[str], named: Mapping[str, str], earlier: Mapping[str, int]
) -> dict[str, str]:
    """Red is red, and a well-known party has its own colour, unless the project has a palette."""
    colouring = project.presentation.colour
    if given_palette(project) or colouring.by == "group":
        return {}

    def among(names: Iterable[str], is_live: bool = False) -> dict[str, str]:
        if colouring.party_list == "general":
            usual = general_colours(names, is_live=is_live)
        else:
            usual = customary_colours(names, colouring.country, is_live=is_live)
        return {
            name: fill
            for name, fill in usual.items()
            if name not in named and not any(_are_alike(fill, it) for it in named.values())
        }

    # A lock that gave such names places in the palette keeps to the palette.
    if among(earlier).keys() & among(dict.fromkeys([*names, *earlier])).keys():
        return {}
    return among(names, project.presentation.live is not None)


def _are_alike(first: str, second: str) -> bool:
    return math.dist(bytes.fromhex(first[1:]), bytes.fromhex(second[1:])) < ALIKE


def _favourite(name: str, slots: Sequence[int]) -> int:
    seed = zlib.crc32(name.encode(errors="replace"))
    return min(slots, key=lambda slot: (seed + 1) * (2 * slot + 1) ** 7 % 1_000_003)


def _shades(project: Project) -> list[str]:
    by_parts = any(it.leads for it in project.presentation.colourings)
    palette = given_palette(project) or (WINNER_PALETTE if by_parts else CATEGORY_PALETTE)
    shades = [*palette, *(mix(fill, end, 0.45) for end in (WHITE, BLACK) for fill in palette)]
    return list(dict.fromkeys(shades))


def _names(project: Project) -> tuple[list[str], dict[str, str]]:
    """The parts, then the categories from the commonest; and other names for any of them."""
    rows = [] if too_many_groups(project) else category_rows(project)
    counts = Counter(name for row in rows for name in row if name is not None)
    counts.update(
        {name: 0 for row in project.presentation.colour.elsewhere for name in row if name}
    )
    by_case = {name.casefold(): name for name in counts}
    parts, same = dict[str, None](), dict[str, str]()
    for part in (part for panel in project.panels for part in panel.parts):
        spellings = (part.label.casefold(), part.column.casefold())
        name = next((by_case[text] for text in spellings if text in by_case), part.label)
        parts[name] = None
        same |= {part.label: name, part.column: name}
    translations = project.presentation.category_names
    same |= {translations[name]: name for name in counts if name in translations}
    names = parts | dict.fromkeys(sorted(counts, key=lambda name: (-counts[name], name)))
    return list(names), {other: name for other, name in same.items() if other not in names}


def _named_colours(
    project: Project, names: Sequence[str], same: Mapping[str, str]
) -> dict[str, str]:
    given = project.presentation.colour.category_colours
    unnamed = sorted(set(names) - {same.get(name, name) for name in given})
    colours = {}
    for name, colour in given.items():
        with setting(project, f"colour.colours.{name}"):
            colours[same.get(name, name)] = parse_colour(colour)
            # A category may be empty in this year's data, but a near miss is a slip.
            if same.get(name, name) not in names and closest(name, unnamed, 0.8):
                raise SettingError(f"no region is in that category. {suggestion(name, unnamed)}")
    return colours
