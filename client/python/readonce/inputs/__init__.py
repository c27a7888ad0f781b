"""Users' objects, turned into the messages of inputs.proto.

These only copy, with all labels, shapes and reference systems. What those mean
is the sampler's to say, by the rules that it has for files too. No package but
NumPy is needed: an object is known by what it can do.
"""

from typing import Any, Callable

from .graphs import fill_graph
from .rasters import fill_raster
from .shapes import fill_polygon
from .tables import fill_matrix

FILLERS: dict[str, Callable[[Any, Any], None]] = {
    "Graph": fill_graph, "Matrix": fill_matrix, "Polygon": fill_polygon,
    "Raster": fill_raster,
}
