"""Reads polygons and points from GeoJSON, geometries or nested lists."""

from typing import Any, Iterable, Iterator, Mapping, NamedTuple

import numpy as np

from ..errors import ParameterError
from ..stream import warn_caller
from ..systems import describe_system
from .arrays import (Columns, add_column, add_columns, by_name, columns_of,
                     counts_from_zero, depth_of, floats, is_frame, labels)

_GEOJSON_KEYS = {"type", "coordinates", "geometry", "features", "geometries"}
# This many levels allow a list of collections of features that hold
# collections of geometries. The limit stops at a list that holds itself.
_DEEPEST = 8


class Feature(NamedTuple):
    """One feature of a map. Its geometries are GeoJSON, never collections."""

    geometries: list[Mapping[str, Any]]
    attributes: Mapping[Any, Any]


def has_geometry(value: Any) -> bool:
    """Whether it is a geometry or GeoJSON, or a list or a column of them."""
    kind = str(getattr(value, "dtype", ""))
    if kind == "geometry" or hasattr(type(value), "__geo_interface__"):
        return True
    if isinstance(value, (list, tuple)) or kind == "object":
        value = next((item for item in value if item is not None), None)
    return hasattr(value, "__geo_interface__") or (
        isinstance(value, Mapping) and value.keys() & _GEOJSON_KEYS != set()
        and not {"x", "y"} <= value.keys())


def _features(value: Any, systems: list[Any],
              depth: int = 0) -> Iterator[Feature]:
    """Yields the features, and adds their reference systems to `systems`."""
    if depth > _DEEPEST:
        raise ValueError("it is nested too deeply")
    crs = (value.get("crs") if isinstance(value, Mapping)
           else getattr(value, "crs", None))
    if crs:
        systems.append(crs)
    members: Iterable[Any]
    if is_frame(value):
        others = value.drop(columns=value.geometry.name)
        if any(others.index.names):
            others = others.reset_index(allow_duplicates=True)
        records = others.to_dict("records") or [{}] * len(value)
        members = [{"geometry": geometry, "properties": record}
                   for geometry, record in zip(value.geometry, records)]
    elif value is None:
        yield Feature([], {})
        return
    elif hasattr(value, "dtype") or not (
            hasattr(value, "__geo_interface__") or isinstance(value, Mapping)):
        if isinstance(value, str) or not np.iterable(value):
            raise ValueError(f"{value!r:.40} is not a geometry")
        members = value
    else:
        value = getattr(value, "__geo_interface__", value)
        if "coordinates" in value:
            yield Feature([value] * (len(value["coordinates"]) > 0), {})
            return
        if "geometry" in value or "geometries" in value:
            inner = value.get("geometry", value.get("geometries"))
            yield Feature([geometry for feature
                           in _features(inner, systems, depth + 1)
                           for geometry in feature.geometries],
                          value.get("properties") or {})
            return
        if "features" not in value:
            raise ValueError("a dict must be a GeoJSON geometry, Feature or "
                             "FeatureCollection")
        members = value["features"]
    for member in members:
        yield from _features(member, systems, depth + 1)


def _read_features(message: Any, value: Any) -> list[Feature]:
    """Returns the features, and gives the message their reference system."""
    systems: list[Any] = []
    features = list(_features(value, systems))
    if any(system != systems[0] for system in systems):
        raise ValueError("its members have different reference systems; "
                         "convert them to one with to_crs()")
    if systems:
        describe_system(message.system, systems[0])
    if empty := sum(not feature.geometries for feature in features):
        warn_caller([f"{empty} empty feature(s) are passed over"])
    return features


def _add_parts(message: Any, nested: Any, **feature: int) -> None:
    """Adds parts to a Polygon, from a list of rings or a list of those."""
    for rings in nested if depth_of(nested) == 4 else [nested]:
        part = message.parts.add(**feature)
        for ring in map(floats, rings):
            # In a feature, a third number is a height, and is dropped. In a
            # bare list it could be a coordinate, so it must not vary.
            if ring.ndim != 2 or ring.shape[1] < 2 or not (
                    feature or np.all(ring[:, 2:] == ring[:1, 2:])):
                raise ValueError("a ring must have the shape (vertices, 2); "
                                 f"got {ring.shape}")
            part.rings.add(x=ring[:, 0].tolist(), y=ring[:, 1].tolist())


def _fill_features(message: Any, value: Any) -> None:
    flat = set()
    for number, feature in enumerate(_read_features(message, value)):
        for geometry in feature.geometries:
            kind = geometry.get("type", "Polygon")
            if kind in ("Polygon", "MultiPolygon"):
                _add_parts(message, geometry["coordinates"], feature=number)
            else:
                flat.add(kind)
    kinds = " or ".join(sorted(flat))
    if flat and not message.parts:
        raise ValueError(f"a {kinds} has no inside; give a Polygon")
    if flat:
        warn_caller([f"polygon: each {kinds} has no area, and is passed over"])


def fill_polygon(message: Any, value: Any) -> None:
    if has_geometry(value):
        _fill_features(message, value)
    elif (columns := columns_of(value)) is not None:
        add_columns(message.table, columns)
    elif isinstance(value, (list, tuple)) and any(map(is_frame, value)):
        raise ValueError("give one table, with a column named ring")
    elif (depth := depth_of(value)) == 2:
        add_columns(message.table, enumerate(floats(value).T))
    elif depth in (3, 4):
        _add_parts(message, value)
    else:
        raise ValueError("give rows of (x, y), a list of such rings, or a "
                         "geometry")


def add_strata(model: Any, given: Any) -> None:
    """Gives the model's polygon its features' attributes, if it has strata.

    `given` holds the keywords. A data frame's index names the features.
    """
    strata, value, counts = map(given.get, ("strata", "polygon", "counts"))
    if (strata and is_frame(value) and hasattr(counts, "iloc")
            and counts.index.equals(value.index)
            and getattr(counts, "name", None) in value.columns
            and counts.index.name != strata):
        raise ParameterError(
            "the labels of counts could be the rows of polygon or the strata; "
            f"index it by {strata}, or give a dict")
    if not (strata or given.get("per_feature")) or not has_geometry(value):
        return
    add_columns(model.polygon.attributes, by_name(
        [feature.attributes for feature in _features(value, [])]))
    if hasattr(value, "iloc") and not counts_from_zero(labels(value.index)):
        add_column(model.polygon.attributes, "", labels(value.index))


def points_of(message: Any, value: Any) -> Columns:
    """Returns the points' coordinates and any marks, as columns.

    It also gives the Matrix `message` their reference system.
    """
    rows: list[Mapping[Any, Any]] = []
    for feature in _read_features(message, value):
        marks = {name: mark for name, mark in feature.attributes.items()
                 if str(name).lower() in ("mark", "marks", "sample")}
        for geometry in feature.geometries:
            if geometry.get("type") not in ("Point", "MultiPoint"):
                raise ValueError(f"a {geometry.get('type')} is not points")
            rows.extend({**dict(zip("xyz", place)), **marks}
                        for place in np.atleast_2d(geometry["coordinates"]))
    return by_name(rows)
