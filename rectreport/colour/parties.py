"""The colours that readers expect of a name: a party's own, or the one that the name says."""

import re
from collections.abc import Iterable

from rectreport.colour.colours import parse_colour

RED, BLUE, GREEN, YELLOW, ORANGE = "#c9423a", "#2f6bb3", "#4a9b4f", "#f2d13d", "#ee9a2e"
PURPLE, PINK, BROWN, TEAL, SKY = "#74489d", "#e58fb8", "#8a5a3b", "#1f9e9a", "#62b3e4"
NAVY, WINE, FOREST, SLATE = "#27407a", "#86203f", "#1f6b4a", "#6f747b"
SPARE = (TEAL, PINK, BROWN, PURPLE, SKY, ORANGE, NAVY, WINE, FOREST, GREEN, YELLOW, RED, BLUE)
"""For other names, in the order in which they are least likely to be taken for a large party."""

CODE = re.compile(
    r"#([0-9a-f]{3}){1,2}|rgb\((?: *(1?\d?\d|2[0-4]\d|25[0-5]) *(,|\)$)){3}(?<=\))", re.I
)
HUES = {
    RED: "reds?|rot|rouge|rojo|rosso|rood|vermelho",
    BLUE: "blues?|blau|bleu|azul|blu|blauw",
    GREEN: "greens?|green party|(die )?grüne?|(les )?verts?|verdes?|verdi|groen",
    YELLOW: "yellow|gelb|jaune|amarillo|giallo|geel|amarelo",
    ORANGE: "orange|naranja|arancione|oranje|laranja",
    PURPLE: "purple|violet|lila|morado|viola|paars|roxo",
    PINK: "pink|rosa|roze",
    BROWN: "brown|braun|marron|marrón|bruin",
}
"""Black and white are left out, as they more often name people."""
PARLIAMENTS = (
    {  # United States
        BLUE: "democrat(s|ic)?( party)?|dems?|d",
        PURPLE: "independents?|ind|i",
        ORANGE: "libertarian",
        RED: "republicans?( party)?|reps?|gop|r",
    },
    {  # European Parliament
        WINE: "the left|left|gue ?/ ?ngl",
        RED: "s&d",
        GREEN: "greens ?/ ?efa|verts ?/ ?ale",
        YELLOW: "renew( europe)?|re|alde",
        SKY: "epp|ppe",
        BLUE: "ecr",
        NAVY: "patriots( for europe)?|pfe|id",
        BROWN: "esn",
        SLATE: "ni|na|non-?inscrits|non-attached",
    },
    {  # United Kingdom
        RED: "lab(our)?",
        YELLOW: "snp|scottish national party",
        FOREST: "pc|plaid( cymru)?",
        ORANGE: "ld|lib ?dems?|liberal democrats?",
        SLATE: "spk|speaker",
        PURPLE: "ukip",
        TEAL: "ref|ruk|reform( uk)?",
        BLUE: "con|conservatives?",
    },
    {  # Germany
        PURPLE: "(die )?linke",
        RED: "spd",
        YELLOW: "fdp",
        "#4b4f57": "cdu|cdu ?/ ?csu|union",
        NAVY: "csu",
        SKY: "afd",
    },
    {  # Canada
        ORANGE: "ndp|new democratic( party)?",
        SKY: "bq|bloc( qu[ée]b[ée]cois)?",
        RED: "lib|liberals?|lpc",
        BLUE: "con|conservatives?|cpc",
    },
)
"""Each has its parties from left to right."""


def party_colours(names: Iterable[str], *, is_live: bool = False) -> dict[str, str]:
    """For the names that are parties of one parliament, in its order.

    One name proves nothing, except during a count, whose first winner must not change colour.
    """
    listed = list(names)
    best = max((_matches(listed, parties) for parties in PARLIAMENTS), key=len)
    # Lone letters are parties only if there is little else: A, B, C, D and I are not.
    are_letters = all(len(name) == 1 for name in best) and len(listed) > len(best) + 1
    return best if (is_live or len(best) > 1) and not are_letters else {}


def customary_colours(names: Iterable[str], *, is_live: bool = False) -> dict[str, str]:
    """No two names get one colour, unless they are codes for it."""
    listed = list(names)
    parties = party_colours(listed, is_live=is_live)
    hues = _matches([name for name in listed if name not in parties], HUES)
    hues |= {name: parse_colour(name) for name in listed if CODE.fullmatch(name)}
    return parties | {name: fill for name, fill in hues.items() if fill not in parties.values()}


def _matches(names: list[str], patterns: dict[str, str]) -> dict[str, str]:
    found = {}
    for fill, pattern in patterns.items():
        fitting = (name for name in names if re.fullmatch(pattern, name.strip().lower()))
        if (name := next(fitting, None)) is not None:
            found[name] = fill
    return found
