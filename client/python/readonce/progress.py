"""Shows how far a slow call has come, on standard error.

Nothing is shown for the first two seconds. Set `enabled` to True or False to
decide for yourself. By default it is shown in a terminal or a notebook.
"""

import sys
import threading
import time
from typing import Optional

enabled: Optional[bool] = None

_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN_LINES = 0.5
_waiting = threading.local()


class Progress:
    """Counts one call's samples. Only the time inside `with` counts."""

    def __init__(self, total: Optional[int] = None) -> None:
        self.done = 0
        self._total = total
        self._spent = self._since = 0.0
        self._next_line = _QUIET_SECONDS
        self._is_on_screen = False

    def __enter__(self) -> None:
        self._since = time.monotonic()
        _waiting.progress = self

    def __exit__(self, failure: Optional[type], *_: object) -> None:
        _waiting.progress = None
        self._spent += time.monotonic() - self._since
        if self._spent >= self._next_line:
            self._show(self._spent)
        if self._is_on_screen and (failure or self.done >= (self._total or 0)):
            print(file=sys.stderr)
            self._is_on_screen = False

    def show(self) -> None:
        spent = self._spent + time.monotonic() - self._since
        if spent >= self._next_line:
            self._show(spent)

    def _show(self, spent: float) -> None:
        self._next_line = spent + _SECONDS_BETWEEN_LINES
        is_watched = "ipykernel" in sys.modules or (
            sys.stderr is not None and sys.stderr.isatty())
        if is_watched if enabled is None else enabled:
            state = ("working" if self._total is None
                     else f"{self.done} of {self._total} samples")
            print(f"\rreadonce: {state} after {spent:.0f} s", end="",
                  file=sys.stderr, flush=True)
            self._is_on_screen = True


def show_current() -> None:
    """The library calls this about every 50 ms while it blocks."""
    if progress := getattr(_waiting, "progress", None):
        progress.show()
