"""The whole course of a notched search: cooling several chains, mending them, and choosing one."""

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import asdict, replace

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import areas_of, gaps_between
from rectreport.common.feedback import Feedback
from rectreport.core.layout import Layout
from rectreport.model.cartogram import Arrangement, Tuning, tuning_of
from rectreport.model.project import Project
from rectreport.model.sizes import most_unlike, panel_areas
from rectreport.objective.notches import Aims, Prices, aims_for, milder
from rectreport.objective.terrain import Terrain
from rectreport.realising.fillers import rounded, tunings_for
from rectreport.realising.notch_tuner import ITERATIONS, NotchTuner
from rectreport.realising.ranked_walls import on_grid
from rectreport.search.annealing import schedule
from rectreport.search.annealing.schedule import SweepBudget
from rectreport.search.notched import reach, start
from rectreport.search.notched.chain import Chain, Contacts
from rectreport.search.notched.kernel import OWNER

SHEDDING = {
    "heat": 0.3,
    "area": 40.0,
    "kink": 0.0,
    "piece": 1.0,
    "thin": 0.5,
    "hair": 0.0,
    "sliding": 0.1,
}
"""For the first sweeps, in which a raster loses its staircases."""
SHEDDING_STAGES, SHEDDING_SWEEPS = 20, 15
SLIDING, DWELLING = 0.2, 0.2
"""The shares of the steps that only slide a wall, and that are aimed at a kink."""
TOLLS = 160.0
"""What each piece of a kink would come to pay if it lasted all the cooling."""
FIRST_TOLL = 0.1
SPOT = SweepBudget(chains=1, stages=16, sweeps=90, finishing_stages=3)
UNTOLLED, USUAL_SPOT = 2.0, 9
"""For the time left: how many times longer a sweep takes before the first toll, and how many
regions' worth of pieces a spot has."""
MENDS = 4
"""For each kink or fault, how many times the spot round it is melted."""
POWERS = (1, 0.55, 0.3)
"""Where large cities squeeze many regions too thin to paint, the search is for such a power of the
sizes. The layout that it finds takes the true ones all the same."""
FEW_LOST, MENDABLE = 10, 0.04
"""The borders that a first tiling may lack: a few, and so many for each region."""
PANELS_TRIED = 3
NEVER = 1e7
FAULT, WRONG_SIDE, PLAIN = 100.0, 4.0, 0.2
"""How likely a region is to be polished, beside 1 for each of its further pieces."""


def notched_arrangement(
    project: Project, terrain: Terrain, feedback: Feedback, prices: Prices = Aims.prices
) -> Arrangement:
    for power in POWERS:
        aims = replace(typical_aims(project, terrain, power), prices=prices)
        pieces, corner = start.first_pieces(project, aims)
        (first,) = chains_for(aims, pieces, corner, 0, 1, feedback)
        if len(first.lost) <= FEW_LOST + len(aims.areas) * MENDABLE:
            break
    aims = reach.without_detours(project, first)
    budget = schedule.notched_budget(project.layout.effort, regions := len(aims.areas))
    chains = chains_for(aims, pieces, corner, project.layout.seed, budget.chains, feedback)
    trials, done = int(budget.polishing * regions), [0.0]
    shares = _shares_of_time(budget, regions, trials) / budget.chains

    def search(chain: Chain, tick: Callable[[], None]) -> None:
        coming = iter(shares.tolist())

        def ticking() -> None:
            done[0] += next(coming, 0.0)
            tick()

        cool(chain, budget, ticking, is_raster=aims.trust)
        chain.open_crossings()
        polish(chain, trials, ticking)

    feedback.progress(0.0)
    side_by_side(search, chains, lambda: feedback.progress(min(done[0], 1.0)))
    if not (sound := [it for it in chains if not it.kinks]):
        feedback.note(
            "No tidy notched layout was found, so this one is built by rule, and looks less like "
            "the map. Try --relayout with another seed, or with effort: thorough."
        )
    best = best_of(project, terrain, sound or [_stacked(chains, budget)])
    feedback.progress(1.0)
    return replace(best, tunings=tunings_for(project, best, terrain, feedback))


