"""Defines Backend, which has the methods that Client and Sampler share.

It builds each request. A subclass takes it to a daemon or to the library.
"""

import abc
from typing import Any, Callable, Iterable, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import answers, request
from .errors import ParameterError
from .messages import as_dict, message_class
from .placement import MAPS, Placement
from .prepared import Prepared
from .progress import Progress
from .receipts import pop_receipt
from .signatures import Models
from .stream import SampleStream, warn_caller

_Self = TypeVar("_Self")


def _wants_projecting(parameters: dict[str, Any]) -> bool:
    project = parameters.pop("project", None)
    if project not in (None, False, True):
        raise ParameterError(f"project must be True or False; got {project!r}")
    return bool(project)


def _placed(model: str, n: Optional[int],
            parameters: dict[str, Any]) -> Placement:
    """Builds the request, and brings its maps onto one plane."""
    project = _wants_projecting(parameters)
    has_maps = any(parameters.get(name) is not None for name in MAPS)
    placement = Placement(request.build(model, n, parameters), project,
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
        in metres. `statistics=True` gives each sample's sufficient statistics
        in its place. `weight` is a network's attribute, or None, as in
        networkx.

        A whole number for `seed` gives the same samples on every call. A
        numpy.random.Generator gives each call a seed of its own.

        `receipt` names a new file, from which replay() gives the same samples.
        """
        receipt = pop_receipt(parameters)
        placement = _placed(model, n, parameters)
        return self._subscribe(placement.request, receipt)._placed_by(
            placement)

    def sample_each(self, model: str, each: Any,
                    **parameters: Any) -> SampleStream:
        """Streams one sample for each row of a table of parameters, in order.

        `each` maps names to lists of one length, as a DataFrame does. A name
        may lead into a list or a hybrid's part: "beta.1" or "geyer.0.gamma".
        """
        columns = answers.columns_of(each)
        if both := [name for name in columns
                    if parameters.get(name) is not None]:
            raise ParameterError(f"give {both[0]} in each or as a keyword, "
                                 "but not both")
        # Placing the maps checks the model, so it must be whole by then.
        first = {name: column[0] for name, column in columns.items()
                 if name.isidentifier()}
        count = len(next(iter(columns.values())))
        receipt = pop_receipt(parameters)
        placement = _placed(model, count, parameters | first)
        for name, numbers in columns.items():
            placement.request.each.add(name=name, numbers=numbers)
        return self._subscribe(placement.request, receipt)._placed_by(
            placement)

    def prepare(self, model: str, n: int = 10_000,
                **parameters: Any) -> Prepared:
        """Checks and plans the model and builds its tables, once.

        `n` is about how many samples will be drawn in all, which guides the
        choice of method. Options such as statistics become the defaults.
        """
        defaults = {name: parameters.pop(name)
                    for name in ("seed", "statistics") if name in parameters}
        project = _wants_projecting(parameters)
        prepared = Prepared(self, request.build(model, n, parameters), project,
                            defaults)
        warn_caller(prepared._placement.warnings)
        return prepared

    def solve(self, model: str, *, states: Iterable[Any] = (),
              **parameters: Any) -> answers.Solution:
        """Finds log Z, the marginals and the log-probability of each state.

        It takes ising, potts and lattice-gas. On a graph that is too wide to
        eliminate, `path_samples=N` estimates log Z from N exact samples.
        """
        if parameters.get("statistics"):
            raise ParameterError("for the states' statistics, call measure()")
        answer = self._solve(model, states, parameters)
        answers.check_columns(states, answer.names)
        return answers.solution_of(answer)

    def measure(self, model: str, states: Iterable[Any],
                **parameters: Any) -> NDArray[np.float64]:
        """Returns the sufficient statistics of data, with a row a state.

        Each state is an array like one of the model's samples.
        """
        answer = self._solve(model, states, parameters | {"statistics": True})
        labels = set(map(str, getattr(states, "columns", [])))
        answers.check_columns(states, filter(labels.__contains__,
                                             answer.names))
        return np.reshape(answer.statistics[:], (-1, len(answer.names)))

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

    def _solve(self, model: str, states: Iterable[Any],
               parameters: dict[str, Any]) -> Any:
        if parameters.get("project"):
            raise ParameterError("states are taken in the window's own "
                                 "coordinates, so leave out project")
        question = _placed(model, 1, parameters).request
        answers.add_states(question, states)
        with Progress():
            answer = self._ask("Solve", question)
        warn_caller(answer.warnings)
        return answer

    def _prepare(self, question: Any) -> Callable[[Any, Any], SampleStream]:
        """Returns a function that streams for a request with no model.

        A daemon keeps the models in recent use, so it is sent this one again.
        """
        self._ask("Estimate", question)
        question.ClearField("count")

        def subscribe(options: Any, receipt: Any) -> SampleStream:
            whole = request.parse(question.SerializeToString())
            whole.MergeFrom(options)
            return self._subscribe(whole, receipt)
        return subscribe

    @abc.abstractmethod
    def _subscribe(self, question: Any, receipt: Any) -> SampleStream:
        """`receipt` is the path of a new file, as bytes, or None."""

    @abc.abstractmethod
    def _ask(self, name: str, question: Any) -> Any:
        """Calls the service's method of that name and returns its response."""
