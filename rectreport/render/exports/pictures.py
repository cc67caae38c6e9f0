"""PNG, GIF and MP4, drawn from the same SVG by resvg."""

from collections.abc import Sequence

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import suggestion
from rectreport.model.project import Project
from rectreport.render.animation.keyframes import Move
from rectreport.render.animation.shots import morph_shots
from rectreport.render.exports.canvas import PREVIEW, PREVIEW_FILE, Canvas, Size, parse_size
from rectreport.render.exports.film import film_files
from rectreport.render.exports.painting import Painter, check_painting, size_of
from rectreport.render.exports.video import check_video, is_even
from rectreport.render.html.links import panel_path
from rectreport.render.problems import SettingError, setting
from rectreport.render.scene.scene import Scene
from rectreport.render.story.video import story_shots
from rectreport.render.svg.sheets import multiples_svg, panel_svg, panel_svgs

KINDS = ("png", "gif", "mp4")
LARGEST_PNG_SIDE = 16000


def check_exports(project: Project, kinds: Sequence[str], size: Size = None) -> list[str]:
    """Returns remarks on the exports, if they can be made."""
    with setting(project, "--size"):
        canvas = parse_size(size)
        if canvas and not kinds:
            raise SettingError("it applies to exported pictures. Add --export png, gif or mp4.")
    for kind in kinds:
        with setting(project, f"--export {kind}"):
            if kind not in KINDS:
                raise SettingError(f"there is no such format. {suggestion(kind, KINDS)}")
            if kind != "png" and not _moves(project):
                raise SettingError(
                    "an animation needs two panels or more, or `true_map: true`. "
                    "Add one of those, or use png."
                )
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
    canvas = parse_size(size)
    with Painter(scene) as painter:
        stills = _stills(painter.scene, kinds, canvas)
        files = dict(zip(stills, painter.pngs(list(stills.values())), strict=True))
        filmed = "gif" in kinds or "mp4" in kinds
        if filmed and scene.project.presentation.story:
            shots = story_shots(painter.scene, canvas)
            files |= film_files(painter, shots, kinds, "story", canvas, feedback)
        if filmed and scene.plays:
            shots = morph_shots(painter.scene, moves, canvas)
            files |= film_files(painter, shots, kinds, "morph", canvas, feedback)
    return files


def _stills(
    scene: Scene, kinds: Sequence[str], canvas: Canvas | None
) -> dict[str, tuple[str, float]]:
    """The SVG and the zoom of each PNG."""
    svgs = {}
    if "png" in kinds:
        svgs["multiples.png"] = multiples_svg(scene, canvas)
        svgs |= {panel_path(view, "png"): svg for view, svg in panel_svgs(scene, canvas)}
    stills = {
        path: (svg, 1 if canvas else min(2, LARGEST_PNG_SIDE / size_of(svg)[1]))
        for path, svg in svgs.items()
    }
    if scene.project.presentation.preview:
        stills[PREVIEW_FILE] = panel_svg(scene, scene.opening, PREVIEW), 1
    return stills
