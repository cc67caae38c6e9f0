"""PNG, GIF, MP4 and PDF, all made from the same SVG."""

from collections.abc import Sequence

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.project import Project
from rectreport.render.animation.moves import Move
from rectreport.render.exports.film import check_video, film_files, is_even
from rectreport.render.exports.morph_film import morph_shots
from rectreport.render.exports.painting import (
    Painter,
    check_painting,
    check_printed_png,
    size_of,
    with_density,
    with_sides,
    zoom_for,
)
from rectreport.render.exports.pdf import Press, check_pdf
from rectreport.render.exports.story_film import check_length, story_shots
from rectreport.render.scene.scene import Scene
from rectreport.render.sizes import (
    PDF_PAPER,
    PREVIEW,
    PREVIEW_FILE,
    Canvas,
    Paper,
    Size,
    parse_paper,
    parse_size,
    parse_width,
)
from rectreport.render.svg.sheets import multiples_svg, other_sheets, panel_svg, panel_svgs

KINDS = ("png", "gif", "mp4", "pdf")


def check_exports(project: Project, kinds: Sequence[str], size: Size = None) -> list[str]:
    """Returns remarks on the exports, if they can be made."""
    with setting(project, "--size"):
        canvas = parse_size(size)
        if canvas and not kinds:
            raise SettingError("it applies to exported pictures. Add --export png, gif or mp4.")
        if canvas and set(kinds) == {"pdf"}:
            raise SettingError("a PDF has no pixels. Give a printed width, such as 85mm.")
        if parse_paper(size) and {"gif", "mp4"} & set(kinds):
            raise SettingError("an animation has no printed width. Export it in another build.")
        if "png" in kinds:
            check_printed_png(parse_paper(size))
    for kind in kinds:
        with setting(project, f"--export {kind}"):
            if kind not in KINDS:
                raise SettingError(f"there is no such format. {suggestion(kind, KINDS)}")
            if kind == "pdf":
                check_pdf()
                continue
            if kind != "png" and not _moves(project):
                raise SettingError(
                    "an animation needs two panels or more, or `true_map: true`. "
                    "Add one of those, or use png."
                )
            if kind != "png":
                check_length(project.presentation.story)
            if kind == "mp4":
                check_video()
            check_painting(project)
    if project.presentation.preview:
        with setting(project, "preview"):
            check_painting(project)
    if "mp4" in kinds and not is_even(canvas or ()):
        return ["--size: some phones cannot play a video whose width or height is odd."]
    return []


def _moves(project: Project) -> bool:
    presentation = project.presentation
    return len(project.panels) > 1 or presentation.true_map or bool(presentation.story)


def export_files(
    scene: Scene,
    moves: list[Move],
    kinds: Sequence[str],
    size: Size,
    feedback: Feedback,
) -> dict[str, bytes]:
    canvas, paper, files = parse_size(size), parse_paper(size), dict[str, bytes]()
    if "pdf" in kinds:
        with setting(scene.project, "--export pdf"), Press(scene) as press:
            sheets = _sheets(press.scene, "pdf", paper or PDF_PAPER)
            files = {path: press.pdf(svg, paper or PDF_PAPER) for path, svg in sheets.items()}
    if set(kinds) <= {"pdf"} and not scene.project.presentation.preview:
        return files
    with Painter(scene) as painter:
        stills = _stills(painter.scene, kinds, canvas or paper)
        for path, png in zip(stills, painter.pngs(list(stills.values())), strict=True):
            files[path] = png if path == PREVIEW_FILE else with_density(png, paper)
        filmed = "gif" in kinds or "mp4" in kinds
        if filmed and scene.project.presentation.story:
            shots = story_shots(painter.scene, canvas)
            files |= film_files(painter, shots, kinds, "story", canvas, feedback)
        if filmed and scene.plays:
            shots = morph_shots(painter.scene, moves, canvas)
            files |= film_files(painter, shots, kinds, "morph", canvas, feedback)
    return files


def _sheets(scene: Scene, kind: str, size: Canvas | Paper | None) -> dict[str, str]:
    panels = {view.path(kind): svg for view, svg in panel_svgs(scene, size)}
    return (
        {f"multiples.{kind}": multiples_svg(scene, size)} | other_sheets(scene, kind, size) | panels
    )


def _stills(
    scene: Scene, kinds: Sequence[str], size: Canvas | Paper | None
) -> dict[str, tuple[str, float]]:
    """The SVG and the zoom of each PNG."""
    svgs = _sheets(scene, "png", size) if "png" in kinds else {}
    stills = {
        path: (svg, 1 if isinstance(size, Canvas) else zoom_for(svg, size))
        for path, svg in svgs.items()
    }
    if scene.project.presentation.preview:
        stills[PREVIEW_FILE] = panel_svg(scene, scene.opening, PREVIEW), 1
    return stills


def single_file(scene: Scene, kind: str, panel: str | None, width: str | int | None) -> bytes:
    """A `width` in pixels scales the picture for the screen. A printed one sets it afresh."""
    with setting(scene.project, "width"):
        size = parse_width(width)
        if kind == "pdf" and isinstance(size, int):
            raise SettingError(f"a PDF has no pixels. Give a unit, as in '{size}mm'.")
    paper = size if isinstance(size, Paper) else None
    if kind == "png":
        with setting(scene.project, "width"):
            check_printed_png(paper)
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
