"""Defines Client, which asks a daemon for samples over gRPC."""

import dataclasses
import os
import pathlib
from typing import Any, NoReturn, Optional, Union

import grpc

from .backend import Backend
from .channels import Channels
from .errors import RefusedError, from_rpc
from .messages import message_class
from .receipts import ReceiptFile
from .remote_stream import RemoteStream
from .stream import SampleStream

_SYSTEM_SOCKET = "/run/readonce/readonce.sock"
_DEFAULT_ADDRESS = "127.0.0.1:7411"

_Path = Union[str, "os.PathLike[str]", None]


@dataclasses.dataclass(frozen=True)
class Tls:
    """Paths of PEM files.

    Without `ca`, gRPC's own authorities are trusted. `certificate` and `key`
    are for a server that wants to know its clients.
    """

    ca: _Path = None
    certificate: _Path = None
    key: _Path = None

    def credentials(self) -> grpc.ChannelCredentials:
        ca, key, certificate = (
            None if path is None else pathlib.Path(path).read_bytes()
            for path in (self.ca, self.key, self.certificate))
        return grpc.ssl_channel_credentials(ca, key, certificate)


def default_server() -> str:
    packaged = os.path.exists(_SYSTEM_SOCKET)
    return f"unix:{_SYSTEM_SOCKET}" if packaged else _DEFAULT_ADDRESS


class Client(Backend):
    """A connection to `server`, which is HOST:PORT or unix:PATH.

    The default is the packaged daemon's socket, or else 127.0.0.1:7411.
    """

    def __init__(self, server: Optional[str] = None,
                 tls: Optional[Tls] = None) -> None:
        self.server = server or default_server()
        self._channels = Channels(
            self.server, None if tls is None else tls.credentials())

    def close(self) -> None:
        self._channels.close()

    def couple(self, *_: Any, **__: Any) -> NoReturn:
        """Refuses, since a daemon never runs a user's code."""
        raise RefusedError("a daemon never runs your code; use "
                           "readonce.Sampler().couple()")

    def _subscribe(self, question: Any, receipt: Any) -> SampleStream:
        method = self._method(self._channels.next().unary_stream, "Subscribe")
        file = None if receipt is None else ReceiptFile(receipt)
        return RemoteStream(
            method(question, metadata=[("readonce-packed", "1")]), self.server,
            self, question, file)

    @staticmethod
    def _method(kind: Any, name: str) -> Any:
        return kind(f"/readonce.v1.Sampler/{name}",
                    lambda message: message.SerializeToString(),
                    message_class(f"{name}Response").FromString)

    def _ask(self, name: str, question: Any) -> Any:
        try:
            method = self._method(self._channels.next().unary_unary, name)
            return method(question)
        except grpc.RpcError as error:
            raise from_rpc(error, self.server) from None
