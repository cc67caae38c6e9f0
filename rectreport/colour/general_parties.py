"""The parties' colours of a lock whose `party_list` is `general`. None of this may change."""

from collections.abc import Iterable

from rectreport.colour.parties import FILLS, first_matches, is_proof, with_hues

PARLIAMENTS = (
    {  # United States
        "blue": "democrat(s|ic)?( party)?|dems?|d",
        "purple": "independents?|ind|i",
        "orange": "libertarian",
        "red": "republicans?( party)?|reps?|gop|r",
    },
    {  # European Parliament
        "wine": "the left|left|gue ?/ ?ngl",
        "red": "s&d",
        "green": "greens ?/ ?efa|verts ?/ ?ale",
        "yellow": "renew( europe)?|re|alde",
        "sky": "epp|ppe",
        "blue": "ecr",
        "navy": "patriots( for europe)?|pfe|id",
        "brown": "esn",
        "slate": "ni|na|non-?inscrits|non-attached",
    },
    {  # United Kingdom
        "red": "lab(our)?",
        "yellow": "snp|scottish national party",
        "forest": "pc|plaid( cymru)?",
        "orange": "ld|lib ?dems?|liberal democrats?",
        "slate": "spk|speaker",
        "purple": "ukip",
        "teal": "ref|ruk|reform( uk)?",
        "blue": "con|conservatives?",
    },
    {  # Germany
        "purple": "(die )?linke",
        "red": "spd",
        "yellow": "fdp",
        "black": "cdu|cdu ?/ ?csu|union",
        "navy": "csu",
        "sky": "afd",
    },
    {  # Canada
        "orange": "ndp|new democratic( party)?",
        "sky": "bq|bloc( qu[ée]b[ée]cois)?",
        "red": "lib|liberals?|lpc",
        "blue": "con|conservatives?|cpc",
    },
)


def general_colours(names: Iterable[str], *, is_live: bool = False) -> dict[str, str]:
    listed = list(names)
    return with_hues(general_parties(listed, is_live=is_live), listed)


def general_parties(names: Iterable[str], *, is_live: bool = False) -> dict[str, str]:
    """Those of the parliament that has the most of these names, whatever the map."""
    spellings = {name: name.strip().lower() for name in names}
    patterns = ({FILLS[hue]: it for hue, it in parties.items()} for parties in PARLIAMENTS)
    best = max((first_matches(spellings, its) for its in patterns), key=len)
    return best if is_proof(best, list(spellings), is_live=is_live) else {}
