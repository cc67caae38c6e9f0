"""Remakes the gallery's pictures and the README's from the examples' locks.

usage: python scripts/make_gallery_pictures.py
"""

import io
from dataclasses import replace
from pathlib import Path

from PIL import Image

from rectreport.common.feedback import Feedback
from rectreport.model.project import LayoutOptions
from rectreport.pipeline import building
from rectreport.render.exports.film import film_files
from rectreport.render.exports.painting import Painter
from rectreport.render.exports.story_film import story_shots
from rectreport.render.scene.scene import build_scene
from rectreport.render.sizes import PREVIEW, Canvas
from rectreport.render.svg.sheets import panel_svg

MANUAL = Path(__file__).parents[1] / "site_src"
PICTURES = MANUAL / "gallery" / "pictures"
MORE: dict[str, dict[Path, Canvas]] = {
    "house-style": {
        PICTURES / "house-style-square.png": Canvas(1080, 1080),
        PICTURES / "house-style-upright.png": Canvas(1080, 1920),
    },
}
CHOICES = {
    "universal": LayoutOptions(),
    "fitted": LayoutOptions("fitted"),
    "notched": LayoutOptions(shapes="notched"),
}
README_STORY, README_SIZE = MANUAL / "examples/land-and-people/project.yaml", Canvas(640, 620)


def draw(project: Path) -> None:
    name, feedback = project.parent.name, Feedback()
    report, _ = building.solve(building.read(project, feedback), "require", feedback)
    with Painter(build_scene(report)) as painter:
        for path, canvas in ({PICTURES / f"{name}.png": PREVIEW} | MORE.get(name, {})).items():
            svg = panel_svg(painter.scene, painter.scene.opening, canvas)
            image = Image.open(io.BytesIO(painter.png(svg))).convert("RGB")
            image.save(path, optimize=True)
            print(f"{path.relative_to(MANUAL)}: {path.stat().st_size // 1000} kB")


def compare(project: Path) -> None:
    """The same numbers by each of the three choices of layout."""
    for name, layout in CHOICES.items():
        read = building.read(project, Feedback())
        use = "require" if read.layout == layout else "ignore"
        report, _ = building.solve(replace(read, layout=layout), use, Feedback())
        with Painter(build_scene(report)) as painter:
            svg = panel_svg(painter.scene, painter.scene.opening, Canvas(720, 720))
            image = Image.open(io.BytesIO(painter.png(svg))).convert("RGB")
        image.quantize(128).save(PICTURES / f"layouts-{name}.png", optimize=True)


def animate(project: Path, path: Path) -> None:
    """The story as far as its second step, with every other frame, so that the file is small."""
    feedback = Feedback()
    report, _ = building.solve(building.read(project, feedback), "require", feedback)
    with Painter(build_scene(report)) as painter:
        shots = story_shots(painter.scene, README_SIZE)
        first, second, *_ = (place for place, shot in enumerate(shots) if shot.frames > 1)
        moving = [shot._replace(frames=2) for shot in shots[first + 2 : second : 2]]
        kept = [shots[first], *moving, shots[second]]
        files = film_files(painter, kept, ["gif"], path.stem, README_SIZE, feedback)
    path.write_bytes(files[path.name])
    print(f"{path.relative_to(MANUAL)}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    for example in sorted(MANUAL.glob("examples/*/project.yaml")):
        draw(example)
    compare(MANUAL / "examples/europe/project.yaml")
    animate(README_STORY, MANUAL / "story.gif")
