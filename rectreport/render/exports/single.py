"""One picture file by itself, for a Python caller."""

from rectreport.render.exports.canvas import PDF_PAPER, Paper, parse_width
from rectreport.render.exports.painting import (
    Painter,
    check_painting,
    size_of,
    with_density,
    with_sides,
    zoom_for,
)
from rectreport.render.exports.pdf import Press, check_pdf
from rectreport.render.problems import SettingError, setting
from rectreport.render.scene.scene import Scene
from rectreport.render.svg.sheets import multiples_svg, panel_svg


def single_file(scene: Scene, kind: str, panel: str | None, width: str | int | None) -> bytes:
    """A `width` in pixels scales the picture for the screen. A printed one sets it afresh."""
    with setting(scene.project, "width"):
        size = parse_width(width)
        if kind == "pdf" and isinstance(size, int):
            raise SettingError(f"a PDF has no pixels. Give a unit, as in '{size}mm'.")
    paper = size if isinstance(size, Paper) else None
    pixels = size if isinstance(size, int) else None

    def drawn(scene: Scene, paper: Paper | None) -> str:
        view = next((view for view in scene.views if view.panel.id == panel), None)
        return panel_svg(scene, view, paper) if view else multiples_svg(scene, paper)

    if kind == "svg":
        svg = drawn(scene, paper)
        return (with_sides(svg, pixels / size_of(svg)[0]) if pixels else svg).encode()
    with setting(scene.project, kind):
        if kind == "pdf":
            check_pdf()
            with Press(scene) as press:
                return press.pdf(drawn(press.scene, paper or PDF_PAPER), paper or PDF_PAPER)
        check_painting(scene.project)
    with Painter(scene) as painter:
        svg = drawn(painter.scene, paper)
        png = painter.png(svg, pixels / size_of(svg)[0] if pixels else zoom_for(svg, paper))
        return with_density(png, paper)
