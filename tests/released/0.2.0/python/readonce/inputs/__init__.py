"""Users' objects, turned into the messages of inputs.proto.

These only copy, labels and all. What the labels mean is the sampler's to say.
No other package is imported: an object is known by what it can do.
"""

from typing import Any, Callable

from .graphs import fill_graph
from .shapes import fill_polygon
from .tables import fill_matrix, fill_raster

FILLERS: dict[str, Callable[[Any, Any], None]] = {
    "Graph": fill_graph, "Matrix": fill_matrix, "Polygon": fill_polygon,
    "Raster": fill_raster,
}
