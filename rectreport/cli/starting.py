"""`init`, and `build` when it is given a table."""

import os
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from rectreport.common.feedback import Console
from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs.starter.options import InitOptions
from rectreport.pipeline import output

PROJECT = Path("project.yaml")
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")


def init_options(options: Namespace) -> InitOptions:
    where: dict[str, tuple[str, ...]] = {}
    for column, value in options.where:
        where[column] = (*where.get(column, ()), value)
    return InitOptions(
        options.map, where, options.sum, options.decimal, options.sheet, options.locale
    )


def start(
    data: Path | None,
    project: Path,
    asked: InitOptions,
    console: Console,
    with_warnings: bool = True,
) -> list[str]:
    """Write a project for a table. Returns the names of the new files."""
    from rectreport.inputs import starter_project

    names = [str(project)] if data else [str(project), "data.csv"]
    if taken := list(filter(os.path.lexists, names)):
        raise InputError(
            f"{listing(taken)} is here already. Move it, or run init in another folder."
        )
    files = starter_project(data, Path(), asked, console.note, str(project), with_warnings)
    output.apply({Path(name): text.encode() for name, text in files.items()})
    return list(files)


def projects_among(options: Namespace, console: Console) -> list[Path]:
    """The projects to build. A table stands for the project that `init` would write."""
    paths, asked = options.projects, init_options(options)
    if not any(map(_is_table, paths)):
        if asked != InitOptions():
            raise InputError(
                "--map, --sheet, --where, --sum, --decimal and --locale are for a table. For a "
                "project, set its keys."
            )
        return list(paths)
    if len(paths) > 1:
        raise InputError("Give one table on its own, or only projects.")
    return [_project_for(paths[0], asked, console)]


def _is_table(path: Path) -> bool:
    """A project may be written as JSON, or have any suffix, but it always has datasets."""
    if path.suffix.lower() in (".json", ".txt"):
        with suppress(OSError):
            return path.is_file() and b"datasets" not in path.read_bytes()
    return path.suffix.lower() in TABLE_SUFFIXES


def _project_for(data: Path, asked: InitOptions, console: Console) -> Path:
    """The project here that reads this table, or else a new one."""
    from rectreport.inputs import files_named

    names = [PROJECT, Path(f"{data.stem}.yaml")]
    for name in filter(Path.is_file, names):
        if data.resolve() in (path.resolve() for path in files_named(name)):
            if asked != InitOptions():
                raise InputError(
                    f"{name} already reads {data}. Edit it, or move it to start afresh."
                )
            console.note(f"Building {name}, which already reads {data}.")
            return name
    project = next((name for name in names if not os.path.lexists(name)), names[-1])
    start(data, project, asked, console, with_warnings=False)  # the build gives them
    console.note(f"Wrote {project}, for you to edit.")
    return project
