"""Copies users' objects into the fields of a request.

These modules only copy, with all labels, shapes and reference systems. What
those mean is for the sampler to say, by the rules that it has for files too.
They need no package but NumPy, since they know an object by what it can do.
"""

from typing import Any, Callable

from .factors import fill_factors, fill_text
from .graphs import fill_clamps, fill_graph
from .rasters import fill_raster, fill_rasters
from .shapes import fill_polygon
from .tables import fill_matrix

# Each function fills a field of that type, as inputs.proto would declare it.
FILLERS: dict[str, Callable[[Any, Any], None]] = {
    "Graph": fill_graph, "Matrix": fill_matrix, "Polygon": fill_polygon,
    "Raster": fill_raster, "repeated Raster": fill_rasters,
    "repeated Clamp": fill_clamps, "repeated Factor": fill_factors,
    "TextFile": fill_text,
}
