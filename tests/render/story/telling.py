"""A story about the seven shires."""

from rectreport.model.presentation import Annotation, Step
from tests.render.making import cartogram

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


def told(steps=STEPS, panels=None, **presentation):
    return cartogram(panels, story=tuple(steps), **presentation)
