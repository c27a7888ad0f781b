"""A subscription, as an iterator of arrays."""

import warnings
from typing import Any, Iterator, Optional

import grpc
import numpy as np
from numpy.typing import NDArray

from .errors import ReadonceError, from_rpc
from .messages import as_dict


def _array(layout: Any, sample: Any) -> NDArray[Any]:
    if layout.dimensions == 0:
        values = sample.reals if layout.real else sample.values
        kind = np.float64 if layout.real else np.int32
        return np.array(values[:], kind).reshape(tuple(layout.shape))
    columns = [sample.x, sample.y, sample.z][:layout.dimensions]
    if layout.marked:
        columns.append(sample.mark)
    return np.column_stack([np.array(c[:], np.float64) for c in columns])


class SampleStream(Iterator[NDArray[Any]]):
    """Exact, independent samples, in order.

    Points are rows of coordinates, followed by the mark if there is one.
    Anything else has the model's own shape. If the stream fails, iterating
    raises once the samples that did arrive have been returned. It is never
    retried, since that would favour samples that are quick to make.

    Attributes:
        header: The source and its class, the method, the layout and any notes.
        stats: The bits and sweeps used, as last reported.
    """

    def __init__(self, call: Any, server: str, owner: object) -> None:
        self._call = call
        self._server = server
        self._owner = owner  # Keeps the channel open.
        self._batch: Iterator[Any] = iter(())
        self._count = 0
        self._closed = False
        self._header: Any = None
        self.stats: dict[str, Any] = {}
        while self._header is None:
            if not self._read():
                raise ReadonceError("the server sent no header")
        self.header = as_dict(self._header)
        for warning in self._header.warnings:
            warnings.warn(warning, RuntimeWarning, stacklevel=3)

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
        if sample.index != self._count:
            raise ReadonceError("a sample is missing or came twice")
        self._count += 1
        return _array(self._header.layout, sample)

    def close(self) -> None:
        """Ends the subscription, and frees the server's cores."""
        self._closed = True
        self._call.cancel()

    def __enter__(self) -> "SampleStream":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __del__(self) -> None:
        self.close()

    def _next_part(self) -> Optional[Any]:
        while not self._closed:
            part = next(self._batch, None)
            if part is not None or not self._read():
                return part
        return None

    def _read(self) -> bool:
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
            self._header = response.header
        elif event == "batch":
            self._batch = iter(response.batch.samples)
        elif event in ("progress", "summary"):
            self.stats = as_dict(getattr(response, event).stats)
        return True
