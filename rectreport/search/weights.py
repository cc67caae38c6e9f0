"""What the search trades against what. The unit is one ordinary border kept."""

from dataclasses import dataclass, replace

from rectreport.model.project import Project

FALSE_CONTACT_GRIP = 0.5
SEA_GRIP = 0.02
"""How much a two-sided contact matters when it only holds off a false one, or not at all."""
DENSITY_WINDOW = 0.12
"""The share of all regions, to each side, over which the density of ranks is measured."""
NARROWEST_WINDOW = 0.02


@dataclass(frozen=True)
class Weights:
    coastal_border: float = 0.3
    """Extra for a border that ends at the sea: cracks start there."""
    isthmus_border: float = 1.5
    """Extra for a border that is all that joins two pieces of land."""
    long_border: float = 0.25
    """The power of its relative length that a border is worth."""
    direction: float = 0.5
    """A contact at right angles to the true direction."""
    false_contact: float = 1.1
    overseas_contact: float = 1.8
    """A contact between two land masses."""
    inland_sea: float = 0.6
    """A filler against a landlocked region."""
    coast: float = 0.8
    """Sea on every side that has it on the map, for an island."""
    filler: float = 0.05
    shape: float = 0.18
    """Times r + 1/r - 2, for a region of aspect ratio r."""
    sliver: float = 0.2
    """The share of that which is added for the square of r + 1/r - 2."""
    shape_by_size: float = 0.15
    """The power of its relative area by which a region's shape counts."""
    true_shape: float = 0.3
    """The power of its true aspect ratio that a region would like to have."""
    order: float = 0.3
    """Each `order_slack` of the ranking, east-west or north-south, that a region is off by."""
    order_slack: float = 0.06
    sea_pressure: float = 0.15
    """Per region, for as much sea as there is land."""
    sea_width: float = 0.02
    """A filler as thin as a typical region is wide; thinner ones cost in proportion."""
    kink_margin: float = 0.25
    """The share of the smaller region's size that a two-sided contact should keep."""
    frame_shape: float = 1.0
    """Per region, for a panel whose frame differs in aspect ratio from the others'."""

    area_stiffness_start: float = 0.4
    area_stiffness_end: float = 1.5
    area_learning: float = 0.1
    kink_stiffness_start: float = 1.0
    kink_stiffness_end: float = 8.0
    kink_cost_start: float = 1.0
    kink_cost_end: float = 10
    hottest: float = 1.0
    coldest: float = 0.15
    patch: float = 6
    optimism: float = 1.4
    follow_up: float = 0.6
    cull: float = 5
    culled: float = 0.25
    sweep: float = 20
    odds_stretch: float = 4
    odds_cross: float = 2
    odds_flood: float = 1.5
    odds_drain: float = 3
    odds_swap: float = 0.5
    odds_rejoin: float = 0.5


def weights_for(project: Project) -> Weights:
    weights = Weights()
    return replace(weights, shape=weights.shape * 25 ** (0.5 - project.layout.balance))
