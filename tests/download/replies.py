"""Small maps in the forms in which the services send them."""

import io
import json
import zipfile

import shapefile

CATALOGUE = "/api/current/gbOpen/{}/ADM{}/"
FILE = "/wmgeolab/geoBoundaries/raw/9469f09/releaseData/gbOpen/{0}/ADM{1}/{0}_simplified.geojson"
GISCO = "/distribution/v2/nuts/geojson/NUTS_RG_10M_{}_4326_LEVL_{}.geojson"
DIVISIONS = ["Barisal", "Chittagong", "Dhaka", "Khulna", "Rajshahi", "Rangpur", "Sylhet"]


def box(x, y, width=1, height=1):
    corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]
    return {"type": "Polygon", "coordinates": [corners]}


def in_rows(names, across, x=0, y=0):
    return [(name, box(x + k % across, y + k // across)) for k, name in enumerate(names)]


def collection(items):
    features = [{"type": "Feature", "properties": its, "geometry": shape} for its, shape in items]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def offer_country(server, country, level, regions, codes=None, **record):
    path = FILE.format(country, level)
    server.files[path] = collection(
        ({"shapeName": name, "shapeISO": (codes or {}).get(name, ""), "shapeID": f"7B{k}"}, shape)
        for k, (name, shape) in enumerate(regions)
    )
    usual = {
        "boundaryYearRepresented": "2020",
        "boundarySource": "Survey Office",
        "boundaryLicense": "Creative Commons Attribution 3.0 (CC BY 3.0 IGO)",
        "licenseDetail": "nan",
        "admUnitCount": str(len(regions)),
        "simplifiedGeometryGeoJSON": "https://files.invalid" + path,
    }
    server.files[CATALOGUE.format(country, level)] = json.dumps(usual | record).encode()
    return path


def offer_nuts(server, year, level, regions):
    server.files[GISCO.format(year, level)] = nuts(regions)


def nuts(regions):
    return collection(
        ({"NUTS_ID": code, "LEVL_CODE": len(code) - 2, "NAME_LATN": f"Land {code.lower()}"}, shape)
        for code, shape in regions
    )


def zipped(layers):
    """A zip with a shapefile for each name. Each region is its properties and its shape."""
    whole = io.BytesIO()
    with zipfile.ZipFile(whole, "w") as archive:
        for name, regions in layers.items():
            parts = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
            with shapefile.Writer(**parts) as writer:
                for field in regions[0][0]:
                    writer.field(field, "C", 40)
                for properties, shape in regions:
                    writer.shape(shape)
                    writer.record(**properties)
            for end, part in parts.items():
                archive.writestr(f"{name}.{end}", part.getvalue())
    return whole.getvalue()
