"""Loads the extension _native.c, which holds the sampler.

The "client alone", which pip installs from client/python with no compiler,
lacks the extension, and can only ask a daemon.
"""

import importlib
import importlib.util
from typing import Any

from .errors import UnavailableError

IS_BUILT = importlib.util.find_spec("._native", __package__) is not None


def load_library() -> Any:
    if not IS_BUILT:
        raise UnavailableError(
            "this is the client alone, so it needs a daemon; to sample in "
            "this process, install the wheel from `deploy/quickstart python`")
    return importlib.import_module("._native", __package__)
