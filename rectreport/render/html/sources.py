"""The files of `templates/`, and its ES modules joined into one script.

A page must work alone and from disk, where a browser loads no modules, and users have no Node to
bundle them with. `eslint.config.js` keeps the modules to the forms of import and export read here.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path

from markupsafe import Markup
from rcssmin import cssmin
from rjsmin import jsmin

IMPORT = re.compile(r'^import \{(?P<names>[^}]*)\} from "(?P<path>[^"]+)";$', re.MULTILINE)
EXPORT = re.compile(r"^export (?=(?:const|class|(?:async )?function\*?) ([\w$]+))", re.MULTILINE)
CONSTANT = re.compile(r"^ *(for \()?const ", re.MULTILINE)
LAST_MARK = re.compile(r"[,;](?=\n *[)\]}])")
"""What the checks want and a browser does not. No text in the modules may span lines."""


@cache
def template_text(name: str) -> str:
    """A wheel holds the templates inside the package, and a checkout beside it."""
    package = Path(__file__).resolve().parents[2]
    inside = package / "templates"
    folder = inside if inside.is_dir() else package.parent / "templates"
    return (folder / name).read_text("utf-8")


@cache
def style_sheet(name: str) -> str:
    """Without comments and spare spaces."""
    return str(cssmin(template_text(name)))


@cache
def bundle(entry: str, read: Callable[[str], str] = template_text) -> Markup:
    """A module, such as `script/start.js`, and all that it imports, for a script element.

    Each module keeps its own scope. The script is one expression, whose value is the entry's
    exports.
    """
    numbers: dict[str, int] = {}
    sources: list[str] = []
    imported: dict[int, set[str]] = defaultdict(set)

    def add(name: str, importers: tuple[str, ...]) -> int:
        if name in importers:
            raise ValueError(f"modules import each other: {' → '.join((*importers, name))}")
        if name not in numbers:
            sources.append(IMPORT.sub(lambda found: bind(found, (*importers, name)), read(name)))
            numbers[name] = len(sources) - 1
        return numbers[name]

    def bind(found: re.Match[str], importers: tuple[str, ...]) -> str:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(importers[-1]), found["path"]))
        number = add(path, importers)
        imported[number].update(found["names"].replace(",", " ").split())
        return f"let{{{found['names'].replace(' as ', ':')}}}=${number};"

    last = add(entry, ())
    imported[last].update(EXPORT.findall(sources[last]))
    modules = [f"let ${k}={_module(code, imported[k])};" for k, code in enumerate(sources)]
    code = jsmin(f'(()=>{{"use strict";{"".join(modules)}return ${last}}})();')
    return Markup(re.sub(r"<(?=/script|!--)", r"\\x3c", code, flags=re.IGNORECASE))


def _module(code: str, imported: set[str]) -> str:
    """An expression for those of its exports, without any others that it has no use for itself."""
    names = EXPORT.findall(code)
    for name in (name for name in names if name not in imported):
        # Prettier indents all of a statement but its first line and its closing brackets.
        statement = rf"^export (?:const|function) {re.escape(name)}\b.*(?:\n(?:[ }})\]].*)?)*"
        rest = re.sub(statement, "", code, flags=re.MULTILINE)
        code = code if re.search(rf"\b{re.escape(name)}\b", jsmin(rest)) else rest
    code = LAST_MARK.sub("", CONSTANT.sub(r"\1let ", EXPORT.sub("", code)))
    return f"(()=>{{{code}\nreturn{{{','.join(name for name in names if name in imported)}}}}})()"
