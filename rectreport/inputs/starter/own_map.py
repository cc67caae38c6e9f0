"""The ways to read a map file that the user gives to `init`."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.settings.keys import MapKeys


def relative(path: Path, folder: Path) -> str:
    """The path as a project in the folder would write it."""
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def own_maps(path: Path, folder: Path) -> list[tuple[dict[str, Any], Roster]]:
    """The project's `map` key and the regions: for TopoJSON, those of each object with areas."""
    found, errors = [], []
    for layer in _objects(path) or [None]:
        try:
            keys = MapKeys(file=str(path), object=layer)
            roster = map_territory(keys, Place("--map"), Reading(Path())).roster
            options = {"file": relative(path, folder)} | ({"object": layer} if layer else {})
            found.append((options, roster))
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _objects(path: Path) -> list[str | None]:
    with suppress(InputError, ValueError, LookupError, TypeError, RecursionError):
        content = files.read_bytes(path)
        if b'"Topology"' in content and len(objects := json.loads(content)["objects"]) > 1:
            return list(objects)
    return []
