"""A map as it comes from any of the services, and reading the shapes in their replies."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.common.phrases import listing
from rectreport.download.fetching import Fetcher
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import Reading
from rectreport.inputs.maps.features import Feature, Rings, read_geojson
from rectreport.inputs.maps.shapefiles import read_shapefile
from rectreport.inputs.settings.keys import MapKeys


@dataclass
class Area:
    id: str
    name: str
    polygons: list[Rings]
    aliases: list[str] = field(default_factory=list)
    """What else a table may call it."""
    properties: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Boundaries:
    areas: Sequence[Area]
    source: str
    year: str
    licence: str
    credit: str
    """As a report shows it."""
    terms: str
    """What the user may do with them."""
    words: Sequence[str] = ()
    """Such as District, which a table may put before or after a name."""


def json_in(reply: bytes, fetcher: Fetcher) -> Any:
    try:
        return json.loads(reply)
    except (ValueError, RecursionError):
        is_cut = reply.lstrip().startswith((b"{", b"[")) and reply.rstrip()[-1:] not in b"}]"
        fault = "is cut off" if is_cut else "is cut off or damaged, or is not JSON"
        raise InputError(f"{fetcher.last}: the file {fault}. Try again later.") from None


def features_in(reply: bytes, fetcher: Fetcher, needed: str) -> list[Feature]:
    """From GeoJSON or a zipped shapefile. They have shapes in degrees, and that property."""
    is_zip = reply.startswith(files.ZIP_SIGNATURE)
    document = None if is_zip else json_in(reply, fetcher)
    try:
        if is_zip:
            layer = read_shapefile(reply, Path("it"), MapKeys(file="it"), Reading(Path()))
        else:
            layer = read_geojson(document, "it")
    except InputError as error:
        cause = str(error).partition(": ")[2].partition(". ")[0].rstrip(".")
        raise InputError(
            f"{fetcher.last}: the file is cut off, damaged or no map ({cause}). Try again later."
        ) from None
    features = layer.features
    limits.enforce(len(features), limits.REGIONS, "regions", fetcher.last, "Choose a higher level.")
    shells = [rings[0] for it in features for rings in it.polygons]
    if not shells:
        fault = "has no regions"
    elif not any(text_of(it.properties.get(needed)) for it in features):
        fault = f"has no property {needed!r}"
    elif shapeless := [text_of(it.properties.get(needed)) for it in features if not it.polygons]:
        fault = f"has no shape for {listing(shapeless)}"
    elif (np.abs(np.concatenate(shells)).max(axis=0) > (361, 90.5)).any():
        fault = "is not in longitude and latitude"
    else:
        return features
    raise InputError(
        f"{fetcher.last}: the file {fault}. Try again later, or save it from a browser and use it "
        "as your own map."
    )


def repeated(texts: Sequence[str]) -> set[str]:
    return {text for text, uses in Counter(texts).items() if uses > 1}
