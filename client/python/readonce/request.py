"""Keyword parameters, turned into a request by reflection."""

import difflib
import os
from typing import Any, Iterable, Mapping, Optional

import numpy as np

from .errors import ParameterError
from .inputs import FILLERS, fill_rasters
from .messages import message_class

_REQUEST = message_class("SubscribeRequest")
_ENUM_PREFIXES = {"composite": "COMPOSITE_", "min_class": "SOURCE_CLASS_"}
_OPTIONS = ("lanes", "composite", "block_length", "budget", "source",
            "min_class")


def _hint(typed: str, known: Iterable[str]) -> str:
    names = sorted(known)
    close = difflib.get_close_matches(typed, names, n=1)
    return f"did you mean {close[0]}?" if close else f"try {', '.join(names)}"


def _set(message: Any, name: str, value: Any) -> None:
    field = message.DESCRIPTOR.fields_by_name[name]
    current = getattr(message, name)
    if field.enum_type is not None:
        wanted = _ENUM_PREFIXES[name] + value.upper().replace("-", "_")
        if wanted not in field.enum_type.values_by_name:
            raise ValueError("no such choice")
        setattr(message, name, field.enum_type.values_by_name[wanted].number)
    elif field.message_type is not None:
        if isinstance(value, (str, os.PathLike)):
            raise TypeError("give the data itself, not a file's name")
        if name == "intensities":
            fill_rasters(current, value)
        elif field.message_type.name in FILLERS:
            FILLERS[field.message_type.name](current, value)
        else:  # A hybrid's parts: a dict of fields, or a list of those.
            for fields in [value] if isinstance(value, Mapping) else value:
                _set_all(current.add(), name, fields)
    elif (isinstance(value, str)
          and f"{name}_name" in message.DESCRIPTOR.fields_by_name):
        setattr(message, f"{name}_name", value)
    elif hasattr(current, "extend"):
        if isinstance(value, str):
            whole = field.cpp_type != field.CPPTYPE_DOUBLE
            value = [int(item) if whole else float(item)
                     for item in value.replace("x", ",").split(",")]
        current.extend(np.ravel(value).tolist())
    else:
        setattr(message, name,
                value.item() if isinstance(value, np.generic) else value)


def _owners(message: Any) -> dict[str, Any]:
    """By each parameter's name, the message that holds it."""
    owners = dict.fromkeys(message.DESCRIPTOR.fields_by_name, message)
    if owners.pop("domain", None) is not None:
        owners.update(_owners(message.domain))
    return owners


def _set_all(message: Any, model: str, given: Mapping[str, Any],
             others: Optional[Mapping[str, Any]] = None) -> None:
    owners = {**(others or {}), **_owners(message)}
    for name, value in given.items():
        if name not in owners:
            raise ParameterError(
                f"{model} has no parameter {name!r}; {_hint(name, owners)}")
        try:
            _set(owners[name], name, value)
        except ParameterError:
            raise
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise ParameterError(f"bad value for {name}: {error}") from None


def build(model: str, n: Optional[int], parameters: Mapping[str, Any]) -> Any:
    """With n of None the stream is endless. Other Nones are left out."""
    request = _REQUEST()
    given = {name: value for name, value in parameters.items()
             if value is not None}
    kinds = request.model.DESCRIPTOR.fields_by_name
    kind = model.replace("-", "_")
    options = dict.fromkeys(_OPTIONS, request)
    if kind in kinds:
        message = getattr(request.model, kind)
        message.SetInParent()
    elif given.keys() <= options.keys():
        message, request.name = request, model
    else:
        raise ParameterError(
            f"there is no model {model!r}; {_hint(kind, kinds)}")

    if n is None:
        request.forever = True
    elif not 1 <= n < 2**63 or n != int(n):
        raise ParameterError(f"n must be a whole number above 0; got {n!r}")
    else:
        request.count = int(n)
    _set_all(message, model, given, options)
    return request
