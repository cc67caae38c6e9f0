"""The parts of CSS that say which font is meant, from tinycss2's tokens."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Tokens = Sequence[Any]

WEIGHTS = {"normal": 400, "bold": 700}
NAMED_SIZE = re.compile(r"(x+-)?(small|large)|medium|smaller|larger")
ANGLES = ("deg", "grad", "rad", "turn")
MOST_SUBSTITUTIONS = 8


def declarations(rule: Any) -> dict[str, list[Any]]:
    """In the order that they take effect, and without white space or comments."""
    import tinycss2

    found: dict[str, list[Any]] = {}
    for each in tinycss2.parse_blocks_contents(rule.content or ""):
        if each.type == "declaration":
            name = each.name if each.name.startswith("--") else each.lower_name
            found.pop(name, None)
            found[name] = significant(each.value)
    return found


def significant(tokens: Iterable[Any]) -> list[Any]:
    return [each for each in tokens if each.type not in ("whitespace", "comment")]


def url_of(token: Any) -> str | None:
    if token.type == "function" and token.lower_name == "url":
        return next((each.value for each in token.arguments if each.type == "string"), None)
    return token.value if token.type == "url" else None


def family_list(tokens: Tokens) -> list[str]:
    words = (each.value for each in tokens if each.type in ("ident", "string") or each == ",")
    return [name.strip() for name in " ".join(words).split(",") if name.strip()]


def families_in_shorthand(tokens: Tokens) -> list[str]:
    """They follow the size and the line height, as in `font: bold 16px/1.4 Karla, serif`."""
    for at, token in enumerate(tokens):
        if (
            token.type in ("percentage", "function")
            or (token.type == "dimension" and token.lower_unit not in ANGLES)
            or (token.type == "ident" and NAMED_SIZE.fullmatch(token.lower_value))
        ):
            rest = tokens[at + 1 :]
            return family_list(rest[2:] if rest and rest[0] == "/" else rest)
    return []


def substituted(tokens: Tokens, variables: Mapping[str, Tokens]) -> Tokens:
    """With each `var()` replaced by its value or its fallback, where one is known."""

    def value(token: Any) -> Tokens:
        if token.type != "function" or token.lower_name != "var":
            return [token]
        name, *rest = significant(token.arguments) or [None]
        return variables.get(getattr(name, "value", "")) or rest[1:] or [token]

    for _ in range(MOST_SUBSTITUTIONS):
        # Variables that name each other would otherwise multiply without end.
        tokens = [each for token in tokens for each in value(token)][:200]
    return tokens


def weights_of(tokens: Tokens) -> list[int]:
    return [
        int(each.value) if each.type == "number" else WEIGHTS[each.lower_value]
        for each in tokens
        if each.type == "number" or (each.type == "ident" and each.lower_value in WEIGHTS)
    ]


def ranges_of(tokens: Tokens) -> tuple[tuple[int, int], ...]:
    return tuple((each.start, each.end) for each in tokens if each.type == "unicode-range")
