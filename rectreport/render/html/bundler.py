"""The files of `templates/`, and its ES modules joined into one script.

A page must work alone and from disk, where a browser loads no modules, and users have no Node to
bundle them with. `eslint.config.js` keeps the modules to the forms that are read here.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cache
from itertools import chain, count
from pathlib import Path
from string import ascii_uppercase

from markupsafe import Markup
from rcssmin import cssmin

TOKEN = re.compile(
    r"""\s*(?:  //.* | /\*(?s:.*?)\*/ | (
        [\w$]+ | \+\+ | -- | "(?:\\.|[^\\"])*" | '(?:\\.|[^\\'])*' | `(?s:\\.|[^\\`])*` | \S
    ))""",
    re.VERBOSE,
)
"""A comment, or else a token. Other operators come a character at a time."""
REGEX = re.compile(r"(/(?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\/\[])+/\w*)")
BEFORE_A_REGEX = {*"([{},;:?=<>!&|+-*/%", "return", "case", "else", "yield", "typeof", "await"}
"""After any other token, a slash divides."""
NEEDED_GAP = re.compile(r"\0(?:(?<=[\w$]\0)(?=[\w$])|(?<=\+\0)(?=\+)|(?<=-\0)(?=-)|(?<=/\0)(?=/))")
"""Of the NULs between tokens, those without which two would read as one."""
DEPTHS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
BEFORE_A_KEY, AFTER_A_KEY = {*"{},;*", "get", "set", "async", "static"}, {*",};:(="}
GLOBALS = (
    "close", "closed", "event", "find", "focus", "frames", "history", "length", "location", "name",
    "open", "origin", "parent", "print", "screen", "scroll", "self", "status", "stop", "top",
)  # fmt: skip
"""The browser's names that a script might also give to a variable."""

Tokens = list[str]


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
    modules: list[list[Tokens]] = []
    imported: dict[int, set[str]] = defaultdict(set)

    def add(name: str, importers: tuple[str, ...]) -> int:
        if name in importers:
            raise ValueError(f"modules import each other: {' → '.join((*importers, name))}")
        if name not in numbers:
            statements = _statements(_tokens(read(name)))
            modules.append([bound(it, (*importers, name)) for it in statements])
            numbers[name] = len(modules) - 1
        return numbers[name]

    def bound(statement: Tokens, importers: tuple[str, ...]) -> Tokens:
        if statement[0] != "import":
            return statement
        _, *names, _, path, _ = statement
        folder = posixpath.dirname(importers[-1])
        number = add(posixpath.normpath(posixpath.join(folder, path[1:-1])), importers)
        imported[number].update(names)
        return ["let", *(":" if it == "as" else it for it in names), f"=${number};"]

    last = add(entry, ())
    imported[last].update(_exports(modules[last]))
    code = "".join(f"let ${k}={_module(it, imported[k])};" for k, it in enumerate(modules))
    code = f'(()=>{{"use strict";{code}return ${last}}})();'
    return Markup(re.sub(r"<(?=/script|!--)", r"\\x3c", code, flags=re.IGNORECASE))


def _tokens(code: str) -> Tokens:
    """Without what the checks want and a browser does not: comments, `const` and last marks."""
    tokens, at = [";"], 0
    while found := TOKEN.match(code, at):
        if found[1] == "/" and tokens[-1] in BEFORE_A_REGEX:
            found = REGEX.match(code, found.start(1)) or found
        token, at = found[1], found.end()
        if not token:
            continue
        if (token in (")", "]", "}") and tokens[-1] == ",") or (token, tokens[-1]) == ("}", ";"):
            tokens.pop()
        elif tokens[-1] == "const" and tokens[-2] != "." and token not in (":", "("):
            tokens[-1] = "let"
        tokens.append(token)
    return tokens[1:]


def _statements(tokens: Tokens) -> Iterator[Tokens]:
    """The top level, cut so that each import, and each exported const or function, is alone."""
    start = depth = 0
    for at, token in enumerate(tokens):
        depth += DEPTHS.get(token, 0)
        if depth:
            continue
        if token in ("import", "export") and at > start and tokens[at - 1] != ".":
            yield tokens[start:at]
            start = at
        elif token == ";" or (token == "}" and tokens[start : start + 2] == ["export", "function"]):
            yield tokens[start : at + 1]
            start = at + 1
    if tokens[start:]:
        yield tokens[start:]


def _exports(statements: list[Tokens]) -> dict[str, Tokens]:
    keywords = ("export", "let", "class", "async", "function", "*")
    exports = (it for it in statements if it[0] == "export")
    return {next(token for token in it if token not in keywords): it for it in exports}


def _module(statements: list[Tokens], imported: set[str]) -> str:
    """An expression for those of its exports, without any others that it has no use for itself."""
    exports = _exports(statements)
    for name, statement in exports.items():
        if name not in imported and statement[1] in ("let", "function"):
            rest = [it for it in statements if it is not statement]
            if not any(name in it or any(t[0] == "`" and name in t for t in it) for it in rest):
                statements = rest
    tokens = [token for it in statements for token in (it[1:] if it[0] == "export" else it)]
    code = NEEDED_GAP.sub(" ", "\0".join(_shortened(tokens, exports))).replace("\0", "")
    return f"(()=>{{{code}return{{{','.join(name for name in exports if name in imported)}}}}})()"


def _shortened(tokens: Tokens, kept: Collection[str]) -> Tokens:
    """With short names for its variables, but for any that might also be a key or a global."""
    padded, brackets, uses = ["", "", *tokens, ""], ["{"], defaultdict[str, list[int]](list)
    declared, unsafe = dict[str, None](), {*kept, *GLOBALS}
    for at, token in enumerate(tokens):
        earlier, before, _, after = padded[at : at + 4]
        if depth := DEPTHS.get(token):
            brackets = [*brackets, token] if depth > 0 else brackets[:-1]
        elif token[0] == "`":
            unsafe.update(re.findall(r"[\w$]+", token))
        elif token.isidentifier() and (before != "." or earlier == "."):
            uses[token].append(at)
            if before == "let":
                declared[token] = None
            elif brackets[-1] == "{" and before in BEFORE_A_KEY and after in AFTER_A_KEY:
                unsafe.add(token)
    spare = (
        it
        for it in chain(ascii_uppercase, map("_{}".format, count()))
        if it not in {*uses, *unsafe}
    )
    shortened = list(tokens)
    for name in (it for it in declared if len(it) > 2 and it not in unsafe):
        short = next(spare)
        for at in uses[name]:
            shortened[at] = short
    return shortened
