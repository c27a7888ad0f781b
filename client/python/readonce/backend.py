"""Defines Backend, which has the methods that Client and Sampler share.

It builds each request. A subclass takes it to a daemon or to the library.
"""

import abc
from typing import Any, Optional, TypeVar

from . import request
from .errors import ParameterError
from .messages import as_dict, message_class
from .placement import MAPS, Placement
from .signatures import Models
from .stream import SampleStream, warn_caller

_Self = TypeVar("_Self")


def _placed(model: str, n: Optional[int],
            parameters: dict[str, Any]) -> Placement:
    """Builds the request, and brings its maps onto one plane."""
    project = parameters.pop("project", None)
    if project not in (None, False, True):
        raise ParameterError(f"project must be True or False; got {project!r}")
    has_maps = any(parameters.get(name) is not None for name in MAPS)
    placement = Placement(request.build(model, n, parameters), bool(project),
                          has_maps)
    warn_caller(placement.warnings)
    return placement


class Backend(Models):
    def sample(self, model: str, n: Optional[int] = 1,
               **parameters: Any) -> SampleStream:
        """Streams `n` samples, or with `n=None` streams until closed.

        `model` is a kind of model or one of a server's named ones. The
        keywords are the command line's flags, with underscores: the model's
        own, and seed, lanes, composite, block_length, budget, source and
        min_class. `project=True` samples a window of longitudes and latitudes
        in metres. `weight` is a network's attribute, or None, as in networkx.

        A whole number for `seed` gives the same samples on every call. A
        numpy.random.Generator gives each call a seed of its own.
        """
        placement = _placed(model, n, parameters)
        return self._subscribe(placement.request)._placed_by(placement)

    def estimate(self, model: str, n: int = 256,
                 **parameters: Any) -> dict[str, Any]:
        """Forecasts the bits and seconds per sample. It spends no entropy."""
        question = _placed(model, n, parameters).request
        return as_dict(self._ask("Estimate", question))

    def models(self) -> dict[str, str]:
        """Returns a summary of each model, by its name."""
        answer = self._ask("ListModels", message_class("ListModelsRequest")())
        return {entry.name: entry.summary for entry in answer.models}

    def status(self) -> dict[str, Any]:
        """Returns the state of the sources, and the sampler's totals."""
        question = message_class("GetStatusRequest")()
        return as_dict(self._ask("GetStatus", question))

    @abc.abstractmethod
    def close(self) -> None:
        """Frees the connection or the sources."""

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abc.abstractmethod
    def _subscribe(self, question: Any) -> SampleStream:
        ...

    @abc.abstractmethod
    def _ask(self, name: str, question: Any) -> Any:
        """Calls the service's method of that name and returns its response."""
