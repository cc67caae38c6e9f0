"""The Python-Markdown extension, which needs no particular site generator."""

import hashlib
import logging
import os
import re
import threading
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from itertools import chain, count, islice
from pathlib import Path
from typing import Any

import yaml
from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor

from rectreport import render
from rectreport.common.feedback import Feedback
from rectreport.errors import InputError, RectreportError
from rectreport.publish.file_changes import Solved, solve

# MkDocs' --strict counts the warnings of this family of loggers, and no other plugin's.
log = logging.getLogger("mkdocs.plugins.rectreport")

EXAMPLE = "Write `project: path/to/project.yaml`, and on another line `view: morph` if you like."

_solved: dict[tuple[Path, bool], Solved] = {}
"""For the whole process, since site generators make a new extension for each page."""
_one_at_a_time = threading.Lock()

PRIORITY = 28
"""After snippets are included and tabs expanded, and before code fences are set aside."""

FENCE = re.compile(r"(?P<lead>[ >]*)(?P<marks>`{3,}|~{3,})(?P<info>[^`]*)$")
OURS = re.compile(r"\s*(rectreport|\{\s*\.rectreport\s*\})\s*$")
CONTAINER = re.compile(r"[ >]*(!!!|\?\?\?|===|[-*+:] |\d+[.)] |\[\^.+\]:)")
"""The first line of something whose indented content is still Markdown."""
CODE_INDENT = 4
CODE_SPAN = re.compile(r"(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)|\\<")
HIDDEN = re.compile(r"<!--|<(script|style|template|textarea|pre)(?=[\s>]|$)", re.IGNORECASE)
"""The start of HTML whose content is not Markdown. A figure there would publish its data unseen."""
PROJECT = re.compile(
    r"""\bproject["']?:\s*(?P<name>"[^"\n]+"|'[^'\n]+'|[^\n]+?(?= +#|\s*(?:$|-->|[,}`])))""", re.M
)
"""More lenient than YAML, since a block that is held back may be unfinished."""


@dataclass(frozen=True)
class Page:
    name: str
    docs_dir: Path
    locked: bool = False
    strict: bool = False
    """Whether a warning or a bad project raises, rather than being logged."""
    used: Callable[[Path, Solved], str | None] = lambda project, solved: None
    """Told of each project that the page shows. It gives the URL of its downloads, if any."""
    held: Callable[[Path], None] = lambda project: None
    """Told of each project whose block is commented out."""


class RectreportExtension(Extension):
    def __init__(self, **options: Any) -> None:
        self.config = {
            "docs_dir": ["", "What `project` is relative to. By default, the site's docs folder."],
            "locked": [False, "Fail rather than search for a layout."],
            "strict": [False, "Fail on a warning or a bad project."],
        }
        super().__init__(**options)

    def extendMarkdown(self, md: Markdown) -> None:
        # The plugin's own extension takes precedence, whichever of the two is loaded first.
        if "rectreport" not in md.preprocessors:
            md.preprocessors.register(Blocks(md, lambda: self._page(md)), "rectreport", PRIORITY)

    def _page(self, md: Markdown) -> Page:
        name, docs_dir, strict = _host(md)
        folder = Path(self.getConfig("docs_dir") or docs_dir).absolute()
        return Page(name, folder, self.getConfig("locked"), self.getConfig("strict") or strict)


class Blocks(Preprocessor):
    def __init__(self, md: Markdown, page: Callable[[], Page]) -> None:
        super().__init__(md)
        self._page = page

    def run(self, lines: list[str]) -> list[str]:
        numbers = count(1)
        return _replace_blocks(
            lines,
            lambda block: self.md.htmlStash.store(
                _figure(block, self._page(), next(numbers)).strip()
            ),
            self._hold,
        )

    def _hold(self, text: str, is_closed: bool) -> None:
        page = self._page()
        for project in projects_in(text, page.docs_dir):
            page.held(project)
            if not is_closed:
                said = "%s: the figure of %s is held back by a `<!--` that no `-->` closes."
                log.warning(said, page.name, project.name)


def commented_out(text: str, docs_dir: Path) -> list[Path]:
    """The projects that a page holds back, found without building those that it shows."""
    hidden: list[str] = []
    _replace_blocks(text.splitlines(), lambda _: "", lambda part, _: hidden.append(part))
    return projects_in("\n".join(hidden), docs_dir)


def projects_in(text: str, docs_dir: Path) -> list[Path]:
    names = (named["name"].strip("'\"") for named in PROJECT.finditer(text))
    return [_project_path(docs_dir, name) for name in names]


def _host(md: Markdown) -> tuple[str, Path, bool]:
    """The page's name, the docs folder and whether to raise, as far as the generator tells."""
    if "rendering_context" in md.preprocessors:  # Zensical, which does not count logged warnings
        context: Any = md.preprocessors["rendering_context"]
        folder = Path(context.config.get("root_dir", ""), context.config["docs_dir"])
        return context.page.path, folder, bool(context.config.get("strict"))
    if "relpath" in md.treeprocessors:  # MkDocs
        links: Any = md.treeprocessors["relpath"]
        return links.file.src_uri, Path(links.config["docs_dir"]), False
    return "the page", Path(), False


