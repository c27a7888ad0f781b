"""Defines SampleStream, the iterator of arrays that answers a request."""

import abc
import sys
import warnings
from typing import Any, Iterable, Iterator, Optional, Sequence

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import frames, plots
from .errors import ReadonceError
from .messages import as_dict
from .placement import Placement
from .systems import crs_of


def warn_caller(texts: Iterable[str]) -> None:
    """Issues each warning as from the nearest caller outside this package."""
    for text in texts:
        frame, level = sys._getframe(), 1
        while frame.f_back and str(frame.f_globals.get(
                "__package__")).partition(".")[0] == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(text, RuntimeWarning, stacklevel=level)


class SampleStream(Iterator[NDArray[Any]]):
    """Exact, independent samples, in order.

    Points are rows of coordinates, followed by the mark if there is one.
    Anything else has the model's own shape. If the stream fails, iterating
    raises once the samples that did arrive have been returned. It is never
    retried, since that would favour samples that are quick to make.

    numpy.asarray() takes all the samples that are left. It stacks arrays along
    a first axis. Points become one table, whose first column numbers the
    samples; a sample with no points is a row of NaN there.
    """

    _endless = False
    _taken = 0
    _pieces: Sequence[NDArray[Any]] = ()
    _whole: Optional[NDArray[Any]] = None
    _placement: Optional[Placement] = None

    @property
    def header(self) -> dict[str, Any]:
        """The source and its class, the method, the layout and any notes."""
        header = as_dict(self._header())
        if self._placement is not None:
            header["notes"][:0] = self._placement.notes
            header["warnings"][:0] = self._placement.warnings
        return header

    @property
    def crs(self) -> Any:
        """The points' reference system, as a pyproj.CRS, or None."""
        system = self._placement and self._placement.system
        return crs_of(system) if system else None

    def to_dataframe(self) -> Any:
        """Returns the samples that are left, as a DataFrame of pandas.

        It has a row for each array, or for each point with the columns sample,
        x, y and any z and mark. A sample with no points is a row of NaN.
        """
        return frames.as_frame(np.asarray(self), self._header().layout)

    def to_geodataframe(self) -> Any:
        """Returns the points that are left, as a GeoDataFrame with a crs."""
        if self._header().layout.dimensions < 2:
            raise ReadonceError("a map holds only points in 2-D or 3-D; use "
                                "to_dataframe()")
        return frames.as_map(self.to_dataframe(), self.crs)

    def finished(self) -> NDArray[Any]:
        """Returns what numpy.asarray() had gathered when it was cut short."""
        if not self._pieces:
            raise ReadonceError("no sample was gathered and left behind")
        warn_caller(["stopping by the clock can bias these samples, since "
                     "the one that was lost was likelier to be a slow one"])
        return np.concatenate(self._pieces)

    def plot(self, axes: Any = None) -> Any:
        """Draws the next sample with matplotlib, and returns the axes."""
        sample = next(self, None)
        if sample is None:
            raise ReadonceError("the stream has no samples left")
        return plots.plot(sample, self._header().layout, axes)

    @property
    def names(self) -> list[str]:
        """The names of an array's elements, if the model's input gave any."""
        return list(self._header().layout.names)

    @property
    def value_names(self) -> list[str]:
        """The names of a chain's states or the marks, if the input had any."""
        return list(self._header().layout.value_names)

    @property
    @abc.abstractmethod
    def stats(self) -> dict[str, Any]:
        """The bits and sweeps used so far, as last reported."""

    @abc.abstractmethod
    def close(self) -> None:
        """Ends the subscription, and frees its cores."""

    def __array__(self, dtype: DTypeLike = None,
                  copy: Optional[bool] = None) -> NDArray[Any]:
        if self._endless:
            raise ReadonceError("an endless stream fits no array; give n")
        if self._whole is None:
            self._whole = self._gather()
        whole = np.asarray(self._whole, dtype)
        return whole.copy() if copy else whole

    def __enter__(self) -> "SampleStream":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abc.abstractmethod
    def _header(self) -> Any:
        ...

    def _placed_by(self, placement: Placement) -> "SampleStream":
        self._placement = placement
        return self

    def _restore(self, points: NDArray[Any]) -> NDArray[Any]:
        return self._placement.restore(points) if self._placement else points

    def _has_points(self) -> bool:
        return bool(self._header().layout.dimensions)

    def _stacks(self) -> Iterator[NDArray[Any]]:
        """Yields the arrays that are left, in stacks of one or more."""
        return (array[np.newaxis] for array in self)

    def _gather(self) -> NDArray[Any]:
        pieces: list[NDArray[Any]] = []
        self._pieces = pieces  # An interruption leaves them there.
        if not self._has_points():
            pieces.extend(self._stacks())
        else:
            pieces.extend(
                np.insert(points if len(points)
                          else np.full((1, points.shape[1]), np.nan),
                          0, index, axis=1)
                for index, points in enumerate(self, self._taken))
        self._pieces = ()
        if not pieces:
            raise ReadonceError("the stream has no samples left; it is good "
                                "for one pass, so keep its array")
        return np.concatenate(pieces)
