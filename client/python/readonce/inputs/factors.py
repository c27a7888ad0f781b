"""Fills a factor graph's tables, and the files that the sampler parses."""

import codecs
import pathlib
from typing import Any, Mapping

import numpy as np

from .arrays import floats, labels


def fill_text(message: Any, file: Any) -> None:
    """Takes a file's name, or a file that is open."""
    try:
        data = (file.read() if hasattr(file, "read")
                else pathlib.Path(file).read_bytes())
    except OSError as error:
        raise ValueError(f"it takes a file's name: {error.strerror}: "
                         f"{str(file)[:80]!r}") from None
    if isinstance(data, bytes):
        is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        data = data.decode("utf-16" if is_wide else "utf-8", "replace")
    message.text = data


def _aligned(table: Any, variables: list[Any],
             levels: dict[Any, list[str]]) -> Any:
    """Orders a labelled table's levels as the first one for each variable did.

    Labels that count from 0 are put in that order.
    """
    values = floats(table)
    sides = getattr(table, "axes", ())
    if len(sides) != len(variables) or not hasattr(table, "iloc"):
        return values
    for axis, (variable, side) in enumerate(zip(variables, sides)):
        own = list(labels(side))
        counted = [str(level) for level in range(len(own))]
        if own == counted:
            continue
        first = (counted if sorted(own) == sorted(counted)
                 else levels.setdefault(variable, own))
        if sorted(first) != sorted(set(own)):
            raise ValueError(f"the levels of {variable} are {first} in one "
                             f"table and {own} in another")
        values = values.take([own.index(level) for level in first], axis)
    return values


def fill_factors(messages: Any, factors: Any) -> None:
    """Takes pairs of variables and a table, or a dict of those.

    Variables are numbers from 0, or else all are taken as names.
    """
    pairs = []
    levels: dict[Any, list[str]] = {}
    for factor in factors.items() if isinstance(factors, Mapping) else factors:
        if not isinstance(factor, (tuple, list)) or len(factor) != 2:
            raise TypeError("each factor must be a pair (variables, table)")
        variables, table = factor
        if isinstance(variables, (set, frozenset)):
            raise TypeError("a set has no order to match the table's sides; "
                            "give the variables as a tuple")
        variables = [variables] if np.isscalar(variables) else list(variables)
        pairs.append((variables, _aligned(table, variables, levels)))
    are_numbers = all(isinstance(variable, (int, np.integer))
                      for variables, _ in pairs for variable in variables)
    for variables, table in pairs:
        message = messages.add(table=table.ravel().tolist())
        if are_numbers:
            message.variables.extend(map(int, variables))
        else:
            message.names.extend(labels(variables))
        # A flat table for several variables is shaped by the model's levels.
        if table.ndim > 1 or len(variables) == 1:
            message.shape.extend(table.shape)
