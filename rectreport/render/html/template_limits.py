"""Stopping a project's template that would loop for hours, or fill the memory."""

import time
from collections.abc import Iterable, Mapping, Sized
from contextvars import ContextVar
from typing import Any

import jinja2
from jinja2 import nodes

from rectreport.render.problems import SettingError

MOST_STEPS = 1_000_000
"""Turns of loops, and calls of macros and blocks."""
MOST_SECONDS = 10
MOST_CHARACTERS = 200_000_000
FIX = "Look for a loop or macro that does not end."


class _Allowance:
    def __init__(self) -> None:
        self._steps = 0
        self._deadline = time.thread_time() + MOST_SECONDS

    def spend(self, steps: int, line: int) -> None:
        self._steps += steps
        if self._steps > MOST_STEPS:
            limit = f"{MOST_STEPS:,} turns of loops and calls of macros"
        elif time.thread_time() > self._deadline:
            limit = f"{MOST_SECONDS} seconds"
        else:
            return
        raise SettingError(f"line {line}: it takes more than the limit of {limit}. {FIX}")


_allowance: ContextVar[_Allowance] = ContextVar("allowance")


def metered(tree: nodes.Template, environment: jinja2.Environment) -> jinja2.Template:
    """The template, counting as it runs. Draw it with `render_within_limits`."""
    environment.filters.update(_turns=_turns, _bounded=_bounded)
    for loop in list(tree.find_all(nodes.For)):
        loop.iter = _through("_turns", loop.iter, loop.lineno)
        loop.body.insert(0, _statement((), loop.lineno))  # looks at the clock
    for assignment in list(tree.find_all(nodes.Assign)):
        assignment.node = _through("_bounded", assignment.node, assignment.lineno)
    callables: list[Any] = list(tree.find_all((nodes.Macro, nodes.Block)))
    for each in callables:
        each.body.insert(0, _statement((0,), each.lineno))
    return environment.from_string(tree.set_environment(environment))  # type: ignore[arg-type]


def render_within_limits(template: jinja2.Template, context: Mapping[str, Any]) -> str:
    _allowance.set(_Allowance())
    pieces, length = [], 0
    for piece in template.generate(context):
        pieces.append(piece)
        length += len(piece)
        _check_length(length, "")
    return "".join(pieces)


def _statement(turns: tuple[int, ...], line: int) -> nodes.Stmt:
    return nodes.ExprStmt(_through("_turns", nodes.Const(turns), line), lineno=line)


def _through(name: str, value: nodes.Node, line: int) -> nodes.Expr:
    return nodes.Filter(value, name, [nodes.Const(line)], [], None, None, lineno=line)


def _turns(items: Iterable[Any], line: int) -> list[Any]:
    listed = list(items)
    _allowance.get().spend(len(listed), line)
    return listed


def _bounded(value: Any, line: int) -> Any:
    if isinstance(value, Sized) and not isinstance(value, jinja2.Undefined):
        _check_length(len(value), f"line {line}: ")
    return value


def _check_length(length: int, where: str) -> None:
    if length > MOST_CHARACTERS:
        limit = f"{MOST_CHARACTERS:,} characters"
        raise SettingError(f"{where}it makes more than the limit of {limit}. {FIX}")
