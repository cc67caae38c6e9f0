"""YAML as lists, mappings and text exactly as typed, with the line of every key.

Built from the parser's events, so that depth and alias expansion are counted as they happen.
"""

import re
import unicodedata
from bisect import bisect
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.context import Place, Reading, Steps

NULLS = ("", "~", "null", "Null", "NULL")
PLAIN_TAGS = {f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "map", "seq")}
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
LINES_KEPT_TO_DEPTH = 6
ODD = "[\u00a0\u2002-\u200a\u202f\u3000]"
FALSE_SPACE = re.compile(rf"^ *+(?:- *+)?{ODD}(?:{ODD}|[ -])*|(?<=\w): *+{ODD}+", re.MULTILINE)
"""In an indent, or after a dash or a key."""

FILE_KEYS = ("file", "css", "template", "positions", "map", "graph", "tree")
FILE_LINE = re.compile(
    rf"""\b(?:{"|".join(FILE_KEYS)})["']?:[ \t]*("[^"\n]+"|'[^'\n]+'|[^\n,{{}}#]+)"""
)


def parse_yaml(text: str, source: str, errors: list[str]) -> tuple[Any, Place]:
    """The document and its root's place. Repeated keys are added to `errors`."""
    if lookalikes := list(FALSE_SPACE.finditer(text)):
        _check_spaces(text, lookalikes, source)
    return _parse(text, source, errors)


def _check_spaces(text: str, found: list[re.Match[str]], source: str) -> None:
    """Text pasted from a web page has spaces that YAML takes for letters. In prose they are."""

    def keys_of(text: str) -> list[tuple[str, ...]] | None:
        try:
            lines = _parse(text, source, [])[1].lines
        except InputError:
            return None
        return [tuple(" ".join(str(step).split()) for step in steps) for steps in lines]

    def mended(count: int) -> str:
        """With ordinary spaces in all but the first `count` places."""
        start = found[count].start() if count < len(found) else len(text)
        return FALSE_SPACE.sub(
            lambda it: it[0] if it.start() < start else re.sub(ODD, " ", it[0]), text
        )

    meant = keys_of(mended(0))
    if meant is not None and meant != keys_of(text):
        count = bisect(range(len(found)), False, key=lambda k: keys_of(mended(k + 1)) != meant)
        first = found[count]
        space = re.findall(ODD, first[0])[0]
        raise InputError(
            f"{source}, line {text.count(chr(10), 0, first.start()) + 1}: the "
            f"{unicodedata.name(space).lower()} (U+{ord(space):04X}) is not one that YAML "
            "accepts. Retype the spaces on this line, and on any others that were pasted with it."
        )


def _parse(text: str, source: str, errors: list[str]) -> tuple[Any, Place]:
    builder = _Builder(yaml.parse(text, LOADER), source, errors)
    try:
        return builder.document(), Place(source, builder.lines)
    except yaml.MarkedYAMLError as error:
        raise InputError(_syntax_message(error, text, source)) from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError(f"{source}: holds control characters, so it is not YAML text.") from None


def _syntax_message(error: yaml.MarkedYAMLError, text: str, source: str) -> str:
    line = error.problem_mark.line if error.problem_mark else 0
    begun = error.context_mark
    context = f" ({error.context} from line {begun.line + 1})" if begun else ""
    if "\t" in "".join(text.splitlines()[line : line + 1]):
        fix = "Indent with spaces, not tabs."
    else:
        fix = "Check the indentation and brackets, and quote text that holds ': ', '#' or '{'."
    return f"{source}, line {line + 1}: not valid YAML: {error.problem}{context}. {fix}"


class _Builder:
    def __init__(self, events: Iterator[Any], source: str, errors: list[str]) -> None:
        self.lines: dict[Steps, int] = {}
        self._events = events
        self._source = source
        self._errors = errors
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._count = 0
        self._deepest = 0

    def document(self) -> Any:
        found = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                value = self._value(event, ())
                if found is not None and value is not None:
                    raise InputError(f"{self._at(event)}: a second document. Remove the '---'.")
                found = found if value is None else value
        return found

    def _at(self, event: Any) -> str:
        return f"{self._source}, line {event.start_mark.line + 1}"

    def _spend(self, values: int, depth: int, event: Any) -> None:
        self._count += values
        self._deepest = max(self._deepest, depth)
        fix = "Put large data in a table, and name it with `file`."
        at = self._at(event)
        limits.enforce(self._count, limits.YAML_VALUES, "values, with aliases expanded", at, fix)
        limits.enforce(depth, limits.YAML_DEPTH, "levels of nesting", at, fix)

    def _value(self, event: Any, steps: Steps) -> Any:
        if len(steps) <= LINES_KEPT_TO_DEPTH:
            self.lines.setdefault(steps, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(f"{self._at(event)}: *{event.anchor} is not defined above it.")
            value, size, height = self._anchors[event.anchor]
            self._spend(size, len(steps) + height, event)
            return value
        if event.tag and event.tag not in PLAIN_TAGS:
            raise InputError(f"{self._at(event)}: tags such as {quoted(event.tag)} are not read.")
        before, deepest_before, self._deepest = self._count, self._deepest, 0
        self._spend(1, len(steps), event)
        value = self._content(event, steps)
        if event.anchor:
            self._anchors[event.anchor] = value, self._count - before, self._deepest - len(steps)
        self._deepest = max(self._deepest, deepest_before)
        return value

    def _content(self, event: Any, steps: Steps) -> Any:
        if isinstance(event, yaml.ScalarEvent):
            return None if not event.style and event.value in NULLS else event.value
        if isinstance(event, yaml.SequenceStartEvent):
            return [self._value(item, (*steps, k)) for k, item in enumerate(self._children())]
        return self._mapping(steps)

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, steps: Steps) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for event in self._children():
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                raise InputError(f"{self._at(event)}: a key must be plain text. Put it in quotes.")
            key = event.value
            if key in found:
                first = Place(self._source, self.lines, (*steps, key)).line
                self._errors.append(
                    f"{self._at(event)}: {quoted(key)} is repeated from line {first}. Keep one."
                )
            if len(steps) < LINES_KEPT_TO_DEPTH:
                self.lines.setdefault((*steps, key), line)
            found[key] = self._value(next(self._events), (*steps, key))
        return _with_merged(found)


def _with_merged(mapping: dict[str, Any]) -> dict[str, Any]:
    """Apply YAML's `<<` key, which lends the entries of other mappings."""
    lent = mapping.get("<<")
    lenders: list[Any] = lent if isinstance(lent, list) else [lent]
    if all(isinstance(lender, dict) for lender in lenders):
        del mapping["<<"]
        for lender in lenders:
            mapping = {**lender, **mapping}
    return mapping


def files_named(project: Path) -> list[Path]:
    """They need not exist. A file with faults is still searched, line by line."""
    named, previous = [], ""
    with suppress(InputError):
        content = files.read_bytes(project, limits.PROJECT_BYTES)
        text = files.decode(content, project, Reading(project.parent))
        try:
            for token in yaml.scan(text):
                if isinstance(token, yaml.ScalarToken):
                    named += [token.value] * (previous in FILE_KEYS)
                    previous = token.value
        except yaml.YAMLError:
            named += [found[1].strip("'\" ") for found in FILE_LINE.finditer(text)]
    return [project.parent / name for name in dict.fromkeys(named) if "." in name]
