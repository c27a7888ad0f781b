"""Fills the fields that hold a number, a text or a list of numbers."""

from typing import Any, Mapping

import numpy as np

from .arrays import (counts_from_zero, depth_of, floats, is_data_array, labels,
                     refuse_units)
from .tables import fill_matrix


def _whole(field: Any, number: Any) -> Any:
    """Lets 50.0 stand for 50 in a field that takes whole numbers."""
    exact = isinstance(number, float) and number.is_integer()
    return (int(number) if exact and field.cpp_type != field.CPPTYPE_DOUBLE
            else number)


def switch(value: Any) -> bool:
    if value not in (False, True):
        raise ValueError(f"each side takes True or False; got {value!r}")
    return bool(value)


def scalar(field: Any, value: Any) -> Any:
    """Returns the value as a number or a text that Protobuf takes."""
    if field.name == "edge_columns" and not isinstance(value, str):
        return ",".join(labels(value))  # They may be a data frame's columns.
    if field.name == "seed" and isinstance(value, np.random.Generator):
        value = value.integers(2**64, dtype=np.uint64)
    refuse_units(value)
    if field.cpp_type == field.CPPTYPE_STRING and not np.isscalar(value):
        raise TypeError(f"it takes a name; got a {type(value).__name__}")
    if isinstance(value, (np.generic, np.ndarray)):
        if getattr(value, "mask", np.False_).any():
            raise ValueError("it is masked; give a number")
        value = value.item()
    return _whole(field, value)


def fill_list(message: Any, field: Any, value: Any) -> None:
    """Fills a list of numbers.

    Numbers that have labels or a shape go to its field NAME_table instead, if
    it has one, so that the sampler can match them to vertices or types.
    """
    if hasattr(value, "__geo_interface__"):
        raise TypeError("it takes numbers; give a geometry as polygon")
    is_labelled = hasattr(value, "keys") or is_data_array(value)
    table = getattr(message, f"{field.name}_table", None)
    if table is not None and (is_labelled or depth_of(value) > 1):
        return fill_matrix(table, value)
    if hasattr(value, "keys") and not counts_from_zero(labels(value.keys())):
        raise ValueError("its labels would not be used; give a plain list")
    numbers = floats(list(value.values()) if isinstance(value, Mapping)
                     else value)
    if numbers.squeeze().ndim > 1:
        raise ValueError(f"it takes a list; got the shape {numbers.shape}")
    getattr(message, field.name).extend(
        _whole(field, number) for number in numbers.ravel().tolist())
