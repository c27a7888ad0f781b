"""Listeners, and clients that stop or vanish."""

import contextlib
import pathlib
import select
import signal
import socket
import sys
import threading
import time

import pytest

from harness import (HOPELESS, RODS, ROOT, Daemon, call, configured, start,
                     wait_for)
from needs import need_a_network_of_its_own

TIMEOUT = 4
IP_MINTTL = 21


def drop_all_packets(connection):
    """Its kernel then answers nothing, like a machine that is switched off."""
    # No packet arrives with so long to live. A filter would need privilege.
    connection.setsockopt(socket.IPPROTO_IP, IP_MINTTL, 255)


@contextlib.contextmanager
def relay(address):
    """Gives its address, its socket to the daemon, and a switch to halt it."""
    host, port = address.split(":")
    halted = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as door, \
            socket.create_connection((host, int(port))) as far:
        def copy():
            with door.accept()[0] as near, contextlib.suppress(OSError):
                while not halted.is_set():
                    for end in select.select([near, far], [], [], 0.01)[0]:
                        (far if end is near else near).sendall(
                            end.recv(1 << 16))

        thread = threading.Thread(target=copy, daemon=True)
        thread.start()
        yield f"127.0.0.1:{door.getsockname()[1]}", far, halted
        halted.set()


@pytest.fixture
def impatient():
    with Daemon(*configured(f"limits {{ peer_timeout: {TIMEOUT} }}"),
                "--source", "seed:1") as daemon:
        yield daemon


@pytest.mark.parametrize("command", [
    f"{HOPELESS} --budget 1e12",  # Progress is on its way to it.
    f"{RODS} --forever",  # It has stopped reading, so all is quiet.
    f"{RODS} --forever --format none",  # Its kernel's buffer fills.
])
def test_a_subscriber_that_vanishes_is_freed(impatient, command):
    with relay(impatient.address) as (address, far, halted), start(
            f"sample {command} --server", address) as client:
        wait_for(lambda: int(impatient.status()["reserved_bytes"]))
        time.sleep(1)
        far.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        halted.set()
        time.sleep(0.5)  # Or it would go on resending its own last packet.
        drop_all_packets(far)
        assert impatient.status()["subscribers"] == 1
        wait_for(lambda: impatient.status()["reserved_bytes"] == "0")
        client.kill()


def test_a_stopped_subscriber_is_kept(impatient):
    with start(f"sample {RODS} --forever --format none --server",
               impatient.address) as client:
        wait_for(lambda: int(impatient.status()["totals"]["samples"]))
        time.sleep(1)
        client.send_signal(signal.SIGSTOP)
        time.sleep(4 * TIMEOUT)
        before = int(impatient.status()["totals"]["samples"])
        client.send_signal(signal.SIGCONT)
        wait_for(lambda: int(impatient.status()["totals"]["samples"]) > before)
        assert client.poll() is None
        client.kill()


def in_namespace(script):
    """Runs Python with a network and mounts of its own."""
    preamble = f"""
import socket, subprocess, sys
sys.path[:0] = [{str(ROOT / "tests/system")!r}]
from harness import *
subprocess.run("ip link set lo up".split(), check=True)
"""
    need_a_network_of_its_own()
    return call("unshare", "--map-root-user", "--net", "--mount",
                sys.executable, "-B", "-c", preamble + script).split()


@pytest.mark.parametrize("hosts, reached", [
    (["0.0.0.0"], ["127.0.0.1"]),
    (["[::]"], ["127.0.0.1", "::1"]),
    (["0.0.0.0", "[::]"], ["127.0.0.1", "::1"]),
    (["[::]", "0.0.0.0"], ["127.0.0.1", "::1"]),
])
def test_a_wildcard_opens_what_it_names(hosts, reached):
    assert reached == in_namespace(f"""
flags = [f"--listen={{host}}:7411" for host in {hosts}]
with Daemon(*flags, "--insecure", "--seed=1", listen=None) as daemon:
    assert ("and IPv4" in daemon.log()) == ({hosts} == ["[::]"])
    for family, host in ((socket.AF_INET, "127.0.0.1"),
                         (socket.AF_INET6, "::1")):
        if socket.socket(family).connect_ex((host, 7411)) == 0:
            print(host)
""")


def test_a_name_spreads_fresh_clients_over_its_daemons():
    pathlib.Path("hosts").write_text(
        "".join(f"127.0.0.{last} fleet\n" for last in (1, 2, 3, 4)))
    counts = in_namespace("""
import contextlib, readonce
call("mount", "--bind", "hosts", "/etc/hosts")
with contextlib.ExitStack() as stack:
    for last in (1, 2, 3):  # The fourth address is dead.
        stack.enter_context(Daemon("--seed", last,
                                   listen=f"127.0.0.{last}:7411"))
    name = "dns:///fleet:7411"
    kept = readonce.Client(name)
    for source_of in (
            lambda: stats(run(f"sample {SMALL} --stats --server", name))[
                "source"],
            lambda: readonce.Client(name).status()["sources"][0]["source"][
                "name"],
            lambda: kept.status()["sources"][0]["source"]["name"]):
        print(len({source_of() for _ in range(50)}))
""")
    # Fifty fair choices miss one of three daemons once in 2e8 times.
    assert counts == ["3", "3", "3"]
