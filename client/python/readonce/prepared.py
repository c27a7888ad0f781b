"""Defines Prepared, a model that is set up once and sampled many times."""

from typing import TYPE_CHECKING, Any, Optional

from . import request
from .placement import Placement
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
        self._placement = Placement(question, project, has_maps=True)
        self._subscribe = backend._prepare(self._placement.request)

    def sample(self, n: Optional[int] = 1, **options: Any) -> SampleStream:
        """Streams `n` samples. The options are such as seed and statistics."""
        question = request.build(None, n, self._defaults | options)
        return self._subscribe(question)._placed_by(self._placement)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._defaults.get("seed") is not None:
            raise TypeError(
                "each copy of this model would give the same samples; prepare "
                "it with no seed, and give each call a seed of its own")
        return _unpickled, self._recipe


def _unpickled(backend: "Backend", question: bytes, project: bool,
               defaults: dict[str, Any]) -> Prepared:
    return Prepared(backend, request.parse(question), project, defaults)
