"""A story about the seven shires."""

from rectreport.model.presentation import Annotation, Step
from tests.render.making import BOXES, cartogram

STEPS = (
    Step("It *began* small.", "people-1990", False),
    Step("Then the east grew.", "people-2000", False, highlight=("r1",)),
    Step(
        "The [middle](https://example.org/) was all but empty.",
        "people-1990",
        False,
        zoom=("r4",),
        annotations=(Annotation("r4", "Only 40,000", leader=True),),
    ),
    Step("That is all.", "people-2010", False, seconds=1),
)

FROM_THE_MAP = (
    Step("The land.", "people-1990", True, highlight=("r1",)),
    Step("The people.", "people-2000", False),
    Step("The middle.", "people-2000", True, zoom=("r4",)),
)
TRUE_AREAS = [(right - left) * (bottom - top) for left, top, right, bottom in BOXES[:7]]


def told(steps=STEPS, panels=None, **presentation):
    return cartogram(panels, story=tuple(steps), **presentation)
