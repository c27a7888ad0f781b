"""Requests that are large, compressed or many."""

import concurrent.futures

import grpc
import numpy as np
import pytest

from harness import (PATIENCE, SANITIZED, SMALL, Daemon, configured,
                     proc_status, samples)

import readonce
from readonce import messages, request

MB = 1 << 20
METHODS = ["/readonce.v1.Sampler/Subscribe", "/readonce.v1.Sampler/GetStatus",
           "/grpc.health.v1.Health/Check",
           "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"]


@pytest.fixture(params=["127.0.0.1:0", "unix:socket"])
def limited(request):
    with Daemon(*configured(f"limits {{ request_bytes: {4 * MB} }}"),
                "--source", "seed:1", listen=request.param) as daemon:
        yield daemon


def own_channel(daemon):
    return grpc.insecure_channel(daemon.address,
                                 [("grpc.use_local_subchannel_pool", 1)])


def refusal(channel, message, method=METHODS[0], **options):
    with pytest.raises(grpc.RpcError) as error:
        next(channel.unary_stream(method)(message, timeout=PATIENCE,
                                          **options))
    assert error.value.code() == grpc.StatusCode.RESOURCE_EXHAUSTED
    return error.value.details()


def expect_peak_below(daemon, megabytes):
    # A sanitizer keeps what has been freed.
    assert SANITIZED or (
        proc_status(daemon.process.pid, "VmHWM") < megabytes * 1024)


@pytest.mark.parametrize("method", METHODS)
def test_a_huge_request_is_refused_before_it_has_arrived(limited, method):
    with own_channel(limited) as channel:
        stream = channel.unary_stream(METHODS[0])(request.build(
            "ising", None, dict(grid=(2, 2), beta=0)).SerializeToString())
        next(stream)
        assert "request_bytes" in refusal(channel, bytes(200 * MB), method)
        # Another call on that connection goes on.
        assert all(next(stream) for _ in range(50))
    expect_peak_below(limited, 120)


def test_a_compressed_request_is_never_inflated_past_the_limit(limited):
    with own_channel(limited) as channel:
        assert "request_bytes" in refusal(channel, bytes(200 * MB),
                                          compression=grpc.Compression.Gzip)
    expect_peak_below(limited, 70)


@pytest.mark.parametrize("shared", [True, False])
def test_many_at_once_share_one_limit(limited, shared):
    message = bytes(20 * MB)

    def send(_):
        with own_channel(limited) as own:
            return refusal(common if shared else own, message)

    with own_channel(limited) as common, \
            concurrent.futures.ThreadPoolExecutor(16) as threads:
        assert all("request_bytes" in text
                   for text in threads.map(send, range(16)))
    expect_peak_below(limited, 130)
    assert samples(SMALL, "--server", limited.address)


@pytest.mark.parametrize("compression", list(grpc.Compression))
def test_a_request_just_within_the_limit_works(limited, compression):
    size = 720
    message = request.build("ising", 1, dict(weights=np.zeros((size, size)),
                                             beta=1)).SerializeToString()
    assert 3.9 * MB < len(message) < 4 * MB
    with own_channel(limited) as channel:
        call = channel.unary_stream(
            METHODS[0], response_deserializer=messages.message_class(
                "SubscribeResponse").FromString)
        for _ in range(6):
            [sample] = [sample for response in call(
                message, compression=compression)
                for sample in response.batch.samples]
            assert len(sample.values) == size


def test_bytes_that_are_no_request_are_refused(daemon):
    with own_channel(daemon) as channel:
        for method, message, code in (
                (METHODS[0], b"\xff\xff", "INVALID_ARGUMENT"),
                (METHODS[0], b"\x1f\x8b\x08", "INVALID_ARGUMENT"),
                ("/readonce.v1.Sampler/Guess", b"", "UNIMPLEMENTED")):
            with pytest.raises(grpc.RpcError) as error:
                next(channel.unary_stream(method)(message))
            assert error.value.code().name == code
    assert readonce.Client(daemon.address).status()["subscribers"] == 0
