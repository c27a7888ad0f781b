"""Reads coordinate reference systems, and converts points between them.

pyproj does the work. It is optional, so it is imported only when needed.
"""

import functools
import importlib
from typing import Any, Mapping

import numpy as np

from .errors import ParameterError


def _pyproj() -> Any:
    try:
        return importlib.import_module("pyproj")
    except ImportError:
        raise ParameterError("a reference system, or project, needs the "
                             "package pyproj; install it") from None


def crs_of(definition: Any) -> Any:
    """Returns a pyproj.CRS, from whatever pyproj takes or from GeoJSON."""
    if isinstance(definition, Mapping) and "properties" in definition:
        # GeoJSON nests the system's name.
        definition = definition["properties"]["name"]
    pyproj = _pyproj()
    try:
        return pyproj.CRS.from_user_input(definition)
    except pyproj.exceptions.CRSError as error:
        raise ValueError(str(error)) from None


def describe_system(message: Any, definition: Any) -> None:
    """Fills a ReferenceSystem, unless the definition stands for none."""
    crs = crs_of(definition)
    # A GeoPackage must name a system, so it has two "Undefined" ones that
    # stand for none. An engineering system has no place on the earth.
    if not crs.is_engineering and not crs.name.startswith("Undefined"):
        message.definition = crs.to_wkt()
        message.name = crs.name
        message.in_degrees = crs.is_geographic


@functools.lru_cache(maxsize=16)
def _transformer(source: str, target: str) -> Any:
    return _pyproj().Transformer.from_crs(source, target, always_xy=True)


def convert(source: str, target: str, x: bytes, y: bytes) -> bytes:
    """Converts points for _native.c, whose coordinates are packed doubles.

    It returns every new x and then every new y, or no bytes if PROJ fails.
    """
    try:
        return np.array(_transformer(source, target).transform(
            np.frombuffer(x), np.frombuffer(y))).tobytes()
    except _pyproj().exceptions.ProjError:
        return b""
