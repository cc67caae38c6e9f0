"""Layout options given on the command line or in a call, over those in the project file."""

from dataclasses import replace
from typing import Any, get_args

from rectreport.errors import InputError
from rectreport.model.project import Effort, Guarantee, Project


def with_layout_options(
    project: Project, *, guarantee: Guarantee | None, effort: Effort | None, seed: int | None
) -> Project:
    for name, value, kind in (("guarantee", guarantee, Guarantee), ("effort", effort, Effort)):
        if value is not None and value not in get_args(kind):
            raise InputError(f"{name} is {value!r}; it must be one of {', '.join(get_args(kind))}.")
    if seed is not None and (not isinstance(seed, int) or seed < 0):
        raise InputError(f"seed is {seed!r}; it must be a whole number, 0 or more.")
    flags: dict[str, Any] = {"guarantee": guarantee, "effort": effort, "seed": seed}
    given = {key: value for key, value in flags.items() if value is not None}
    overridden = {key: getattr(project.layout, key) for key in given}
    return replace(project, layout=replace(project.layout, **given), overridden=overridden)
