"""A figure's style sheet, put together from the files in `templates/` and the theme."""

from markupsafe import Markup

from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.html.bundler import style_sheet
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.style import Scheme
from rectreport.render.svg.sheets import columns_for
from rectreport.render.text.escaping import legal

STYLES = ("text", "picture", "caption", "controls", "table", "aside", "print")
DARK_HOSTS = (
    "[data-md-color-scheme=slate],[data-bs-theme=dark],[data-theme=dark],"
    "[data-jp-theme-light=false],.vscode-dark"
)
HOST_PAPERS = ("--md-default-bg-color", "--bs-body-bg", "--jp-layout-color0")
ZOOMS_FROM = 60
"""With this many regions, some are too small to read on a phone."""
TALLEST_PICTURE = 640
LARGE_IN_PRINT = 4
"""So many panels each get the whole width of the paper."""
PAGE_ID = "rectreport"


def page_css(scene: Scene, *, embedded: bool, view: str = "") -> Markup:
    """For a page of our own. Its rules lie in a layer, so that a project's CSS always wins."""
    look, root = scene.style.look, ".rr"
    padding = "4px" if embedded else "clamp(20px,3.5vw,44px) clamp(16px,4vw,40px) 48px"
    rules = [
        f":root{{{_settings(scene, PAGE_ID)};--rr-size:1rem;{_colours(look.scheme)}}}",
        f"@media (prefers-color-scheme:dark){{:root{{{_colours(look.night)}}}}}"
        if look.night
        else "",
        f"@media print{{:root{{{_colours(look.paper_scheme)}}}}}",
        "body{margin:0;background:var(--rr-paper)}",
        f"main{{padding:{padding}{'' if embedded else ';max-width:75rem;margin:auto'}}}",
        "@media print{main{padding:0}}@page{margin:15mm}",
        *(_sheet(name, root) for name in _styles(scene, view)),
    ]
    head, own = scene.project.presentation.css_head, scene.project.presentation.css
    return _style_text([head, scene.font_rules, "@layer rectreport{", *rules, "}", own])


def inline_css(scene: Scene, prefix: str, *, view: str = "") -> Markup:
    """For a figure in another site's page. Every rule carries its id, and outweighs that site's."""
    look, root = scene.style.look, f"#{prefix} :where(.rr)"
    rules = [
        scene.project.presentation.css_head,
        scene.font_rules,
        f"#{prefix}{{margin:1.5em 0;{_settings(scene, prefix)};--rr-size:16px}}",
    ]
    rules += [_sheet(name, root) for name in ("isolate", *_styles(scene, view))]
    if look.night:
        rules.append(f"{root}{{{_colours(look.scheme, HOST_PAPERS)}}}")
        rules.append(f":where({DARK_HOSTS}) {root}{{{_colours(look.night, HOST_PAPERS)}}}")
    else:
        rules.append(f"{root}{{padding:1em;{_colours(look.scheme)}}}")
    rules.append(f"@media print{{{root}{{{_colours(look.paper_scheme)}}}}}")
    if own := scene.project.presentation.css:
        rules.append(f"#{prefix}#{prefix}{{{own}\n}}")
    return _style_text(rules)


def print_columns(scene: Scene) -> int:
    return 1 if len(scene.views) <= LARGE_IN_PRINT or columns_for(scene) == 1 else 2


def zooms(scene: Scene, view: str) -> bool:
    return len(scene.names) >= ZOOMS_FROM and view != "story"


def shows_true_map(scene: Scene, view: str) -> bool:
    presentation = scene.project.presentation
    if view == "story":
        return any(step.true_map for step in presentation.story)
    return presentation.true_map and view in ("report", "morph")


def _styles(scene: Scene, view: str) -> list[str]:
    """A figure carries the rules of only those features that it uses."""
    legends = [scene.style.shading.legend] if scene.style.shading else []
    used = {
        "zoom": zooms(scene, view),
        "truemap": shows_true_map(scene, view),
        "story": view == "story",
        "tally": scene.project.presentation.tally,
        "live": scene.project.presentation.live,
        "what-if": view == "what-if",
        "colours": scene.others or any(it.ends or it.is_continuous or it.ramps for it in legends),
        "tooltip": scene.project.presentation.tooltip,
    }
    return [*STYLES, *(name for name in used if used[name])]


def _settings(scene: Scene, prefix: str) -> str:
    look = scene.style.look
    widest = max(TALLEST_PICTURE * CANVAS_WIDTH / scene.height, 343)
    return (
        f"--rr-font:{look.font};--rr-heading-font:{look.heading_font};"
        f"--rr-columns:{columns_for(scene)};--rr-widest:{widest:.0f}px;"
        f"--rr-print-columns:{print_columns(scene)};--rr-hatching:url(#{prefix}-hatching)"
    )


def _colours(scheme: Scheme, host_papers: tuple[str, ...] = ()) -> str:
    colours = {name: value for name, value in vars(scheme).items() if isinstance(value, str)}
    for variable in reversed(host_papers):
        colours["paper"] = f"var({variable},{colours['paper']})"
    variables = "".join(f"--rr-{name}:{value};" for name, value in colours.items())
    return f"{variables}color-scheme:{'dark' if scheme.dark else 'light'}"


def _sheet(name: str, root: str) -> str:
    return style_sheet(f"style/{name}.css").replace("&", root)


def _style_text(rules: list[str]) -> Markup:
    """Nothing in it can close the style element."""
    return Markup(legal("\n".join(filter(None, rules))).replace("</", "<\\/"))
