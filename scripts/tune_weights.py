"""Choose the search's weights again, or find those that make no difference.

usage: python -m scripts.tune_weights [--guarantee fitted] [--runs N] [--without] [WEIGHT ...]

Seeds differ by more than most weights matter, so no two settings are compared directly. Each run
searches one map with all the named weights (by default, every one) changed at random, and a
regression then gives each weight's own effect on each figure, with its standard error.

By default the effect is that of doubling the weight, and a new value is suggested where it is
clear. Copy those into `objective/weights.py`, look at the pictures, and run this again until it
suggests nothing. With `--without` the effect is that of setting the weight to zero.
The cooling schedule is tuned alike: `temperature.0` is where that starts, and `temperature.1` ends.
"""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from functools import cache, partial
from pathlib import Path

import numpy as np

import rectreport
from benchmarks.measuring import CASES, heading, row
from benchmarks.quality import guide_shapes, quality
from rectreport.common.arrays import Floats
from rectreport.model.sizes import panel_areas
from rectreport.objective.weights import WEIGHTS, Weights
from rectreport.search.annealing.schedule import RAMPS
from scripts.ready.measures import shapes_of, sizes_of

PROJECTS = ("us", "us-raisz", "europe", "africa", "florida", "world")
ATLAS = (
    *("belgium", "bolivia", "china", "colombia", "czechia", "hungary", "iran", "japan", "nigeria"),
    *("peru", "portugal", "south-korea", "spain-regions", "ukraine", "zambia", "france"),
    *("india", "mexico"),
)
HARM = {
    "tears": 1.0,
    "wrong sides": 4.0,
    "strips": 1.0,
    "cracks": 1.0,
    "likeness": -1.5,
    "strays": 1.0,
    "borders": -0.6,
    "borders by length": -0.4,
    "isthmuses lost": 2.0,
    "hairlines": 0.5,
    "borders by size": -0.25,
    "false contacts by size": 0.2,
    "worst aspect": 0.06,
}
"""What one of each figure costs. Counts are shares of the borders or regions, and an aspect is its
logarithm. This is the only place where taste enters."""
SPREAD = 0.5
"""The standard deviation of a weight's change, in doublings."""
LEFT_OUT = 0.35
"""The chance that a weight is zero in a run, with `--without`."""
CLEAR = 1.5
"""An effect of this many standard errors is taken to be real."""
USUAL = {
    guarantee: asdict(weights)
    | {f"{name}.{k}": ramp[k] for name, ramp in RAMPS[guarantee].items() for k in (0, 1)}
    for guarantee, weights in WEIGHTS.items()
}


@cache
def case(name: str) -> tuple[rectreport.Project, list[np.ndarray]]:
    """A project, and the guide of each of its panels."""
    if name in PROJECTS:
        project = rectreport.load(CASES / f"{name}.yaml")
    else:
        shapes = shapes_of(name)
        sizes = {measure: sizes_of(shapes, measure).tolist() for measure in ("people", "varied")}
        datasets = {
            id: dict(zip(shapes.geography.index, it, strict=True)) for id, it in sizes.items()
        }
        project = rectreport.make_project(name, datasets)
    return project, [guide_shapes(project, panel_areas(panel)) for panel in project.panels]


def adopt(guarantee: str, values: dict[str, float]) -> None:
    """Make this process search with these weights and this schedule."""
    WEIGHTS[guarantee] = Weights(**{key: it for key, it in values.items() if "." not in key})
    for name, ramp in RAMPS[guarantee].items():
        RAMPS[guarantee][name] = (values[f"{name}.0"], values[f"{name}.1"], ramp[2])


def run(options: argparse.Namespace, seed: int) -> dict:
    """One search, with the change in each weight and the figures that came of it."""
    random, usual = np.random.default_rng(seed), USUAL[options.guarantee]
    name = options.maps[seed % len(options.maps)]
    if options.without:
        changes = 1.0 * (random.random(len(options.weights)) < LEFT_OUT)
    else:
        changes = SPREAD * random.choice([-1.0, 1.0], len(options.weights))
    factors = zip(options.weights, 1 - changes if options.without else 2**changes, strict=True)
    adopt(options.guarantee, usual | {key: usual[key] * factor for key, factor in factors})
    project, guides = case(name)
    layout = rectreport.find_layout(project, guarantee=options.guarantee, effort="quick", seed=seed)
    figures = quality(rectreport.realise(project, layout), guides)
    for key in ("wrong sides", "borders", "isthmuses lost", "hairlines"):
        figures[key] /= len(project.geography.borders)
    figures["strays"] /= len(project.geography.regions)
    figures["worst aspect"] = np.log(figures["worst aspect"])
    return {"map": name, "changes": changes.tolist(), **{k: float(figures[k]) for k in HARM}}


def effects(runs: list[dict]) -> tuple[Floats, Floats]:
    """Of each weight on the harm and on each figure, and their standard errors."""
    figures = np.array([[it[key] for key in HARM] for it in runs])
    figures = np.column_stack([figures @ list(HARM.values()), figures])
    maps = np.array([it["map"] for it in runs])
    changes = np.array([it["changes"] for it in runs])
    design = np.hstack([changes, maps[:, None] == np.unique(maps)])  # each map has its own level
    inverse = np.linalg.pinv(design)
    slopes = inverse @ figures
    noise = ((figures - design @ slopes) ** 2).sum(axis=0) / (len(runs) - design.shape[1])
    errors = np.sqrt(np.outer((inverse**2).sum(axis=1), noise))
    return slopes[: changes.shape[1]], errors[: changes.shape[1]]


def report(options: argparse.Namespace, runs: list[dict]) -> None:
    heading("Weight", "Now", "Harm", "Clear effects", "" if options.without else "Suggested")
    for name, slopes, errors in zip(options.weights, *effects(runs), strict=True):
        now, clarity = USUAL[options.guarantee][name], slopes / (errors + 1e-12)
        shown = zip(HARM, slopes[1:], clarity[1:], strict=True)
        clear = ", ".join(f"{key} {slope:+.3f}" for key, slope, its in shown if abs(its) > 2)
        step = -SPREAD * np.tanh(clarity[0] / 3)
        suggested = "" if options.without or abs(clarity[0]) < CLEAR else f"{now * 2**step:.2g}"
        row([name, f"{now:g}", f"{slopes[0]:+.3f} ± {errors[0]:.3f}", clear, suggested])


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("weights", nargs="*")
    parser.add_argument("--guarantee", default="universal", choices=list(WEIGHTS))
    parser.add_argument("--maps", nargs="+", default=[*PROJECTS, *ATLAS])
    parser.add_argument("--runs", type=int, default=330)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--without", action="store_true")
    parser.add_argument("--log", type=Path, help="also write each run here, as a line of JSON")
    options = parser.parse_args()
    usual = USUAL[options.guarantee]
    options.weights = options.weights or [name for name, value in usual.items() if value]
    seeds, runs = range(options.first_seed, options.first_seed + options.runs), []
    with ProcessPoolExecutor() as pool:
        for result in pool.map(partial(run, options), seeds):
            runs.append(result)
            if options.log:
                options.log.write_text("".join(json.dumps(it) + "\n" for it in runs))
    report(options, runs)


if __name__ == "__main__":
    main()
