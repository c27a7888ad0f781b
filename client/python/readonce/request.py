"""Keyword parameters, turned into a request by reflection."""

import difflib
import functools
import os
from typing import Any, Iterable, Mapping, NamedTuple, Optional

import numpy as np

from .errors import ParameterError
from .inputs import FILLERS
from .inputs.arrays import (counts_from_zero, depth_of, floats, is_data_array,
                            is_frame, label, labels, refuse_units,
                            with_levels_as_columns)
from .inputs.networks import is_network
from .inputs.shapes import add_strata
from .inputs.tables import fill_matrix
from .messages import annotation, message_class
from .stream import warn_caller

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
        if not (annotation(field, "parameter").flattened
                or field.name.endswith("_table")):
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
            if label(node).isdecimal() and int(label(node)) < 2**32:
                current.add(node=int(node), value=int(response))
            else:
                current.add(name=label(node), value=int(response))
    elif kind not in FILLERS:  # A hybrid's parts: a dict, or a list of those.
        for fields in [value] if isinstance(value, Mapping) else value:
            _set_all(current.add(), parameter.field.name, fields)
    elif parameter.is_list:
        if is_frame(value) or is_data_array(value) and hasattr(value, "dtype"):
            raise TypeError("give a list with a grid for each type, or a dict "
                            "by their names")
        for name, item in (value.items() if hasattr(value, "items")
                           else [("", item) for item in value]):
            FILLERS[kind](current.add(name=label(name)), item)
    else:
        if hasattr(value, "toarray") and annotation(
                parameter.field, "parameter").table != 0:
            value = value.toarray()  # Only a square matrix may be sparse.
        if parameter.field.name == "given" and not hasattr(value, "crs"):
            value = with_levels_as_columns(value)
        elif parameter.field.name in ("matrix", "weights") and getattr(
                getattr(value, "index", None), "nlevels", 1) == 2:
            value = value.squeeze().unstack(fill_value=0)  # From groupby().
        current.SetInParent()
        FILLERS[kind](current, value)


def _whole(field: Any, number: Any) -> Any:
    """50.0 will do for 50."""
    exact = isinstance(number, float) and number.is_integer()
    return (int(number) if exact and field.cpp_type != field.CPPTYPE_DOUBLE
            else number)


def _set_list(message: Any, field: Any, value: Any) -> None:
    """Numbers that have labels or a shape go to the sampler as a table."""
    if hasattr(value, "__geo_interface__"):
        raise TypeError("it takes numbers; give a geometry as polygon")
    if isinstance(value, str):
        value = value.replace("x", ",").split(",")
    is_labelled = hasattr(value, "keys") or is_data_array(value)
    table = getattr(message, f"{field.name}_table", None)
    if table is not None and (is_labelled or depth_of(value) > 1):
        fill_matrix(table, value)
        return
    if hasattr(value, "keys") and not counts_from_zero(labels(value.keys())):
        raise ValueError("its labels would not be used; give a plain list")
    numbers = floats(list(value.values()) if isinstance(value, Mapping)
                     else value)
    if numbers.squeeze().ndim > 1:
        raise ValueError(f"it takes a list; got the shape {numbers.shape}")
    getattr(message, field.name).extend(
        _whole(field, number) for number in numbers.ravel().tolist())


def _set(message: Any, parameter: Parameter, value: Any) -> None:
    field, name = parameter.field, parameter.field.name
    if type(value) in (int, float) and not parameter.is_list and (
            field.cpp_type == field.CPPTYPE_DOUBLE):
        setattr(message, name, value)  # The commonest case, at its quickest.
    elif field.message_type is not None:
        _set_messages(getattr(message, name), parameter, value)
    elif parameter.is_list:
        _set_list(message, field, value)
    elif field.enum_type is not None:
        wanted = _ENUM_PREFIXES[name] + value.upper().replace("-", "_")
        if wanted not in field.enum_type.values_by_name:
            raise ValueError("no such choice")
        setattr(message, name, field.enum_type.values_by_name[wanted].number)
    elif name == "root" and (isinstance(value, str)
                             or not label(value).isdecimal()
                             or int(value) >= 2**32):
        message.root_name = label(value)
    elif name == "numbering":
        message.numbering = str(value)
    elif name == "edge_columns" and not isinstance(value, str):
        message.edge_columns = ",".join(labels(value))
    else:
        if isinstance(value, np.random.Generator) and name == "seed":
            value = value.integers(2**64, dtype=np.uint64)
        refuse_units(value)
        if field.cpp_type == field.CPPTYPE_STRING and not np.isscalar(value):
            raise TypeError(f"it takes a name; got a {type(value).__name__}")
        if isinstance(value, (np.generic, np.ndarray)):
            if getattr(value, "mask", np.False_).any():
                raise ValueError("it is masked; give a number")
            value = value.item()
        setattr(message, name, _whole(field, value))


def _weigh_by(message: Any, attribute: Any, given: Mapping[str, Any]) -> None:
    """Says which attribute of the model's network holds the weights."""
    if attribute is not None and not np.isscalar(attribute):
        raise ParameterError("weight must be an attribute's name, or None")
    for name, value in given.items():
        if name == "graph" or is_network(value):
            target = getattr(message, name)
            getattr(target, "network", target).edge_weight = (
                "none" if attribute is None else label(attribute))
            return
    raise ParameterError("weight and edge_weight go only with a network")


def _set_all(message: Any, model: str, given: Mapping[str, Any],
             request: Any = None) -> None:
    known = parameters_of(message.DESCRIPTOR.name) if message else {}
    options = _OPTIONS if request else ()
    for name, value in given.items():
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
            _set(holder, parameter, value)
        except ParameterError:
            raise
        except (AttributeError, LookupError, OverflowError, TypeError,
                ValueError) as error:
            raise ParameterError(f"bad value for {name}: {error}") from None
    if given.get("strata") or given.get("per_feature"):
        add_strata(message.polygon, given.get("polygon"))
    counts: Any = given.get("counts")
    features: Any = given.get("polygon")
    if (given.get("strata") and is_frame(features) and hasattr(counts, "iloc")
            and counts.index.equals(features.index)
            and getattr(counts, "name", None) in features.columns
            and counts.index.name != given["strata"]):
        raise ParameterError(
            "the labels of counts could be the rows of polygon or the strata; "
            f"index it by {given['strata']}, or give a dict")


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
    weight = given.pop("edge_weight", given.pop("weight", None))
    _set_all(message, model, given, request)
    if weight is not None or "weight" in parameters:
        _weigh_by(message, weight, given)
    known = parameters_of(message.DESCRIPTOR.name) if message else {}
    for name in parameters.keys() - known.keys():
        if parameters[name] is None and name not in (*_OPTIONS, "weight"):
            warn_caller([f"{model} has no parameter {name!r}, so its None has "
                         "no effect"])
    return request
