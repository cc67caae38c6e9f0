"""Jinja2 in its sandbox, with a project's own blocks laid over ours."""

import re
import time
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2 import meta, nodes
from jinja2.bccache import Bucket
from jinja2.sandbox import ImmutableSandboxedEnvironment

from rectreport.common.phrases import suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.project import Project
from rectreport.render.html.bundler import template_text

BASE = "report.html"
OURS = (
    BASE, "parts.html", "tables.html", "story.html", "live.html", "snippet.html",
    "what_if.html", "notice.html", "reload.html", "notebook.html",
)  # fmt: skip
PUBLIC_NAMES = (
    "title", "description", "byline", "source", "notes", "lang", "view", "panels", "words",
)  # fmt: skip
LARGEST_REPEAT = 10_000
MOST_STEPS = 1_000_000
"""Turns of loops, and calls of macros and blocks."""
MOST_SECONDS = 10
MOST_CHARACTERS = 200_000_000
FIX = "Look for a loop or macro that does not end."


class _Sandbox(ImmutableSandboxedEnvironment):
    """Also refuses the arithmetic that would fill the memory."""

    intercepted_binops = frozenset({"*", "**"})

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        if operator == "**":
            return float(left) ** right
        for many, times in ((left, right), (right, left)):
            if hasattr(many, "__len__") and len(many) * times > LARGEST_REPEAT:
                raise OverflowError(f"a repetition is longer than {LARGEST_REPEAT:,}")
        return super().call_binop(context, operator, left, right)


@cache
def _environment() -> jinja2.Environment:
    return _Sandbox(
        loader=jinja2.FunctionLoader(lambda name: template_text(name) if name in OURS else None),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        optimized=False,
        bytecode_cache=template_cache(),
    )


def check_template(project: Project) -> None:
    if project.presentation.template.strip():
        with _as_users_fault(project):
            _own_template(project.presentation.template)


def render_own(name: str, **context: Any) -> str:
    return _environment().get_template(name).render(context)


def render_page(project: Project, context: Mapping[str, Any]) -> str:
    if not project.presentation.template.strip():
        return render_own(BASE, **context)
    with _as_users_fault(project):
        return render_within_limits(_own_template(project.presentation.template), context)


@cache
def _own_template(source: str) -> jinja2.Template:
    environment = _environment()
    if not re.search(r"\{%[-+]?\s*extends\b", source):
        source = f'{{% extends "{BASE}" %}}{source}'
    tree = environment.parse(source)
    known = environment.get_template(BASE).blocks
    for block in tree.find_all(nodes.Block):
        if block.name not in known:
            hint = suggestion(block.name, known)
            raise SettingError(f"line {block.lineno}: there is no block {block.name!r}. {hint}")
    if tree.find(nodes.Block) is None:
        raise SettingError(
            "it replaces no block. Put your HTML inside one, such as "
            "{% block footer %} ... {% endblock %}."
        )
    for name in meta.find_referenced_templates(tree):
        if name != BASE:
            raise SettingError(f"it can extend {BASE!r}, and read no other file ({name!r}).")
    for name in sorted(meta.find_undeclared_variables(tree) - {*PUBLIC_NAMES, "super"}):
        raise SettingError(f"there is no variable {name!r}. {suggestion(name, PUBLIC_NAMES)}")
    return metered(tree, environment)


@contextmanager
def _as_users_fault(project: Project) -> Iterator[None]:
    with setting(project, "template"):
        try:
            yield
        except SettingError:
            raise
        except jinja2.TemplateSyntaxError as error:
            raise SettingError(f"line {error.lineno}: {error.message}") from None
        except RecursionError:
            raise SettingError(
                "a macro, block or loop calls itself past the limit of depth. Give it an end."
            ) from None
        # An expression in a template can raise nearly anything.
        except Exception as error:
            raise SettingError(f"{error or type(error).__name__}. Mend or remove that.") from None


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


class _OptionalCache(jinja2.FileSystemBytecodeCache):
    """A cache that cannot be read or written costs a compilation, and nothing else."""

    def load_bytecode(self, bucket: Bucket) -> None:
        try:
            super().load_bytecode(bucket)
        except Exception:  # unpickling a damaged file can raise anything
            bucket.reset()

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def template_cache() -> jinja2.BytecodeCache | None:
    """In Jinja's own temporary folder, which only this user can write to."""
    with suppress(OSError, RuntimeError):
        # Jinja watches each template's text, but not its own version or how it was set up.
        setup = zlib.crc32(Path(__file__).read_bytes())
        return _OptionalCache(pattern=f"rectreport-{jinja2.__version__}-{setup:x}-%s")
    return None
