"""Defines the exceptions, and maps the sampler's failures onto them."""

import grpc

from .messages import message_class


class ReadonceError(Exception):
    """The base of this package's errors."""


class ParameterError(ReadonceError, ValueError):
    """A model or a parameter is unknown, missing or out of range."""


class NoCoalescenceError(ReadonceError):
    """The chain did not coalesce within the work budget."""


class EntropyError(ReadonceError):
    """The entropy is missing, exhausted or unhealthy."""


class RefusedError(ReadonceError):
    """The request is beyond the sampler's limits, or forbidden."""


class OtherReleaseError(ReadonceError):
    """Only another release can recompute this receipt's samples."""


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

_BY_REASON = {
    "INVALID_FIELD": ParameterError,
    "UNKNOWN_MODEL": ParameterError,
    "BUDGET_SPENT": NoCoalescenceError,
    "SOURCE_UNAVAILABLE": EntropyError,
    "SOURCE_EXHAUSTED": EntropyError,
    "SOURCE_UNHEALTHY": EntropyError,
    "FORKED": EntropyError,
    "BEYOND_LIMIT": RefusedError,
    "OUT_OF_MEMORY": RefusedError,
    "FORBIDDEN": RefusedError,
    "OTHER_RELEASE": OtherReleaseError,
}


def raise_for(reason: int, message: bytes) -> None:
    """Raises the exception for a Failure.Reason. _native.c calls it."""
    reasons = message_class("Failure").DESCRIPTOR.enum_types_by_name["Reason"]
    name = reasons.values_by_number[reason].name.removeprefix("REASON_")
    raise _BY_REASON.get(name, ReadonceError)(message.decode(errors="replace"))


def from_rpc(error: grpc.RpcError, server: str) -> ReadonceError:
    if error.code() == grpc.StatusCode.UNAVAILABLE:
        return UnavailableError(
            f"server {server} is unavailable ({error.details()}); check "
            "that readonced runs there, and whether it needs TLS")
    return _BY_CODE.get(error.code(), ReadonceError)(error.details())
