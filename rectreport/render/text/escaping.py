"""Users' text, made safe for XML and HTML."""

import re
from functools import cache
from typing import Any

from markupsafe import Markup

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
MARKDOWN_SIGNS = re.compile(r"[\n\\`*_\[<&~|]|^\s*([-+#>]|\d+[.)])|^\s{4}")
SAFE_LINK = re.compile(r"(https?:|mailto:|tel:|[^:]*([/?#]|$))", re.IGNORECASE)


def legal(text: str) -> str:
    """Replace the characters that no XML file may hold."""
    return NOT_IN_XML.sub("\ufffd", text)


def one_line(text: str) -> str:
    return re.sub(r"[ \t\r\n]+", " ", legal(text)).strip()


def markdown_html(source: str, *, inline: bool = False) -> Markup:
    """Markdown with no raw HTML, no images and no link that could run a script."""
    source = legal(source).rstrip()
    if not MARKDOWN_SIGNS.search(source):
        return Markup("{}" if inline or not source else "<p>{}</p>").format(source)
    return Markup(_parser().renderInline(source) if inline else _parser().render(source))


def markdown_text(source: str) -> str:
    """The words alone, for a picture or a meta tag."""
    return markdown_html(source).striptags()


@cache
def _parser() -> Any:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable("strikethrough").disable("image")
    parser.validateLink = lambda url: bool(SAFE_LINK.match(url))  # type: ignore[method-assign]
    return parser
