"""Writes a daemon's receipt to a file, and compares samples with a replay."""

import itertools
import os
from typing import Any, Iterable, Union

import numpy as np
from numpy.typing import NDArray

from .errors import ParameterError, ReadonceError

Path = Union[str, "os.PathLike[str]"]


def pop_receipt(parameters: dict[str, Any]) -> Any:
    """Returns any receipt's path, and has the request ask for one."""
    path = parameters.pop("receipt", None)
    if path is None:
        return None
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise ParameterError(f"receipt must name a new file; got {path!r}")
    parameters["recording"] = {}
    return os.fsencode(path)


class ReceiptFile:
    """A new file that only its owner may read."""

    def __init__(self, path: bytes) -> None:
        self._path = os.path.abspath(path)
        try:
            self._file = open(path, "xb", opener=lambda name, flags: os.open(
                name, flags, 0o600))
        except OSError as error:
            raise ParameterError(
                f"cannot create the receipt {os.fsdecode(path)}: "
                f"{error.strerror}; name a new file") from None

    def write(self, data: bytes) -> None:
        try:
            self._file.write(data)
            self._file.flush()
        except OSError as error:
            raise ReadonceError(
                f"cannot write the receipt: {error.strerror}; the run ends "
                "here, and the receipt replays what it holds") from None

    def close(self) -> None:
        """Removes the file if the request was refused."""
        if not self._file.closed and self._file.tell() == 0:
            os.unlink(self._path)
        try:
            self._file.close()
        except OSError:
            pass  # The write that failed has been reported.


def as_list(samples: Any, has_points: bool) -> list[NDArray[np.float64]]:
    """Takes a list of samples, or what numpy.asarray() made of a stream."""
    if has_points and isinstance(samples, np.ndarray) and samples.ndim == 2:
        parts = np.split(samples[:, 1:],
                         np.flatnonzero(np.diff(samples[:, 0])) + 1)
        return [part[~np.isnan(part).all(axis=1)] for part in parts]
    if not isinstance(samples, (str, bytes)) and not hasattr(samples,
                                                             "columns"):
        return [np.asarray(sample, np.float64) for sample in samples]
    raise ParameterError("give a list of samples or an array, and not a data "
                         "frame or a file; `readonce replay --check` takes a "
                         "file")


def compare(replayed: Iterable[Any], given: list[NDArray[Any]]) -> None:
    for index, (ours, theirs) in enumerate(
            itertools.zip_longest(replayed, given)):
        if ours is None or theirs is None:
            raise ParameterError(
                f"the first {index} samples agree, but {len(given)} were "
                f"given and the receipt has "
                f"{index if ours is None else 'more'}")
        if not np.array_equal(ours, theirs, equal_nan=True):
            raise ParameterError(f"sample {index}, counting from 0, is not "
                                 "the one that the receipt's run drew")
