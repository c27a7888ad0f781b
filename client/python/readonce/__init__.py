"""Exact samples as NumPy arrays, drawn in this process or by a daemon.

    import readonce
    sampler = readonce.Sampler()
    for points in sampler.hardcore(10, beta=100, radius=0.05):
        print(points.shape)

Each model is a method of `Sampler` and of `Client`, and a function in
`readonce.models`: try `help(readonce.Sampler.strauss)`.
"""

from . import progress
from .answers import Solution
from .anywhere import models, replay, sample
from .client import Client, Tls
from .errors import (EntropyError, NoCoalescenceError, OtherReleaseError,
                     ParameterError, ReadonceError, RefusedError,
                     UnavailableError)
from .prepared import Prepared
from .sampler import Sampler
from .stream import SampleStream

__all__ = [
    "Client", "EntropyError", "NoCoalescenceError", "OtherReleaseError",
    "ParameterError", "Prepared", "ReadonceError", "RefusedError",
    "SampleStream", "Sampler", "Solution", "Tls", "UnavailableError", "models",
    "progress", "replay", "sample",
]
