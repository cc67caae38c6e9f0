"""The prices of contacts in a repair: the search's own, bent towards the picture and the rules."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rectreport.common.boxes import gaps_between
from rectreport.model.project import BEARINGS
from rectreport.model.rules import Rule
from rectreport.objective.prices import PRICE_UNIT, contact_prices
from rectreport.search.repair.draft import FILLER
from rectreport.search.repair.job import Job
from rectreport.search.repair.plan import Plan

Prices = NDArray[np.int16]
"""As in `objective.prices`. The functions here change them in place."""

LOYALTY = (0.0, 1.7, 9.0)
"""What a present contact is worth: of an unsettled region, near the change, and further off."""
RULE_PRICE, DEAREST = 45.0, 120.0
NEIGHBOURLY = 0.05
CHALLENGE = 15.0
"""The price of a contact that one chain is to do without, or the reward for one that it lacks."""
DRAGGED_SHORE = 1.5
"""The most that sea beside a dragged region costs, since it may be meant as an island."""


def prices_for(job: Job, plan: Plan) -> Prices:
    prices, index = contact_prices(job.terrain), job.project.geography.index
    _suit_the_hand(prices, plan)
    _favour_the_present(prices, job, plan)
    _enforce(prices, job.rules, index, plan.urgency)
    if plan.urgency > 1:
        _favour_sure_bearings(prices, plan, index)
    return prices


def _suit_the_hand(prices: Prices, plan: Plan) -> None:
    """Any neighbour that a drag gives a region is meant, and a crack is too easy a way out."""
    dragged = np.flatnonzero(plan.dragged)
    for cells in ((dragged, slice(FILLER)), (slice(FILLER), dragged)):
        prices[cells] = np.minimum(prices[cells], 0)
    for shores in (prices[:, FILLER], prices[FILLER]) if plan.restless or len(dragged) else ():
        shores[:] = _units((shores + np.maximum(shores, 0.0)) * PRICE_UNIT)
        shores[dragged] = np.clip(shores[dragged], 0, _units(DRAGGED_SHORE))


def _favour_the_present(prices: Prices, job: Job, plan: Plan) -> None:
    """Reward each contact that the picture has, the more the further it is from the change."""
    pairs, axes = job.contacts[:, :2], job.contacts[:, 2]
    arranged = job.project.geography.marked(id for area in job.edits.arranged for id in area)
    is_free = (plan.near & ~plan.aimed)[pairs].all(axis=1) & ~arranged[pairs].all(axis=1)
    kinds = [plan.unsettled[pairs].any(axis=1), is_free]
    prices[*pairs.T, axes] -= _units(
        np.select(kinds, np.divide(LOYALTY[:2], plan.urgency), LOYALTY[2])
    )
    # Sea that was there already is not for this repair to drain.
    lasting = job.shores[~plan.unsettled[job.shores[:, :2].max(axis=1)]]
    prices[*lasting.T] = np.minimum(prices[*lasting.T], 0)


def _enforce(
    prices: Prices, rules: Iterable[Rule], index: Mapping[str, int], urgency: float
) -> None:
    """Make a contact that breaks a rule dear, and one that a rule asks for cheap."""
    price = min(RULE_PRICE * urgency, DEAREST)
    for rule in rules:
        regions = [index[id] for id in rule.regions]
        either_way = regions, regions[::-1]
        if rule.kind in BEARINGS:
            axis, low, high = rule.order
            prices[index[high], index[low], axis] = _units(price)
        elif rule.kind == "apart":
            prices[either_way] = _units(price)
        elif rule.kind == "keep":
            prices[either_way] = _units(
                np.maximum(prices[either_way] * PRICE_UNIT - price / 2, -price)
            )


def _favour_sure_bearings(prices: Prices, plan: Plan, index: Mapping[str, int]) -> None:
    """Springs can leave neighbours all but level, whereas a contact that way settles it."""
    for axis, first, second in (rule.order for rule in plan.bearings):
        low, high = index[first], index[second]
        if gaps_between(plan.anchors[0, low], plan.anchors[0, high]).max() <= NEIGHBOURLY:
            prices[low, high, axis] = _units(-RULE_PRICE)


def challenged(prices: Prices, job: Job, plan: Plan, seed: int) -> Prices:
    """A copy in which the present arrangement is not the best, in a way that the seed chooses."""
    prices = prices.copy()
    random, contacts, unsettled = np.random.default_rng(seed), job.contacts, plan.unsettled
    present = {*map(frozenset, contacts[:, :2].tolist())}
    borders = ([link.first, link.second] for link in job.terrain.links if link.worth > 0)
    lost = [pair for pair in borders if frozenset(pair) not in present and unsettled[pair].any()]
    sizes = job.areas[0, contacts[:, :2]].min(axis=1)
    chances = unsettled[contacts[:, :2]].sum(axis=1) ** 3 * np.sqrt(sizes)
    if lost and random.random() < 1 / 3:
        pair = lost[random.integers(len(lost))]
        prices[pair, pair[::-1]] = _units(prices[pair, pair[::-1]] * PRICE_UNIT - CHALLENGE)
    elif chances.any():
        count = random.integers(1, 2 + unsettled.sum() // 3)
        for first, second, axis in random.choice(contacts, count, p=chances / chances.sum()):
            # Turning a contact makes a new arrangement, where ending it only makes a crack.
            turned = [first, second], [second, first], 1 - axis
            prices[first, second, axis] = _units(CHALLENGE)
            prices[turned] = _units(prices[turned] * PRICE_UNIT - CHALLENGE / 2)
    return prices


def _units(prices: NDArray[np.floating[Any]] | float) -> Prices:
    return np.asarray(np.clip(prices, -DEAREST, DEAREST) / PRICE_UNIT).astype(np.int16)
