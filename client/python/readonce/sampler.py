"""Defines Sampler, which draws samples in this process through _native.c."""

import json
import os
import threading
import time
from typing import (Any, Callable, Iterable, Iterator, Mapping, Optional,
                    Sequence, Union)

import numpy as np
from numpy.typing import NDArray

from . import receipts, request
from .backend import Backend
from .chains import Chain
from .errors import OtherReleaseError, ReadonceError
from .messages import as_dict, message_class
from .native import load_library
from .placement import Placement
from .progress import Progress
from .stream import SampleStream, warn_caller

# Batches grow until one takes about this long, so that slow samples still come
# one by one.
_BATCH_SECONDS = 0.01
_LARGEST_BATCH = 1 << 16


class Sampler(Backend):
    """Draws samples in this process. Threads and forks may share it.

    Args:
        source: Where the bits come from, as for --source: "auto" is the best
            hardware. Several are tried in their order. With "seed:N" the
            calls differ, but the whole program can be repeated.
        state_dir: Where the ledger of spent captures is kept.
        limits: Such as {"threads": 2}; by default, the machine's.
        **options: A capture's flags, such as source_format and condition.
    """

    def __init__(self, source: Union[str, Sequence[str]] = "auto", *,
                 state_dir: Union[str, "os.PathLike[str]"] = "",
                 limits: Optional[Mapping[str, Any]] = None,
                 **options: Any) -> None:
        names = [source] if isinstance(source, str) else source
        self._repeats = options.get("replay") or any(
            name.startswith("seed:") for name in names)
        self.__setstate__(json.dumps({
            "source": [{"source": name, **options} for name in names],
            "state_dir": os.fspath(state_dir), "limits": dict(limits or {}),
        }).encode())

    def couple(self, step: Callable[[Any, Any], Any], n: Optional[int] = 1, *,
               bounds: Optional[Iterable[Any]] = None,
               states: Optional[Iterable[Any]] = None,
               uniforms: Optional[int] = None,
               order: Optional[Callable[[Any, Any], Any]] = None,
               **options: Any) -> SampleStream:
        """Streams `n` states from the stationary law of your own chain.

        Args:
            step: step(state, u) returns the next state, and may change the
                one that it gets. All its randomness must come from u, which
                is uniform between 0 and 1.
            bounds: The least and the greatest state of a monotone chain: one
                in which the same u keeps any two states in order.
            states: In place of bounds, a list of all states, for any chain.
            uniforms: With this, u is a read-only array of so many.
            order: order(a, b) says whether a is at most b. By default that is
                <=, element by element in arrays, lists, tuples and dicts.
            **options: Such as seed and budget; see sample().
        """
        chain = Chain(step, bounds, states, uniforms, order)
        receipt = receipts.pop_receipt(options)
        question = request.build(None, n, options)
        return _ChainStream(chain, self._library, self._library.couple(
            self._open_handle(), chain.context, question.SerializeToString()),
            question, receipt)

    def replay(self, receipt: receipts.Path) -> SampleStream:
        """Streams the samples of the run that wrote this receipt.

        No source is read. If the file is damaged or cut short, the stream
        raises after the samples that it holds.
        """
        handle, question = self._library.replay(self._open_handle(),
                                                os.fsencode(receipt))
        placement = Placement(request.parse(question), False, has_maps=True)
        return _LocalStream(self._library, handle,
                            placement.request)._placed_by(placement)

    def check(self, receipt: receipts.Path, samples: Any) -> None:
        """Raises ParameterError unless the receipt's run drew just these.

        `samples` is a list of them, or the stream as numpy.asarray() gave it.
        """
        path = os.fsencode(receipt)
        _, question = self._library.replay(self._open_handle(), path)
        given = receipts.as_list(samples,
                                 request.has_points(request.parse(question)))
        try:
            receipts.compare(self.replay(receipt), given)
        except OtherReleaseError as error:
            self._library.check_digests(
                path, b"".join(sample.tobytes() for sample in given),
                np.array([sample.size for sample in given], float).tobytes())
            warn_caller([f"only the samples' digest is checked: {error}"])

    def close(self) -> None:
        """Frees the sources, once its streams have ended too."""
        self._handle = None

    def __getstate__(self) -> bytes:
        if getattr(self, "_repeats", False):
            raise TypeError(
                "each copy of this sampler would give the same samples; send "
                "a plain Sampler(), and give each call a seed of its own")
        return self._config

    def __setstate__(self, config: bytes) -> None:
        self._config = config
        self._library = load_library()
        self._handle = self._library.open(config)

    def _open_handle(self) -> object:
        if self._handle is None:
            raise ReadonceError("this sampler is closed; make another")
        return self._handle

    def _subscribe(self, question: Any, receipt: Any) -> SampleStream:
        handle = self._library.sample(self._open_handle(),
                                      question.SerializeToString())
        return _LocalStream(self._library, handle, question, receipt)

    def _prepare(self, question: Any) -> Callable[[Any, Any], SampleStream]:
        library = self._library
        with Progress():
            model = library.prepare(self._open_handle(),
                                    question.SerializeToString())
        return lambda options, receipt: _LocalStream(
            library, library.sample_prepared(
                model, options.SerializeToString()), options, receipt)

    def _ask(self, name: str, question: Any) -> Any:
        answer = self._library.ask(self._open_handle(), name,
                                   question.SerializeToString())
        return message_class(f"{name}Response").FromString(answer)


