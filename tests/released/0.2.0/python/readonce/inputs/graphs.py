"""Graphs, as networks, matrices, tables or lists of edges."""

from typing import Any, Mapping

import numpy as np

from .arrays import (columns_of, counts_from_zero, floats, is_text, label,
                     labels, texts)
from .networks import Network, is_network
from .tables import fill_matrix


def _fill_columns(message: Any, columns: list[tuple[str, Any]]) -> None:
    for name, column in columns:
        if is_text(column):
            message.columns.add(name=name, texts=texts(column))
        else:
            message.columns.add(name=name, numbers=floats(column).tolist())


def _weighted(edge: Any) -> tuple[Any, Any, float]:
    """The last item may be the edge's attributes, as networkx gives them."""
    items = () if isinstance(edge, (str, bytes, Mapping)) else tuple(edge)
    if len(items) in (3, 4) and isinstance(items[-1], Mapping):
        items = (*items[:2], items[-1].get("weight", 1))
    if len(items) not in (2, 3):
        raise ValueError(f"{edge!r} is not (u, v) or (u, v, weight)")
    return items[0], items[1], float(items[2]) if len(items) == 3 else 1.0


def _fill_edges(message: Any, value: Any) -> None:
    edges = [_weighted(edge) for edge in value]
    ends = [end for edge in edges for end in edge[:2]]
    if any(isinstance(end, (str, bytes, tuple)) for end in ends):
        places: dict[str, int] = {}
        ends = [places.setdefault(label(end), len(places)) for end in ends]
        message.names.extend(places)
    for end in ends:
        if not (0 <= end < 2**32 and end == int(end)):
            raise ValueError(f"{end} is not a vertex; use whole numbers from "
                             "0, or names")
    message.u.extend(map(int, ends[0::2]))
    message.v.extend(map(int, ends[1::2]))
    message.weight.extend(edge[2] for edge in edges)


def _names_rows_as_columns(value: Any) -> bool:
    if not hasattr(value, "iloc") or not hasattr(value, "columns"):
        return False
    rows = labels(value.index)
    return (not counts_from_zero(rows)
            and sorted(rows) == sorted(labels(value.columns)))


def fill_graph(message: Any, value: Any) -> None:
    if callable(value) and hasattr(value, "data"):
        value = value()  # G.edges, which for a multigraph would give the keys.
    if is_network(value):
        Network(value).fill_graph(message)
    elif hasattr(value, "tocoo") or _names_rows_as_columns(value):
        fill_matrix(message.adjacency, value)
    elif isinstance(value, Mapping):
        # Columns and lists of neighbours would look alike.
        if not all(isinstance(key, tuple) and len(key) == 2 for key in value):
            raise ValueError("a dict must be {(u, v): weight}; otherwise give "
                             "a data frame or a networkx graph")
        _fill_edges(message, [(*pair, w) for pair, w in value.items()])
    elif (columns := columns_of(value)) is not None:
        _fill_columns(message, columns)
    elif (isinstance(value, np.ndarray) and value.ndim == 2
          and value.shape[1] > 2 and value.dtype.kind in "biuf"
          and len(value) == value.shape[1]):
        _fill_columns(message, [(str(i), column) for i, column
                                in enumerate(floats(value).T)])
    else:
        _fill_edges(message, value)
