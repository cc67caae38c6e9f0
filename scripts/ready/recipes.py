"""Which layouts each built-in map ships with. Everything that is chosen by hand is here."""

from dataclasses import dataclass, field, replace

from rectreport.objective.notches import Prices
from scripts.ready.measures import Measure

KINDS = ("universal", "fitted", "notched")


@dataclass(frozen=True)
class Recipe:
    """One layout of each kind, found for these measures together. The first matters most."""

    measures: tuple[Measure, ...]
    part: dict[str, object] = field(default_factory=dict)
    """Options of `map:` that choose a much-used part of the map."""
    effort: str = "normal"
    keep: tuple[tuple[str, str], ...] = ()
    """Borders that everyone knows, and whose loss would be noticed whatever the numbers."""
    beside: tuple[tuple[str, str], ...] = ()
    """Neighbours that readers think of as west and east, though one also lies further north."""
    stacked: tuple[tuple[str, str], ...] = ()
    """Likewise, those that readers think of as north and south."""
    noticed: float = 0.04
    """Readers notice at once if a region with this share of the land lies on the wrong side."""
    universal: dict[str, object] = field(default_factory=dict)
    """Options of `layout:` for that guarantee alone, which is the harder to search for."""
    kinds: tuple[str, ...] = KINDS


PEOPLE = Recipe(("people", "everyone", "money", "varied"))
EQUAL = Recipe(
    ("equal", ("people", "equal"), ("land", "equal"), ("varied", "equal")), effort="quick"
)
LAND = Recipe(("land", ("people", "land"), ("land", "equal"), "land"), effort="quick")
USUAL = (PEOPLE, EQUAL, LAND)

LONGER: dict[str, object] = {"effort": "thorough"}
EAST = ["RUS", "BLR", "UKR", "MDA", "ARM", "AZE", "GEO"]
SMALLEST_STATES = ["AND", "MCO", "SMR", "VAT", "GIB", "GGY", "JEY", "IMN", "FRO"]
RHINE = (("FRA", "DEU"),)
OUTPUT = ("people", "money", "co2_2010_kt", "people")
EARLIER_CO2 = "earlier co2_2010_kt"
ROUND_CHINA = (("RUS", "CHN"), ("CHN", "IND"))
EUROPE = Recipe(OUTPUT, keep=RHINE, beside=RHINE)
SOUTH_OF_BRAZIL = (("BR-SP", "BR-PR"), ("BR-PR", "BR-SC"), ("BR-SC", "BR-RS"))
MIDDLE_OF_INDIA = (("IN-UP", "IN-MP"), ("IN-MP", "IN-MH"))
SCOTTISH_BORDER = (("GB-SCT", "GB-NE"), ("GB-SCT", "GB-NW"))
TWEED = (("GB-SCT", "GB-ENG"),)
RECIPES = {
    "brazil": tuple(replace(it, stacked=SOUTH_OF_BRAZIL, keep=SOUTH_OF_BRAZIL) for it in USUAL),
    "germany": (
        # Otherwise Saxony-Anhalt, Berlin and Brandenburg stand in a row, as three strips.
        replace(PEOPLE, stacked=(("DE-BE", "DE-BB"),)),
        EQUAL,
        # With the first seed, all three draw a tower if Rhineland-Palatinate is tiny.
        replace(LAND, universal={"seed": 1}),
    ),
    "india": tuple(replace(it, stacked=MIDDLE_OF_INDIA) for it in USUAL),
    "uk": tuple(replace(it, stacked=SCOTTISH_BORDER) for it in USUAL),
    "uk-nations": tuple(replace(it, stacked=TWEED, keep=TWEED) for it in USUAL),
    "us-states": tuple(
        Recipe(measures, noticed=0.0, universal=LONGER | options)
        for measures, options in (
            # With the usual balance, the small western states come out long and thin.
            (("people", "money", "votes_2020", ("people", "equal")), {"balance": 0.43, "seed": 1}),
            (("people", "land", "money", "votes_2020"), {}),
            (EQUAL.measures, {}),
            (LAND.measures, {}),
        )
    ),
    "europe": (
        EUROPE,
        replace(EQUAL, effort="normal"),
        replace(LAND, effort="normal"),
        replace(EUROPE, part={"exclude": ["RUS", *SMALLEST_STATES]}),
        replace(
            EUROPE, part={"exclude": [*EAST, *SMALLEST_STATES, "BIH", "XKX"]}, universal=LONGER
        ),
        replace(EUROPE, measures=(*OUTPUT[:3], ("people", "equal")), part={"within": "EU"}),
    ),
    "world": (
        Recipe(("people", "children_0_14_2020", "aged_65_plus_2020", "people"), keep=RHINE),
        Recipe(("money", "co2_2010_kt", "people", "money"), keep=RHINE),
        Recipe(("equal",), effort="quick"),
        Recipe(("land", ("people", "land"))),
        # Long series of output or energy begin when Europe and North America had most of both.
        Recipe(
            (EARLIER_CO2, "co2_2010_kt", "earlier money", (EARLIER_CO2, "co2_2010_kt")),
            keep=ROUND_CHINA,
            stacked=ROUND_CHINA,
            kinds=("universal",),
        ),
    ),
}
"""Every other map has the usual ones."""
NOTCHED_SEEDS = {"brazil": 2, "europe": 3, "germany": 4, "hungary": 4, "india": 2, "us-states": 2}
"""For the notched layout of a map's first recipe. They were chosen by looking at the result."""
PLAINER = Prices(guide=8, distance=30, outline=7, corner=3, wrong_side=15)
NOTCHED_PRICES = {"brazil": PLAINER, "us-states": PLAINER}
"""With the usual ones, these maps' emptier states wind round the others."""
