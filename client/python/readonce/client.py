"""The connection to a daemon."""

import dataclasses
import os
import pathlib
from typing import Any, Optional, Union

import grpc

from . import request
from .channels import Channels
from .errors import from_rpc
from .messages import as_dict, message_class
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


class Client:
    """A connection to `server`, which is HOST:PORT or unix:PATH.

    The default is the packaged daemon's socket, or else 127.0.0.1:7411.
    """

    def __init__(self, server: Optional[str] = None,
                 tls: Optional[Tls] = None) -> None:
        packaged = os.path.exists(_SYSTEM_SOCKET)
        self.server = server or (
            f"unix:{_SYSTEM_SOCKET}" if packaged else _DEFAULT_ADDRESS)
        self._channels = Channels(
            self.server, None if tls is None else tls.credentials())

    def sample(self, model: str, n: Optional[int] = 1,
               **parameters: Any) -> SampleStream:
        """Streams `n` samples, or with `n=None` streams until closed.

        `model` is a kind of model or one of the server's named ones. The
        keywords are the command line's flags, with underscores: the model's
        own, and lanes, composite, block_length, budget, source and min_class.
        """
        method = self._method(self._channels.next().unary_stream, "Subscribe")
        return SampleStream(method(request.build(model, n, parameters)),
                            self.server, owner=self)

    def estimate(self, model: str, n: int = 256,
                 **parameters: Any) -> dict[str, Any]:
        """Bits and seconds a sample. Spends no entropy."""
        return self._ask("Estimate", request.build(model, n, parameters))

    def models(self) -> dict[str, str]:
        """Each model's name and summary."""
        answer = self._ask("ListModels", message_class("ListModelsRequest")())
        return {entry["name"]: entry["summary"] for entry in answer["models"]}

    def status(self) -> dict[str, Any]:
        """The server's sources and totals."""
        return self._ask("GetStatus", message_class("GetStatusRequest")())

    def close(self) -> None:
        self._channels.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @staticmethod
    def _method(kind: Any, name: str) -> Any:
        return kind(f"/readonce.v1.Sampler/{name}",
                    lambda message: message.SerializeToString(),
                    message_class(f"{name}Response").FromString)

    def _ask(self, name: str, question: Any) -> dict[str, Any]:
        try:
            method = self._method(self._channels.next().unary_unary, name)
            return as_dict(method(question))
        except grpc.RpcError as error:
            raise from_rpc(error, self.server) from None


def sample(model: str, n: Optional[int] = 1, *, server: Optional[str] = None,
           tls: Optional[Tls] = None, **parameters: Any) -> SampleStream:
    """Client(server, tls).sample(model, n, **parameters)."""
    return Client(server, tls).sample(model, n, **parameters)
