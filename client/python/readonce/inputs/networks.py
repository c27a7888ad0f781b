"""The graphs of networkx, igraph and libpysal."""

from typing import Any

import numpy as np

from .arrays import Columns, add_columns, by_name, counts_from_zero, labels


def is_network(value: Any) -> bool:
    return any(hasattr(type(value), name) for name in (
        "adjacency", "get_edgelist", "id_order"))


def add_attributes(message: Any, attributes: Columns) -> None:
    """Leaves out such things as an edge's shape, which cannot be weights."""
    add_columns(message.attributes, [
        (name, values) for name, values in attributes
        if name == "weight" or all(
            value is None or np.isscalar(value) or hasattr(value, "real")
            for value in values)])


def fill_sparse(message: Any, value: Any) -> None:
    """Fills a Matrix from one of SciPy's."""
    # CSR merges repeated entries as SciPy does, so that True and True is True.
    sparse = value.tocsr().tocoo()
    message.rows, message.columns = sparse.shape
    message.row.extend(sparse.row.tolist())
    message.column.extend(sparse.col.tolist())
    message.values.extend(sparse.data.astype(float, casting="same_kind")
                          .tolist())


def _name_nodes(message: Any, nodes: Any) -> None:
    names = labels(nodes)
    if len(set(names)) < len(names):
        raise ValueError("two nodes print alike; relabel one")
    if not counts_from_zero(names):
        message.names.extend(names)


def _fill_edges(message: Any, graph: Any, size: int,
                ends: list[tuple[int, int]], attributes: Columns) -> None:
    message.vertices = size
    message.one_way = graph.is_directed()
    message.undirected = not graph.is_directed()
    message.u.extend(u for u, _ in ends)
    message.v.extend(v for _, v in ends)
    add_attributes(message, attributes)


def fill_network(message: Any, graph: Any) -> None:
    """Fills a Graph. Only in igraph is a number a place, and no label."""
    message.numbering = "0"
    if hasattr(graph, "get_edgelist"):
        for name in ("name", "_nx_name"):
            if name in graph.vs.attributes() and not message.names:
                _name_nodes(message, graph.vs[name])
        _fill_edges(message, graph, graph.vcount(), graph.get_edgelist(),
                    [(name, graph.es[name]) for name in graph.es.attributes()])
        return
    message.numbers_are_names = True
    if hasattr(graph, "sparse"):  # libpysal's W, or its later Graph.
        _name_nodes(message, graph.id_order if hasattr(graph, "id_order")
                    else graph.unique_ids)
        fill_sparse(message.adjacency, graph.sparse)
        return
    # Nodes 0 to n - 1 keep those places, and others their order.
    numbered = set(graph) == set(range(len(graph)))
    nodes = range(len(graph)) if numbered else list(graph)
    _name_nodes(message, nodes)
    place = {node: i for i, node in enumerate(nodes)}
    edges = list(graph.edges(data=True))
    _fill_edges(message, graph, len(graph),
                [(place[u], place[v]) for u, v, _ in edges],
                by_name([data for _, _, data in edges]))
