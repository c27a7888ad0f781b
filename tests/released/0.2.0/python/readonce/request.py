"""Keyword parameters, turned into a request by reflection."""

import difflib
import functools
import os
from typing import Any, Iterable, Mapping, NamedTuple, Optional

import numpy as np

from .errors import ParameterError
from .inputs import FILLERS
from .inputs.arrays import counts_from_zero, floats, label, labels
from .inputs.networks import is_network
from .messages import annotation, message_class

_REQUEST = message_class("SubscribeRequest")
_KINDS = message_class("Model").DESCRIPTOR.fields_by_name
_ENUM_PREFIXES = {"composite": "COMPOSITE_", "min_class": "SOURCE_CLASS_"}
_OPTIONS = ("lanes", "composite", "block_length", "budget", "source",
            "min_class", "seed", "seed_stream")


class Parameter(NamedTuple):
    field: Any
    holder: str  # The model's field that it lies in, or empty.
    is_list: bool


@functools.lru_cache(maxsize=None)
def parameters_of(name: str) -> dict[str, Parameter]:
    """Those of a model's message, by their keywords."""
    empty = message_class(name)()
    found = {}
    for field in empty.DESCRIPTOR.fields:
        if not annotation(field, "parameter").flattened:
            found[field.name] = Parameter(
                field, "", hasattr(getattr(empty, field.name), "extend"))
        if field.name in ("domain", "graph"):
            found.update(
                (key, inner._replace(holder=field.name)) for key, inner
                in parameters_of(field.message_type.name).items()
                if annotation(inner.field, "parameter").help)
    return found


def _hint(typed: str, known: Iterable[str]) -> str:
    names = sorted(known)
    close = difflib.get_close_matches(typed, names, n=1)
    return f"did you mean {close[0]}?" if close else f"try {', '.join(names)}"


def _set_messages(current: Any, parameter: Parameter, value: Any) -> None:
    kind = parameter.field.message_type.name
    if isinstance(value, (str, os.PathLike)):
        raise TypeError("give the data itself, not text or a file's name")
    if kind == "Clamp":
        for node, response in value.items():
            if response != int(response):
                raise ValueError(f"{response} is not a response")
            if isinstance(node, (str, tuple)) and not label(node).isdecimal():
                current.add(name=label(node), value=int(response))
            else:
                current.add(node=int(node), value=int(response))
    elif kind not in FILLERS:  # A hybrid's parts: a dict, or a list of those.
        for fields in [value] if isinstance(value, Mapping) else value:
            _set_all(current.add(), parameter.field.name, fields)
    elif parameter.is_list:
        for item in value:
            FILLERS[kind](current.add(), item)
    else:
        if hasattr(value, "toarray") and annotation(
                parameter.field, "parameter").table != 0:
            value = value.toarray()  # Only a square matrix may be sparse.
        current.SetInParent()
        FILLERS[kind](current, value)


def _whole(field: Any, number: Any) -> Any:
    """50.0 will do for 50."""
    exact = isinstance(number, float) and number.is_integer()
    return (int(number) if exact and field.cpp_type != field.CPPTYPE_DOUBLE
            else number)


def _set(message: Any, parameter: Parameter, value: Any) -> None:
    field, name = parameter.field, parameter.field.name
    if field.message_type is not None:
        _set_messages(getattr(message, name), parameter, value)
    elif parameter.is_list:
        if hasattr(value, "__geo_interface__"):
            raise TypeError("it takes numbers; give a geometry as polygon")
        if isinstance(value, str):
            value = value.replace("x", ",").split(",")
        getattr(message, name).extend(
            _whole(field, number) for number in floats(value).ravel().tolist())
    elif field.enum_type is not None:
        wanted = _ENUM_PREFIXES[name] + value.upper().replace("-", "_")
        if wanted not in field.enum_type.values_by_name:
            raise ValueError("no such choice")
        setattr(message, name, field.enum_type.values_by_name[wanted].number)
    elif name == "root" and isinstance(value, (str, tuple)):
        message.root_name = label(value)
    elif name == "numbering":
        message.numbering = str(value)
    elif name == "edge_columns" and not isinstance(value, str):
        message.edge_columns = ",".join(labels(value))
    else:
        if isinstance(value, np.random.Generator) and name == "seed":
            value = value.integers(2**64, dtype=np.uint64)
        if isinstance(value, (np.generic, np.ndarray)):
            value = value.item()
        setattr(message, name, _whole(field, value))


