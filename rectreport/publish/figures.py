"""From the text of a block to the HTML of its figure."""

import hashlib
import logging
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from pathlib import Path

import yaml

from rectreport import render
from rectreport.common.feedback import Feedback
from rectreport.errors import InputError, RectreportError
from rectreport.publish.solved import Solved, solve

# MkDocs' --strict counts the warnings of this family of loggers, and no other plugin's.
log = logging.getLogger("mkdocs.plugins.rectreport")

EXAMPLE = "Write `project: path/to/project.yaml`, and on another line `view: morph` if you like."

_solved: dict[tuple[Path, bool], Solved] = {}
"""For the whole process, since site generators make a new extension for each page."""
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class Page:
    name: str
    docs_dir: Path
    locked: bool = False
    strict: bool = False
    """Whether a warning or a bad project raises, rather than being logged."""
    used: Callable[[Path, Solved], str | None] = lambda project, solved: None
    """Told of each project that the page shows. It gives the URL of its downloads, if any."""


class _Notes(Feedback):
    def note(self, message: str) -> None:
        log.info("rectreport: %s", message)

    def show_warning(self, message: str) -> None:
        """Each page that shows the project logs it instead, under the page's name."""


def figure(block: str, page: Page, number: int) -> str:
    try:
        name, view = _options(block)
        path = Path(os.path.normpath(page.docs_dir / name))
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
        return render.figure_html(solved.report, view, prefix=prefix, downloads=downloads)
    except RectreportError as error:
        if page.strict or page.locked:
            raise InputError(f"{page.name}: {error}") from None
        log.warning("%s: %s", page.name, error)
        message = escape(str(error).replace(f"{page.docs_dir}{os.sep}", ""))
        return f'<pre style="white-space:pre-wrap">rectreport: {message}</pre>'


def _options(block: str) -> tuple[str, str]:
    try:
        options = yaml.load(block, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"a rectreport block is not valid YAML. {EXAMPLE}") from error
    if not isinstance(options, dict) or not all(isinstance(v, str) for v in options.values()):
        raise InputError(f"a rectreport block must hold keys with plain values. {EXAMPLE}")
    if unknown := sorted(options.keys() - {"project", "view"}):
        raise InputError(f"a rectreport block has the unknown key {unknown[0]!r}. {EXAMPLE}")
    if not options.get("project"):
        raise InputError(f"a rectreport block names no project. {EXAMPLE}")
    return options["project"], options.get("view") or "report"
