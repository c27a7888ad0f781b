"""The graphs of networkx."""

from typing import Any

from .arrays import labels


def is_network(value: Any) -> bool:
    return hasattr(value, "adj") and hasattr(value, "is_directed")


class Network:
    """Nodes 0 to n - 1 keep those places. Others are named, in their order."""

    def __init__(self, graph: Any) -> None:
        self.size = len(graph)
        self.directed = graph.is_directed()
        numbered = set(graph) == set(range(self.size))
        self.names = [] if numbered else labels(graph)
        if len(set(self.names)) < len(self.names):
            raise ValueError("two nodes print alike; relabel one")
        place = {node: int(node) if numbered else i
                 for i, node in enumerate(graph)}
        self.edges = [(place[u], place[v], float(weight)) for u, v, weight
                      in graph.edges(data="weight", default=1)]

    def fill_graph(self, message: Any) -> None:
        message.vertices = self.size
        message.numbering = "0"
        message.undirected = not self.directed
        self._fill(message, message.u, message.v, message.weight, self.edges)

    def fill_matrix(self, message: Any) -> None:
        message.rows = message.columns = self.size
        back = [] if self.directed else [
            (v, u, weight) for u, v, weight in self.edges if u != v]
        self._fill(message, message.row, message.column, message.values,
                   self.edges + back)

    def _fill(self, message: Any, tails: Any, heads: Any, weights: Any,
              edges: list[tuple[int, int, float]]) -> None:
        message.names.extend(self.names)
        for target, values in zip((tails, heads, weights), zip(*edges)):
            target.extend(values)
