"""Fills a Graph from a network: a graph of networkx, igraph or libpysal."""

from typing import Any, Mapping

import numpy as np

from ..errors import ParameterError
from .arrays import (Columns, add_columns, by_name, counts_from_zero, label,
                     labels)

# Either names the attribute that holds a network's weights. The first is the
# sampler's word, and the second is that of networkx, where None means none.
WEIGHT_KEYWORDS = ("edge_weight", "weight")


def is_network(value: Any) -> bool:
    return any(hasattr(type(value), name) for name in (
        "adjacency", "get_edgelist", "id_order"))


def add_attributes(message: Any, attributes: Columns) -> None:
    """Adds the edges' attributes, except such objects as their geometries."""
    add_columns(message.attributes, [
        (name, values) for name, values in attributes
        if name == "weight" or all(
            value is None or np.isscalar(value) or hasattr(value, "real")
            for value in values)])


def fill_sparse(message: Any, value: Any) -> None:
    """Fills a Matrix from a sparse matrix of SciPy."""
    # tocsr() adds repeated entries in their own type, so True + True is True.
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
    """Fills a Graph from a network.

    A number in `root` or `clamp` then means the position of a vertex in
    igraph, and its label in networkx and libpysal.
    """
    message.numbering = "0"
    if hasattr(graph, "get_edgelist"):
        for name in ("name", "_nx_name"):
            if name in graph.vs.attributes() and not message.names:
                _name_nodes(message, graph.vs[name])
        _fill_edges(message, graph, graph.vcount(), graph.get_edgelist(),
                    [(name, graph.es[name]) for name in graph.es.attributes()])
        return
    message.numbers_are_names = True
    if hasattr(graph, "sparse"):  # It is a W or a Graph of libpysal.
        _name_nodes(message, graph.id_order if hasattr(graph, "id_order")
                    else graph.unique_ids)
        fill_sparse(message.adjacency, graph.sparse)
        return
    # Nodes 0 to n - 1 are sorted. Any others stay in the graph's own order.
    numbered = set(graph) == set(range(len(graph)))
    nodes = range(len(graph)) if numbered else list(graph)
    _name_nodes(message, nodes)
    place = {node: i for i, node in enumerate(nodes)}
    edges = list(graph.edges(data=True))
    _fill_edges(message, graph, len(graph),
                [(place[u], place[v]) for u, v, _ in edges],
                by_name([data for _, _, data in edges]))


def choose_weights(model: Any, given: Mapping[str, Any]) -> None:
    """Applies any of the WEIGHT_KEYWORDS to the input that is a network."""
    named = [one for one in map(given.get, WEIGHT_KEYWORDS) if one is not None]
    if not named and "weight" not in given:
        return
    if named and not np.isscalar(named[0]):
        raise ParameterError("weight must be an attribute's name, or None")
    for name, value in given.items():
        if name == "graph" and value is not None or is_network(value):
            target = getattr(model, name)
            getattr(target, "network", target).edge_weight = (
                label(named[0]) if named else "none")
            return
    raise ParameterError("weight and edge_weight go only with a network")
