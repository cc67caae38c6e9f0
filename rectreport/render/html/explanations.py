"""What a page says about itself: how to read it, and how faithful it is."""

import math
from typing import Any

from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.html.styles import zooms
from rectreport.render.scene.scene import Scene
from rectreport.render.svg.page_picture import NARROW_SCREEN

FINEST_ERROR = 1e-6


def reading_guide(scene: Scene) -> list[str]:
    project, views, arrangement = scene.project, scene.views, scene.cartogram.arrangement
    measures = {panel.measure for panel in project.panels}
    index = project.geography.index
    insets = [scene.names[index[region]] for region in project.insets if region in index]
    applies = {
        "how_area": "area" in measures,
        "how_perimeter": "perimeter" in measures,
        "how_true_map": project.presentation.true_map,
        "how_same": len(views) > 1,
        "how_colour": scene.style.shading is None
        and not all(it.shares or it.panel.signed for it in views),
        "how_parts": any(view.shares for view in views),
        "how_gaps": len(arrangement.layout) > len(scene.names) + len(arrangement.pieces or ()),
        "how_blank": any(not size for panel in project.panels for size in panel.sizes),
        "how_awaited": project.presentation.live is not None,
        "specks": any(view.specks(NARROW_SCREEN / CANVAS_WIDTH).any() for view in views),
        "how_zoom": zooms(scene, "report"),
        "how_insets": bool(insets),
    }
    own = views[0].shapes.phrases
    # What is special to the shapes comes first.
    keys = [
        own.get(key, key) for key in sorted(applies, key=lambda it: it not in own) if applies[key]
    ]
    guide = [scene.style.words(key, names=", ".join(insets)) for key in keys if key]
    if project.lacking:  # a total names only the first few, and these are not in the table
        guide.append(f"{scene.style.words('missing')}: {', '.join(project.lacking_names)}.")
    return guide


def fidelity(scene: Scene) -> dict[str, Any]:
    cartogram, words, language = scene.cartogram, scene.style.words, scene.style.language
    if scene.project.tiles and scene.project.tiles.is_the_map:
        return {"summary": "", "groups": []}
    found, shapes = cartogram.fidelity, cartogram.shapes[0]
    geography = scene.project.geography
    names = dict(zip(geography.index, scene.names, strict=True))
    kept = len(found.guaranteed) + len(found.holding)
    sentences = [
        words(shapes.phrases.get("size_error", "size_error"), error=_error_bound(scene))
    ] * shapes.is_layout
    if geography.borders:
        key = "fidelity_map" if geography.kind == "map" else "fidelity_graph"
        key = shapes.phrases.get(key, key)
        borders = language.digits(kept + len(found.lost))
        sentences.insert(0, words(key, kept=language.digits(kept), borders=borders))
    # A tree says nothing about which other nodes may touch.
    lists = ["guaranteed", "holding", "lost"] + ["false_contacts"] * (geography.kind != "tree")
    groups = [
        {
            "title": words(key),
            "count": language.digits(len(pairs)),
            "pairs": sorted(" – ".join(sorted((names[a], names[b]))) for a, b in pairs),
        }
        for key in lists
        if (pairs := getattr(found, key))
    ]
    return {"summary": " ".join(sentences), "groups": groups}


def _error_bound(scene: Scene) -> str:
    """Rounded up to a power of ten, since its last digits differ between machines."""
    worst = max(FINEST_ERROR, *(each.error for each in scene.cartogram.realisations))
    percent = 10.0 ** (math.ceil(math.log10(worst) - 1e-9) + 2)
    return scene.style.language.percent(scene.style.language.digits(percent, 0, 6))
