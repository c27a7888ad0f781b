"""A receipt gives its run's samples again, and never any others."""

import hashlib
import os
import pathlib
import resource
import shutil
import signal
import struct
import subprocess
import sys

import numpy as np
import pytest

from harness import (READONCE, RODS, ROOT, Daemon, configured, noise, records,
                     run, start, wait_for)
from receipt_format import BITS, MARK, OPENING, frames_of, sealed

sys.path.insert(0, str(ROOT / "tests/known_answers"))
import answers  # noqa: E402

SPINS = "sample ising --grid 4x4 --beta 0.3 --method heat-bath"
SPECIMENS = ROOT / "tests/receipts"
RECEIPT = pathlib.Path("r")


def replayed(data, *flags):
    pathlib.Path("other").write_bytes(data)
    return subprocess.run([READONCE, "replay", "other", *flags], text=True,
                          capture_output=True)


def from_another_release(data):
    """As if release 9.9.9 had made these samples from other bits."""
    version = run("--version").stdout.split()[1].encode()
    frames = frames_of(data)
    frames[0][2] = frames[0][2].replace(version, b"9.9.9")
    return sealed([(kind, lane, noise(len(body)) if kind == BITS else body)
                   for kind, lane, body in frames])


def test_every_model_and_method_replays():
    shutil.copytree(answers.HERE, "inputs")
    cases = [line.split()[2:] for line in answers.CASES.read_text().split("\n")
             if line and not line.startswith("#") and "--source" not in line]
    for number, case in enumerate(cases):
        # Every other case of several samples runs on two lanes.
        if number % 2 and "-n" in case and "--lanes" not in case:
            case += ["--lanes", "2"]
        form = case[case.index("--format"):][:2] if "--format" in case else []
        drawn = run(["sample", *case, "--source", "kernel", "--receipt",
                     f"../{number}"], cwd="inputs", text=False)
        again = run(["replay", str(number), *form], text=False)
        assert again.stdout == drawn.stdout, case


def test_lanes_that_share_a_samples_tries_replay_and_keep_to_a_seed():
    dense = ("sample strauss --beta 0.0546 --gamma 0.2645 --radius 9 "
             "--window 70x70 --method stitch --lanes 3")
    drawn = run(f"{dense} -n 2 --receipt r --stats")
    assert records(drawn.stderr.splitlines()[-1])[0]["lanes"] == 3
    assert run("replay r").stdout == drawn.stdout
    one_core = {min(os.sched_getaffinity(0))}
    assert run(f"{dense} -n 3 --seed 1").stdout == run(
        f"{dense} -n 3 --seed 1",
        preexec_fn=lambda: os.sched_setaffinity(0, one_core)).stdout


def test_the_file_is_as_documented():
    drawn = run(f"{SPINS} -n 5000 --lanes 2 --receipt r --stats")
    data = RECEIPT.read_bytes()
    assert RECEIPT.stat().st_mode & 0o777 == 0o600
    assert sealed(frames_of(data)) == data
    assert len(data) < 1.1 * records(drawn.stderr.splitlines()[-1])[0][
        "entropy_bits"] / 8 + 10_000
    spins = np.int8([sample["values"] for sample in records(drawn.stdout)])
    last, done = bytes(40), 0
    for mark in [body for kind, _, body in frames_of(data) if kind == MARK]:
        count, = struct.unpack_from("<Q", mark)
        assert mark[8:] == hashlib.sha256(
            last + spins[done:count].tobytes()).digest()
        last, done = mark, count
    assert done == 5000
    assert "not fresh" in run("replay r").stderr


@pytest.mark.parametrize("name", ["out.csv", "out.npy", "out.png"])
def test_an_output_is_checked(name):
    run(f"sample {RODS} -n 4 --receipt r -o {name}")
    assert "is what that run wrote" in run(f"replay r --check {name}").stdout
    data = bytearray(pathlib.Path(name).read_bytes())
    data[-3] ^= 1
    pathlib.Path(name).write_bytes(data)
    where = (f"line {len(data.splitlines())}" if name == "out.csv"
             else f"byte {len(data) - 3}")
    assert where in run(f"replay r --check {name}", expect=1).stderr


