"""Defines Solution, and puts batches and states into a request."""

import dataclasses
from typing import Any, Iterable, Optional

import numpy as np
from numpy.typing import NDArray

from .errors import ParameterError


@dataclasses.dataclass(frozen=True)
class Solution:
    """What solve() finds.

    If `is_estimate`, then `log_partition` has a `standard_error`, which the
    log-probabilities share, and there are no marginals. Nor are there any for
    tilings and orders, whose `log_partition` is that of their number.
    """

    log_partition: float
    is_estimate: bool
    standard_error: Optional[float]
    marginals: Optional[NDArray[np.float64]]  # By site, and then by level.
    levels: list[int]
    names: list[str]  # Of the sites, if the model's input gave any.
    log_probabilities: NDArray[np.float64]  # One for each state.


def solution_of(answer: Any) -> Solution:
    is_estimate = answer.HasField("standard_error")
    marginals = None if not answer.levels else np.reshape(
        answer.marginals[:], (-1, len(answer.levels)))
    return Solution(answer.log_partition, is_estimate,
                    answer.standard_error if is_estimate else None, marginals,
                    answer.levels[:], answer.names[:],
                    np.array(answer.log_probabilities[:], np.float64))


def columns_of(each: Any) -> dict[str, list[float]]:
    """Takes a mapping or a DataFrame, from names to lists of numbers."""
    try:
        columns = {str(name): np.asarray(values, np.float64)
                   for name, values in each.items()}
    except (AttributeError, TypeError, ValueError):
        columns = {}
    if not columns or any(column.ndim != 1 or not column.size
                          for column in columns.values()):
        raise ParameterError("each must map the parameters' names to lists of "
                             "numbers, as in {'beta': [1, 2]}")
    return {name: column.tolist() for name, column in columns.items()}


def add_states(request: Any, states: Iterable[Any]) -> None:
    """Each state is an array like a sample of the request's model."""
    kind = request.model.WhichOneof("kind")
    model = kind and getattr(request.model, kind)
    domain = getattr(model, "domain", model)
    # A data frame would yield its columns' names.
    for state in getattr(states, "to_numpy", lambda: states)():
        array, message = np.asarray(state, np.float64), request.states.add()
        if hasattr(domain, "given"):
            axes = "xyz"[:len(domain.window) or 2]
            if array.ndim != 2 or not 0 <= array.shape[1] - len(axes) <= 1:
                raise ParameterError(
                    "states must be a list of patterns, each with a row of "
                    f"{len(axes)} coordinates and any mark for each point")
            for axis, column in zip(axes, array.T):
                getattr(message, axis).extend(column.tolist())
            target, array = message.mark, array[:, len(axes):]
        else:
            target = message.values
        try:
            if np.any(array != np.round(array)):
                raise ValueError
            target.extend(array.astype(np.int64).ravel().tolist())
        except ValueError:
            raise ParameterError("the values and marks in states must be "
                                 "whole numbers, as in a sample") from None


def check_columns(states: Any, names: Iterable[str]) -> None:
    """Refuses a data frame whose columns are the sites in another order."""
    labels, names = list(map(str, getattr(states, "columns", []))), list(names)
    if labels != names and sorted(labels) == sorted(names):
        raise ParameterError("the columns of states must be in the model's "
                             f"order: {', '.join(names)}")
