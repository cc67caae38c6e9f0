"""Congressional districts from the US Census Bureau's cartographic boundary files."""

from rectreport.common.feedback import Feedback
from rectreport.download.boundaries import Area, Boundaries, features_in
from rectreport.download.fetching import Fetcher, NotThereError
from rectreport.errors import InputError
from rectreport.inputs.atlas.downloads import LIST, Download, ordinal
from rectreport.inputs.atlas.regions import builtin_roster
from rectreport.inputs.cells import text_of
from rectreport.inputs.region_names import KnownRegion

ADDRESS = "https://www2.census.gov/geo/tiger/GENZ{year}/{folder}cb_{year}_us_cd{congress}_5m.zip"
FIRST_YEAR = 2013
"""Its files have no folder of their own."""
AT_LARGE, DELEGATE = "00", "98"
VOTING_SEATS = 435
UNCOLLECTED = 117
"""The Bureau collected no boundaries for this Congress, and kept those of the one before."""


def congress(download: Download, fetcher: Fetcher, feedback: Feedback) -> Boundaries:
    year = max(1786 + 2 * download.number, FIRST_YEAR)
    number = download.number - (download.number == UNCOLLECTED)
    url = ADDRESS.format(year=year, folder="shp/" * (year > FIRST_YEAR), congress=number)
    try:
        features = features_in(fetcher.get(url, "the map"), fetcher, "GEOID")
    except NotThereError as error:
        raise InputError(
            f"{error} The Census Bureau may not have published {download.regions} yet. {LIST}"
        ) from None
    states, areas = builtin_roster("us-states").entries, dict[str, Area]()
    for feature in features:
        geoid = text_of(feature.properties.get("GEOID"))
        if geoid.endswith("ZZ"):  # water that is in no district
            continue
        if len(geoid) != 4 or not geoid.isdecimal() or geoid[:2] not in states:
            raise InputError(f"{fetcher.last}: {geoid!r} is no district's GEOID. Try again later.")
        area = areas.setdefault(geoid, _district(states[geoid[:2]], geoid[2:]))
        area.polygons += feature.polygons
    if (seats := sum(not it.endswith(DELEGATE) for it in areas)) != VOTING_SEATS:
        feedback.warn(f"{fetcher.last}: has {seats} districts, but the House has {VOTING_SEATS}.")
    if number != download.number:
        feedback.warn(
            f"The Census Bureau labels these as the {ordinal(number)} Congress's districts. North "
            "Carolina redrew its own between the two, so check those."
        )
    return Boundaries(
        list(areas.values()),
        source="US Census Bureau",
        year=str(year),
        licence="Public domain",
        credit=f"US Census Bureau, {ordinal(download.number)} Congress",
        terms="These boundaries are in the public domain. The Census Bureau asks to be credited.",
    )


def _district(state: KnownRegion, number: str) -> Area:
    id, name = f"{state.short}-{number}", f"{state.name} {ordinal(int(number))}"
    geoids = [state.id + number]
    if number in (AT_LARGE, DELEGATE):
        id, name = f"{state.short}-AL", f"{state.name} At Large"
        geoids.append(f"{state.id}01")
    properties = {"short": id, "parent": state.name, "state": state.short}
    optional = {"optional": True} if number == DELEGATE else {}
    return Area(id, name, [], geoids, properties | optional)
