"""Kills 1,000 runs on one capture, and looks for bytes that were used twice.

A run's samples are a function of where in the capture it began. So each run
is repeated as a replay of the bytes that the ledger gave it, and nothing else:
it must not have got further than that replay, nor have drawn other samples.
"""

import os
import pathlib
import random
import subprocess
import tempfile
import time

from harness import READONCE, RODS, noise

KILLS = 1000
COMMAND = [READONCE, "sample", *RODS.split(), "--forever", "--format", "jsonl"]


def spent():
    ledger = pathlib.Path("state/ledger")
    if not ledger.exists():
        return 0
    return int(ledger.read_text().splitlines()[1].split()[1])


def killed_run(delay):
    """Its whole lines. The unread pipe holds it to a few hundred samples."""
    with subprocess.Popen(
            [*COMMAND, "--source", "file:capture", "--state-dir", "state"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        time.sleep(delay)
        process.kill()
        return process.stdout.read().split(b"\n")[:-1]


def replay(part):
    pathlib.Path("part").write_bytes(part)
    return subprocess.run(
        [*COMMAND, "--source", "file:part", "--source-format", "raw",
         "--replay"], capture_output=True).stdout.splitlines()


def seconds_to_first_sample():
    start = time.monotonic()
    with subprocess.Popen(
            [*COMMAND, "--source", "file:capture", "--replay"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        process.stdout.readline()
        process.kill()
    return time.monotonic() - start


def main():
    samples = in_the_midst = 0
    for kill in range(KILLS):
        # Small captures open quickly, so that many kills fall on the ledger.
        if kill == 0 or spent() > 200_000:
            capture = noise(400_000, f"capture {kill}")
            pathlib.Path("capture").write_bytes(capture)
            subprocess.run(["rm", "-rf", "state"], check=True)
            usual = seconds_to_first_sample()
        before = spent()
        lines = killed_run(random.uniform(0.7, 1.4) * usual)
        assert spent() >= before
        if lines:
            allowed = replay(capture[before:spent()])
            assert lines == allowed[:len(lines)], f"kill {kill}"
        samples += len(lines)
        in_the_midst += spent() > before
    print(f"{KILLS:,} kills, {in_the_midst} of them after a reservation: all "
          f"{samples:,} samples came from bytes that no other run was given")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