def _shares_of_time(budget: SweepBudget, regions: int, trials: int) -> Floats:
    """Of one chain's search, for each stage of cooling and then each trial of polishing."""
    sweeps = np.full(budget.stages, float(budget.sweeps))
    sweeps[0] += SHEDDING_STAGES * SHEDDING_SWEEPS
    sweeps[: int(FIRST_TOLL * budget.stages)] *= UNTOLLED
    sweeps[-1] += budget.finishing_stages * budget.sweeps
    trial = (SPOT.stages + SPOT.finishing_stages) * SPOT.sweeps * min(USUAL_SPOT, regions)
    steps = np.append(sweeps * regions, np.full(trials, trial))
    return np.asarray(steps / steps.sum())


def typical_aims(project: Project, terrain: Terrain, power: float = 1) -> Aims:
    """For sizes midway between those of all the panels."""
    mean = np.exp(np.log([milder(panel_areas(panel)) for panel in project.panels]).mean(axis=0))
    mean **= power
    project = replace(project, geography=reach.without_near_misses(project.geography))
    return aims_for(project, terrain, mean / mean.sum())


def chains_for(
    aims: Aims, pieces: Ints, corner: Ints, seed: int, count: int, feedback: Feedback
) -> list[Chain]:
    """Each has its own random numbers, so that more cores change only the time."""
    seeds = np.random.SeedSequence(seed).generate_state(count, np.uint64).tolist()
    chains = [Chain(aims, pieces, corner, it) for it in seeds]
    chains[0].compile(feedback)
    return chains


def side_by_side(
    work: Callable[[Chain, Callable[[], None]], None],
    chains: Sequence[Chain],
    report: Callable[[], None] = lambda: None,
) -> None:
    """`work` often calls the function that it is given, which stops it if the user has."""
    stop = threading.Event()

    def tick() -> None:
        if stop.is_set():
            raise InterruptedError

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        try:
            for job in [pool.submit(work, chain, tick) for chain in chains]:
                while not wait([job], timeout=0.2).done:
                    report()
                job.result()
        finally:
            stop.set()


def cool(
    chain: Chain,
    budget: SweepBudget,
    tick: Callable[[], None],
    *,
    is_raster: bool = False,
    ramps: schedule.Ramps = schedule.NOTCHED_RAMPS,
) -> None:
    chain.set(**SHEDDING)
    for _ in range(SHEDDING_STAGES * is_raster):
        chain.run(SHEDDING_SWEEPS)
    chain.set(**asdict(chain.aims.prices), sliding=SLIDING, dwelling=DWELLING)
    cooling, finishing = schedule.stages(ramps, budget)
    for stage, settings in enumerate(cooling):
        chain.set(**settings)
        chain.run(budget.sweeps, TOLLS / budget.stages * (stage > FIRST_TOLL * budget.stages))
        chain.learn_areas()
        tick()
    for settings in finishing:
        chain.set(**settings)
        chain.run(budget.sweeps)
    chain.lift_tolls()


def polish(chain: Chain, trials: int, tick: Callable[[], None]) -> None:
    """Melts one spot after another, and keeps each that cools better. The faulty come first."""
    mends = MENDS * int((troubles(chain) >= FAULT).sum())
    for trial in range(trials + mends):
        weights = troubles(chain)
        if trial >= trials and weights.max() < FAULT:
            break
        if trial >= mends and not chain.kinks:  # what is left is past mending
            weights %= FAULT
        region = chain.random.choice(len(weights), p=weights / weights.sum())
        before = chain.saved()
        steps = 2 if trial % 4 == 3 else 1
        melt(chain, neighbourhood(chain.pieces, [region], chain.sea, steps), lambda: None)
        chain.keep_if_better(before)
        tick()


def melt(
    chain: Chain, is_free: Bools, tick: Callable[[], None], budget: SweepBudget = SPOT
) -> None:
    chain.hold(~is_free)
    cool(chain, budget, tick)
    chain.hold(np.zeros(len(chain.pieces), dtype=bool))


