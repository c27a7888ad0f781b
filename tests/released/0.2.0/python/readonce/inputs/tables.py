"""Matrices and rasters."""

from typing import Any, Mapping

import numpy as np

from .arrays import columns_of, floats, is_text, labels, texts
from .networks import Network, is_network
from .shapes import has_geometry, points_of


def _fill_dense(message: Any, value: Any) -> None:
    cells = floats(value)
    if cells.ndim < 2:
        cells = cells.reshape(-1, 1)
    message.rows, message.columns = (
        int(np.prod(cells.shape[:-1])), cells.shape[-1])
    message.values.extend(cells.ravel().tolist())


def _fill_table(message: Any, columns: list[tuple[str, Any]],
                rows: list[str]) -> None:
    """A column of text is the marks, or else names the rows."""
    numeric = []
    for name, column in columns:
        if not is_text(column):
            numeric.append((name, floats(column)))
        elif name.lower() in ("mark", "marks"):
            message.marks.extend(texts(column))
            numeric.append((name, np.full(len(column), np.nan)))
        elif not rows:
            rows = texts(column)
    if not numeric:
        raise ValueError("no column holds numbers alone")
    names, cells = zip(*numeric)
    _fill_dense(message, np.column_stack(cells))
    _name(message, rows, list(names))


def _name(message: Any, rows: list[str], columns: list[str]) -> None:
    message.names.extend(rows)
    if columns != rows:
        message.column_names.extend(columns)


def fill_matrix(message: Any, value: Any) -> None:
    if hasattr(value, "to_pandas") and hasattr(value, "coords"):  # xarray.
        value = value.to_pandas()
    if has_geometry(value):
        _fill_table(message, points_of(value), [])
    elif is_network(value):
        Network(value).fill_matrix(message)
    elif hasattr(value, "tocoo"):
        sparse = value.tocoo()
        message.rows, message.columns = sparse.shape
        message.row.extend(sparse.row.tolist())
        message.column.extend(sparse.col.tolist())
        message.values.extend(floats(sparse.data).tolist())
    elif (columns := columns_of(value)) is not None:
        rows = labels(value.index) if hasattr(value, "iloc") else []
        # An index of numbers is only what sorting or filtering left behind.
        if all(map(str.isdigit, rows)) and any(
                is_text(column) for _, column in columns):
            rows = []
        _fill_table(message, columns, rows)
    elif hasattr(value, "iloc"):
        _fill_dense(message, value)
        _name(message, labels(value.index), [])
    elif isinstance(value, Mapping):
        if any(isinstance(item, Mapping) for item in value.values()):
            raise TypeError("a dict of dicts could be by rows or by columns; "
                            "make it a DataFrame")
        _fill_dense(message, list(value.values()))
        message.names.extend(labels(value))
    else:
        _fill_dense(message, value)


def fill_raster(message: Any, value: Any) -> None:
    """The top row comes first, and it is stretched over the window."""
    if callable(value):
        raise TypeError("give the function's values on a grid")
    if hasattr(value, "toarray"):
        value = value.toarray()
    if not isinstance(value, Mapping) and np.prod(np.shape(value)[:-2]) > 1:
        raise ValueError("it has several bands; give one")
    fill_matrix(message.cells, value)
