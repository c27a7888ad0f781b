"""Fills a Graph from a network, a matrix, a table or a list of edges."""

from typing import Any, Mapping

import numpy as np

from ..stream import warn_caller
from .arrays import (add_columns, by_name, columns_of, counts_from_zero,
                     is_data_array, is_frame, is_place, label, labels)
from .networks import add_attributes, fill_network, is_network
from .tables import fill_matrix


def _fill_rows(message: Any, value: Any) -> None:
    """Fills a Graph from rows. A row may end with a dict of attributes."""
    rows = list(value)
    if rows and all(isinstance(row, Mapping) for row in rows):
        add_columns(message.columns, by_name(rows))
        return
    items = [() if isinstance(row, (str, bytes)) or not np.iterable(row)
             else tuple(row) for row in rows]
    data = [row[-1] if row and isinstance(row[-1], Mapping) else {}
            for row in items]
    if any(data):
        data = [{"weight": row[2]} if len(row) == 3 and row[2] is not own
                else own for row, own in zip(items, data)]
        add_attributes(message, by_name(data))
    # Beside attributes only the ends are kept, and not a multigraph's key.
    items = [row[:2] if any(data) or row and isinstance(row[-1], Mapping)
             else row for row in items]
    width = max(map(len, items), default=2)
    for row, cells in zip(rows, items):
        if len(cells) < 2 or (width > 3 and len(cells) != len(rows)):
            raise ValueError(f"{row!r} is not (u, v) or (u, v, weight)")
    # Tuples of two or three are edges. Other rows could also be an adjacency
    # matrix, so their columns get only numbers, and the sampler decides.
    are_edges = width <= 3 and all(isinstance(row, tuple) for row in rows)
    add_columns(message.columns, zip(
        ("source", "target", "weight") if are_edges else range(width),
        zip(*[(*row, 1)[:width] for row in items])))


def fill_clamps(clamps: Any, responses: Any) -> None:
    """Adds a Clamp for each item of a dict from a node to its response."""
    for node, response in responses.items():
        if response != int(response):
            raise ValueError(f"{response} is not a response")
        key = ("node", int(node)) if is_place(node) else ("name", label(node))
        setattr(clamps.add(value=int(response)), *key)


def _has_only_numbers(frame: Any) -> bool:
    return all(kind.kind in "biuf" for kind in frame.dtypes)


def _is_adjacency(value: Any) -> bool:
    if not is_frame(value):
        return hasattr(value, "tocoo")
    rows = labels(value.index)
    if sorted(rows) == sorted(labels(value.columns)):
        return not counts_from_zero(rows)
    # A frame that looks like a matrix counts as one though its labels differ,
    # so that the sampler says that its rows and columns do not match.
    is_pivot = bool(value.index.name and value.columns.name)
    return (is_pivot or len(rows) == len(value.columns) > 3
            and not all(map(str.isdigit, rows))) and _has_only_numbers(value)


def fill_graph(message: Any, value: Any) -> None:
    if callable(value) and hasattr(value, "data"):
        value = value(data=True)  # This is networkx's G.edges.
    if is_data_array(value):
        value = value.to_pandas()
    if is_network(value):
        fill_network(message, value)
    elif _is_adjacency(value):
        fill_matrix(message.adjacency, value)
    elif isinstance(value, Mapping):
        # Other dicts could hold either columns or lists of neighbours.
        if not all(isinstance(key, tuple) and len(key) == 2 for key in value):
            raise ValueError("a dict must be {(u, v): weight}; otherwise give "
                             "a data frame or a networkx graph")
        _fill_rows(message, [(*pair, w) for pair, w in value.items()])
    elif hasattr(value, "iloc") and (any(value.index.names)
                                     or value.index.nlevels > 1):
        # The index may hold the ends, as after groupby().
        add_columns(message.columns, value.reset_index().items())
    elif (columns := columns_of(value)) is not None:
        if (is_frame(value) and value.index.inferred_type == "string"
                and _has_only_numbers(value)):
            warn_caller(["graph: each row is taken as an edge, and its label "
                         "is not used; an adjacency matrix has the same labels"
                         " on its rows and columns"])
        add_columns(message.columns, columns)
    elif isinstance(value, np.ndarray) and value.dtype != object:
        if value.ndim != 2:
            raise ValueError("an array must have a row for each edge or "
                             f"vertex; got the shape {value.shape}")
        add_columns(message.columns, enumerate(
            np.asarray(value).T if isinstance(value, np.matrix) else value.T))
    else:
        _fill_rows(message, value)
