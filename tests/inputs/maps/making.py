"""Small maps in each format."""

import io

import shapefile
import shapely


def square(x, y=40):
    return shapely.box(x, y, x + 1, y + 1)


def collection(*properties, ids=(), shapes=()):
    """GeoJSON of squares in a row, unless `shapes` says otherwise."""
    shapes = shapes or [square(k) for k in range(len(properties))]
    features = [
        {"type": "Feature", "properties": its, "geometry": shape and shape.__geo_interface__}
        for its, shape in zip(properties, shapes, strict=True)
    ]
    for feature, id in zip(features, ids, strict=False):
        feature["id"] = id
    return {"type": "FeatureCollection", "features": features}


def shapefile_parts(names, *, size=40, language=0, shapes=()):
    """The files of `m.shp`, whose NAME field holds these very bytes, and whose v counts from 1."""
    parts = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding="latin-1") as writer:
        writer.field("NAME", "C", size)
        writer.field("v", "N")
        for k, name in enumerate(names):
            writer.record(name[:size].decode("latin-1"), k + 1)
            writer.shape((shapes[k] if shapes else square(k)).__geo_interface__)
    files = {f"m_{end}": part.getvalue() for end, part in parts.items()}
    return files | {"m_dbf": files["m_dbf"][:29] + bytes([language]) + files["m_dbf"][30:]}
