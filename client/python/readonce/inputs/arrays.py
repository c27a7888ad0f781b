"""Reads the numbers, labels and columns of anything like an array."""

import numbers
from typing import Any, Iterable, Mapping, Optional

import numpy as np
from numpy.typing import NDArray

# No input nests deeper than a list of polygons, each a list of rings of
# (x, y). The limit also stops at a list that holds itself.
_DEEPEST = 4
# Beyond this, two whole numbers may round to the same double.
_LARGEST_EXACT = 2**53

Columns = list[tuple[str, Any]]


def depth_of(nested: Any) -> int:
    """Returns how many lists deep the first number lies."""
    depth = 0
    while isinstance(nested, (list, tuple)) and nested:
        depth, nested = depth + 1, nested[0]
        if depth > _DEEPEST:
            raise ValueError("it is nested too deeply")
    return depth + np.ndim(nested)


def refuse_units(value: Any) -> None:
    """Refuses a quantity of pint or astropy, whose unit NumPy would drop."""
    if hasattr(type(value), "magnitude") or hasattr(type(value), "to_value"):
        raise TypeError("it has a unit; give plain numbers, in the units of "
                        "the window")


def floats(value: Any) -> NDArray[np.float64]:
    """Returns an array of doubles, with NaN for what is masked or missing."""
    refuse_units(value)
    depth_of(value)
    if np.iscomplexobj(value):
        raise TypeError("the numbers must be real")
    if hasattr(value, "iloc"):
        return value.to_numpy(float, na_value=np.nan)
    masked: Any = np.ma  # NumPy has no types for it.
    return np.asarray(masked.asarray(value, dtype=float).filled(np.nan))


def extend(message: Any, field: str, values: NDArray[np.float64]) -> None:
    """Appends to a repeated double, with no Python object for each number."""
    data = values.astype("<f8", copy=False).tobytes()
    # Protobuf writes such a field as its tag, its length and then these bytes.
    head = bytearray()
    for number in (message.DESCRIPTOR.fields_by_name[field].number << 3 | 2,
                   len(data)):
        while number >= 128:
            head.append(number & 127 | 128)
            number >>= 7
        head.append(number)
    message.MergeFromString(bytes(head) + data)


def label(value: Any) -> str:
    """Returns the value as text, with 2.0 written as 2, in a tuple too."""
    if isinstance(value, (tuple, frozenset)):
        items = [repr(str(item)) if isinstance(item, str) else label(item)
                 for item in value]
        if isinstance(value, frozenset):
            return f"frozenset({{{', '.join(sorted(items))}}})"
        return f"({', '.join(items)}{',' * (len(items) == 1)})"
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return str(int(value))
    return value.decode() if isinstance(value, bytes) else str(value)


def labels(values: Iterable[Any]) -> list[str]:
    return [label(value) for value in values]


def is_place(vertex: Any) -> bool:
    """Whether a vertex's label is a number that a uint32 field can hold."""
    return label(vertex).isdecimal() and int(label(vertex)) < 2**32


def counts_from_zero(names: list[str]) -> bool:
    return all(name == str(place) for place, name in enumerate(names))


def is_frame(value: Any) -> bool:
    """Whether it is a DataFrame of pandas."""
    return hasattr(value, "iloc") and hasattr(type(value), "columns")


def is_data_array(value: Any) -> bool:
    """Whether it is a DataArray or a Dataset of xarray."""
    return hasattr(value, "dims") and hasattr(value, "coords")


def with_levels_as_columns(value: Any) -> Any:
    """Turns an index of several levels, such as x and y, into columns."""
    if is_data_array(value) and len(value.dims) == 1:
        value = value.to_pandas()
    has_levels = hasattr(value, "iloc") and value.index.nlevels > 1
    return value.reset_index() if has_levels else value


def columns_of(value: Any) -> Optional[Columns]:
    """Returns the columns of a frame, a record array or a dict, or None."""
    if is_frame(value) or (isinstance(value, Mapping) and value
                           and all(map(depth_of, value.values()))):
        return [(label(name), column) for name, column in value.items()]
    names = (getattr(getattr(value, "dtype", None), "names", None)
             or getattr(value, "column_names", None)
             or getattr(value, "columns", None))
    return names and [(label(name), value[name]) for name in names]


def _is_missing(cell: Any) -> bool:
    # pandas' NA is neither equal nor unequal to itself.
    return (cell is None or type(cell).__name__ in ("NAType", "MaskedConstant")
            or (cell != cell) is True)


def _is_number(cell: Any) -> bool:
    if isinstance(cell, numbers.Integral):
        return abs(int(cell)) <= _LARGEST_EXACT
    return isinstance(cell, (numbers.Number, np.bool_))


def add_column(target: Any, name: str, column: Any) -> None:
    """Adds a message Column, which has numbers if it can and else texts."""
    refuse_units(column)
    if not isinstance(column, (list, tuple)):
        cells = np.asanyarray(column)
        if cells.ndim != 1:
            raise ValueError(f"the column {name} has the shape {cells.shape}")
        if cells.dtype.kind in "bfc" or (
                cells.dtype.kind in "iu" and cells.size
                and _is_number(cells.min()) and _is_number(cells.max())):
            extend(target.add(name=name), "numbers", floats(cells))
            return
        # tolist() may turn dates and durations into whole numbers.
        column = list(map(str, cells) if cells.dtype.kind in "Mm"
                      else cells.tolist())
    known = [None if _is_missing(cell) else cell for cell in column]
    if all(cell is None or _is_number(cell) for cell in known):
        target.add(name=name, numbers=[np.nan if cell is None else float(cell)
                                       for cell in known])
    else:
        target.add(name=name, texts=["" if cell is None else label(cell)
                                     for cell in known])


def add_columns(target: Any, columns: Iterable[tuple[Any, Any]]) -> None:
    for name, column in columns:
        add_column(target, label(name), column)


def by_name(records: list[Mapping[Any, Any]]) -> Columns:
    """Turns rows that are dicts into columns. What a row lacks is None."""
    names = dict.fromkeys(name for record in records for name in record)
    return [(label(name), [record.get(name) for record in records])
            for name in names]
