"""What a daemon's client and the sampler in this process have in common."""

import abc
from typing import Any, Optional, TypeVar

from . import request
from .messages import as_dict, message_class
from .signatures import Models
from .stream import SampleStream

_Self = TypeVar("_Self")


class Backend(Models):
    def sample(self, model: str, n: Optional[int] = 1,
               **parameters: Any) -> SampleStream:
        """Streams `n` samples, or with `n=None` streams until closed.

        `model` is a kind of model or one of a server's named ones. The
        keywords are the command line's flags, with underscores: the model's
        own, and seed, lanes, composite, block_length, budget, source and
        min_class.

        A whole number for `seed` gives the same samples on every call. A
        numpy.random.Generator gives each call a seed of its own.
        """
        return self._subscribe(request.build(model, n, parameters))

    def estimate(self, model: str, n: int = 256,
                 **parameters: Any) -> dict[str, Any]:
        """Bits and seconds a sample. Spends no entropy."""
        question = request.build(model, n, parameters)
        return as_dict(self._ask("Estimate", question))

    def models(self) -> dict[str, str]:
        """Each model's name and summary."""
        answer = self._ask("ListModels", message_class("ListModelsRequest")())
        return {entry.name: entry.summary for entry in answer.models}

    def status(self) -> dict[str, Any]:
        """The sources and the totals."""
        question = message_class("GetStatusRequest")()
        return as_dict(self._ask("GetStatus", question))

    @abc.abstractmethod
    def close(self) -> None:
        """Frees what it holds."""

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abc.abstractmethod
    def _subscribe(self, question: Any) -> SampleStream:
        ...

    @abc.abstractmethod
    def _ask(self, name: str, question: Any) -> Any:
        """The response of the service's method of that name."""
