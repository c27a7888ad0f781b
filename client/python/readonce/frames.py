"""Turns samples into data frames.

pandas and geopandas are optional, so they are imported only when needed.
"""

import importlib
from typing import Any

import numpy as np
from numpy.typing import NDArray


def _named(codes: NDArray[Any], layout: Any) -> Any:
    """Returns marks or states by name, or by number if names do not serve."""
    pandas = importlib.import_module("pandas")
    names = list(layout.value_names)
    if not names or len(set(names)) < len(names):
        return pandas.array(codes, dtype="Int64")
    return pandas.Categorical.from_codes(
        np.nan_to_num(codes, nan=-1).astype(int), names)


def as_frame(whole: NDArray[Any], layout: Any) -> Any:
    """Returns a DataFrame of `whole`, which is numpy.asarray() of a stream."""
    pandas = importlib.import_module("pandas")
    if layout.dimensions > 0:
        columns = {"sample": whole[:, 0].astype(int),
                   **dict(zip("xyz"[:layout.dimensions], whole[:, 1:].T))}
        if layout.marked:
            columns["mark"] = _named(whole[:, -1], layout)
        return pandas.DataFrame(columns)
    rows = whole.reshape(len(whole), -1)
    names = list(layout.names) or None
    if whole.ndim > 2:  # A column is then labelled by its place in the grid.
        names = pandas.MultiIndex.from_product(map(range, whole.shape[1:]))
    frame = pandas.DataFrame(rows, columns=names).rename_axis("sample")
    if layout.value_names:
        frame = frame.apply(lambda column: pandas.Series(
            _named(column.to_numpy(), layout), column.index))
    return frame


def as_map(frame: Any, crs: Any) -> Any:
    """Returns a GeoDataFrame. An empty sample has a row with no geometry."""
    geopandas = importlib.import_module("geopandas")
    axes = [axis for axis in "xyz" if axis in frame]
    points = geopandas.points_from_xy(*(frame[axis] for axis in axes))
    points[frame["x"].isna().to_numpy()] = None
    return geopandas.GeoDataFrame(frame.drop(columns=axes), geometry=points,
                                  crs=crs)
