import itertools
import os
import pathlib
import re
import socket
import stat
import subprocess
import time
import urllib.request

import grpc
import numpy as np
import pytest
from google.protobuf.descriptor_pb2 import FileDescriptorProto
from google.protobuf.descriptor_pool import DescriptorPool
from google.protobuf.empty_pb2 import Empty
from google.protobuf.unknown_fields import UnknownFieldSet
from scipy import stats as scipy_stats

from harness import (HOPELESS, PATIENCE, READONCED, RODS, ROOT, SMALL,
                     THRESHOLD, Daemon, certify, configured, cpu_seconds,
                     noise, proc_status, records, run, samples, start,
                     wait_for)

import readonce

NAMED = """
model { name: "rods" model { hardcore { beta: 1 radius: 1 window: 6 } } }
"""


def refused(*flags):
    return subprocess.run([READONCED, "--source", "seed:1", *flags],
                          capture_output=True, text=True, timeout=PATIENCE)


def test_samples_are_exact_and_independent_across_lanes_and_subscribers(
        daemon):
    count = 60_000
    command = (f"sample ising --grid 1x3 --beta 0.7 --field 0.2 -n {count} "
               f"--lanes 3 --block-length 2 --server {daemon.address} -o")
    subscribers = [start(command, name) for name in ("a.npy", "b.npy")]
    assert [process.wait(PATIENCE) for process in subscribers] == [0, 0]
    a, b = ((np.load(name)[:, 0] > 0) @ [4, 2, 1]
            for name in ("a.npy", "b.npy"))

    law = np.array([np.exp(0.7 * (x * y + y * z + 0.2 * (x + y + z)))
                    for x, y, z in itertools.product((-1, 1), repeat=3)])
    law /= law.sum()
    lanes = a.reshape(-1, 6)
    for first, second in ((a, b), (a[::2], a[1::2]),
                          (lanes[:, :3].ravel(), lanes[:, 3:].ravel())):
        observed = np.bincount(8 * first + second, minlength=64)
        expected = np.outer(law, law).ravel() * len(first)
        assert scipy_stats.chisquare(observed, expected).pvalue > THRESHOLD


def test_a_daemons_first_stream_is_the_one_in_process(daemon):
    assert samples(RODS, "-n", 9, "--server", daemon.address) == samples(
        RODS, "-n", 9, "--source", "seed:1")


