"""Provides readonce.sample() and readonce.models, which need no set-up.

They ask a daemon if there is one, and otherwise sample in this process.
"""

import functools
import socket
from typing import Any, Optional

from . import sampler
from .backend import Backend
from .client import Client, Tls, default_server
from .native import IS_BUILT
from .receipts import Path
from .signatures import Models
from .stream import SampleStream

_own_sampler = functools.lru_cache(maxsize=None)(sampler.Sampler)


def _nobody_listens(server: str) -> bool:
    """Whether no daemon is there, as against one that is slow or private."""
    kind, _, place = server.rpartition(":")
    family = socket.AF_UNIX if kind == "unix" else socket.AF_INET
    with socket.socket(family) as probe:
        probe.settimeout(1)
        try:
            probe.connect(place if kind == "unix" else (kind, int(place)))
        except (PermissionError, BlockingIOError, socket.timeout):
            return False
        except OSError:
            return True
    return False


def _backend(server: Optional[str], tls: Optional[Tls],
             source: Optional[str]) -> Backend:
    # The choice is made before the request, since falling back after a failure
    # would favour samples that are quick to make.
    if (not server and tls is None and IS_BUILT
            and _nobody_listens(default_server())):
        return _own_sampler(source or "auto")
    return Client(server, tls)


def sample(model: str, n: Optional[int] = 1, *, server: Optional[str] = None,
           tls: Optional[Tls] = None, **parameters: Any) -> SampleStream:
    """Returns Client(server, tls).sample(model, n, **parameters).

    With no `server`, and no daemon at the default address, it samples in this
    process.
    """
    backend = _backend(server, tls, parameters.get("source"))
    if not isinstance(backend, Client):
        parameters.pop("source", None)
    return backend.sample(model, n, **parameters)


def replay(receipt: Path) -> SampleStream:
    """Returns Sampler().replay(receipt)."""
    return _own_sampler("auto").replay(receipt)


class _Anywhere(Models):
    """A function for each model, which samples as readonce.sample() does."""

    def sample(self, model: str, n: Optional[int] = 1,
               **parameters: Any) -> SampleStream:
        return sample(model, n, **parameters)


models: Models = _Anywhere()