def test_damage_and_cuts_give_no_wrong_sample():
    drawn = run(f"{SPINS} -n 3 --receipt r").stdout
    data = RECEIPT.read_bytes()
    for at in {*range(0, len(data), len(data) // 25), *range(15, 36),
               *range(len(data) - 120, len(data), 9)}:
        done = replayed(data[:at] + bytes([data[at] ^ 4]) + data[at + 1:])
        assert done.returncode == 2 and "damaged" in done.stderr, at
        assert drawn.startswith(done.stdout)
        done = replayed(data[:at])
        assert done.returncode in (2, 3) and "cut short" in done.stderr, at
        assert drawn.startswith(done.stdout)
    assert replayed(data + b"\n").returncode == 2


def test_it_makes_no_new_sample():
    drawn = run(f"{SPINS} -n 3 --receipt r").stdout
    data = RECEIPT.read_bytes()
    assert "name a new file" in run(f"{SPINS} --receipt r", expect=2).stderr
    run("replay r -n 4", expect=2)
    frames = frames_of(data)
    assert frames[0][0] == OPENING
    frames[0][2] = frames[0][2].replace(struct.pack("<d", 0.3),
                                        struct.pack("<d", 0.1))
    done = replayed(sealed(frames))
    assert (done.returncode, done.stdout) == (2, "")
    assert replayed(data).stdout == drawn
    pathlib.Path("later").write_bytes(noise(100) + data)
    formats = [line.split()[0] for line in
               run("list source-formats").stdout.splitlines()]
    for name, form in [("later", "raw"), *(("r", form) for form in formats)]:
        assert "this is a receipt" in run(
            f"{SPINS} --source file:{name} --source-format {form}",
            expect=2).stderr


def test_a_slip_on_the_command_line_loses_no_receipt():
    run(f"{SPINS} --receipt r -o out.csv")
    for words in ([*SPINS.split(), "--receipt", ""],
                  ["replay", "r", "--check", ""]):
        assert "is empty" in run(words, expect=2).stderr
    assert "over the receipt" in run(f"{SPINS} --format csv -o r",
                                     expect=2).stderr
    assert "of its own" in run(f"{SPINS} -o new.csv --receipt ./new.csv",
                               expect=2).stderr
    run("replay r --check out.csv")


def test_a_killed_run_and_a_full_disk_replay_what_they_hold():
    with open("out", "w") as out, start(
            f"{SPINS} --forever --lanes 2 --receipt r", stdout=out) as running:
        wait_for(lambda: os.path.getsize("out") > 100_000)
        running.kill()
    done = run("replay r", expect=3)
    assert done.stdout.startswith(pathlib.Path("out").read_text())
    assert "ends at byte" in done.stderr
    assert "agrees to its end" in run("replay r --check out", expect=3).stderr
    pathlib.Path("edited").write_text(done.stdout.replace("1", "2", 1))
    assert "at line 1;" in run("replay r --check edited", expect=1).stderr

    def fill_early():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (3_000_000, 3_000_000))

    drawn = run(f"{SPINS} --forever --receipt full", expect=1,
                preexec_fn=fill_early)
    assert "cannot write the receipt" in drawn.stderr
    held = run("replay full", expect=3).stdout
    assert held and drawn.stdout.startswith(held)


def test_another_release_checks_by_digest(readonce, sampler):
    run(f"{SPINS} -n 3 --receipt r -o out.npy")
    data = from_another_release(RECEIPT.read_bytes())
    done = replayed(data)
    assert "with readonce 9.9.9" in done.stderr
    assert (done.returncode, done.stdout) == (3, "")
    assert "digest alone" in replayed(data, "--check", "out.npy").stdout
    spins = np.load("out.npy")
    with pytest.warns(Warning, match="only the samples' digest"):
        sampler.check("other", spins)
    with pytest.raises(readonce.ParameterError, match="differ"):
        sampler.check("other", -spins)
    np.save("out.npy", -spins)
    assert replayed(data, "--check", "out.npy").returncode == 1


