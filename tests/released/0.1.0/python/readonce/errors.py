"""The ways a request can fail."""

import grpc


class ReadonceError(Exception):
    """The base of this package's errors."""


class ParameterError(ReadonceError, ValueError):
    """A model or a parameter is unknown, missing or out of range."""


class NoCoalescenceError(ReadonceError):
    """The chain did not coalesce within the work budget."""


class EntropyError(ReadonceError):
    """The server's entropy is missing, exhausted or unhealthy."""


class RefusedError(ReadonceError):
    """The request is beyond the server's limits, or forbidden there."""


class UnavailableError(ReadonceError, ConnectionError):
    """The server cannot be reached, or is stopping."""


_BY_CODE = {
    grpc.StatusCode.INVALID_ARGUMENT: ParameterError,
    grpc.StatusCode.NOT_FOUND: ParameterError,
    grpc.StatusCode.OUT_OF_RANGE: NoCoalescenceError,
    grpc.StatusCode.FAILED_PRECONDITION: EntropyError,
    grpc.StatusCode.RESOURCE_EXHAUSTED: RefusedError,
    grpc.StatusCode.PERMISSION_DENIED: RefusedError,
}


def from_rpc(error: grpc.RpcError, server: str) -> ReadonceError:
    if error.code() == grpc.StatusCode.UNAVAILABLE:
        return UnavailableError(
            f"server {server} is unavailable ({error.details()}); check "
            "that readonced runs there, and whether it needs TLS")
    return _BY_CODE.get(error.code(), ReadonceError)(error.details())
