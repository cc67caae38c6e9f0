"""What templates/story.html and its script need to know of each step."""

import json
from typing import Any

from markupsafe import Markup

from rectreport.render.html.bundler import bundle
from rectreport.render.scene.scene import Scene
from rectreport.render.story import FADE, Slide, StepPen
from rectreport.render.svg.page_picture import NARROW_SCREEN, page_picture

SCRIPT, OUTLINES = "script/story/start.js", "script/story/true-map.js"


def story_context(scene: Scene, slides: list[Slide], key: str) -> dict[str, Any]:
    """`key` starts the figure's names in a link."""
    words, digits = scene.style.words, scene.style.language.digits
    steps = [
        {
            "anchor": f"{key}step={number}",
            "place": words("step", step=digits(number), count=digits(len(slides))),
            "text": slide.text,
            "alt": slide.view.alt,
            "close": slide.camera.scale > 1,
            "picture": _still(scene, slide),
        }
        for number, slide in enumerate(slides, 1)
    ]
    index = scene.project.geography.index
    cues = [
        {"chosen": slide.chosen, "scale": slide.camera.scale, "middle": slide.camera.middle}
        | ({"subject": index[slide.step.zoom[0]]} if slide.step.zoom else {})
        for slide in slides
    ]
    data = json.dumps({"fade": FADE, "steps": cues}, separators=(",", ":"))
    scripts = [OUTLINES] * any(slide.view.flow for slide in slides) + [SCRIPT]
    script = Markup().join(map(bundle, scripts))
    return {"steps": steps, "story_data": data, "story_script": script}


def _still(scene: Scene, slide: Slide) -> Markup:
    """For paper, and for a browser that runs no script."""
    view, camera = slide.faded(scene.style.look.paper_scheme.paper), slide.camera
    pen = StepPen(scene, NARROW_SCREEN, view, camera)
    return Markup(page_picture(pen, view, (camera.left, camera.right)))
