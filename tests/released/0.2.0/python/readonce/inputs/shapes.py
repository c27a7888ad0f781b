"""Polygons and points, as GeoJSON, as shapely objects or as nested lists."""

from typing import Any, Iterator, Mapping

import numpy as np

from ..stream import warn_caller
from .arrays import columns_of, floats


def _geometries(value: Any) -> Iterator[Mapping[str, Any]]:
    value = getattr(value, "__geo_interface__", value)
    if value is None:
        return
    if not isinstance(value, Mapping):
        members = value
    elif "coordinates" in value:
        yield value
        return
    elif "geometry" in value:
        members = [value["geometry"]]
    elif "features" in value or "geometries" in value:
        members = value.get("features", value.get("geometries"))
    else:
        raise ValueError("a dict must be a GeoJSON geometry, Feature or "
                         "FeatureCollection")
    for member in members:
        yield from _geometries(member)


def has_geometry(value: Any) -> bool:
    """Whether it is a geometry, or a list or a column of them."""
    if hasattr(value, "__geo_interface__"):
        return True
    is_list = isinstance(value, (list, tuple)) or getattr(
        value, "dtype", None) == object
    return is_list and hasattr(next(iter(value), None), "__geo_interface__")


def _is_geodata(value: Any) -> bool:
    first = value[0] if isinstance(value, (list, tuple)) and value else value
    return has_geometry(value) or isinstance(first, Mapping)


def _parts_by_depth(nested: Any) -> Any:
    """A ring of (x, y), a list of rings, or a list of such parts."""
    depth, first = 0, nested
    while hasattr(first, "__len__") and not isinstance(first, str):
        if len(first) == 0:
            return []
        depth, first = depth + 1, first[0]
    if not 2 <= depth <= 4:
        raise ValueError("give rows of (x, y), a list of such rings, or a "
                         "geometry")
    for _ in range(4 - depth):
        nested = [nested]
    return nested


def _parts(value: Any) -> list[Any]:
    if not _is_geodata(value):
        if (columns := columns_of(value)) is not None:
            names = {name.lower(): column for name, column in columns}
            if names.keys() not in ({"x", "y"}, {"0", "1"}):
                raise ValueError("a table must have just the columns x and y")
            value = np.column_stack([floats(names[n]) for n in sorted(names)])
        return list(_parts_by_depth(value))
    parts, flat = [], set()
    for geometry in _geometries(value):
        kind = geometry.get("type", "Polygon")
        if kind in ("Polygon", "MultiPolygon"):
            parts.extend(_parts_by_depth(geometry["coordinates"]))
        else:
            flat.add(kind)
    kinds = " or ".join(sorted(flat))
    if flat and not parts:
        raise ValueError(f"a {kinds} has no inside; give a Polygon")
    if flat:
        warn_caller([f"polygon: each {kinds} has no area, and is passed over"])
    return parts


def fill_polygon(message: Any, value: Any) -> None:
    message.SetInParent()
    for rings in _parts(value):
        part = message.parts.add()
        for ring in rings:
            x, y = floats(ring).T[:2].tolist()
            part.rings.add(x=x, y=y)


def points_of(value: Any) -> list[tuple[str, Any]]:
    """The columns x and y of a geometry's points, and any of their marks."""
    rows = []
    for geometry in _geometries(value):
        if geometry.get("type") not in ("Point", "MultiPoint"):
            raise ValueError(f"a {geometry.get('type')} is not points")
        rows.extend(np.atleast_2d(geometry["coordinates"]).tolist())
    marks = [(name, column) for name, column in columns_of(value) or []
             if name.lower() in ("mark", "marks")]
    axes = floats(rows).T if rows else np.empty((2, 0))
    return [*zip("xyz", axes), *marks]
