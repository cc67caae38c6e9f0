"""NUTS regions from Eurostat's GISCO: https://gisco-services.ec.europa.eu/distribution/v2/nuts/"""

from rectreport.common.feedback import Feedback
from rectreport.download.boundaries import Area, Boundaries, features_in, repeated
from rectreport.download.fetching import Fetcher, NotThereError
from rectreport.errors import InputError
from rectreport.inputs.atlas.downloads import LIST, Download
from rectreport.inputs.atlas.regions import country_called
from rectreport.inputs.cells import text_of
from rectreport.inputs.maps.features import Feature

ADDRESS = (
    "https://gisco-services.ec.europa.eu/distribution/v2/nuts/geojson/"
    "NUTS_RG_{scale}_{year}_4326_LEVL_{level}.geojson"
)
SCALE = "10M"
"""At 1:10 million, the districts of cities still have their borders."""
NOTICE = "© EuroGeographics for the administrative boundaries"


def nuts(download: Download, fetcher: Fetcher, feedback: Feedback) -> Boundaries:
    try:
        features = _level(download, download.number, fetcher, "the map")
    except NotThereError as error:
        raise InputError(f"{error} GISCO does not have {download.regions}. {LIST}") from None
    parents = _names_above(download, fetcher, feedback)
    areas: dict[str, Area] = {}
    for feature in features:
        code, name = _code(feature), _name(feature)
        country = country_called(code[:2])
        groups = {"country": country.name if country else code[:2], "country_code": code[:2]}
        if download.number == 0:
            name, groups = groups["country"], {}
        elif download.number == 1:
            groups["parent"] = groups["country"]
        else:
            groups["parent"] = parents.get(code[:-1], code[:-1])
        aliases = [_name(feature), text_of(feature.properties.get("NUTS_NAME"))]
        area = areas.setdefault(code, Area(code, name, [], aliases, groups))
        area.polygons += feature.polygons
    return Boundaries(
        list(areas.values()),
        source="Eurostat GISCO",
        year=str(download.year),
        licence=f"Non-commercial use only. {NOTICE}",
        credit=f"Eurostat GISCO, NUTS {download.year}, {NOTICE}",
        terms="GISCO's boundaries are for non-commercial use only. For any other use, you need a "
        f'licence from EuroGeographics. Whatever you publish must say "{NOTICE}".',
    )


def _level(download: Download, level: int, fetcher: Fetcher, what: str) -> list[Feature]:
    reply = fetcher.get(ADDRESS.format(scale=SCALE, year=download.year, level=level), what)
    found = [it for it in features_in(reply, fetcher, "NUTS_ID") if len(_code(it)) == level + 2]
    if not found:
        raise InputError(f"{fetcher.last}: the file has no region of level {level}. Try later.")
    return found


def _names_above(download: Download, fetcher: Fetcher, feedback: Feedback) -> dict[str, str]:
    """By code. Several countries have a Centre, so a name that repeats has its code too."""
    if download.number < 2:
        return {}
    try:
        above = _level(download, download.number - 1, fetcher, "the level above")
    except InputError as error:
        feedback.warn(f"{error} So each region's `parent` is a code, and not a name.")
        return {}
    names = {_code(it): _name(it) for it in above}
    shared = repeated(list(names.values()))
    return {code: f"{name} ({code})" if name in shared else name for code, name in names.items()}


def _code(feature: Feature) -> str:
    return text_of(feature.properties.get("NUTS_ID"))


def _name(feature: Feature) -> str:
    names = (text_of(feature.properties.get(it)) for it in ("NAME_LATN", "NUTS_NAME"))
    return next(filter(None, names), _code(feature))
