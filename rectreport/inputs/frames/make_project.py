"""A project made from Python objects, with no project file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rectreport.common.feedback import Feedback
from rectreport.errors import InputError
from rectreport.inputs.context import Place
from rectreport.inputs.frames.columns import is_frame, is_series
from rectreport.inputs.frames.objects import ObjectProject, Objects, kind_of
from rectreport.model.project import Project

GRAPH_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".graphml", ".gal")


def make_project(geography: Any, datasets: Any, **settings: Any) -> Project:
    """A project from Python objects, with no project file.

    Args:
        geography: A built-in map's name, a path, a NetworkX graph, GeoJSON or anything with
            `__geo_interface__`. None if `map=`, `graph=` or `tree=` says it all.
        datasets: Each id with its values: a dict or Series by region, or a data frame. Or a list
            of datasets as in a project file, where `data` may hold a frame or records. Or just
            one frame or Series, which is read as `plot` reads it.
        **settings: A project file's other keys. `map=` or `graph=` gives `geography` its options.
            Wherever they take a table or values, a frame or Series will do.

    Raises:
        InputError: The objects or settings cannot be used.

    Examples:
        >>> seats = {"seats": {"CA": 52, "TX": 38}}
        >>> rectreport.make_project("us-states", seats, missing="drop").panels[0].values
        (52.0, 38.0)
    """
    root = Place("make_project")
    if geography is not None:
        key, named = _named(geography)
        options = settings.get(key) or {}
        if not isinstance(options, Mapping):
            raise InputError(f"{root / key}: expected a dict of options for the geography.")
        settings[key] = {**options, **named}
    if is_frame(datasets) or is_series(datasets):
        from rectreport.inputs.frames.arguments import frame_project

        project = frame_project(datasets, settings, root.source)
    else:
        project = ObjectProject.of(
            {**settings, "datasets": _listed(datasets)}, Objects(), root
        ).project()
    Feedback().tell(project.notes, project.warnings)
    return project


def _named(geography: Any) -> tuple[str, dict[str, Any]]:
    """The geography as a project file would name it."""
    if not isinstance(geography, str | os.PathLike):
        return kind_of(geography), {"file": geography}
    suffix = Path(geography).suffix.lower()
    return "graph" if suffix in GRAPH_SUFFIXES else "map", {
        "file" if suffix else "builtin": geography
    }


def _listed(datasets: Any) -> Sequence[Any]:
    if isinstance(datasets, Mapping):
        return [{"id": id, "data": data} for id, data in datasets.items()]
    if not isinstance(datasets, list | tuple):
        raise InputError('make_project: datasets: expected a dict such as {"people": values}.')
    return datasets
