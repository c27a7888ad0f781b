"""Reference systems, by way of pyproj, which is imported only for them."""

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
    """A pyproj.CRS."""
    if isinstance(definition, Mapping) and "properties" in definition:
        definition = definition["properties"]["name"]  # GeoJSON's.
    pyproj = _pyproj()
    try:
        return pyproj.CRS.from_user_input(definition)
    except pyproj.exceptions.CRSError as error:
        raise ValueError(str(error)) from None


def describe_system(message: Any, definition: Any) -> None:
    """Fills a ReferenceSystem."""
    crs = crs_of(definition)
    # A GeoPackage must name one, and so has two that stand for none.
    if not crs.is_engineering and not crs.name.startswith("Undefined"):
        message.definition = crs.to_wkt()
        message.name = crs.name
        message.in_degrees = crs.is_geographic


@functools.lru_cache(maxsize=16)
def _transformer(source: str, target: str) -> Any:
    return _pyproj().Transformer.from_crs(source, target, always_xy=True)


def convert(source: str, target: str, x: bytes, y: bytes) -> bytes:
    """Gives _native.c the new x and then the new y, or nothing if it can't."""
    try:
        return np.array(_transformer(source, target).transform(
            np.frombuffer(x), np.frombuffer(y))).tobytes()
    except _pyproj().exceptions.ProjError:
        return b""
