"""Fills a Raster from an array, a table, or a grid of xarray or rasterio."""

from typing import Any

import numpy as np

from ..systems import describe_system
from .arrays import (floats, is_data_array, is_frame, label, labels,
                     with_levels_as_columns)
from .shapes import has_geometry
from .tables import fill_dense, fill_matrix


def _fill_dataset(message: Any, dataset: Any, number: int = 0) -> None:
    """Reads a dataset of rasterio, as the command line would read its file.

    `number` counts the bands from 1. With 0 it must have only one to read.
    """
    is_alpha = [use.name == "alpha" for use in dataset.colorinterp]
    if not number and is_alpha.count(False) != 1:
        raise ValueError(f"it has {dataset.count} bands; give one, as "
                         "rasterio.band(dataset, 1)")
    band = number - 1 if number else is_alpha.index(False)
    cells = floats(dataset.read(band + 1, masked=True))
    if any(is_alpha):
        cells[~(dataset.read(is_alpha.index(True) + 1) > 0)] = np.nan
    cells = cells * dataset.scales[band] + dataset.offsets[band]
    place = dataset.transform
    if place.b or place.d or dataset.gcps[0] or dataset.rpcs:
        raise ValueError("its grid is rotated or warped; turn it north up")
    if not place.is_identity:  # The identity stands for no coordinates.
        cells = cells[::-1 if place.e > 0 else 1, ::-1 if place.a < 0 else 1]
        extent = message.extent
        extent.left, extent.right = sorted(dataset.bounds[0::2])
        extent.bottom, extent.top = sorted(dataset.bounds[1::2])
    if dataset.crs:
        describe_system(message.system, dataset.crs)
    fill_dense(message.cells, cells)


def _fill_data_array(message: Any, array: Any) -> None:
    """Reads a DataArray, whose attributes follow the CF conventions."""
    if not hasattr(array, "dtype"):
        raise TypeError("it is a Dataset; give one of its variables")
    while array.ndim > 2 and 1 in array.shape:
        array = array.squeeze(array.dims[array.shape.index(1)])
    cells, notes = floats(array.values), array.attrs
    # xarray removes these attributes when it applies them, so any that remain
    # have yet to be applied.
    for name in ("_FillValue", "missing_value", "nodatavals"):
        cells = np.where(np.isin(cells, notes.get(name, [])), np.nan, cells)
    fill_dense(message.cells, cells * notes.get("scale_factor", 1)
               + notes.get("add_offset", 0))
    if array.ndim != 2:
        return
    message.axes.extend(labels(array.dims))
    for name, target in zip(array.dims, (message.cells.names,
                                         message.cells.column_names)):
        if name in array.coords:
            target.extend(labels(array.coords[name].values))
        elif any(place.ndim == 2 for place in array.coords.values()):
            raise ValueError("its grid is curved or rotated; interpolate it "
                             "to one with coordinates x and y")
    for source in (notes, *(place.attrs for place in array.coords.values())):
        for name in ("crs_wkt", "spatial_ref", "crs"):
            if name in source and not message.HasField("system"):
                describe_system(message.system, source[name])


def fill_raster(message: Any, value: Any) -> None:
    if callable(value):
        raise TypeError("give the function's values on a grid")
    if hasattr(value, "toarray"):
        value = value.toarray()
    value = with_levels_as_columns(value)
    if hasattr(value, "iloc") and not is_frame(value):
        raise ValueError("it has one axis; give a grid, with x and y")
    if hasattr(type(value), "colorinterp"):
        _fill_dataset(message, value)
    elif hasattr(type(value), "bidx"):  # It comes from rasterio.band().
        _fill_dataset(message, value.ds, value.bidx)
    elif is_data_array(value):
        _fill_data_array(message, value)
    elif has_geometry(value):
        raise TypeError("it has features, and no grid; rasterize them, or "
                        "give them as polygon")
    else:
        if is_frame(value):
            message.axes.extend(label(axis.name or "") for axis in value.axes)
        fill_matrix(message.cells, value)


def fill_rasters(rasters: Any, value: Any) -> None:
    """Adds a Raster for each type of point, from a list or a dict by name."""
    if is_frame(value) or is_data_array(value) and hasattr(value, "dtype"):
        raise TypeError("give a list with a grid for each type, or a dict by "
                        "their names")
    for name, item in (value.items() if hasattr(value, "items")
                       else [("", item) for item in value]):
        fill_raster(rasters.add(name=label(name)), item)
