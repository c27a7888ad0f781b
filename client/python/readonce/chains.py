"""Tells the library how to copy, compare and find a user's chain's states.

The library runs the chain, and calls back through _chain.h.
"""

import copy
import dataclasses
import numbers
from functools import partial
from typing import Any, Callable, Iterable, Iterator, Mapping, Optional

import numpy as np

from .errors import ParameterError

_SLOTS = 16  # This is READONCE_CHAIN_SLOTS in readonce.h.
_MOST_UNIFORMS = 1 << 24

Order = Callable[[Any, Any], Any]


def _is_plain(state: Any) -> bool:
    """Whether it never changes, and Python's own operators compare it."""
    return isinstance(state, (numbers.Number, np.bool_, str, bytes, frozenset))


def _each_part(holds: Order, one: Any, other: Any) -> bool:
    """Compares arrays, lists, tuples and dicts element by element."""
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return (np.shape(one) == np.shape(other)
                and bool(holds(one, other).all()))
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(
            _each_part(holds, one[key], other[key]) for key in one)
    if isinstance(one, (list, tuple)) and isinstance(other, (list, tuple)):
        return len(one) == len(other) and all(
            _each_part(holds, *pair) for pair in zip(one, other))
    answer = holds(one, other)
    return answer if isinstance(answer, bool) else bool(np.all(answer))


def _equals_only_itself(state: Any) -> bool:
    equals: object = type(state).__eq__
    return equals is object.__eq__


def _attributes(state: Any) -> dict[str, Any]:
    """Returns those by which an object is compared, if its own == won't do."""
    if not _equals_only_itself(state):
        return {field.name: getattr(state, field.name)
                for field in dataclasses.fields(state) if field.compare
                } if dataclasses.is_dataclass(state) else {}
    return {} if callable(state) else getattr(state, "__dict__", {})


def _identities(state: Any) -> Iterator[Any]:
    """Yields the parts of a state that equal only themselves."""
    if _equals_only_itself(state):
        yield state
    elif isinstance(state, (list, tuple)):
        for part in state:
            yield from _identities(part)
    else:
        parts = state if isinstance(state, Mapping) else _attributes(state)
        for part in parts.values():
            yield from _identities(part)


def _shared_parts(states: list[Any], are_listed: bool) -> dict[int, Any]:
    """Returns by id the parts that are not copied, and compare by identity.

    In a list of states those are all that equal only themselves. In bounds
    they are those that both have, or that have no attributes to compare.
    """
    def parts_of(state: Any) -> dict[int, Any]:
        opened = _attributes(state) if _equals_only_itself(state) else ()
        return {id(part): part for part in _identities([state, opened])}

    if are_listed:
        return {id(part): part for part in _identities(states)}
    least, greatest = map(parts_of, states)
    return {key: part for key, part in {**least, **greatest}.items()
            if key in least and key in greatest or not _attributes(part)}


def _is_same(shared: Mapping[int, Any], one: Any, other: Any) -> bool:
    def are_equal(a: Any, b: Any) -> Any:
        if id(a) in shared or id(b) in shared:
            return a is b
        if type(a) is type(b) and (attributes := _attributes(a)):
            return a is b or _each_part(are_equal, attributes, _attributes(b))
        return a == b
    return _each_part(are_equal, one, other)


def _is_at_most(one: Any, other: Any) -> bool:
    try:
        return _each_part(lambda a, b: a <= b, one, other)
    except TypeError:
        raise ParameterError(
            f"a {type(one).__name__} and a {type(other).__name__} cannot be "
            "compared; check that the step returns a state, or give order, a "
            "function that says whether one state is at most another"
        ) from None


def _copy(shared: Mapping[int, Any], state: Any) -> Any:
    if id(state) in shared:
        return state
    is_array = type(state) is np.ndarray and state.dtype != object
    return state.copy() if is_array else copy.deepcopy(state, dict(shared))


def _key(state: Any) -> Any:
    """Returns something hashable that equal states share."""
    if isinstance(state, np.ndarray):
        return _key(state.tolist())
    if isinstance(state, (list, tuple)):
        return tuple(map(_key, state))
    if isinstance(state, Mapping):
        return frozenset((name, _key(part)) for name, part in state.items())
    if isinstance(state, set):
        return frozenset(state)
    return state if state.__hash__ else type(state)


def _not_listed(state: Any) -> ParameterError:
    return ParameterError(f"the step returned {state!r}, which is not among "
                          "the states; list them all")


class _PlainNumbers(dict[Any, int]):
    def __missing__(self, state: Any) -> int:
        raise _not_listed(state)


class _Numbers:
    """Finds the number of any kind of state, hashable or not."""

    def __init__(self, states: list[Any], is_same: Order) -> None:
        self._states = states
        self._is_same = is_same
        self._by_key: dict[Any, list[int]] = {}
        for number, state in enumerate(states):
            self._by_key.setdefault(_key(state), []).append(number)

    def __getitem__(self, state: Any) -> int:
        for number in self._by_key.get(_key(state), ()):
            if self._is_same(self._states[number], state):
                return number
        raise _not_listed(state)


class Chain:
    """Holds the `context` that _chain.h describes."""

    def __init__(self, step: Callable[[Any, Any], Any],
                 bounds: Optional[Iterable[Any]],
                 states: Optional[Iterable[Any]], uniforms: Optional[int],
                 order: Optional[Order]) -> None:
        if not callable(step):
            raise ParameterError("step must be a function of a state and u")
        if (bounds is None) == (states is None):
            raise ParameterError(
                "give either bounds, the least and the greatest state of a "
                "monotone chain, or states, a list of them all")
        if uniforms is not None and not (
                isinstance(uniforms, numbers.Integral)
                and 1 <= uniforms <= _MOST_UNIFORMS):
            raise ParameterError("uniforms must be a whole number from 1 to "
                                 f"{_MOST_UNIFORMS}; got {uniforms!r}")
        given = bounds if states is None else states
        self._states = list(given) if isinstance(given, Iterable) else []
        self._is_listed = states is not None
        if not self._states or (states is None and len(self._states) != 2):
            raise ParameterError("bounds must be two states, and states a "
                                 "list of one or more")
        is_plain = all(map(_is_plain, self._states))
        shared = _shared_parts(self._states, self._is_listed)
        self._copy = None if is_plain else partial(_copy, shared)
        is_same = partial(_is_same, shared)
        number_of: Any = None
        if self._is_listed:
            number_of = _Numbers(self._states, is_same) if not is_plain else (
                _PlainNumbers(zip(self._states, range(len(self._states)))))
        else:
            self._states += [None] * (_SLOTS - 2)
        self._kept: list[Any] = []
        self.context = (
            step, self._states, None if uniforms is None else np.frombuffer,
            int(uniforms or 1), self._copy, None if is_plain else is_same,
            order or (None if is_plain else _is_at_most), self._kept,
            number_of)

    def states_of(self, values: list[int]) -> list[Any]:
        """Returns the states of a batch whose samples have these values."""
        if self._is_listed:
            states = [self._states[number] for number in values]
            return list(map(self._copy, states)) if self._copy else states
        states = self._kept[:len(values)]
        self._kept.clear()
        return states
