"""From realised panels to pictures and pages.

The imports are late because `check`, and anything that fails early, needs few of them.
"""

from collections.abc import Sequence

from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Project
from rectreport.render.exports.canvas import Size
from rectreport.render.exports.datafiles import data_csv, file_stems, layout_json
from rectreport.render.scene.style import resolve_style

__all__ = ["Size", "check_presentation", "figure_html", "file_stems", "report_files"]


def check_presentation(
    project: Project, *, exports: Sequence[str] = (), size: Size = None
) -> list[str]:
    """Raise InputError if the project could not be drawn, whatever its layout.

    Returns what the user should be told though nothing is wrong.
    """
    resolve_style(project)
    if project.presentation.template.strip():
        from rectreport.render.html.templating import check_template

        check_template(project)
    if exports:
        from rectreport.render.exports.pictures import check_exports

        check_exports(project, exports)
    return []


def report_files(
    cartogram: Cartogram, *, exports: Sequence[str] = (), size: Size = None
) -> dict[str, bytes]:
    """The content of every file of a report, by its relative path."""
    from rectreport.render.animation.keyframes import solve_moves
    from rectreport.render.animation.morph import morph_svg
    from rectreport.render.html.links import panel_path
    from rectreport.render.html.pages import Pages
    from rectreport.render.scene.scene import build_scene
    from rectreport.render.svg.sheets import panel_svg

    scene = build_scene(cartogram)
    pages = Pages(scene)
    texts = pages.files() | {"multiples.svg": pages.multiples()}
    texts |= {panel_path(view, "svg"): panel_svg(scene, view) for view in scene.views}
    moves = solve_moves(scene) if len(scene.views) > 1 else []
    if moves:
        texts["morph.svg"] = morph_svg(scene, moves)
    files = {path: text.encode() for path, text in texts.items()}
    files |= {"data.csv": data_csv(cartogram.project), "layout.json": layout_json(cartogram)}
    if exports:
        from rectreport.render.exports.pictures import check_exports, export_files

        check_exports(cartogram.project, exports)
        files |= export_files(scene, moves, exports)
    return files


def figure_html(
    cartogram: Cartogram, view: str, *, prefix: str, downloads: str | None = None
) -> str:
    """A self-contained fragment for another site's page.

    `view` is `report`, `multiples`, `morph` or a panel's id. `prefix` becomes the figure's id, so
    it must be the only one of its name on the page. `downloads` is the URL of a folder that holds
    the report's files.
    """
    from rectreport.render.html.pages import Pages
    from rectreport.render.scene.scene import build_scene

    return Pages(build_scene(cartogram)).fragment(view, prefix, downloads)
