"""Brings a request's maps onto one plane, and its samples back from there.

The maps are the window, the intensities and the given points, each of which
may name a reference system. The library does the work, in readonce_place().
"""

from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from .errors import ParameterError
from .native import IS_BUILT, load_library

# These keywords may bring a reference system. The window's comes first, and
# the last two are lists.
MAPS = ("polygon", "intensity", "given", "intensities", "covariates")


def _systems_in(request: Any) -> list[str]:
    """Returns the reference systems that the maps name, the window's first."""
    kind = request.model.WhichOneof("kind")
    model = kind and getattr(request.model, kind)
    domain = getattr(model, "domain", model)
    if not hasattr(domain, "polygon"):
        return []
    maps = [getattr(domain, name) for name in MAPS[:-2]
            if domain.HasField(name)] + list(getattr(model, "intensities", []))
    maps += domain.covariates
    return [each.system.definition for each in maps if each.system.definition]


class Placement:
    """Holds the `request` to send, with its maps on one plane.

    `system` is the reference system in which points are returned, or None.
    """

    def __init__(self, request: Any, project: bool, has_maps: bool) -> None:
        self.request = request
        systems = _systems_in(request) if has_maps else []
        self.system: Optional[str] = next(iter(systems), None)
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self._handle = None
        if project and not IS_BUILT:
            raise ParameterError("project needs the package with the sampler "
                                 "inside, and this is the client alone")
        # With no library here, the daemon refuses systems that differ.
        if IS_BUILT and (project or self.system
                         or has_maps and request.recording.system.definition):
            self._handle, placed, systems, self.warnings, self.notes = (
                load_library().place(request.SerializeToString(), project))
            self.request = type(request).FromString(placed)
            self.system = next(iter(systems), None)

    def restore(self, points: NDArray[Any]) -> NDArray[Any]:
        """Converts rows of x, y and so on to the `system`, in place."""
        if self._handle is not None and points.shape[1] > 1:
            both = bytearray(points[:, :2].T.tobytes())
            load_library().restore(self._handle, both)
            points[:, :2] = np.frombuffer(both).reshape(2, -1).T
        return points