class _Notes(Feedback):
    def note(self, message: str) -> None:
        log.info("rectreport: %s", message)

    def show_warning(self, message: str) -> None:
        """Each page that shows the project logs it instead, under the page's name."""


def _figure(block: str, page: Page, number: int) -> str:
    try:
        name, view, colour = _options(block)
        path = _project_path(page.docs_dir, name)
        with _one_at_a_time:
            solved = _solved.get((path, page.locked))
            if solved is None or solved.is_stale:
                solved = _solved[path, page.locked] = solve(path, _Notes(), locked=page.locked)
        downloads = page.used(path, solved)
        if solved.report is None or (page.strict and solved.warnings):
            raise InputError(solved.error or "\n".join(solved.warnings))
        for warning in solved.warnings:
            log.warning("%s: %s", page.name, warning)
        # A blog's index joins several pages into one, so the page is part of the id.
        prefix = f"rr-{hashlib.sha256(page.name.encode()).hexdigest()[:4]}-{number}"
        return render.figure_html(
            solved.report, view, prefix=prefix, downloads=downloads, colour=colour
        )
    except RectreportError as error:
        if page.strict or page.locked:
            raise InputError(f"{page.name}: {error}") from None
        log.warning("%s: %s", page.name, error)
        message = escape(str(error).replace(f"{page.docs_dir}{os.sep}", ""))
        return f'<pre style="white-space:pre-wrap">rectreport: {message}</pre>'


def _project_path(docs_dir: Path, name: str) -> Path:
    return Path(os.path.normpath(docs_dir / name))


def _options(block: str) -> tuple[str, str, str | None]:
    try:
        options = yaml.load(block, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"a rectreport block is not valid YAML. {EXAMPLE}") from error
    if not isinstance(options, dict) or not all(isinstance(v, str) for v in options.values()):
        raise InputError(f"a rectreport block must hold keys with plain values. {EXAMPLE}")
    if unknown := sorted(options.keys() - {"project", "view", "colour", "color"}):
        raise InputError(f"a rectreport block has the unknown key {unknown[0]!r}. {EXAMPLE}")
    if not options.get("project"):
        raise InputError(f"a rectreport block names no project. {EXAMPLE}")
    colour = options.get("colour") or options.get("color") or None
    return options["project"], options.get("view") or "report", colour


def _replace_blocks(
    lines: list[str], figure: Callable[[str], str], held: Callable[[str, bool], None]
) -> list[str]:
    """Put one line from `figure(text of the block)` in the place of each ```rectreport block.

    Those that are shown as code or commented out stay. `held` is told the latter's text, and
    whether its comment is closed.
    """
    result: list[str] = []
    at, is_relevant = 0, any("rectreport" in line for line in lines)
    while at < len(lines):
        opening = FENCE.match(lines[at])
        end = _closing_line(lines, at, opening) if opening else None
        if opening is None or end is None:
            closed = _end_of_hidden(lines, at)
            end = len(lines) - 1 if closed is None else closed
            if is_relevant and (end > at or lines[at].lstrip(" >").startswith("<!--")):
                held("\n".join(lines[at : end + 1]), closed is not None)
            result += lines[at : end + 1]
        elif OURS.match(opening["info"]) and not _is_indented_code(lines, at):
            lead = opening["lead"]
            body = "\n".join(line[len(lead) :] for line in lines[at + 1 : end])
            result += [lead.rstrip(), lead + figure(body)]
            if "".join(lines[end + 1 : end + 2]).strip(" >"):
                result.append(lead.rstrip())
        else:
            result += lines[at : end + 1]
        at = end + 1
    return result


def _closing_line(lines: list[str], start: int, opening: re.Match[str]) -> int | None:
    for at in range(start + 1, len(lines)):
        fence = FENCE.match(lines[at])
        if (
            fence
            and not fence["info"].strip()
            and fence["marks"].startswith(opening["marks"])
            and len(fence["lead"]) < len(opening["lead"]) + CODE_INDENT
        ):
            return at
    return None


def _end_of_hidden(lines: list[str], at: int) -> int | None:
    """The line that closes any comment or the like that this line opens, or else this line.

    None if a comment begins the line and is never closed.
    """
    rest = lines[at]
    if "<" not in rest or _is_indented_code(lines, at):
        return at
    while opening := HIDDEN.search(rest := CODE_SPAN.sub("", rest)):
        closing = re.compile(rf"</{opening[1]}\s*>" if opening[1] else "-->", re.IGNORECASE)
        rest = rest[opening.end() :]
        for last, line in enumerate(chain([rest], islice(lines, at + 1, None)), at):
            if found := closing.search(line):
                at, rest = last, line[found.end() :]
                break
        else:
            if not opening[1] and lines[at].lstrip(" >").startswith("<!--"):
                return None
    return at


def _is_indented_code(lines: list[str], at: int) -> bool:
    depth = _indent(lines[at])
    if depth < CODE_INDENT:
        return False
    parent = next(
        (line for line in lines[at::-1] if line.strip(" >") and _indent(line) < depth), ""
    )
    return not CONTAINER.match(parent) or depth >= _indent(parent) + 2 * CODE_INDENT


def _indent(line: str) -> int:
    unquoted = re.sub(r"^( *> ?)+", "", line)
    return len(unquoted) - len(unquoted.lstrip(" "))
