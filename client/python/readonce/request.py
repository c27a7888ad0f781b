"""Turns a call's keywords into a SubscribeRequest.

Which keywords there are, and how each is read, follows from the descriptors
and from the annotations of options.proto, as it does in the library. So a new
field in a .proto file needs no change here. The package `inputs` reads users'
objects, and the sampler checks the ranges.
"""

import difflib
import functools
import os
import re
from typing import Any, Iterable, Mapping, NamedTuple, Optional

from .errors import ParameterError
from .inputs import FILLERS, arrays, networks, plain, shapes, tables
from .messages import annotation, message_class
from .stream import warn_caller

_REQUEST = message_class("SubscribeRequest")
_KINDS = message_class("Model").DESCRIPTOR.fields_by_name


class Parameter(NamedTuple):
    """A field that a keyword sets."""

    field: Any
    notes: Any  # This is its annotation, a Parameter of options.proto.
    is_list: bool
    holder: str  # If it lies within a field of the model, this names it.


@functools.lru_cache(maxsize=None)
def parameters_of(descriptor: Any) -> dict[str, Parameter]:
    """Returns the parameters of a type of message, by their keywords.

    An annotated field that holds one message, such as a Graph, also offers
    that message's annotated fields. A field NAME_table or NAME_axes has no
    keyword, since it is set through NAME.
    """
    empty = message_class(descriptor.name)()
    found = {}
    for field in descriptor.fields:
        notes = annotation(field, "parameter")
        is_list = hasattr(getattr(empty, field.name), "extend")
        if not (notes.flattened or field.name.endswith(("_table", "_axes"))):
            found[field.name] = Parameter(field, notes, is_list, "")
        if field.message_type and notes.ListFields() and not is_list:
            for name, inner in parameters_of(field.message_type).items():
                if inner.notes.ListFields():
                    found[name] = inner._replace(holder=field.name)
    return found


# The request's own fields are keywords too, except the alternatives of its
# oneofs, which `model` and `n` choose. An optional field is a oneof of one.
_OPTIONS = {
    name: option for name, option in parameters_of(_REQUEST.DESCRIPTOR).items()
    if len(getattr(option.field.containing_oneof, "fields", ())) < 2}
# A list given as text may use any list's separator, so "4,4" will do for 4x4.
_SEPARATOR = "|".join({
    re.escape(each.notes.separator) for kind in _KINDS.values()
    for each in parameters_of(kind.message_type).values()} - {""})


def _hint(typed: str, known: Iterable[str]) -> str:
    names = sorted(known)
    close = difflib.get_close_matches(typed, names, n=1)
    return f"did you mean {close[0]}?" if close else f"try {', '.join(names)}"


def _set(owner: Any, parameter: Parameter, value: Any) -> None:
    """Sets the parameter in `owner`, which is a model or the request."""
    field, notes, is_list, holder = parameter
    message, name = getattr(owner, holder) if holder else owner, field.name
    if type(value) in (int, float) and not is_list and (
            field.cpp_type == field.CPPTYPE_DOUBLE):
        setattr(message, name, value)  # The commonest case is the quickest.
    elif name == "evidence" and isinstance(value, Mapping):
        FILLERS["repeated Clamp"](message.clamp, value)
    elif field.message_type:
        kind = "repeated " * is_list + field.message_type.name
        if isinstance(value, (str, os.PathLike)) and kind != "TextFile":
            raise TypeError("give the data itself, not text or a file's name")
        target = getattr(message, name)
        if not is_list:
            target.SetInParent()  # Even an empty input counts as given.
        if kind in FILLERS:
            FILLERS[kind](target, tables.as_table(value, notes)
                          if kind == "Matrix" else value)
        else:  # A hybrid's part is a dict of keywords, or a list of those.
            for part in [value] if isinstance(value, Mapping) else value:
                _set_all(target.add() if is_list else target, name, part)
    elif is_list:
        plain.fill_list(message, field, re.split(_SEPARATOR, value)
                        if isinstance(value, str) else value)
    elif hasattr(message, f"{name}_axes") and arrays.depth_of(value):
        getattr(message, f"{name}_axes").extend(map(plain.switch, value))
    elif field.enum_type:
        # SOURCE_CLASS_HARDWARE_SEEDED is typed as hardware-seeded.
        prefix = field.enum_type.values_by_number[0].name.rpartition("_")[0]
        wanted = f"{prefix}_{value.upper().replace('-', '_')}"
        if wanted not in field.enum_type.values_by_name:
            raise ValueError("no such choice")
        setattr(message, name, field.enum_type.values_by_name[wanted].number)
    elif notes.choices or notes.name_field and (
            isinstance(value, str) or not arrays.is_place(value)):
        # The choice "1" may be given as 1, and a vertex by any kind of label.
        setattr(message, notes.name_field or name, arrays.label(value))
    else:
        setattr(message, name, plain.scalar(field, value))


def _set_all(message: Any, title: str, given: Mapping[str, Any],
             request: Any = None) -> None:
    """Fills a model's message, and with a `request` its options too."""
    own = parameters_of(message.DESCRIPTOR) if message else {}
    known = _OPTIONS | own if request else own
    for name, value in given.items():
        if name in networks.WEIGHT_KEYWORDS:
            continue
        if name not in known:
            problem = f"{title} has no parameter {name!r}"
            if value is not None:
                raise ParameterError(f"{problem}; {_hint(name, known)}")
            warn_caller([f"{problem}, so its None has no effect"])
        try:
            if value is not None:
                _set(message if name in own else request, known[name], value)
        except ParameterError:
            raise
        except (AttributeError, LookupError, OverflowError, TypeError,
                ValueError) as error:
            raise ParameterError(f"bad value for {name}: {error}") from None
    networks.choose_weights(message, given)
    shapes.add_strata(message, given)


def has_points(request: Any) -> bool:
    """Whether each sample of a request for a kind of model is a pattern."""
    kind = request.model.WhichOneof("kind")
    model = kind and getattr(request.model, kind)
    return not request.statistics and hasattr(
        getattr(model, "domain", model), "given")


def parse(request: bytes) -> Any:
    return _REQUEST.FromString(request)


def build(model: Optional[str], n: Optional[int],
          parameters: Mapping[str, Any]) -> Any:
    """Returns the request for `n` samples, or for endless ones if it is None.

    `model` is a kind of model or a server's named model, which takes only the
    request's options, as does None for a prepared model. A parameter that is
    None is left unset.
    """
    request = _REQUEST()
    kind = (model or "").replace("-", "_")
    message = None
    if kind in _KINDS:
        message = getattr(request.model, kind)
        message.SetInParent()
    elif model is None:
        pass
    elif all(key in _OPTIONS or parameters[key] is None for key in parameters):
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
    if parameters:
        _set_all(message, model or "this call", parameters, request)
    return request
