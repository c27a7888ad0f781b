"""Defines RemoteStream, which turns a daemon's responses into arrays."""

from typing import Any, Iterator, Optional

import grpc
import numpy as np
from numpy.typing import NDArray

from .errors import ReadonceError, from_rpc
from .messages import as_dict
from .stream import SampleStream, warn_caller


def _array(layout: Any, sample: Any) -> NDArray[Any]:
    if layout.dimensions == 0:
        values = sample.reals if layout.real else sample.values
        kind = np.float64 if layout.real else np.int32
        return np.array(values[:], kind).reshape(tuple(layout.shape))
    columns = [sample.x, sample.y, sample.z][:layout.dimensions]
    if layout.marked:
        columns.append(sample.mark)
    return np.column_stack([np.array(c[:], np.float64) for c in columns])


class RemoteStream(SampleStream):
    def __init__(self, call: Any, server: str, owner: object,
                 endless: bool) -> None:
        self._call = call
        self._server = server
        self._owner = owner  # Holding the client keeps its channel open.
        self._endless = endless
        self._batch: Iterator[Any] = iter(())
        self._closed = False
        self._first: Any = None
        self._stats: dict[str, Any] = {}
        while self._first is None:
            if not self._read():
                raise ReadonceError("the server sent no header")
        warn_caller(self._first.warnings)

    @property
    def stats(self) -> dict[str, Any]:
        return self._stats

    def __next__(self) -> NDArray[Any]:
        sample = self._next_part()
        more = sample is not None and sample.continues
        while more:
            part = self._next_part()
            if sample is None or part is None:
                raise ReadonceError("the stream ended within a sample")
            sample.MergeFrom(part)
            more = part.continues
        if sample is None:
            raise StopIteration
        if sample.index != self._taken:
            raise ReadonceError("a sample is missing or came twice")
        self._taken += 1
        array = _array(self._first.layout, sample)
        return self._restore(array) if self._first.layout.dimensions else array

    def close(self) -> None:
        self._closed = True
        self._call.cancel()

    def __del__(self) -> None:
        self.close()

    def _header(self) -> Any:
        return self._first

    def _next_part(self) -> Optional[Any]:
        while not self._closed:
            part = next(self._batch, None)
            if part is not None or not self._read():
                return part
        return None

    def _read(self) -> bool:
        """Takes in one response, or returns False if the stream has ended."""
        try:
            response = next(self._call, None)
        except grpc.RpcError as error:
            raise from_rpc(error, self._server) from None
        except KeyboardInterrupt:
            self.close()
            raise
        if response is None:
            return False
        event = response.WhichOneof("event")
        if event == "header":
            self._first = response.header
        elif event == "batch":
            self._batch = iter(response.batch.samples)
        elif event in ("progress", "summary"):
            self._stats = as_dict(getattr(response, event).stats)
        return True