class _LocalStream(SampleStream):
    def __init__(self, library: Any, handle: object, question: Any,
                 receipt: Any = None) -> None:
        if receipt is not None:
            library.record(handle, receipt)
        self._library = library
        self._handle = handle
        self._endless = question.forever
        self._progress = Progress(None if question.forever else question.count)
        self._process = os.getpid()
        self._lock = threading.Lock()  # Only one thread may use the stream.
        self._closed = self._interrupted = False
        self._most = 1
        self._batch: Iterator[NDArray[Any]] = iter(())
        with self._progress:
            self._width, self._dtype, self._shape, texts = library.begin(
                handle)
        warn_caller(texts)

    @property
    def stats(self) -> dict[str, Any]:
        return as_dict(self._report("Stats"))

    def __next__(self) -> NDArray[Any]:
        self._check_whole()
        with self._lock:
            try:
                sample = self._take()
            except BaseException as error:
                self._break_off(error)
                raise
        if sample is None:
            raise StopIteration
        return sample

    def close(self) -> None:
        self._closed = True
        self._library.cancel(self._handle)
        # A thread that is reading it will find it cancelled, and end it.
        if self._lock.acquire(blocking=False):
            self._library.finish(self._handle)
            self._lock.release()

    def _header(self) -> Any:
        return self._report("Header")

    def _has_points(self) -> bool:
        return bool(self._width)

    def _gather(self) -> NDArray[Any]:
        self._check_whole()
        try:
            return super()._gather()
        except BaseException as error:
            self._break_off(error)
            raise

    def _stacks(self) -> Iterator[NDArray[Any]]:
        with self._lock:
            if not self._closed:
                yield from (array[np.newaxis] for array in self._batch)
            while not self._closed and (batch := self._read()) is not None:
                yield batch

    def _take(self) -> Optional[NDArray[Any]]:
        while not self._closed:
            sample = next(self._batch, None)
            if sample is not None:
                self._taken += 1
                return sample
            batch = self._read()
            if batch is None:
                break
            self._batch = iter(batch)
        return None

    def _break_off(self, error: BaseException) -> None:
        """Ends the stream for good, unless the error is the sampler's own.

        A signal's handler may raise just as samples are handed over. Those are
        lost, and are more often slow ones, so going on would bias the rest.
        """
        if not isinstance(error, ReadonceError):
            self._interrupted = True
            self._library.cancel(self._handle)

    def _check_whole(self) -> None:
        self._check_process()
        if self._interrupted:
            raise ReadonceError("this stream was interrupted, and going on "
                                "would favour quick samples")

    def _report(self, name: str) -> Any:
        self._check_process()
        with self._lock:
            report = self._library.report(self._handle, name)
        return message_class(name).FromString(report)

    def _check_process(self) -> None:
        # After a fork, both processes would return the samples in hand.
        if os.getpid() != self._process:
            raise ReadonceError("this stream belongs to the process that made "
                                "it; ask the sampler for a new one")

    def _read(self) -> Any:
        """Returns a list of patterns, a stack of arrays, or at last None."""
        start = time.monotonic()
        try:
            with self._progress:
                batch = self._library.next(self._handle, self._most)
                if batch is not None:
                    self._progress.done += (len(batch[1]) if self._width
                                            else batch[1])
        except ReadonceError:
            if self._closed:
                return None
            raise
        if batch is None:
            return None
        if time.monotonic() - start < _BATCH_SECONDS:
            self._most = min(2 * self._most, _LARGEST_BATCH)
        data, ends = batch
        numbers = np.frombuffer(data, self._dtype)
        if not self._width:
            return numbers.reshape(ends, *self._shape)
        rows = self._restore(numbers.reshape(-1, self._width))
        return [rows[first:last] for first, last in zip([0, *ends], ends)]


class _ChainStream(_LocalStream):
    """Its samples are the user's own objects, each in a tuple on the way."""

    def __init__(self, chain: Chain, *arguments: Any) -> None:
        self._chain = chain
        super().__init__(*arguments)

    def __next__(self) -> Any:
        return super().__next__()[0]

    def _stacks(self) -> Iterator[NDArray[Any]]:
        with self._lock:
            batch: Any = list(self._batch)
            while not self._closed and batch is not None:
                if batch:
                    yield np.array([state for state, in batch])
                batch = self._read()

    def _read(self) -> Any:
        try:
            values = super()._read()
        except StopIteration as stop:
            # As itself, it would pass for the end of the stream.
            raise RuntimeError("the step raised StopIteration") from stop
        return None if values is None else list(
            zip(self._chain.states_of(values.ravel().tolist())))