def test_the_frozen_specimens_open():
    specimens = sorted(SPECIMENS.glob("*.receipt"))
    assert specimens
    for path in specimens:
        run(["replay", path, "--check", path.with_suffix(".csv")])


def test_a_daemon_gives_one_only_if_allowed(daemon, readonce):
    assert "receipts" in run(f"{SPINS} --receipt r --server", daemon.address,
                             expect=4).stderr
    assert not RECEIPT.exists()
    with Daemon(*configured("receipts: true")) as allowing:
        run(f"{SPINS} -n 20000 --lanes 2 --receipt r -o out.csv --server",
            allowing.address)
        with readonce.Client(allowing.address) as client:
            # The second is too large for one message.
            for name, side in (("small", 5), ("large", 500)):
                drawn = list(client.strauss(2, beta=1, gamma=0.9, radius=0.5,
                                            window=(side, side), receipt=name))
                readonce.Sampler().check(name, drawn)
    run("replay r --check out.csv")


def test_ctrl_c_leaves_a_whole_receipt_even_from_a_daemon():
    with Daemon(*configured("receipts: true")) as allowing:
        for name, where in ("here", []), ("sent", ["--server",
                                                   allowing.address]):
            out = pathlib.Path(f"{name}.csv")
            with start(f"{SPINS} --forever --receipt {name} -o {out}",
                       *where) as running:
                wait_for(lambda: any(path.stat().st_size > 100_000 for path
                                     in pathlib.Path().glob(f"*{out}*")))
                running.send_signal(signal.SIGINT)
                running.wait()
            run(f"replay {name} --check {out}")


def test_python_records_each_kind_of_stream(readonce):
    sampler = readonce.Sampler()
    model = dict(beta=50, gamma=0.5, radius=0.05)
    streams = dict(
        plain=sampler.strauss(5, **model, receipt="plain"),
        sums=sampler.strauss(5, **model, statistics=True, receipt="sums"),
        gaps=sampler.strauss(5, **model, statistics=True, receipt="gaps",
                             covariates=[np.array([[1, np.nan], [1, 2]])]),
        ready=sampler.prepare("strauss", **model).sample(5, receipt="ready"),
        rows=sampler.sample_each("strauss", dict(beta=[10, 30, 50]), gamma=0.5,
                                 radius=0.05, receipt="rows"))
    for name, stream in streams.items():
        drawn = np.asarray(stream)
        assert np.array_equal(np.asarray(readonce.replay(name)), drawn, True)
        sampler.check(name, drawn)
        with pytest.raises(readonce.ParameterError, match="sample 0"):
            sampler.check(name, np.nan_to_num(drawn) + np.eye(*drawn.shape, 1))
    with pytest.raises(readonce.ParameterError, match="list of samples"):
        sampler.check("plain", "out.csv")


class TestOnAnOldCpu:
    @pytest.mark.skipif(not shutil.which("qemu-x86_64")
                        or os.uname().machine != "x86_64", reason="no qemu")
    @pytest.mark.parametrize("cpu", ["Nehalem", "Haswell"])
    def test_other_vector_targets_replay(self, cpu):
        for number, model in enumerate([
                "ising --grid 32x32 --beta 0.3 --method heat-bath",
                "strauss --beta 2 --gamma 0.5 --radius 1 --window 12x12"]):
            drawn = run(f"sample {model} -n 2 --lanes 2 --receipt {number}")
            assert subprocess.run(
                ["qemu-x86_64", "-cpu", cpu, READONCE, "replay", str(number)],
                capture_output=True, text=True).stdout == drawn.stdout
