"""Runs the real programs. Every process started here is ended by its id."""

import hashlib
import json
import os
import pathlib
import re
import signal
import subprocess
import sys
import tempfile
import time

import grpc

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("READONCE_BUILD", ROOT / "build"))
SANITIZED = bool(os.environ.get("READONCE_SANITIZE"))
READONCE = str(BUILD / "bin/readonce")
READONCED = str(BUILD / "bin/readonced")
sys.path.insert(0, str(ROOT / "client/python"))

# Only keeps a broken test from hanging.
PATIENCE = 120 if SANITIZED else 60
# As in tests/support/statistics.h, whose budget covers these checks too.
THRESHOLD = 1e-7

SMALL = "ising --grid 2x2 --beta 0.3"
RODS = "hardcore --beta 1 --radius 1 --window 6"
HOPELESS = "hardcore --beta 5 --radius 1 --window 20x20"


def words(command):
    return command.split() if isinstance(command, str) else list(command)


def run(command, *more, expect=0, **options):
    options.setdefault("text", True)
    done = subprocess.run([READONCE, *words(command), *map(str, more)],
                          capture_output=True, timeout=PATIENCE, **options)
    assert done.returncode == expect, done.stderr
    return done


def call(*command, **options):
    """Any program's standard output."""
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install():
    """Installs the build under the current folder, and returns the prefix."""
    prefix = pathlib.Path("prefix").resolve()
    call("cmake", "--install", BUILD, "--prefix", prefix)
    return prefix


def released(pattern):
    """Those files of every earlier release, as paths from the tree's top."""
    found = sorted(ROOT.glob(f"tests/released/*/{pattern}"))
    assert found
    return [path.relative_to(ROOT) for path in found]


def expect_the_walks_mean(program):
    """The walk in docs/custom-model.md has weights (2/3)^state."""
    law = [(2 / 3) ** state for state in range(10)]
    mean = sum(state * weight for state, weight in enumerate(law)) / sum(law)
    assert abs(float(call(program, "seed:1")) - mean) < 0.036  # 5.6 sigma


def start(command, *more, **options):
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.Popen([READONCE, *words(command), *map(str, more)],
                            stderr=subprocess.PIPE, text=True, **options)


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def samples(model, *more, **options):
    return records(run(["sample", *words(model)], *more, **options).stdout)


def stats(done):
    return json.loads(done.stderr.splitlines()[-1])


def noise(size, label="noise"):
    return hashlib.shake_128(label.encode()).digest(size)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def proc_status(pid, key):
    text = pathlib.Path(f"/proc/{pid}/status").read_text()
    return int(re.search(rf"^{key}:\s*(\d+)", text, re.M).group(1))


def cpu_seconds(pid):
    fields = pathlib.Path(f"/proc/{pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def configured(text):
    pathlib.Path("config").write_text(text)
    return "--config", "config"


def certify(name, *signer):
    subprocess.run(
        ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
         "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}",
         "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", f"{name}.key",
         "-out", f"{name}.pem", *signer], check=True, capture_output=True)


class Daemon:
    """A readonced, on a free loopback port unless told where to listen."""

    def __init__(self, *flags, listen="127.0.0.1:0", until="ready", under=(),
                 **options):
        self._log = tempfile.NamedTemporaryFile("a+")
        where = ["--listen", listen] if listen else []
        self.process = subprocess.Popen(
            [*under, READONCED, *where, *map(str, flags)], stderr=self._log,
            **options)
        wait_for(lambda: f": {until}" in self.log()
                 or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()
        self.address = re.search(r"listening on (\S+)", self.log()).group(1)

    def log(self):
        return pathlib.Path(self._log.name).read_text()

    def status(self):
        done = subprocess.run(
            [READONCE, "status", "--json", "--server", self.address],
            capture_output=True, timeout=PATIENCE)
        return json.loads(done.stdout)

    def is_serving(self):
        with grpc.insecure_channel(self.address) as channel:
            check = channel.unary_unary("/grpc.health.v1.Health/Check")
            return check(b"", timeout=PATIENCE) == b"\x08\x01"

    def stop(self):
        """Sends SIGTERM, after which it promises to be gone in 2 s."""
        self.process.send_signal(signal.SIGTERM)
        try:
            assert self.process.wait(2) == 0, self.log()
        finally:
            self.process.kill()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.stop()
