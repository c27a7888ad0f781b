"""Arrays and lists, turned into the messages of inputs.proto."""

from typing import Any, Callable

import numpy as np


def _matrix(message: Any, value: Any) -> None:
    """An array, a pandas table or series, or a SciPy sparse matrix."""
    if hasattr(value, "tocoo"):
        sparse = value.tocoo()
        message.rows, message.columns = sparse.shape
        message.row.extend(sparse.row.tolist())
        message.column.extend(sparse.col.tolist())
        message.values.extend(sparse.data.astype(float).tolist())
        return
    dense = np.asarray(value, dtype=float)
    message.rows, message.columns = (
        dense.shape if dense.ndim > 1 else (dense.size, 1))
    message.values.extend(dense.ravel().tolist())
    if hasattr(value, "iloc"):
        message.names.extend(str(name) for name in value.index)
    if hasattr(value, "columns") and [*value.columns] != [*value.index]:
        message.column_names.extend(str(name) for name in value.columns)


def _raster(message: Any, value: Any) -> None:
    """An array with the top row first, stretched over the window."""
    _matrix(message.cells, value)


def fill_rasters(messages: Any, value: Any) -> None:
    """A list of such arrays."""
    for cells in value:
        _raster(messages.add(), cells)


def _graph(message: Any, value: Any) -> None:
    """Rows of (u, v) or (u, v, weight), with numbers from 0 or names."""
    edges = [tuple(edge) for edge in value]
    ends = [end for edge in edges for end in edge[:2]]
    if any(isinstance(end, str) for end in ends):
        numbers = {name: i for i, name in enumerate(dict.fromkeys(ends))}
        message.names.extend(str(name) for name in numbers)
    else:
        numbers = {end: int(end) for end in ends if end == int(end)}
    for edge in edges:
        if len(edge) not in (2, 3) or not {*edge[:2]} <= numbers.keys():
            raise ValueError(f"{edge} is not (u, v) or (u, v, weight)")
        message.u.append(numbers[edge[0]])
        message.v.append(numbers[edge[1]])
        message.weight.append(float(edge[2]) if len(edge) == 3 else 1.0)


def _polygon(message: Any, value: Any) -> None:
    """A ring of (x, y), a list of rings, a list of such parts, or GeoJSON."""
    value = getattr(value, "__geo_interface__", value)
    nested = value["coordinates"] if isinstance(value, dict) else value
    depth, first = 0, nested
    while hasattr(first, "__len__") and not isinstance(first, str):
        depth, first = depth + 1, first[0]
    for _ in range(4 - depth):
        nested = [nested]
    for rings in nested:
        part = message.parts.add()
        for ring in rings:
            x, y = np.asarray(ring, dtype=float).T[:2].tolist()
            part.rings.add(x=x, y=y)


def _clamps(messages: Any, value: Any) -> None:
    """A dict from a node's number or name to its value."""
    for node, response in value.items():
        if isinstance(node, str) and not node.strip().isdecimal():
            messages.add(name=node, value=int(response))
        else:
            messages.add(node=int(node), value=int(response))


FILLERS: dict[str, Callable[[Any, Any], None]] = {
    "Clamp": _clamps, "Graph": _graph, "Matrix": _matrix,
    "Polygon": _polygon, "Raster": _raster,
}
