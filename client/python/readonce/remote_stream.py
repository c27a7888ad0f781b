"""Defines RemoteStream, which turns a daemon's responses into arrays."""

from typing import Any, Iterator, Optional

import grpc
import numpy as np
from numpy.typing import NDArray

from .errors import ReadonceError, from_rpc
from .messages import as_dict
from .receipts import ReceiptFile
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


def _unpacked(layout: Any, packed: Any) -> Any:
    """Returns a stack of arrays, or a list of patterns."""
    kind = {1: "i1", 4: "<i4", 8: "<f8"}[packed.number_bytes]
    # This copies, so that the arrays can be written to.
    numbers = np.frombuffer(packed.data, kind).astype(
        np.float64 if kind == "<f8" else np.int32)
    if layout.dimensions == 0:
        return numbers.reshape(packed.count, *layout.shape)
    rows = numbers.reshape(-1, layout.dimensions + layout.marked)
    ends = np.cumsum(packed.points[:]).tolist()
    return [rows[first:last] for first, last in zip([0, *ends], ends)]


class RemoteStream(SampleStream):
    def __init__(self, call: Any, server: str, owner: object,
                 question: Any, receipt: Optional[ReceiptFile]) -> None:
        self._call = call
        self._receipt = receipt
        self._count = question.count
        self._server = server
        self._owner = owner  # Holding the client keeps its channel open.
        self._endless = question.forever
        self._closed = False
        self._first: Any = None
        self._stats: dict[str, Any] = {}
        self._received = 0
        self._unfinished: Any = None  # The parts so far of a large sample.
        # These samples have come, and so many of them have been returned.
        self._samples: Any = []
        self._place = 0
        while self._first is None:
            if not self._read():
                raise ReadonceError("the server sent no header")
        warn_caller(self._first.warnings)

    @property
    def stats(self) -> dict[str, Any]:
        return self._stats

    def __next__(self) -> NDArray[Any]:
        if not self._wait():
            raise StopIteration
        array: NDArray[Any] = self._samples[self._place]
        self._place += 1
        self._taken += 1
        return self._restore(array) if self._first.layout.dimensions else array

    def close(self) -> None:
        self._closed = True
        self._call.cancel()
        if self._receipt:
            self._receipt.close()

    def __del__(self) -> None:
        self.close()

    def _header(self) -> Any:
        return self._first

    def _stacks(self) -> Iterator[NDArray[Any]]:
        while self._wait():
            stack = np.asarray(self._samples[self._place:])
            self._place = len(self._samples)
            yield stack

    def _wait(self) -> bool:
        """Returns whether there is another sample."""
        while not self._closed and self._place == len(self._samples):
            if not self._read():
                if self._unfinished is not None:
                    raise ReadonceError("the stream ended within a sample")
                return False
            # A caller who has all the samples need not ask again, so the
            # receipt is finished now.
            while self._receipt and self._received == self._count > 0:
                if not self._read():
                    break
        return not self._closed

    def _accept(self, first_index: int, samples: Any) -> None:
        if first_index != self._received:
            raise ReadonceError("a sample is missing or came twice")
        self._received += len(samples)
        self._samples, self._place = samples, 0

    def _accept_batch(self, parts: Any) -> None:
        whole = []
        for part in parts:
            if self._unfinished is None:
                self._unfinished = part
            else:
                self._unfinished.MergeFrom(part)
            if not part.continues:
                whole.append(self._unfinished)
                self._unfinished = None
        first = self._received
        if any(sample.index != index
               for index, sample in enumerate(whole, first)):
            first = -1
        self._accept(first, [_array(self._first.layout, sample)
                             for sample in whole])

    def _read(self) -> bool:
        """Takes in one response, or returns False if the stream has ended."""
        try:
            response = next(self._call, None)
            if self._receipt and response is not None:
                self._receipt.write(response.receipt)
        except grpc.RpcError as error:
            if self._receipt:
                self._receipt.close()
            raise from_rpc(error, self._server) from None
        except (KeyboardInterrupt, ReadonceError):
            self.close()
            raise
        if response is None:
            return False
        event = response.WhichOneof("event")
        if event == "header":
            self._first = response.header
        elif event == "batch":
            self._accept_batch(response.batch.samples)
        elif event == "packed":
            self._accept(response.packed.first_index,
                         _unpacked(self._first.layout, response.packed))
        elif event in ("progress", "summary"):
            self._stats = as_dict(getattr(response, event).stats)
        return True
