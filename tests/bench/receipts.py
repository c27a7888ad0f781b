"""Times recording and the daemon's delivery, and kills 1,000 recorded runs."""

import os
import pathlib
import random
import statistics
import subprocess
import tempfile
import time

import numpy as np

from harness import READONCE, RODS, Daemon, run

ROUNDS = 7
KILLS = 1000
NETWORK = "ising --weights network -n 10000000"
RECORDED = ["strauss --beta 100 --gamma 0.5 --radius 0.05 -n 50000",
            "strauss --beta 1 --gamma 0.5 --radius 1 --window 20x20 -n 3000",
            "ising --grid 64x64 --beta 0.3 --periodic -n 1500",
            "spanning-tree --grid 100x100 -n 1500", NETWORK]


def seconds(model, *flags):
    pathlib.Path("receipt").unlink(missing_ok=True)
    began = time.perf_counter()
    run(f"sample {model} --lanes 1 --format none", *flags)
    return time.perf_counter() - began


def ratio(model, *flags):
    """The median ratio of the time with these flags to that without."""
    return statistics.median(seconds(model, *flags) / seconds(model)
                             for _ in range(ROUNDS))


def samples_of_a_killed_run():
    """Every byte that it wrote must be the replay's too."""
    pathlib.Path("receipt").unlink(missing_ok=True)
    with open("out", "wb") as out, subprocess.Popen(
            [READONCE, "sample", *RODS.split(), "--forever", "--receipt",
             "receipt", "--lanes", random.choice("123")], stdout=out,
            stderr=subprocess.DEVNULL) as process:
        time.sleep(random.uniform(0, 0.1))
        process.kill()
    written = pathlib.Path("out").read_bytes()
    again = subprocess.run([READONCE, "replay", "receipt"],
                           capture_output=True)
    assert again.returncode == 3 or (again.returncode == 2 and not written)
    assert again.stdout.startswith(written), again.stderr
    return written.count(b"\n")


def main():
    weights = np.triu(np.random.default_rng(1).normal(0, 0.3, (10, 10)), 1)
    np.savetxt("network", weights + weights.T)
    print("| Model | Time with a receipt, to that without |\n|---|---|")
    for model in RECORDED:
        print(f"| `{model}` | {ratio(model, '--receipt', 'receipt'):.2f} |",
              flush=True)
    with Daemon() as daemon:
        share = 1 / ratio(NETWORK, "--server", daemon.address)
    print(f"\nThrough a daemon, the network comes at {share:.0%} of the "
          f"library's {10 / seconds(NETWORK):.1f} million samples a second.",
          flush=True)
    counts = [samples_of_a_killed_run() for _ in range(KILLS)]
    print(f"{KILLS:,} kills, {np.count_nonzero(counts)} of them after a first "
          f"sample: all {sum(counts):,} samples were replayed as written.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
