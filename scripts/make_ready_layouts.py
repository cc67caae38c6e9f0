"""Search for the layouts that ship with the built-in maps. It takes about two hours on two cores.

usage: python -m scripts.make_ready_layouts [MAP ...] [--kind fitted]

Run it whenever the weights or a map's regions or borders change, and look at what it found with
`benchmarks.atlas`. The result depends only on `scripts/ready/` and the search.
"""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import ShapeKind
from rectreport.model.sizes import panel_areas
from rectreport.objective.notches import Prices
from rectreport.objective.terrain import Terrain, survey
from rectreport.realising.panels import drawn_for_a_lock
from rectreport.search.annealing.annealer import annealed_arrangement
from rectreport.search.annealing.schedule import LARGEST_POPULATION
from rectreport.search.notched.annealer import notched_arrangement
from rectreport.search.ready import Stored, fitting_for, path_of
from scripts.ready.measures import shapes_of, sizes_of
from scripts.ready.recipes import KINDS, NOTCHED_PRICES, NOTCHED_SEEDS, RECIPES, USUAL, Recipe

MOST_NOTCHED = 120
"""Of the larger maps, only the world has notched layouts."""
LEAST_SHARE = 5e-5
"""Specks are enlarged to this, so that the layout is not bent to give them good shapes."""
STRICTNESS = (1.7, 2.5, 4.0)
"""For each try, how many times dearer a wrong side is than in a search. A ready layout keeps its
wrong sides with every table that it is given, so they matter more."""


def options_for(kind: str) -> dict[str, object]:
    return {"shapes": kind} if kind == "notched" else {"guarantee": kind}


def project_for(name: str, recipe: Recipe, kind: str) -> rectreport.Project:
    shapes, datasets = shapes_of(name, **recipe.part), {}
    for k, measure in enumerate(recipe.measures):
        sizes = sizes_of(shapes, measure)
        sizes = np.maximum(sizes, LEAST_SHARE * sizes.sum())
        datasets[f"d{k}"] = dict(zip(shapes.geography.index, sizes.tolist(), strict=True))
    is_first = recipe == RECIPES.get(name, USUAL)[0]
    return rectreport.make_project(
        name,
        datasets,
        map=recipe.part,
        layout={
            **options_for(kind),
            "effort": recipe.effort,
            "keep": list(map(list, recipe.keep)),
            **(recipe.universal if kind == "universal" else {}),
            **({"seed": NOTCHED_SEEDS.get(name, 0)} if kind == "notched" and is_first else {}),
        },
    )


def stored(found: Cartogram) -> Stored:
    arrangement = found.arrangement
    fillers = np.array([it.fillers for it in arrangement.tunings] or [()])
    return {
        "guarantee": arrangement.guarantee,
        "regions": arrangement.regions,
        "aspect": arrangement.aspect,
        "boxes": arrangement.layout.boxes.astype(int).tolist(),
        **({} if arrangement.pieces is None else {"pieces": arrangement.pieces}),
        "fillers": [float(f"{area:.3g}") for area in np.exp(np.log(fillers).mean(axis=0))],
    }


def glaring_faults(found: Cartogram, noticed: float) -> int:
    """Lost borders that the recipe keeps, and wrong sides between a large region and a seen one."""
    shares = dict(
        zip(found.project.geography.index, panel_areas(found.project.panels[0]), strict=True)
    )
    pairs = (sorted(map(shares.__getitem__, pair)) for pair in found.fidelity.wrong_sides)
    unkept = set(map(frozenset, found.project.layout.keep)) & set(
        map(frozenset, found.fidelity.lost)
    )
    return len(unkept) + sum(large > noticed and small > noticed / 8 for small, large in pairs)


def as_locals_see_it(terrain: Terrain, recipe: Recipe, index: dict[str, int]) -> Terrain:
    """The terrain in which the recipe's pairs lose by touching on the other axis."""
    axes = {
        frozenset(index[id] for id in pair): axis
        for axis, pairs in enumerate((recipe.beside, recipe.stacked))
        for pair in pairs
    }
    links = []
    for link in terrain.links:
        costs = link.costs.copy()
        if (axis := axes.get(frozenset((link.first, link.second)))) is not None:
            costs[1 - axis :: 2] = np.maximum(costs[1 - axis :: 2], link.worth)
        links.append(replace(link, costs=costs))
    return replace(terrain, links=tuple(links))


def best_layout(name: str, recipe: Recipe, kind: str) -> Stored:
    """That of the first try with no tear or glaring fault, or else the best of a few."""
    project, tries = project_for(name, recipe, kind), []
    usual = survey(project)
    fitting, weights = fitting_for(project, usual), usual.weights
    notched = partial(notched_arrangement, prices=NOTCHED_PRICES.get(name, Prices()))
    search = notched if kind == "notched" else annealed_arrangement
    for seed, strictness in enumerate(STRICTNESS, project.layout.seed):
        strict = replace(weights, wrong_side=strictness * weights.wrong_side)
        terrain = replace(survey(project, strict), guide=usual.guide)
        terrain = as_locals_see_it(terrain, recipe, project.geography.index)
        seeded = replace(project, layout=replace(project.layout, seed=seed))
        found = drawn_for_a_lock(seeded, search(seeded, terrain, Feedback()))
        if trial := fitting.attempt(layout := stored(found)):
            layout |= {"strips": round(trial.strips, 2), "lost": round(trial.lost, 2)}
            faults = glaring_faults(found, recipe.noticed)
            tries.append(((trial.tears, faults, trial.cost), layout))
            if tries[-1][0][:2] == (0, 0) or kind == "notched":  # which has prices of its own
                break
    return min(tries, key=lambda it: it[0])[1]


def save(name: str, shapes: ShapeKind, found: list[Stored]) -> None:
    """The map keeps the layouts that it has for any other guarantee."""
    path, remade = path_of(name, shapes), {it["guarantee"] for it in found}
    earlier = json.loads(path.read_bytes())["layouts"] if path.exists() else []
    layouts = [*found, *(it for it in earlier if it["guarantee"] not in remade)]
    document = {
        "borders": [[it.first, it.second] for it in shapes_of(name).geography.borders],
        "layouts": sorted(layouts, key=lambda it: KINDS.index(it["guarantee"])),
    }
    path.write_text(json.dumps(document, separators=(",", ":")) + "\n")


def main() -> None:
    maps = [name for name, it in builtin_maps().items() if it.count <= LARGEST_POPULATION]
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("maps", nargs="*", default=maps)
    parser.add_argument("--kind", choices=KINDS, help="if only its weights have changed")
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        searches = {
            name: [
                pool.submit(best_layout, name, recipe, kind)
                for kind in ([options.kind] if options.kind else KINDS)
                if kind != "notched"
                or name == "world"
                or builtin_maps()[name].count <= MOST_NOTCHED
                for recipe in RECIPES.get(name, USUAL)
                if kind in recipe.kinds
            ]
            for name in options.maps
        }
        for name, its in searches.items():
            found = [search.result() for search in its]
            for shapes in ("rectangles", "notched"):
                if own := [it for it in found if ("pieces" in it) == (shapes == "notched")]:
                    save(name, shapes, own)
            print(name, flush=True)


if __name__ == "__main__":
    main()
