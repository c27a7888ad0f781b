import pathlib
import shutil
import signal
import time

import pytest

from harness import (SMALL, Daemon, call, certify, configured, run, samples,
                     wait_for)

import readonce

RODS = """model { name: "%s"
                  model { hardcore { beta: 1 radius: 1 window: %d } } }
"""


def reload(daemon, text=None):
    """Returns what the daemon then logs."""
    if text is not None:
        configured(text)
    before = len(daemon.log())
    daemon.process.send_signal(signal.SIGHUP)
    wait_for(lambda: any(ending in daemon.log()[before:] for ending in (
        "reloaded", "stays in force", "no --config")))
    return daemon.log()[before:]


def test_models_and_limits_change_under_a_running_stream():
    with Daemon(*configured(RODS % ("rods", 6) + RODS % ("gone", 6)),
                "--source", "seed:1") as daemon:
        client = readonce.Client(daemon.address)
        old = client.sample("rods", None)
        assert "reloaded" in reload(
            daemon, RODS % ("rods", 600) + "limits { subscriptions: 2 }")
        assert "gone" not in client.models()
        new = client.sample("rods", None)
        assert next(new).max() > 500
        with pytest.raises(readonce.ReadonceError, match="2 subscriptions"):
            client.sample("rods")
        # Far more than were on their way before the reload.
        assert all((next(old) < 6).all() for _ in range(300_000))


@pytest.mark.parametrize("text, complaint", [
    ("model {", "config:1"),
    ('model { name: "dense" budget: 1e6 model { hardcore { beta: 5 radius: 1 '
     "window: [20, 20] } } } limits { lanes: 1 }", "model dense"),
])
def test_a_bad_file_changes_nothing(text, complaint):
    with Daemon(*configured(RODS % ("rods", 6)),
                "--source", "seed:1") as daemon:
        assert complaint in reload(daemon, text)
        assert samples("rods --lanes 2 -n 2 --server", daemon.address)


def test_a_second_reload_overtakes_a_slow_one():
    with Daemon(*configured(""), "--source", "seed:1") as daemon:
        configured("""model { name: "dense" budget: 1e12 model {
            hardcore { beta: 5 radius: 1 window: [20, 20] } } }""")
        daemon.process.send_signal(signal.SIGHUP)
        wait_for(lambda: "calibrating" in daemon.log())
        assert "reloaded" in reload(daemon, RODS % ("rods", 6))
        assert samples("rods --server", daemon.address)


def test_what_needs_a_restart_is_named():
    with Daemon(*configured('source { source: "seed:1" }')) as daemon:
        assert "restart: limits.threads, source" in reload(
            daemon, 'source { source: "kernel" } limits { threads: 7 }')
        assert daemon.status()["sources"][0]["source"]["name"] == "seed:1"


def test_a_hangup_with_no_file_stops_nothing(daemon):
    reload(daemon)
    assert daemon.is_serving()


def test_certificates_are_renewed_under_a_running_stream():
    def install(name, kinds=("pem", "key")):
        for kind in kinds:
            shutil.copy(f"{name}.{kind}", f"server.{kind}")

    def connect(name, **options):
        run(f"sample {SMALL} --server {daemon.address} --tls-ca {name}.pem",
            **options)

    certify("old")
    certify("new")
    install("old")
    with Daemon(*configured("""listen { address: "127.0.0.1:0" tls {
                certificate: "server.pem" key: "server.key" } }"""),
                "--source", "seed:1", listen=None) as daemon:
        stream = readonce.sample("ising", None, grid=(40, 40), beta=0.1,
                                 server=daemon.address,
                                 tls=readonce.Tls("old.pem"))
        install("new", ["pem"])
        assert "its unencrypted key" in reload(daemon)
        connect("old")
        install("new")
        assert "restart" not in reload(daemon)
        connect("new")
        connect("old", expect=4)
        assert all(next(stream).size for _ in range(20_000))
        call("openssl", "x509", "-in", "new.pem", "-signkey", "new.key",
             "-days", "0", "-out", "server.pem")
        time.sleep(1.1)
        assert "expired" in reload(daemon)
        pathlib.Path("server.key").unlink()
        assert "stays in force" in reload(daemon)
        connect("new")
