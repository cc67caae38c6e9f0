"""What each command does with its parsed arguments."""

import json
import os
from argparse import Namespace
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from shlex import quote
from typing import Any, NoReturn

from rectreport import inputs
from rectreport.common.feedback import Console, printable
from rectreport.common.phrases import counted, listing
from rectreport.errors import InputError
from rectreport.inputs.starter.options import InitOptions
from rectreport.model.project import Project
from rectreport.pipeline import building, output

DEMO = Path(__file__).parents[1] / "data" / "demo" / "project.yaml"
PROJECT = Path("project.yaml")
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")
LOCK_FLAGS = {"ignore": "--no-lock", "require": "--locked", "replace": "--relayout"}
LAYOUT_FLAGS = ("guarantee", "effort", "seed", "shapes")


def build(options: Namespace, console: Console) -> int:
    options.projects = _projects_among(options, console)
    if options.watch:
        _watch(options, console)
    if len(options.projects) > 1:
        from rectreport.publish.batch import build_many

        folder = options.output or Path("report")
        return build_many(options.projects, folder, _flags(options), console)
    building.build(options.projects[0], options.output, **_settings(options), _feedback=console)
    return 0


def demo(options: Namespace, console: Console) -> None:
    folder = options.output or Path("report")
    building.build(
        DEMO, folder, lock="require", exports=options.export, size=options.size, _feedback=console
    )


def check(options: Namespace, console: Console) -> None:
    project = building.check(options.project, console)
    for guess in project.guesses:
        console.note(guess)
    trace = None if options.region is None else inputs.trace_region(options.project, options.region)
    if options.json:
        print(json.dumps(_contents(project) | ({"region": asdict(trace)} if trace else {})))
    else:
        print(printable(str(trace) if trace else _description(project)))


def init(options: Namespace, console: Console) -> None:
    files = _start(options.data, PROJECT, _init_options(options), console)
    console.note(f"Wrote {listing(files)}. Next: rectreport build project.yaml")


def maps(options: Namespace, console: Console) -> None:
    from rectreport.inputs.atlas.finding import maps_text

    print(printable(maps_text(" ".join(options.word))))


def download(options: Namespace, console: Console) -> None:
    from rectreport.inputs.atlas.downloads import LIST, download_named, downloads_text

    word = " ".join(options.name)
    if options.list:
        print(printable(downloads_text(word)))
        return
    if not word:
        raise InputError(f"Say which map to download, such as bangladesh-2. {LIST}")
    wanted = download_named(word)
    path = options.output or Path(wanted.file)
    from rectreport.download.saving import download_map

    found = download_map(wanted, path, options.mirror, console)
    regions = listing((it.name for it in found.areas), 3)
    console.note(f"Wrote {path}: {counted(len(found.areas), 'region')} ({regions}).")
    print(printable(f"Source: {found.source}. Year: {found.year or 'not stated'}."))
    print(printable(f"Terms: {found.terms} Reports on this map carry the credit."))
    console.note(f"Next: rectreport build YOUR-TABLE --map {quote(str(path))}")


def serve(options: Namespace, console: Console) -> None:
    from rectreport.publish.preview import serve_project

    serve_project(options.project, options.port, console)


def edit(options: Namespace, console: Console) -> None:
    from rectreport.editor.server import edit_project

    edit_project(options.project, options.port, console, browse=not options.no_browser)


def _watch(options: Namespace, console: Console) -> NoReturn:
    from rectreport.publish.watch import Watch

    project, *others = options.projects
    if others:
        raise InputError("--watch follows one project. Run a watch for each.")
    Watch(project, options.output or project.parent / "report", console, **_settings(options)).run()


def _settings(options: Namespace) -> dict[str, Any]:
    """A build's options as `building.build` names them."""
    names = (*LAYOUT_FLAGS, "lock", "strict", "size")
    return {name: getattr(options, name) for name in names} | {"exports": options.export}


def _flags(options: Namespace) -> list[str]:
    """A build's options as they were typed, to hand on to other processes."""
    values = {name: getattr(options, name) for name in (*LAYOUT_FLAGS, "size")}
    values["export"] = ",".join(options.export) or None
    flags = [f"--{name}={value}" for name, value in values.items() if value is not None]
    flags += [f"--{name}" for name in ("strict", "quiet", "verbose") if getattr(options, name)]
    return flags + ([LOCK_FLAGS[options.lock]] if options.lock in LOCK_FLAGS else [])


