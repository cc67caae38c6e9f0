"""The wording that messages share: quotations, short lists, counts and suggestions."""

from collections.abc import Iterable
from itertools import islice

LISTED = 8
QUOTED_LENGTH = 60


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= QUOTED_LENGTH else text[:QUOTED_LENGTH] + "…")


def listing(items: Iterable[object], most: int = LISTED) -> str:
    """A list short enough for one message."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(text[: 2 * QUOTED_LENGTH] for text in texts[:most]) + rest


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def closest(given: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    from difflib import get_close_matches

    by_lower = {text.lower()[:QUOTED_LENGTH]: text for text in islice(known, 10_000)}
    close = get_close_matches(given.lower()[:QUOTED_LENGTH], by_lower, 1, likeness)
    return by_lower[close[0]] if close else None


def suggestion(given: str, known: Iterable[str]) -> str:
    choices = list(known)
    if close := closest(given, choices):
        return f"Did you mean {quoted(close)}?"
    return f"Choose from {listing(choices, 20)}." if choices else "There are none to choose from."
