"""Opens gRPC channels to a server, whose name may have several addresses."""

import random
import re
import socket
import threading
import time
from typing import Optional

import grpc

_OPTIONS: list[tuple[str, object]] = [
    ("grpc.enable_retries", 0),
    ("grpc.service_config_disable_resolution", 1),
    ("grpc.enable_http_proxy", 0),
    ("grpc.max_receive_message_length", -1),
    ("grpc.keepalive_time_ms", 60_000),
]
# Other schemes, IPv6 addresses and other name servers are left to gRPC.
_NAME = re.compile(r"(?:dns:(?:///)?)?(?!unix)([^:/]+):(\d+)")
# A name's addresses are looked up again once they are this old.
_LOOK_UP_SECONDS = 30


def _addresses(host: str, port: str) -> list[str]:
    """Returns the host's addresses, or none if it seems to be one machine.

    All are written as IPv6, since gRPC takes a list of only one family.
    """
    try:
        found = {str(entry[4][0]) for entry in socket.getaddrinfo(
            host, None, type=socket.SOCK_STREAM)}
    except (OSError, UnicodeError):
        return []
    six = {f"[{address}]:{port}" for address in found if ":" in address}
    four = {f"[::ffff:{address}]:{port}" for address in found
            if ":" not in address}
    # One address of each family is taken as one machine, as for localhost.
    return sorted(four | six) if max(len(four), len(six)) > 1 else []


class Channels:
    """Spreads calls over the addresses of a name, in a random order.

    gRPC's round robin sends a new process's first call to whichever connects
    first, which is nearly always the same.
    """

    def __init__(self, target: str,
                 credentials: Optional[grpc.ChannelCredentials]) -> None:
        self._credentials = credentials
        self._name = _NAME.fullmatch(target)
        self._plain = self._open(target, "grpc.lb_policy_name", "round_robin")
        self._lock = threading.Lock()
        self._stale_at = time.monotonic()
        self._addresses: list[str] = []
        self._spread: list[grpc.Channel] = []
        # Channels to outdated addresses stay open, as streams may use them.
        self._retired: list[grpc.Channel] = []
        self._calls = 0

    def next(self) -> grpc.Channel:
        with self._lock:
            if self._name and time.monotonic() >= self._stale_at:
                self._look_up(*self._name.groups())
            if not self._spread:
                return self._plain
            self._calls += 1
            return self._spread[self._calls % len(self._spread)]

    def close(self) -> None:
        self._name = None
        for channel in (self._plain, *self._spread, *self._retired):
            channel.close()

    def _look_up(self, host: str, port: str) -> None:
        self._stale_at = time.monotonic() + _LOOK_UP_SECONDS
        found = _addresses(host, port)
        if found == self._addresses:
            return
        self._addresses = found
        # The module's own generator is avoided, as the user may seed it.
        order = random.SystemRandom().sample(found, len(found))
        self._retired += self._spread
        # Each channel starts at another address, and uses the first that
        # works from there on.
        self._spread = [
            self._open("ipv6:" + ",".join(order[first:] + order[:first]),
                       "grpc.default_authority", f"{host}:{port}")
            for first in range(len(order))]

    def _open(self, target: str, option: str, value: str) -> grpc.Channel:
        options = [*_OPTIONS, (option, value)]
        if self._credentials is None:
            return grpc.insecure_channel(target, options)
        return grpc.secure_channel(target, self._credentials, options)