def _contents(project: Project) -> dict[str, object]:
    ids = [region.id for region in project.geography.regions]
    return {
        "regions": ids,
        "borders": [[border.first, border.second] for border in project.geography.borders],
        "panels": {
            panel.id: dict(zip(ids, panel.figures, strict=True)) for panel in project.panels
        },
    }


def _description(project: Project) -> str:
    geography = project.geography
    bordering = {end for border in geography.borders for end in (border.first, border.second)}
    lines = [
        f"{project.path}: a {geography.kind} of {counted(len(geography.regions), 'region')} "
        f"and {counted(len(geography.borders), 'border')}"
    ]
    if alone := [region.name for region in geography.regions if region.id not in bordering]:
        lines.append(f"  without a neighbour: {listing(alone)}")
    for panel in project.panels:
        known = [value for value in panel.figures if value is not None]
        span = f" from {min(known):,.10g} to {max(known):,.10g}" if known else ""
        lines.append(
            f"  panel {panel.id}: {counted(len(known), 'value')}{span}, "
            f"{known.count(0)} zero, {len(panel.values) - len(known)} missing"
        )
    return "\n".join(lines)


def _init_options(options: Namespace) -> InitOptions:
    where: dict[str, tuple[str, ...]] = {}
    for column, value in options.where:
        where[column] = (*where.get(column, ()), value)
    return InitOptions(
        options.map,
        where,
        options.sum,
        options.decimal,
        options.sheet,
        options.locale,
        options.within,
    )


def _start(
    data: Path | None,
    project: Path,
    asked: InitOptions,
    console: Console,
    with_warnings: bool = True,
    layout: dict[str, str] | None = None,
) -> list[str]:
    """Write a project for a table. Returns the names of the new files."""
    names = [str(project)] if data else [str(project), "data.csv"]
    if taken := list(filter(os.path.lexists, names)):
        raise InputError(
            f"{listing(taken)} is here already. Move it, or run init in another folder."
        )
    files = inputs.starter_project(
        data, Path(), asked, console.note, str(project), with_warnings, layout
    )
    output.apply({Path(name): text.encode() for name, text in files.items()})
    return list(files)


def _projects_among(options: Namespace, console: Console) -> list[Path]:
    """The projects to build. A table stands for the project that `init` would write."""
    paths, asked = options.projects, _init_options(options)
    if not any(map(_is_table, paths)):
        if asked != InitOptions():
            raise InputError(
                "--map, --within, --sheet, --where, --sum, --decimal and --locale are for a table. "
                "For a project, set its keys."
            )
        return list(paths)
    if len(paths) > 1:
        raise InputError("Give one table on its own, or only projects.")
    layout = {key: it for key in ("shapes", "guarantee") if (it := getattr(options, key))}
    if layout == {"shapes": "notched", "guarantee": "fitted"}:
        raise InputError("A notched layout is always universal. Leave out --guarantee or --shapes.")
    return [_project_for(paths[0], asked, layout, console)]


def _is_table(path: Path) -> bool:
    """A project may be written as JSON, or have any suffix, but it always has datasets."""
    if path.suffix.lower() in (".json", ".txt"):
        with suppress(OSError):
            return path.is_file() and b"datasets" not in path.read_bytes()
    return path.suffix.lower() in TABLE_SUFFIXES


def _project_for(data: Path, asked: InitOptions, layout: dict[str, str], console: Console) -> Path:
    """The project here that reads this table, or else a new one."""
    names = [PROJECT, Path(f"{data.stem}.yaml")]
    for name in filter(Path.is_file, names):
        if data.resolve() in (path.resolve() for path in inputs.files_named(name)):
            if asked != InitOptions():
                raise InputError(
                    f"{name} already reads {data}. Edit it, or move it to start afresh."
                )
            console.note(f"Building {name}, which already reads {data}.")
            return name
    project = next((name for name in names if not os.path.lexists(name)), names[-1])
    _start(data, project, asked, console, with_warnings=False, layout=layout)  # the build warns
    console.note(f"Wrote {project}, for you to edit.")
    return project
