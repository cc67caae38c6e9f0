"""The MkDocs plugin: the extension, with downloads, watching and MkDocs' own errors."""

import os
import re
from pathlib import Path
from typing import Any

from markdown import Extension, Markdown
from mkdocs.config import base, config_options
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, CombinedEvent, event_priority
from mkdocs.structure import pages
from mkdocs.structure.files import File, Files
from mkdocs.utils import get_relative_url

from rectreport.errors import RectreportError
from rectreport.publish.extension import PRIORITY, Blocks, Page
from rectreport.publish.file_changes import Solved
from rectreport.publish.holding_back import hold_back, on_unread_pages

DOWNLOADS = "assets/rectreport"
FIGURE = re.compile(r'<div id="rr-[^"]*" data-search-exclude>.*?</script>\s*</div>', re.DOTALL)


class Options(base.Config):
    locked = config_options.Type(bool, default=False)


class RectreportPlugin(BasePlugin[Options]):
    def __init__(self) -> None:
        self._server: LiveReloadServer | None = None
        self._watched: set[Path] = set()

    def on_startup(self, *, command: str, dirty: bool) -> None:
        """Defining this keeps the plugin, and what it watches, across the rebuilds of `serve`."""

    def on_config(self, config: MkDocsConfig) -> None:
        self._docs_dir = Path(config.docs_dir)
        self._downloads: dict[str, Solved] = {}
        self._held: set[Path] = set()
        config.markdown_extensions.append(_Extension(self))  # type: ignore[arg-type]

    def on_page_markdown(self, markdown: str, /, *, page: pages.Page, **_: Any) -> None:
        self._current = page

    def page(self) -> Page:
        name, locked = self._current.file.src_uri, self.config.locked
        return Page(name, self._docs_dir, locked, used=self._use, held=self._held.add)

    def _use(self, project: Path, solved: Solved) -> str:
        self._watch({path.absolute() for path in solved.watched})
        parts = Path(os.path.relpath(project, self._docs_dir)).with_suffix("").parts
        folder = "/".join([DOWNLOADS, *("up" if part == ".." else part for part in parts)])
        self._downloads[folder] = solved
        return get_relative_url(File(f"{folder}/x", None, "", False).url, self._current.url)[:-2]

    def on_env(self, env: Any, /, *, config: MkDocsConfig, files: Files) -> None:
        self._held.update(on_unread_pages(files, self._docs_dir))
        if self._held:
            shown = {path for solved in self._downloads.values() for path in solved.watched}
            hold_back(self._held, shown, files, config)
        for folder, solved in self._downloads.items():
            for name, content in solved.files.items():
                files.append(File.generated(config, f"{folder}/{name}", content=content))

    @event_priority(50)
    def _hide_from_search(self, context: Any, /, *, page: pages.Page, **_: Any) -> None:
        """MkDocs' search would index the figures' scripts and styles as words."""
        self._content = page.content
        page.content = FIGURE.sub("", page.content or "")

    @event_priority(-50)
    def _show_again(self, context: Any, /, *, page: pages.Page, **_: Any) -> None:
        page.content = self._content

    on_page_context = CombinedEvent(_hide_from_search, _show_again)

    def on_serve(self, server: LiveReloadServer, /, **_: Any) -> None:
        self._server = server
        found, self._watched = self._watched, set()
        self._watch(found)

    def _watch(self, paths: set[Path]) -> None:
        for path in paths - self._watched:
            # MkDocs watches the docs folder itself, and cannot watch what does not exist.
            if not Path(os.path.normpath(path)).is_relative_to(self._docs_dir) and path.exists():
                self._watched.add(path)
                if self._server:
                    self._server.watch(str(path), recursive=False)


class _Extension(Extension):
    def __init__(self, plugin: RectreportPlugin) -> None:
        super().__init__()
        self._plugin = plugin

    def extendMarkdown(self, md: Markdown) -> None:
        md.preprocessors.register(_Blocks(md, self._plugin.page), "rectreport", PRIORITY)


class _Blocks(Blocks):
    def run(self, lines: list[str]) -> list[str]:
        try:
            return super().run(lines)
        except RectreportError as error:
            raise PluginError(str(error)) from None
