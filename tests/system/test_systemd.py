"""The daemon's side of systemd's protocols, with the test as the manager."""

import os
import pathlib
import socket
import subprocess

import pytest

from harness import (PATIENCE, READONCED, SMALL, Daemon, certify, configured,
                     run, start)

# Passes standard input on as systemd passes a socket.
ACTIVATE = ("sh", "-c", 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$@" 3<&0', "sh")


def activated(listener, *flags):
    return Daemon("--source", "seed:1", *flags, listen=None, under=ACTIVATE,
                  stdin=listener)


def refusal(listener, *flags):
    done = subprocess.run([*ACTIVATE, READONCED, "--source", "seed:1", *flags],
                          stdin=listener, capture_output=True, text=True,
                          timeout=PATIENCE)
    assert done.returncode == 2
    return done.stderr


@pytest.mark.parametrize("abstract", [False, True])
def test_systemd_is_told_of_readiness_and_pinged(abstract):
    path = os.path.abspath("notify")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind("\0" * abstract + path)
        manager.settimeout(PATIENCE)
        environment = dict(os.environ, NOTIFY_SOCKET="@" * abstract + path,
                           WATCHDOG_USEC="100000")
        with Daemon("--source", "seed:1", env=environment):
            heard = [manager.recv(100) for _ in range(4)]
        assert set(heard) <= {b"READY=1", b"WATCHDOG=1"}
        while heard[-1] != b"STOPPING=1":
            heard.append(manager.recv(100))
    assert heard.count(b"READY=1") == 1


@pytest.mark.parametrize("is_listed", [False, True])
def test_a_passed_socket_serves_early_clients_and_is_left_in_place(is_listed):
    path = pathlib.Path("s").resolve()
    flags = ["--listen", f"unix:{path}"] if is_listed else []
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen()
        for _ in range(2):
            early = start(f"sample {SMALL} --server unix:{path}")
            with activated(listener, *flags) as daemon:
                assert "values" in early.communicate(timeout=PATIENCE)[0]
                assert daemon.log().count("listening on") == 1
                assert f"{path} (from systemd)" in daemon.log()
            assert path.is_socket()


def test_a_passed_socket_may_not_be_more_open_than_its_configured_mode():
    path = pathlib.Path("s").resolve()
    flags = configured(f'listen {{ address: "unix:{path}" mode: "0600" }}')
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen()
        path.chmod(0o660)
        assert "SocketMode=0600" in refusal(listener, *flags)
        path.chmod(0o600)
        with activated(listener, *flags):
            assert run(f"sample {SMALL} --server unix:{path}").stdout


def test_a_passed_port_takes_the_tls_of_its_listener():
    certify("server")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        with activated(listener, *configured(f"""listen {{ address: "{address}"
                tls {{ certificate: "server.pem" key: "server.key" }} }}""")):
            command = f"sample {SMALL} --server {address}"
            assert run(command, "--tls-ca", "server.pem").stdout
            run(command, expect=4)


def test_a_passed_port_beyond_loopback_needs_tls_or_consent():
    with socket.create_server(("0.0.0.0", 0)) as listener:
        assert "can be reached from other machines" in refusal(listener)


def test_a_socket_that_does_not_listen_is_refused():
    one, other = socket.socketpair()
    with one, other:
        assert "Accept=no" in refusal(one)


def test_sockets_meant_for_another_process_are_left_alone():
    environment = dict(os.environ, LISTEN_PID="1", LISTEN_FDS="1")
    with Daemon("--source", "seed:1", env=environment) as daemon:
        assert "systemd" not in daemon.log()
