"""The colours that readers expect of a name: a party's own, or the one that the name says."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from rectreport.colour.colours import WHITE, mix, parse_colour

LIST = Path(__file__).parents[1] / "data" / "parties.toml"
FILLS = {
    "red": "#c9423a", "blue": "#2f6bb3", "green": "#4a9b4f", "yellow": "#f2d13d",
    "orange": "#ee9a2e", "purple": "#74489d", "pink": "#e58fb8", "brown": "#8a5a3b",
    "teal": "#1f9e9a", "sky": "#62b3e4", "navy": "#27407a", "wine": "#86203f", "forest": "#1f6b4a",
    "slate": "#6f747b", "black": "#4b4f57", "lime": "#9cc653", "gold": "#bf9b30", "pine": "#17473f",
}  # fmt: skip
SPARE = tuple(
    FILLS[name]
    for name in (
        "teal", "pink", "brown", "purple", "sky", "orange", "navy", "wine", "forest", "green",
        "yellow", "red", "blue",
    )
)  # fmt: skip
"""For other names, in the order in which they are least likely to be taken for a large party."""

CODE = re.compile(
    r"#([0-9a-f]{3}){1,2}|rgb\((?: *(1?\d?\d|2[0-4]\d|25[0-5]) *(,|\)$)){3}(?<=\))", re.I
)
HUES = {
    "red": "reds?|rot|rouge|rojo|rosso|rood|vermelho",
    "blue": "blues?|blau|bleu|azul|blu|blauw",
    "green": "greens?|green party|(die )?grüne?|(les )?verts?|verdes?|verdi|groen",
    "yellow": "yellow|gelb|jaune|amarillo|giallo|geel|amarelo",
    "orange": "orange|naranja|arancione|oranje|laranja",
    "purple": "purple|violet|lila|morado|viola|paars|roxo",
    "pink": "pink|rosa|roze",
    "brown": "brown|braun|marron|marrón|bruin",
}
"""Black and white are left out, as they more often name people."""
NEUTRALS = {
    "#8a8782": "toss ?ups?|too close( to call)?|battleground|tied?|no overall control|noc|hung|"
    "umkampft|unentschieden|gleichstand|indecis|egalite|empate",
    "#e3e1dd": "vacant( seats?)?|vacanc(y|ies)|no (election|contest|race)|not up|vakant|unbesetzt|"
    "vacante|vago|欠員|공석",
    "#b3b5b8": "undecided|uncalled|not (yet )?(called|declared)|undeclared|no result( yet)?",
    "#696661": "others?|other parties|sonstige|andere|ubrige|autres?|divers|otros|altri|outros",
}
"""Greys, each of which can be told from a region with no category."""
RATINGS = {
    "safe": 0, "solid": 0, "likely": 0.3, "lean": 0.55, "leans": 0.55, "leaning": 0.55,
    "tilt": 0.75, "tilts": 0.75,
}  # fmt: skip
"""How much paler a forecast such as "Lean Republican" is than its party."""
FILLER = frozenset(
    ("the", "party", "partei", "parti", "partido", "partito", "die", "la", "le", "les", "and")
)
LONGEST_NAME, LONGEST_LABEL = 100, 20


def party_colours(
    names: Iterable[str], country: str | None, *, is_live: bool = False
) -> dict[str, str]:
    """For the names that are parties of one parliament, in its order.

    One name proves nothing, except during a count, whose first winner must not change colour.
    """
    listed = list(names)
    best = max((_members(listed, it) for it in _parliaments(country)), key=len)
    return best if is_proof(best, listed, is_live=is_live) else {}


def is_proof(parties: dict[str, str], names: list[str], *, is_live: bool) -> bool:
    # Lone letters are parties only if there is little else: A, B, C, D and I are not.
    are_letters = all(len(name) == 1 for name in parties) and len(names) > len(parties) + 1
    return (is_live or len(parties) > 1) and not are_letters


def customary_colours(
    names: Iterable[str], country: str | None, *, is_live: bool = False
) -> dict[str, str]:
    """No two names get one colour, unless they are codes for it."""
    listed = list(names)
    neutral = first_matches({name: _key(name) for name in listed}, NEUTRALS)
    listed = [name for name in listed if name not in neutral]
    return with_hues(party_colours(listed, country, is_live=is_live), listed) | neutral


def with_hues(parties: dict[str, str], names: list[str]) -> dict[str, str]:
    rest = {name: name.strip().lower() for name in names if name not in parties}
    hues = first_matches(rest, {FILLS[hue]: pattern for hue, pattern in HUES.items()})
    hues |= {name: parse_colour(name) for name in names if CODE.fullmatch(name)}
    return parties | {name: fill for name, fill in hues.items() if fill not in parties.values()}


def first_matches(spellings: dict[str, str], patterns: dict[str, str]) -> dict[str, str]:
    """For each colour, the first name whose spelling fits its pattern."""
    found = {}
    for fill, pattern in patterns.items():
        fitting = (name for name, text in spellings.items() if re.fullmatch(pattern, text))
        if (name := next(fitting, None)) is not None:
            found[name] = fill
    return found


def party_named(name: str, country: str | None) -> str | None:
    """Something that all the names of one of a country's parties have in common."""
    return _fill(name, _fills(country)) if country else None


def short_name(name: str, country: str | None) -> str:
    """The first of a party's listed names, in place of one that is too long for a legend."""
    fill = party_named(name, country) if len(name) > LONGEST_LABEL else None
    listed = (its for hue, its in _lists().get(country or "", {}).items() if FILLS[hue] == fill)
    return next(listed, name).split("|")[0] if fill else name


def known_spellings(country: str | None) -> list[str]:
    return [name for names in _lists().get(country or "", {}).values() for name in names.split("|")]


def _parliaments(country: str | None) -> list[str]:
    """Its own comes first, and so wins a tie."""
    return [country, "EU"] if country else list(_lists())


def _members(names: list[str], parliament: str) -> dict[str, str]:
    fills, found = _fills(parliament), dict[str, tuple[int, str]]()
    order = list(dict.fromkeys(fills.values()))
    for name in names:
        rating, _, rest = name.partition(" ")
        pallor = RATINGS.get(rating.lower())
        if fill := _fill(name if pallor is None else rest, fills):
            found.setdefault(
                mix(fill, WHITE, pallor) if pallor else fill, (order.index(fill), name)
            )
    return {name: fill for fill, (_, name) in sorted(found.items(), key=lambda it: it[1][0])}


def _fill(name: str, fills: dict[str, str]) -> str | None:
    return next((fills[key] for key in _keys(name[:LONGEST_NAME]) if key in fills), None)


def _keys(name: str) -> Iterator[str]:
    """The whole, and then each half of a name such as "Labour Party (Lab)"."""
    yield _key(name)
    if halves := re.fullmatch(r"(.+?)(?: ?\((.+)\)|(?: [-–] |(?<=[a-z])/)(.+))", name.strip()):
        yield from map(_key, filter(None, halves.groups()))


def _key(name: str) -> str:
    letters = re.sub("[\u0300-\u036f'’.]", "", unicodedata.normalize("NFD", name[:LONGEST_NAME]))
    words = re.findall(r"\w+", unicodedata.normalize("NFC", letters).casefold())
    return " ".join(word for word in words if word not in FILLER)


@cache
def _fills(parliament: str) -> dict[str, str]:
    parties = _lists().get(parliament, {}).items()
    return {_key(name): FILLS[hue] for hue, names in parties for name in names.split("|")}


@cache
def _lists() -> dict[str, dict[str, str]]:
    import tomllib

    return tomllib.loads(LIST.read_text("utf-8"))
