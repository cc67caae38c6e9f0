"""What the search trades against what, in the unit of its temperature.

Each price is per region, border or contact, and lengths are measured against the regions' own, so
one set serves every size of map. `scripts/tune_weights.py` chooses them.
"""

from dataclasses import dataclass, replace

from rectreport.model.project import Project

FALSE_CONTACT_GRIP = 0.5
SEA_GRIP = 0.02
"""How much a two-sided contact matters when it only holds off a false one, or not at all."""
LIFELINE_GRIP = 50.0
"""Extra where land hangs by it."""
LAST_MARGIN = 0.08
"""The share of a region's size below which such a contact meets a second, stiffer spring."""
FAR_OFF = 0.125
"""A distance from the guide, in roots of the land's area, that is plain at a glance."""
CLEAR_CHANNEL = 0.006
"""Sea this wide, in the same unit, is about three pixels on a page and plainly parts two shores."""
STRIP = 4
"""A rectangle more than this many times as long as it is wide is called a strip."""
FEW_BORDERS = 0.4
"""The power of the discount on cracks that borders get too, on a map of few regions."""
BALANCE_RANGE = 25.0
"""How many times more shapes count at `balance: 0` than at `balance: 1`."""


@dataclass(frozen=True)
class Weights:
    # Where regions lie.
    pull: float = 2.3
    """A region of the mean area that lies one slack further from its guide."""
    pull_by_size: float = 0.92
    """The power of its relative area by which that counts."""
    least_pull: float = 0.17
    slack: float = 0.25
    """The share of a region's own width or height by which it may be off for little."""
    common_slack: float = 0.4
    """The share of a mean region's width that is added to its own, for the slack."""
    guide_shape: float = 0.55
    """How far a width or height unlike the guide's counts as being off."""
    stray: float = 1.3
    """A region of any size that is FAR_OFF. It grows as the fourth power of the distance."""
    without_a_map: float = 0.3
    """The share of the pull that is left where the guide gives only an order."""

    # Who touches whom.
    border: float = 5.3
    """The mean worth of a border between small regions."""
    isthmus_border: float = 1.0
    """Extra for a border with sea at both ends. Without it, Assam may part from West Bengal."""
    long_border: float = 0.35
    """The power of its relative length that a border is worth."""
    large_border: float = 40.0
    """Extra, times the smaller region's relative area and its share of the land."""
    most_for_size: float = 35.0
    """The limit on that extra."""
    direction: float = 2.0
    """A border at right angles to its true direction."""
    wrong_side: float = 7.5
    """Extra for a border on a side where the map does not have it."""
    false_direction: float = 5.0
    """A false contact at right angles to the true direction."""
    false_contact: float = 0.9
    """Inland, where readers hardly notice one and the alternative is a crack."""
    strait: float = 8.0
    """Extra for a false contact, times the share of both outlines that is coast on those sides."""
    grounding: float = 15.0
    """Extra for a false contact of an inset, which no tuning of the fillers could then part."""
    tear: float = 200.0
    """Joining two pieces of one land mass: more than any drawing costs. No step may part them."""

    # Land and sea.
    crack: float = 27.0
    """A filler along a whole side that has no coast."""
    inlet: float = 2.4
    """The same for a region with a coast on another side."""
    crack_by_count: float = 0.17
    """The power of the number of regions by which they count less: each is then shorter."""
    few_regions: float = 23.0
    """On a map of this many regions cracks cost half, and borders somewhat less. With few regions,
    each is so large that a thin gap harms the picture less than bending it would."""
    crack_by_length: float = 0.75
    """The share of that price which depends on how much of the side is wet."""
    unknown_shore: float = 0.3
    """A filler along a side of a graph's node, of which nothing says whether it is coast."""
    sea_pressure: float = 0.09
    """Per region, for as much sea as there is land."""
    sea_width: float = 0.011
    """A filler as thin as a typical region is wide; thinner ones cost in proportion."""
    hairline: float = 3.0
    """A channel between two shores that has shrunk from CLEAR_CHANNEL to nothing."""

    # Shapes.
    shape: float = 1.6
    """Times a region's excess, r + 1/r - 2 for an aspect ratio r, while that is small."""
    shape_by_size: float = 0.15
    """The power of its relative area by which that counts."""
    giant_shape: float = 1.0
    """Extra, times its relative area and its share of the land. Otherwise a giant would become a
    strip to keep a large border."""
    strip: float = 1.5
    """Times a region's relative area and its excess beyond `strip_from`."""
    strip_from: float = 1.3
    """The excess of a rectangle about three times as long as wide."""
    shape_softening: float = 3.0
    """Beyond an excess of about its inverse, the cost grows only as a square root."""
    sliver: float = 0.3
    """Times the square of the excess beyond `sliver_from`."""
    sliver_from: float = 4.0
    frame_shape: float = 1.0
    """Per region, for a panel whose frame differs in aspect ratio from the others'."""
    area_by_size: float = 0.85
    """The power of its relative area by which a large region's area spring is stiffer."""
    large_kink: float = 2.2
    """Extra for a kink, by the two regions' relative area. Large regions soon become too stiff to
    rearrange, so their kinks must go first."""
    kink_margin: float = 0.21
    """The share of the smaller region's size that a two-sided contact should keep."""
    kink_guard: float = 0.0
    """How many times stiffer its spring gets when it is about to break."""


UNIVERSAL = Weights()
# A fitted layout can keep nearly every border, so it gives up fewer for the sake of anything else.
FITTED = Weights(
    guide_shape=0.3,
    border=7.2,
    long_border=0.2,
    false_contact=5.6,
    strait=4.5,
    crack=22.0,
    few_regions=8.0,
    giant_shape=0.3,
    strip=0.85,
    large_kink=0.0,
    kink_margin=0.13,
    kink_guard=15.0,
)
WEIGHTS = {"universal": UNIVERSAL, "fitted": FITTED}


def once_the_layout_is_fixed(weights: Weights) -> Weights:
    """Following the guide can then cost no border, so it counts for more.

    So does what keeps that from squeezing a region into a sliver, or a strait shut.
    """
    return replace(
        weights,
        pull=3 * weights.pull,
        sliver=3 * weights.sliver,
        strip=3 * weights.strip,
        sea_pressure=2 * weights.sea_pressure,
        sea_width=4 * weights.sea_width,
        hairline=3 * weights.hairline,
        shape=1.4 * weights.shape,
    )


def weights_for(project: Project) -> Weights:
    weights, geography = WEIGHTS[project.layout.guarantee], project.geography
    if geography.kind == "map":
        share = 1 / (1 + (weights.few_regions / len(geography.regions)) ** 2)
        weights = _scaled(weights, share, "crack", "large_border", "most_for_size")
        weights = _scaled(weights, share**FEW_BORDERS, "border")
    else:  # a graph is its edges, and has no true sides
        weights = _scaled(weights, weights.without_a_map**2, "direction", "false_direction")
        weights = replace(weights, wrong_side=0.0)
    lean = BALANCE_RANGE ** (0.5 - project.layout.balance)
    return _scaled(weights, lean, "shape", "strip", "sliver")


def _scaled(weights: Weights, factor: float, *names: str) -> Weights:
    return replace(weights, **{name: factor * getattr(weights, name) for name in names})
