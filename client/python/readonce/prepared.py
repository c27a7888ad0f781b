"""Defines Prepared, a model that is set up once and sampled many times."""

from typing import TYPE_CHECKING, Any, Optional

from . import request
from .placement import Placement
from .receipts import pop_receipt
from .stream import SampleStream

if TYPE_CHECKING:
    from .backend import Backend


class Prepared:
    """What prepare() returns. Threads and forks may share it.

    It can be pickled if its Sampler can. A copy prepares the model again, and
    draws bits of its own.
    """

    def __init__(self, backend: "Backend", question: Any, project: bool,
                 defaults: dict[str, Any]) -> None:
        self._recipe = (backend, question.SerializeToString(), project,
                        defaults)
        self._defaults = defaults
        # The placement then notes what any later receipt must hold.
        question.recording.SetInParent()
        self._placement = Placement(question, project, has_maps=True)
        self._recording = self._placement.request.recording.SerializeToString()
        self._placement.request.ClearField("recording")
        self._subscribe = backend._prepare(self._placement.request)

    def sample(self, n: Optional[int] = 1, **options: Any) -> SampleStream:
        """Streams `n` samples. The options are such as seed and statistics."""
        receipt = pop_receipt(options)
        question = request.build(None, n, self._defaults | options)
        if receipt is not None:
            question.recording.MergeFromString(self._recording)
        return self._subscribe(question, receipt)._placed_by(self._placement)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._defaults.get("seed") is not None:
            raise TypeError(
                "each copy of this model would give the same samples; prepare "
                "it with no seed, and give each call a seed of its own")
        return _unpickled, self._recipe


def _unpickled(backend: "Backend", question: bytes, project: bool,
               defaults: dict[str, Any]) -> Prepared:
    return Prepared(backend, request.parse(question), project, defaults)
