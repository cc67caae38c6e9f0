"""The files of `templates/`, and its ES modules joined into one script.

A page must work alone and from disk, where a browser loads no modules, and users have no Node to
bundle them with. `eslint.config.js` keeps the modules to the forms of import and export read here.
"""

import posixpath
import re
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
    modules: list[str] = []

    def add(name: str, importers: tuple[str, ...]) -> int:
        if name in importers:
            raise ValueError(f"modules import each other: {' → '.join((*importers, name))}")
        if name not in numbers:
            code = IMPORT.sub(lambda found: bind(found, (*importers, name)), read(name))
            exports, code = ",".join(EXPORT.findall(code)), EXPORT.sub("", code)
            code = LAST_MARK.sub("", CONSTANT.sub(r"\1let ", code))
            numbers[name] = len(modules)
            modules.append(f"let ${len(modules)}=(()=>{{{code}\nreturn{{{exports}}}}})();")
        return numbers[name]

    def bind(found: re.Match[str], importers: tuple[str, ...]) -> str:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(importers[-1]), found["path"]))
        return f"let{{{found['names'].replace(' as ', ':')}}}=${add(path, importers)};"

    last = add(entry, ())
    code = jsmin(f'(()=>{{"use strict";{"".join(modules)}return ${last}}})();')
    return Markup(re.sub(r"<(?=/script|!--)", r"\\x3c", code, flags=re.IGNORECASE))
