"""One picture file by itself, for a Python caller."""

from rectreport.render.exports.painting import Painter, check_painting
from rectreport.render.problems import SettingError, setting
from rectreport.render.scene.scene import Scene
from rectreport.render.svg.sheets import multiples_svg, panel_svg


def single_file(scene: Scene, kind: str, panel: str | None, width: str | int | None) -> bytes:
    def drawn(scene: Scene) -> str:
        view = next((view for view in scene.views if view.panel.id == panel), None)
        return panel_svg(scene, view, None) if view else multiples_svg(scene)

    with setting(scene.project, kind):
        if kind == "pdf" or width:
            raise SettingError("printed sizes are not available yet.")
        if kind == "svg":
            return drawn(scene).encode()
        check_painting(scene.project)
    with Painter(scene) as painter:
        return painter.png(drawn(painter.scene), 2)
