"""What the page may ask for, and checking that it has."""

import json
from dataclasses import dataclass
from typing import Literal

from rectreport.errors import InputError
from rectreport.inputs.reading import Place
from rectreport.inputs.settings.convert import convert

Action = Literal[
    "move", "send_back", "touch", "part", "others", "choose", "forget", "mend",
    "foresee", "undo", "redo", "save",
]  # fmt: skip
LONGEST_MOVE = 100.0


@dataclass(frozen=True)
class Order:
    action: Action
    revision: str
    """Of the state that the page was showing."""
    regions: tuple[int, ...] = ()
    """Their places in the project."""
    panel: int = 0
    by: tuple[float, float] = (0.0, 0.0)
    choice: int = 0
    """Which of the arrangements on offer, or of the decisions."""


def parse_order(content: bytes) -> Order:
    try:
        given = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The request is not JSON: {error}.") from error
    errors: list[str] = []
    order: Order = convert(given, Order, Place("the request"), errors)
    if errors:
        raise InputError(errors[0])
    if not max(map(abs, order.by)) <= LONGEST_MOVE:
        raise InputError("the request: `by` is far outside the picture.")
    return order