def neighbourhood(pieces: Ints, regions: Iterable[int], sea: int, steps: int) -> Bools:
    """The pieces of these regions and of those within so many `steps`, with the sea beside them."""
    pairs, owners = Contacts.of(pieces).pairs, pieces[:, OWNER]
    is_free = np.isin(owners, list(regions))
    for step in range(steps + 1):
        is_near = is_free.copy()
        is_near[pairs[is_free[pairs].any(axis=1)]] = True
        is_free |= is_near & (owners == sea)
        if step < steps:
            is_free |= np.isin(owners, owners[is_near & (owners < sea)])
    return is_free


def kinked_regions(chain: Chain) -> set[int]:
    """The land nearest to a kink at sea answers for it."""
    pieces = chain.pieces
    found, land = Contacts.of(pieces), pieces[pieces[:, OWNER] < chain.sea]
    kinked = pieces[found.pairs[found.is_kink].ravel()]
    boxes = (it[..., :OWNER].astype(float) for it in (kinked[:, None], land))
    distances = gaps_between(*boxes).max(axis=-1)
    return set(land[distances.argmin(axis=1), OWNER].tolist())


def troubles(chain: Chain) -> Floats:
    """For each region, how much it needs polishing."""
    weights = PLAIN + np.bincount(chain.pieces[:, OWNER], minlength=chain.sea + 1) - 1
    np.add.at(weights, [owner for pair in chain.turned for owner in pair], WRONG_SIDE)
    weights[list(kinked_regions(chain).union(*chain.lost, *chain.false))] += FAULT
    return np.asarray(weights[:-1])


def _stacked(chains: Sequence[Chain], budget: SweepBudget) -> Chain:
    """The last resort, which cannot fail: a tiling with no kink, improved while it gains none."""
    from rectreport.search.notched.stacking import restacked

    chain = min(chains, key=lambda it: it.cost)
    chain.pieces = start.with_areas(
        restacked(chain.pieces, chain.sea), chain.aims, chain.pieces[:, 2:OWNER].max(axis=0)
    )
    cool(chain, budget, lambda: None, ramps=schedule.NOTCHED_RAMPS | {"kink": (NEVER,) * 3})
    return chain


def best_of(project: Project, terrain: Terrain, chains: Sequence[Chain]) -> Arrangement:
    """The one that suits the most unlike panels best, with the areas that it was found with."""
    areas = np.array([panel_areas(panel) for panel in project.panels])
    tried = areas[sorted(set(most_unlike(areas, PANELS_TRIED)))] if len(chains) > 1 else ()
    panels = [aims_for(project, terrain, it) for it in tried]

    def cost(chain: Chain) -> float:
        found = arrangement_of(project, chain.pieces)
        start = np.array(found.tunings[0].fillers if found.tunings else ())
        costs = [NotchTuner(found, aims).tune(start, ITERATIONS // 2)[1] for aims in panels]
        opened = chain.aims.prices.fault * len(chain.aims.links)
        return chain.cost + opened + float(np.mean(costs or 0))

    return arrangement_of(project, min(chains, key=cost).pieces)


def arrangement_of(project: Project, pieces: Ints) -> Arrangement:
    """Each region's largest piece is its main one."""
    ids = tuple(project.geography.index)
    pieces = pieces[np.lexsort((-areas_of(pieces[:, :OWNER].astype(float)), pieces[:, OWNER]))]
    is_main = (np.diff(pieces[:, OWNER], prepend=-1) > 0) & (pieces[:, OWNER] < len(ids))
    pieces = pieces[np.argsort(~is_main, kind="stable")]
    layout = Layout.from_rectangles(pieces[:, :OWNER])
    width, height = pieces[:, 2:OWNER].max(axis=0)
    found = Arrangement(
        on_grid(layout, layout.boxes),
        "universal",
        round(float(width / height), 3),
        regions=ids,
        pieces=tuple(it for it in pieces[len(ids) :, OWNER].tolist() if it < len(ids)),
    )
    tuning = rounded(tuning_of(found, areas_of(layout.boxes)))
    return replace(found, tunings=(Tuning("", "", tuning),) * bool(tuning))