def _names_in(message: Any) -> list[str]:
    """Of the vertices or the types, if the inputs have named them."""
    for name in ("graph", "weights", "gammas"):
        source = getattr(message, name, None)
        for table in (source, getattr(source, "adjacency", None)):
            columns = getattr(table, "column_names", [])
            names = list(getattr(table, "names", []))
            if not counts_from_zero(names) or columns:
                return list(columns) if counts_from_zero(names) else names
    return []


def _in_order(value: Any, names: list[str]) -> Any:
    """A list of numbers carries no labels, so here they are put to use."""
    by_label = {label(key): item for key, item in value.items()}
    places = [str(place) for place in range(len(value))]
    for wanted in (names, places):
        if len(wanted) == len(value) and by_label.keys() == set(wanted):
            return [by_label[name] for name in wanted]
    raise ValueError(f"its labels, such as {next(iter(by_label), '')}, are "
                     "not the vertices' or the types'; give a plain list")


def _use_node_labels(message: Any) -> None:
    """In networkx a number is a node's label, and never its place."""
    for clamp in getattr(message, "clamp", []):
        clamp.name = clamp.name or str(clamp.node)
    if hasattr(message, "root") and message.HasField("root"):
        message.root_name = str(message.root)
        message.ClearField("root")


def _set_all(message: Any, model: str, given: Mapping[str, Any],
             request: Any = None) -> None:
    known = parameters_of(message.DESCRIPTOR.name) if message else {}
    options = _OPTIONS if request else ()
    items = given.items()
    if any(hasattr(value, "items") for value in given.values()):
        # Lists come last, when the names that they may need are known.
        items = dict(sorted(items, key=lambda item: item[0] in known
                            and known[item[0]].is_list)).items()
    for name, value in items:
        if name in options:
            holder, parameter = request, parameters_of(_REQUEST.__name__)[name]
        elif name in known:
            parameter = known[name]
            holder = (getattr(message, parameter.holder) if parameter.holder
                      else message)
        else:
            raise ParameterError(f"{model} has no parameter {name!r}; "
                                 f"{_hint(name, [*known, *options])}")
        try:
            if (parameter.is_list and hasattr(value, "items")
                    and name != "clamp" and name not in _KINDS):
                value = _in_order(value, _names_in(message))
            _set(holder, parameter, value)
        except ParameterError:
            raise
        except (AttributeError, LookupError, OverflowError, TypeError,
                ValueError) as error:
            raise ParameterError(f"bad value for {name}: {error}") from None
    if any(map(is_network, given.values())) and _names_in(message):
        _use_node_labels(message)


def build(model: str, n: Optional[int], parameters: Mapping[str, Any]) -> Any:
    """With n of None the stream is endless. Other Nones are left out."""
    request = _REQUEST()
    given = {name: value for name, value in parameters.items()
             if value is not None}
    kind = model.replace("-", "_")
    message = None
    if kind in _KINDS:
        message = getattr(request.model, kind)
        message.SetInParent()
    elif given.keys() <= set(_OPTIONS):
        request.name = model
    else:
        raise ParameterError(
            f"there is no model {model!r}; {_hint(kind, _KINDS)}")

    if n is None:
        request.forever = True
    elif not 1 <= n < 2**63 or n != int(n):
        raise ParameterError(f"n must be a whole number above 0; got {n!r}")
    else:
        request.count = int(n)
    _set_all(message, model, given, request)
    return request
