"""Exact samples from a readonce daemon, as NumPy arrays.

    import readonce
    for points in readonce.sample("hardcore", n=10, beta=100, radius=0.05):
        print(points.shape)
"""

from .client import Client, Tls, sample
from .errors import (EntropyError, NoCoalescenceError, ParameterError,
                     ReadonceError, RefusedError, UnavailableError)
from .stream import SampleStream

__all__ = [
    "Client", "EntropyError", "NoCoalescenceError", "ParameterError",
    "ReadonceError", "RefusedError", "SampleStream", "Tls",
    "UnavailableError", "sample",
]
