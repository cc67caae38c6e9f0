"""The Python-Markdown extension, which needs no particular site generator."""

from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor

from rectreport.publish.fences import replace_blocks
from rectreport.publish.figures import Page, figure

PRIORITY = 28
"""After snippets are included and tabs expanded, and before code fences are set aside."""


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
        return replace_blocks(
            lines,
            lambda block: self.md.htmlStash.store(
                figure(block, self._page(), next(numbers)).strip()
            ),
        )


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