def test_reflection_lists_the_services(daemon):
    with grpc.insecure_channel(daemon.address) as channel:
        call = channel.stream_stream(
            "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
        [answer] = call(iter([b"\x3a\x00"]))  # list_services
    assert b"readonce.v1.Sampler" in answer and b"grpc.health.v1" in answer
    assert daemon.is_serving()


@pytest.mark.parametrize("version", ["v1", "v1alpha"])
def test_reflection_describes_each_service_that_it_lists(daemon, version):
    def fields(message):
        """Those that have a length, as bytes."""
        return [field.data for field in UnknownFieldSet(
            Empty.FromString(message)) if field.wire_type == 2]

    with grpc.insecure_channel(daemon.address) as channel:
        call = channel.stream_stream(f"/grpc.reflection.{version}."
                                     "ServerReflection/ServerReflectionInfo")
        [listed] = call(iter([b"\x3a\x00"]))
        names = [fields(entry)[0] for entry in fields(fields(listed)[-1])]
        answers = list(call(  # file_containing_symbol
            bytes([0x22, len(name)]) + name for name in names))
    assert len(names) == len(answers) == 3
    for name, answer in zip(names, answers):
        pool = DescriptorPool()
        due = {file.name: file for file in map(FileDescriptorProto.FromString,
                                               fields(fields(answer)[-1]))}
        while due:
            pool.Add(due.pop(next(
                file.name for file in due.values()
                if due.keys().isdisjoint(file.dependency))))
        assert pool.FindServiceByName(name.decode()).methods


def test_health_can_be_watched_until_the_end(daemon):
    with grpc.insecure_channel(daemon.address) as channel:
        with pytest.raises(grpc.RpcError) as unknown:
            channel.unary_unary("/grpc.health.v1.Health/Check")(b"\x0a\x01x")
        assert unknown.value.code() == grpc.StatusCode.NOT_FOUND
        watch = channel.unary_stream("/grpc.health.v1.Health/Watch")(b"")
        assert next(watch) == b"\x08\x01"
        daemon.stop()
        assert next(watch) == b"\x08\x02"


def test_the_health_file_follows_the_daemon():
    flags = "--health-file", "health"
    assert refused("--check-health", *flags).returncode == 1
    with Daemon(*flags, "--source", "seed:1"):
        assert refused("--check-health", *flags).returncode == 0
    assert refused("--check-health", *flags).returncode == 1
    os.mkfifo("fifo")
    with Daemon(*flags, "--source", "stream:fifo", "--stall-timeout", 0.1):
        assert refused("--check-health", *flags).returncode == 1


def test_an_absent_server_is_exit_4():
    assert "readonced" in run(f"sample {SMALL} --server unix:none",
                              expect=4).stderr


def test_a_client_can_name_a_configured_source_but_never_a_path(daemon):
    pathlib.Path("capture").write_bytes(noise(5000))
    command = f"sample {SMALL} --server {daemon.address} --source"
    assert run(command, "seed:1").stdout
    assert "configured source" in run(command, "file:capture",
                                      expect=2).stderr


def test_a_subscriber_that_stops_reading_costs_nothing_more(daemon):
    with start(f"sample {RODS} --forever --server", daemon.address) as reader:
        def settled():
            before = daemon.status()["totals"]["entropy_bits"]
            time.sleep(0.5)
            return before == daemon.status()["totals"]["entropy_bits"] != "0"

        wait_for(settled)
        lines = list(itertools.islice(reader.stdout, 300_000))
        reader.kill()
    assert records(lines[-1])[0]["index"] == 299_999


def test_cancelling_in_mid_sample_frees_the_core(daemon):
    with start(f"sample {HOPELESS} --budget 1e12 --server",
               daemon.address) as heavy:
        wait_for(lambda: int(daemon.status()["reserved_bytes"]))
        heavy.kill()
    wait_for(lambda: daemon.status()["reserved_bytes"] == "0")
    before = cpu_seconds(daemon.process.pid)
    time.sleep(0.5)
    assert cpu_seconds(daemon.process.pid) - before < 0.1


def test_threads_do_not_grow_with_the_subscribers(daemon):
    before = proc_status(daemon.process.pid, "Threads")
    with readonce.Client(daemon.address) as client:
        streams = [client.sample("ising", None, grid="40x40", beta=0.2)
                   for _ in range(60)]
        assert all(next(stream).shape == (40, 40) for stream in streams)
        assert proc_status(daemon.process.pid, "Threads") < before + 20


def test_sigterm_ends_streams_clearly_and_settles_the_ledger():
    pathlib.Path("capture").write_bytes(noise(1_000_000))
    with Daemon("--source", "file:capture", "--state-dir", "state") as daemon:
        samples(SMALL, "--server", daemon.address)
        with start(f"sample {HOPELESS} --budget 1e12 --server",
                   daemon.address) as client:
            wait_for(lambda: daemon.status()["subscribers"])
            daemon.stop()
            assert client.wait(PATIENCE) == 4
            assert "shutting down" in client.stderr.read()
    assert 0 < int(pathlib.Path("state/ledger").read_text().split()[3]) < 500


@pytest.mark.parametrize("listen", ["127.0.0.1:0", "unix:socket"])
def test_a_second_daemon_fails_and_leaves_the_first_alone(listen):
    with Daemon("--source", "seed:1", listen=listen) as first:
        second = refused("--listen", first.address)
        assert second.returncode == 1 and "in use" in second.stderr
        assert samples(SMALL, "--server", first.address)


def test_a_socket_has_its_mode_and_survives_a_crash():
    flags = configured('listen { address: "unix:socket" mode: "0600" }')
    for _ in range(2):
        daemon = Daemon(*flags, "--source", "seed:1", listen=None)
        assert stat.S_IMODE(os.stat("socket").st_mode) == 0o600
        daemon.process.kill()
        daemon.process.wait()
    pathlib.Path("notes").write_text("precious")
    assert "in the way" in refused("--listen", "unix:notes").stderr


def test_a_public_address_needs_tls_or_an_explicit_choice():
    flags = ["--check-config", "--listen", "0.0.0.0:7411"]
    assert refused(*flags).returncode == 2
    assert refused(*flags, "--insecure").returncode == 0


@pytest.mark.parametrize("text, message", [
    ("lisen {}", "config:2:"),
    ('listen { address: "[::]:7411" }', "config:2: listen: address"),
    ('listen { address: "unix:a" mode: "rw" }', "config:2: listen: mode"),
    ('source { source: "auto" }\nsource { source: "dice" }', "config:3:"),
    ('model { name: "a" model { hardcore { beta: -1 } } }', "config:2: model"),
    (NAMED + NAMED, "config:5: model: the name rods is taken"),
    ("limits { budget: nan }", "config:2: limits"),
])
def test_check_config_gives_the_line(text, message):
    done = refused("--check-config", *configured("# Line 1\n" + text))
    assert done.returncode == 2 and message in done.stderr


def test_the_shipped_configuration_is_valid_with_every_example_enabled():
    text = (ROOT / "deploy/readonced.textproto").read_text()
    enabled = re.sub(r"^#(?=\S|  \w)", "", text, flags=re.M)
    assert "\nnamed_models_only" in enabled
    for variant in (text, enabled):
        done = refused("--check-config", *configured(variant))
        assert done.returncode == 0, done.stderr


def test_named_models_and_limits():
    flags = configured(NAMED + "named_models_only: true limits { lanes: 2 }")
    with Daemon(*flags, "--source", "seed:1") as daemon:
        server = "--server", daemon.address
        assert daemon.status()["cached_models"] == 1
        assert samples("rods", *server) == samples(RODS, "--source", "seed:1")
        run("sample rods -o a.svg", *server)
        assert "rods" in run("models", *server).stdout
        assert "rods" in run(f"sample {SMALL}", *server, expect=4).stderr
        assert "rods" in run("sample sticks", *server, expect=2).stderr
        run("sample rods --lanes 3", *server, expect=4)


def test_statistics_batches_and_solve_share_the_limits_and_the_totals():
    pathlib.Path("rows.csv").write_text("beta\n0.1\n0.2\n0.3\n")
    asked = ["sample ising --beta 0.3 --statistics -n 2",
             "sample ising --each rows.csv", "solve ising --beta 0.3"]
    with Daemon(*configured("limits { model_bytes: 50000000 }"),
                "--source", "seed:1") as daemon:
        server = "--server", daemon.address
        for command in asked:
            run(f"{command} --grid 3x3", *server)
            assert "model_bytes" in run(f"{command} --grid 8000x8000", *server,
                                        expect=4).stderr
        status = daemon.status()
    assert (status["totals"]["samples"], status["solved"]) == ("5", "1")


def test_a_grids_loops_need_more_memory_only_beside_a_twin():
    asked = "sample potts --colors 3 --beta 0.3 --grid 256x256 -n 4 --lanes 4"
    with Daemon(*configured("limits { model_bytes: 50000000 }"),
                "--source", "seed:1") as daemon:
        server = "--server", daemon.address
        run(f"{asked} --format none", *server)
        assert "model_bytes" in run(f"{asked} --composite interleaved",
                                    *server, expect=4).stderr


def test_an_oversized_request_is_refused():
    with Daemon(*configured("limits { request_bytes: 200 }"),
                "--source", "seed:1") as daemon:
        run("sample", "a" * 300, "--server", daemon.address, expect=4)


def test_metrics_count_and_keep_a_hostile_name_as_text():
    name = 'cap"ture\nreadonce_fake 1'
    pathlib.Path(name).write_bytes(noise(50_000))
    with Daemon("--source", f"file:{name}",
                "--metrics", "127.0.0.1:0") as daemon:
        samples(SMALL, "-n", 25, "--server", daemon.address)
        host, port = re.search(r"metrics on (.*):(\d+)", daemon.log()).groups()
        with socket.create_connection((host, int(port))):  # Says nothing.
            direct = urllib.request.build_opener(
                urllib.request.ProxyHandler({}))
            text = direct.open(f"http://{host}:{port}/metrics").read().decode()
        assert "\nreadonce_fake" not in text + daemon.log()
    values = dict(re.findall(r"^readonce_(\w+)(?:{.*})? (\S+)$", text, re.M))
    assert float(values["samples_total"]) == 25
    assert float(values["source_healthy"]) == 1
    assert 0 < float(values["coalescent_share"]) <= 1
    assert float(values["capture_remaining_bytes"]) == 50_000 - float(
        values["source_bytes_total"])


def test_mutual_tls_admits_only_signed_clients():
    for name in ("ca", "stranger"):
        certify(name)
    for name in ("server", "client"):
        certify(name, "-CA", "ca.pem", "-CAkey", "ca.key")
    listen = """listen { address: "127.0.0.1:0" tls {
        certificate: "server.pem" key: "%s.key" client_ca: "ca.pem" } }"""
    assert "its unencrypted key" in refused(
        *configured(listen % "client")).stderr
    with Daemon(*configured(listen % "server"), "--source", "seed:1",
                listen=None) as daemon:
        command = f"sample {SMALL} --server {daemon.address}"
        trusting = f"{command} --tls-ca ca.pem"
        assert run(f"{trusting} --tls-cert client.pem --tls-key client.key")
        run(f"{trusting} --tls-cert stranger.pem --tls-key stranger.key",
            expect=4)
        run(trusting, expect=4)
        run(command, expect=4)
        tls = readonce.Tls("ca.pem", "client.pem", "client.key")
        assert len(list(readonce.sample(
            "ising", 3, server=daemon.address, tls=tls, grid=(2, 2),
            beta=0))) == 3
