"""Jinja2 in its sandbox, with a project's own blocks laid over ours."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

import jinja2
from jinja2 import meta, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from rectreport.common.phrases import suggestion
from rectreport.model.project import Project
from rectreport.render.html.sources import template_text
from rectreport.render.html.template_cache import template_cache
from rectreport.render.html.template_limits import metered, render_within_limits
from rectreport.render.problems import SettingError, setting

BASE = "report.html"
OURS = (
    BASE, "parts.html", "tables.html", "story.html", "live.html", "snippet.html",
    "what_if.html", "notice.html", "reload.html",
)  # fmt: skip
PUBLIC_NAMES = (
    "title", "description", "byline", "source", "notes", "lang", "view", "panels", "words",
)  # fmt: skip
LARGEST_REPEAT = 10_000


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
