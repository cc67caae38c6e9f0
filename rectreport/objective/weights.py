"""What the search trades against what, in the unit of its temperature.

One set serves every size of map, since each price is per region, border or contact, and lengths
are measured against the regions' own.
"""

from dataclasses import dataclass, replace

from rectreport.model.project import Project

FALSE_CONTACT_GRIP = 0.5
SEA_GRIP = 0.02
"""How much a two-sided contact matters when it only holds off a false one, or not at all."""
LAST_MARGIN = 0.08
"""The share of a region's size below which such a contact meets a second, stiffer spring."""
FAR_OFF = 0.125
"""A distance from the guide, in roots of the land's area, that is plain at a glance."""
CLEAR_CHANNEL = 0.006
"""Sea this wide, in the same unit, is about three pixels on a page and plainly parts two shores."""
BALANCE_RANGE = 25.0
"""How many times more shapes count at `balance: 0` than at `balance: 1`."""


@dataclass(frozen=True)
class Weights:
    # Where regions lie.
    pull: float = 1.35
    """A region of the mean area that lies one slack further from its guide."""
    pull_by_size: float = 0.87
    """The power of its relative area by which that counts."""
    least_pull: float = 0.17
    slack: float = 0.25
    """The share of a region's own width or height by which it may be off for little."""
    common_slack: float = 0.6
    """The share of a mean region's width that is added to its own, for the slack."""
    guide_shape: float = 0.55
    """How far a width or height unlike the guide's counts as being off."""
    stray: float = 1.3
    """A region of any size that is FAR_OFF. It grows as the fourth power of the distance."""
    inland_pull: float = 0.8
    """The share of the pull on a landlocked region, which is no part of the outline."""
    without_a_map: float = 0.3
    """The share of the pull that is left where the guide gives only an order."""

    # Who touches whom.
    border: float = 4.3
    """The mean worth of a border between small regions."""
    coastal_border: float = 0.4
    """Extra for a border that ends at the sea: cracks start there."""
    isthmus_border: float = 0.8
    """Extra for a border that is all that joins two pieces of land."""
    long_border: float = 0.35
    """The power of its relative length that a border is worth."""
    large_border: float = 90.0
    """Extra, times the smaller region's relative area and its share of the land."""
    most_for_size: float = 95.0
    """The limit on that extra."""
    direction: float = 0.38
    """A contact at right angles to the true direction."""
    false_contact: float = 0.5
    """Inland, where readers hardly notice one and the alternative is a crack."""
    overseas_contact: float = 1.9
    """Extra for a contact between two land masses."""
    strait: float = 4.2
    """Extra for a false contact, times the share of both outlines that is coast on those sides."""
    large_region: float = 1.9
    """The relative area of two regions for which those two extras count double. Smaller ones'
    count about alike, and the rise goes as the square."""
    most_heft: float = 6.0
    tear: float = 200.0
    """Joining two pieces of one land mass: more than any drawing costs. No step may part them."""

    # Land and sea.
    crack: float = 11.2
    """A filler along a whole side that has no coast."""
    inlet: float = 2.7
    """The same for a region with a coast on another side."""
    crack_by_size: float = 0.25
    """The power of its relative area by which those count: a crack is as long as its shore."""
    crack_by_count: float = 0.17
    """The power of the number of regions by which they count less, for the same reason."""
    crack_by_length: float = 0.75
    """The share of that price which depends on how much of the side is wet."""
    unknown_shore: float = 0.3
    """A filler along a side of a graph's node, of which nothing says whether it is coast."""
    round_the_corner: float = 0.5
    """How far a coast excuses sea on the next side."""
    coast: float = 0.65
    """Sea on every side that has it on the map, for an island."""
    filler: float = 0.05
    sea_pressure: float = 0.09
    """Per region, for as much sea as there is land."""
    sea_width: float = 0.014
    """A filler as thin as a typical region is wide; thinner ones cost in proportion."""
    hairline: float = 3.0
    """A channel between two shores that has shrunk from CLEAR_CHANNEL to nothing."""

    # Shapes.
    shape: float = 1.56
    """Times a region's excess, r + 1/r - 2 for an aspect ratio r, while that is small."""
    shape_by_size: float = 0.15
    """The power of its relative area by which that counts."""
    giant_shape: float = 0.85
    """Extra, times its relative area and its share of the land. Otherwise a giant would become a
    strip to keep a large border."""
    shape_softening: float = 3.0
    """Beyond an excess of about its inverse, the cost grows only as a square root."""
    sliver: float = 0.42
    """Times the square of the excess beyond `sliver_from`."""
    sliver_from: float = 4.0
    frame_shape: float = 1.0
    """Per region, for a panel whose frame differs in aspect ratio from the others'."""
    area_by_size: float = 0.85
    """The power of its relative area by which a large region's area spring is stiffer."""
    large_kink: float = 2.2
    """Extra for a kink, by the two regions' relative area. Large regions soon become too stiff to
    rearrange, so their kinks must go first."""
    kink_margin: float = 0.25
    """The share of the smaller region's size that a two-sided contact should keep."""
    kink_guard: float = 0.0
    """How many times stiffer its spring gets when it is about to break."""


UNIVERSAL = Weights()
# A fitted layout can keep nearly every border, so it gives up fewer for the sake of anything else.
FITTED = Weights(
    pull=1.68,
    inland_pull=0.85,
    guide_shape=0.3,
    border=5.1,
    long_border=0.1,
    large_border=75.0,
    most_for_size=65.0,
    false_contact=5.6,
    overseas_contact=1.4,
    strait=2.4,
    crack=16.0,
    inlet=2.2,
    crack_by_count=0.125,
    shape=1.4,
    giant_shape=0.3,
    sliver=0.24,
    large_kink=0.0,
    kink_margin=0.13,
    kink_guard=15.0,
)


def once_the_layout_is_fixed(weights: Weights) -> Weights:
    """Following the guide can then cost no border, so it counts for more.

    So does what keeps that from squeezing a region into a sliver, or a strait shut.
    """
    return replace(
        weights,
        pull=3 * weights.pull,
        sliver=3 * weights.sliver,
        sea_pressure=2 * weights.sea_pressure,
        sea_width=4 * weights.sea_width,
        hairline=3 * weights.hairline,
        shape=1.4 * weights.shape,
    )


def weights_for(project: Project) -> Weights:
    weights = UNIVERSAL if project.layout.guarantee == "universal" else FITTED
    lean = BALANCE_RANGE ** (0.5 - project.layout.balance)
    return replace(weights, shape=weights.shape * lean, sliver=weights.sliver * lean)
