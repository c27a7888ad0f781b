"""Fills a Matrix from an array, a table, a network or points."""

from typing import Any, Mapping

import numpy as np

from ..stream import warn_caller
from .arrays import (add_columns, by_name, columns_of, extend, floats,
                     is_data_array, is_place, labels, with_levels_as_columns)
from .networks import fill_network, fill_sparse, is_network
from .shapes import has_geometry, points_of


def fill_dense(message: Any, value: Any) -> None:
    cells = floats(value)
    if cells.ndim < 2:
        cells = cells.reshape(-1, 1)
    if cells.ndim > 2:
        message.shape.extend(cells.shape)
    message.rows, message.columns = (
        int(np.prod(cells.shape[:-1])), cells.shape[-1])
    extend(message, "values", cells.ravel())


def as_table(value: Any, notes: Any) -> Any:
    """Reshapes an object to suit a Matrix whose annotation is `notes`."""
    if hasattr(value, "toarray") and notes.table != notes.TABLE_SQUARE:
        return value.toarray()  # Only a square matrix may be sparse.
    if notes.table == notes.TABLE_COLUMN and isinstance(value, Mapping) and (
            len(value) > 1 and all(is_place(key) and np.ndim(item) == 1
                                   for key, item in value.items())):
        raise TypeError("a dict of lists could be by rows or by columns; make "
                        "it a list of rows, or a DataFrame")
    # Rows that may have gaps are points, and an index may hold their x and y.
    if notes.table == notes.TABLE_ROWS and notes.gaps:
        return (value if hasattr(value, "crs")
                else with_levels_as_columns(value))
    # groupby() gives an entry for each pair that occurs. The other entries are
    # taken as 0, except in a matrix that may have gaps, where 0 is a value.
    if notes.table == notes.TABLE_SQUARE and not notes.gaps and getattr(
            getattr(value, "index", None), "nlevels", 1) == 2:
        return value.squeeze().unstack(fill_value=0)
    return value


def fill_matrix(message: Any, value: Any) -> None:
    if is_data_array(value):
        value = value.to_pandas() if value.ndim < 3 else value.values
    if hasattr(value, "iloc") and not has_geometry(value):
        message.names.extend(labels(value.index))
        if str(value.index.name).lower() in ("to", "target", "destination"):
            warn_caller([f"a matrix's rows are headed {value.index.name}, but "
                         "an entry is taken to lead from its row to its "
                         "column; transpose it if not"])
    if is_network(value):
        fill_network(message.network, value)
    elif has_geometry(value):
        add_columns(message.table, points_of(message, value))
    elif hasattr(value, "tocoo"):
        fill_sparse(message, value)
    elif (columns := columns_of(value)) is not None:
        add_columns(message.table, columns)
    elif isinstance(value, Mapping):
        if any(isinstance(item, Mapping) for item in value.values()):
            raise TypeError("a dict of dicts could be by rows or by columns; "
                            "make it a DataFrame")
        fill_dense(message, list(value.values()))
        message.names.extend(labels(value))
    elif isinstance(value, list) and value and isinstance(value[0], Mapping):
        add_columns(message.table, by_name(value))
    else:
        fill_dense(message, value)
