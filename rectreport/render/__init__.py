"""From realised panels to pictures and pages.

The imports are late because `check`, and anything that fails early, needs few of them.
"""

import time
from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import listing
from rectreport.model.cartogram import Cartogram, ColourSlots
from rectreport.model.presentation import Live
from rectreport.model.project import Project
from rectreport.render.datafiles import LIVE_FILE, data_csv, file_stems, layout_json
from rectreport.render.scene.style import resolve_style
from rectreport.render.sizes import Size, parse_paper
from rectreport.render.text.words import translated_languages

__all__ = [
    "LIVE_FILE",
    "Size",
    "check_presentation",
    "dated",
    "figure_html",
    "file_stems",
    "last_edition",
    "notebook_html",
    "opening_fills",
    "page_html",
    "picture_file",
    "report_files",
]

Drawn = TypeVar("Drawn", bound=Cartogram)


def check_presentation(
    project: Project, *, exports: Sequence[str] = (), size: Size = None
) -> list[str]:
    """Raise InputError if the project could not be drawn, whatever its layout.

    Returns what the user should be told though nothing is wrong.
    """
    presentation, remarks = project.presentation, []
    style = resolve_style(project, ColourSlots())
    for colouring, shading in zip(
        presentation.colourings, (it.shading for it in (style, *style.others)), strict=True
    ):
        if shading and (remark := shading.remark(colouring)):
            remarks.append(remark)
    if style.words.in_english:
        remarks.append(
            f"locale: the report's own words are in English, not {presentation.locale}. They come "
            f"in {listing(translated_languages(), 20)}; `words` gives your own."
        )
    if presentation.preview and not presentation.url:
        remarks.append("preview: most sites show it only if `url` says where the report will be.")
    if presentation.what_if:
        from rectreport.render.html.what_if import remarks_on

        remarks += remarks_on(project)
    if presentation.template.strip():
        from rectreport.render.html.templating import check_template

        check_template(project)
    if exports or presentation.preview or size is not None:
        from rectreport.render.exports.pictures import check_exports

        remarks += check_exports(project, exports, size)
    return remarks


def report_files(
    cartogram: Cartogram,
    *,
    exports: Sequence[str] = (),
    size: Size = None,
    feedback: Feedback | None = None,
) -> dict[str, bytes]:
    """The content of every file of a report, by its relative path."""
    from rectreport.render.animation.morph import morph_svg
    from rectreport.render.animation.moves import solve_moves
    from rectreport.render.html.pages import Pages
    from rectreport.render.scene.scene import build_scene
    from rectreport.render.svg.sheets import multiples_svg, other_sheets, panel_svgs

    project, scene = cartogram.project, build_scene(cartogram)
    is_exported = bool(exports) or project.presentation.preview or size is not None
    if is_exported:
        from rectreport.render.exports.pictures import check_exports, export_files

        check_exports(project, exports, size)
    pages, paper = Pages(scene), parse_paper(size)
    texts = pages.files()
    texts["multiples.svg"] = multiples_svg(scene, paper) if paper else pages.multiples()
    texts |= other_sheets(scene, "svg", paper)
    texts |= {view.path("svg"): svg for view, svg in panel_svgs(scene, paper)}
    moves = solve_moves(scene.views) if len(scene.views) > 1 else []
    if scene.plays:
        texts["morph.svg"] = morph_svg(scene, moves)
    files = {path: text.encode() for path, text in texts.items()}
    files |= {"data.csv": data_csv(project), "layout.json": layout_json(cartogram)}
    if is_exported:
        files |= export_files(scene, moves, exports, size, feedback or Feedback())
    return files


def dated(cartogram: Drawn, folder: Path) -> Drawn:
    """A live cartogram, with the time that its figures get in this folder."""
    from rectreport.render.html import live

    return live.dated(cartogram, folder)


def last_edition(cartogram: Cartogram, folder: Path) -> bytes:
    """The `live.json` that ends the night, for a cartogram that is no longer live."""
    from rectreport.render.html import live
    from rectreport.render.html.pages import Pages
    from rectreport.render.scene.scene import build_scene

    final = live.dated(live.with_live(cartogram, Live(None, time.time_ns() // 10**6)), folder)
    return Pages(build_scene(final)).files()[LIVE_FILE].encode()


def picture_file(
    cartogram: Cartogram,
    kind: str,
    panel: str | None,
    width: str | int | None,
    colour: str | None = None,
) -> bytes:
    """One panel, or all of them, as `svg`, `pdf` or `png`."""
    from rectreport.render.exports.pictures import single_file
    from rectreport.render.scene.scene import build_scene

    return single_file(build_scene(cartogram).in_colour(colour), kind, panel, width)


def opening_fills(cartogram: Cartogram) -> list[str]:
    """Each region's one colour in the panel that is shown first."""
    from rectreport.render.scene.scene import build_scene

    return build_scene(cartogram).opening.colours


def page_html(cartogram: Cartogram, panel: str | None, colour: str | None = None) -> str:
    """The report or one panel, as a page that needs no other file."""
    from rectreport.render.html.pages import Pages
    from rectreport.render.scene.scene import build_scene

    return Pages(build_scene(cartogram), colour).alone(panel)


def notebook_html(cartogram: Cartogram, fragment: str, panel: str | None) -> str:
    """A plain picture, which a script replaces with the fragment if the notebook is trusted."""
    from rectreport.render.html.templating import render_own
    from rectreport.render.scene.scene import build_scene
    from rectreport.render.svg.sheets import multiples_svg, panel_svg

    scene = build_scene(cartogram)
    view = next((view for view in scene.views if view.panel.id == panel), None)
    picture = panel_svg(scene, view, None) if view else multiples_svg(scene, None)
    alt = (view or scene.opening).alt_in_file
    packed = b64encode(picture.encode()).decode()
    return render_own("notebook.html", picture=packed, alt=alt, fragment=fragment)


def figure_html(
    cartogram: Cartogram,
    view: str,
    *,
    prefix: str,
    downloads: str | None = None,
    colour: str | None = None,
) -> str:
    """A self-contained fragment for another site's page.

    `view` is `report`, `multiples`, `morph` or a panel's id. `prefix` becomes the figure's id, so
    it must be the only one of its name on the page. `downloads` is the URL of a folder that holds
    the report's files.
    """
    from rectreport.render.html.pages import Pages
    from rectreport.render.scene.scene import build_scene

    return Pages(build_scene(cartogram), colour).fragment(view, prefix, downloads)
