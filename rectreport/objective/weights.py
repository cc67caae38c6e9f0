"""What the search trades against what. The unit is one ordinary border kept."""

from dataclasses import dataclass, replace

from rectreport.model.project import Project

FALSE_CONTACT_GRIP = 0.5
SEA_GRIP = 0.02
"""How much a two-sided contact matters when it only holds off a false one, or not at all."""
LAST_MARGIN = 0.08
"""The share of a region's size below which such a contact meets a second, stiffer spring."""
DENSITY_WINDOW = 0.12
"""The share of all regions, to each side, over which the density of ranks is measured."""
NARROWEST_WINDOW = 0.02

BALANCE_RANGE = 25.0
"""How many times more shapes count at `balance: 0` than at `balance: 1`."""


@dataclass(frozen=True)
class Weights:
    coastal_border: float = 0.3
    """Extra for a border that ends at the sea: cracks start there."""
    isthmus_border: float = 1.5
    """Extra for a border that is all that joins two pieces of land."""
    long_border: float = 0.3
    """The power of its relative length that a border is worth."""
    direction: float = 0.5
    """A contact at right angles to the true direction."""
    false_contact: float = 1.5
    overseas_contact: float = 2.0
    """A contact between two land masses."""
    inland_sea: float = 0.55
    """A filler against a landlocked region."""
    inland_sea_by_size: float = 0.3
    """The power of its relative area by which that counts: a crack is as long as its shore."""
    round_the_corner: float = 0.25
    """How far a coast excuses sea on the next side."""
    coast: float = 0.8
    """Sea on every side that has it on the map, for an island."""
    filler: float = 0.05
    shape: float = 0.38
    """Times a region's excess, r + 1/r - 2 for an aspect ratio r, while that is small."""
    shape_softening: float = 2.0
    """Beyond an excess of about its inverse, the cost grows only as a square root."""
    sliver: float = 0.12
    """Times the square of the excess beyond `sliver_from`."""
    sliver_from: float = 4.0
    shape_by_size: float = 0.08
    """The power of its relative area by which a region's shape counts."""
    true_shape: float = 0.15
    """The power of its true aspect ratio that a region would like to have."""
    order: float = 0.3
    """Each `order_slack` of the ranking, east-west or north-south, that a region is off by."""
    order_slack: float = 0.06
    sea_pressure: float = 0.14
    """Per region, for as much sea as there is land."""
    sea_width: float = 0.02
    """A filler as thin as a typical region is wide; thinner ones cost in proportion."""
    kink_margin: float = 0.25
    """The share of the smaller region's size that a two-sided contact should keep."""
    kink_guard: float = 0.0
    """How many times stiffer its spring gets when it is about to break."""
    frame_shape: float = 1.0
    """Per region, for a panel whose frame differs in aspect ratio from the others'."""

    # For comparing whole chains.
    unfaithful: float = 1.2
    """Each lost border and false contact beyond the next two shares of all the borders."""
    tolerable_loss: float = 0.16
    tolerable_false: float = 0.065
    tolerable_aspect: float = 2.25
    """A median aspect ratio beyond which `worst_panel` counts three times."""
    split: float = 15.0
    """A region that has come off its land mass."""
    crack: float = 0.8
    """The share of `inland_sea` that is added where the water is open to the sea."""
    lasting_kink: float = 0.7
    """A two-sided contact that will have to go, on top of its price so far."""
    broken: float = 1.0
    """A contact that is missing from some panel."""
    disorder: float = 300.0
    """Per region, times the square of the share of pairs out of order, beyond the tolerable."""
    flood: float = 1.5
    """Per region, times the share of the frame that is sea, beyond the tolerable."""
    worst_panel: float = 0.3
    """Per region, times the log of the median aspect ratio in the panel where that is worst."""
    worst_sliver: float = 8.0
    """Times the log of how far the thinnest rectangle is beyond the tolerable."""


UNIVERSAL = Weights()
# A fitted layout can keep nearly every border, so it gives up fewer for the sake of shapes.
FITTED = Weights(
    long_border=0.27,
    direction=0.35,
    false_contact=1.8,
    inland_sea=0.45,
    shape=0.24,
    sliver=0.11,
    tolerable_loss=0.0,
    tolerable_false=0.0,
    tolerable_aspect=1.85,
    unfaithful=0.3,
    sliver_from=5.5,
    order=0.25,
    sea_pressure=0.13,
    kink_guard=15.0,
    broken=3.0,
    crack=1.0,
    disorder=220.0,
    worst_panel=0.2,
)


LARGE_MAP = 100
"""From this many regions every chain tears somewhere, so culling alone cannot keep land whole."""
ON_A_LARGE_MAP = {
    "shape": 0.8,
    "sliver": 0.8,
    "inland_sea": 1.35,
    "false_contact": 0.9,
    "order": 1.3,
    "sea_pressure": 0.8,
    "flood": 0.3,
}
SHAPE_WEIGHTS = ("shape", "sliver", "worst_panel", "worst_sliver")


def weights_for(project: Project) -> Weights:
    weights = UNIVERSAL if project.layout.guarantee == "universal" else FITTED
    if len(project.geography.regions) >= LARGE_MAP:
        weights = _scaled(weights, ON_A_LARGE_MAP)
    lean = BALANCE_RANGE ** (0.5 - project.layout.balance)
    return _scaled(weights, dict.fromkeys(SHAPE_WEIGHTS, lean))


def _scaled(weights: Weights, factors: dict[str, float]) -> Weights:
    return replace(weights, **{name: getattr(weights, name) * by for name, by in factors.items()})
