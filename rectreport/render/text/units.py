"""What to call one of a unit that was given in the plural, so as never to write "1 seats"."""

import re

from rectreport.render.text.language import Language

IRREGULAR = {
    "people": "person", "children": "child", "men": "man", "women": "woman", "feet": "foot",
    "lives": "life", "calves": "calf", "wolves": "wolf", "diagnoses": "diagnosis",
    "calories": "calorie", "movies": "movie", "crises": "crisis", "news": "news", "gas": "gas",
    "series": "series", "species": "species",
}  # fmt: skip
ENDINGS = (
    (r"(?<=.[^aeiou])ies", "y"),
    (r"(?<=ss|sh|ch)es|(?<=x)es|(?<=ato|ado|ano|ero)es", ""),
    (r"(?:(?<=\bbus|\bgas)|(?<=virus|bonus|ampus|ensus))es", ""),
    (r"(?<=[a-z]{2})(?<![sui])s", ""),
    (r"(?<=[A-Z]{2})s", ""),
    (r"(?<=[a-z]{3})men", "man"),
)
QUALIFIER = re.compile(r" (of|per|in|for|at|by|from|with|on|to|under|over|aged) |[(,/]", re.I)
"""What follows one of these is not the thing that is counted: tonnes of goods."""
WORD = re.compile(r"[^\W\d_]+")


def one_of(unit: str, language: Language) -> str:
    if language.locale.language == "en":
        return _in_english(unit)
    # Other languages' endings cannot be guessed. In brackets, the unit need not agree.
    inflects = language.locale.plural_form(1) != "other"
    words = WORD.findall(unit)
    return f"({unit})" if inflects and any(len(word) > 3 for word in words) else unit


def _in_english(unit: str) -> str:
    """The last plural before any qualifier is the noun: electoral votes, seats won."""
    counted = QUALIFIER.split(unit)[0]
    for word in reversed(list(WORD.finditer(counted))):
        if one := _singular(word[0]):
            return unit[: word.start()] + one + unit[word.end() :]
    return unit


def _singular(word: str) -> str | None:
    if one := IRREGULAR.get(word.lower()):
        return one.title() if word.istitle() else one
    if not (re.search("[aeiouy]", word) or word[:-1].isupper()):
        return None  # a symbol, such as Mbps
    for ending, instead in ENDINGS:
        if found := re.search(f"(?:{ending})$", word):
            return word[: found.start()] + instead
    return None
