"""The numbers and the labels of anything like an array."""

from typing import Any, Iterable, Mapping, Optional

import numpy as np
from numpy.typing import NDArray

_IS_NUMPY_2 = not np.__version__.startswith("1.")
_AS_NUMPY_1: dict[str, Any] = {"legacy": "1.25"}


def floats(value: Any) -> NDArray[np.float64]:
    """What is masked or missing becomes NaN."""
    if hasattr(value, "iloc"):
        return value.to_numpy(float, na_value=np.nan)
    if np.iscomplexobj(value):
        raise TypeError("the numbers must be real")
    masked: Any = np.ma  # NumPy has no types for it.
    return masked.asarray(value, dtype=float).filled(np.nan)


def label(value: Any) -> str:
    """2.0 is 2, as it is for pandas and networkx."""
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, (tuple, frozenset)) and _IS_NUMPY_2:
        # There NumPy 2 would print 1 as np.int64(1).
        with np.printoptions(**_AS_NUMPY_1):
            return str(value)
    return value.decode() if isinstance(value, bytes) else str(value)


def labels(values: Iterable[Any]) -> list[str]:
    return [label(value) for value in values]


def counts_from_zero(names: list[str]) -> bool:
    return all(name == str(place) for place, name in enumerate(names))


def columns_of(value: Any) -> Optional[list[tuple[str, Any]]]:
    """Of a data frame, a record array, or a dict of columns."""
    if hasattr(value, "iloc") and hasattr(value, "columns"):
        return [(label(name), column) for name, column in value.items()]
    if hasattr(value, "columns") or getattr(
            getattr(value, "dtype", None), "names", None):
        names = getattr(value, "columns", None) or value.dtype.names
        return [(label(name), value[name]) for name in names]
    if isinstance(value, Mapping) and all(map(np.ndim, value.values())):
        return [(label(name), column) for name, column in value.items()]
    return None


def is_text(column: Any) -> bool:
    cells = np.asarray(column)
    return cells.dtype.kind in "USMm" or (
        cells.dtype.kind == "O" and any(
            isinstance(cell, (str, bytes, tuple)) for cell in cells))


def texts(column: Any) -> list[str]:
    """What is missing becomes empty."""
    gaps = column.isna() if hasattr(column, "isna") else [
        cell is None or cell != cell for cell in column]
    return ["" if gap else label(cell) for cell, gap in zip(column, gaps)]
