"""Point processes on one core: windows, interactions and dense fits.

READONCE_BASELINE may name another build's `readonce`, to be timed alongside.
"""

import math
import os
import subprocess
import tempfile

from compare import CORES, STRAUSS, figure, ours
from harness import READONCE, records, run

SECONDS = 1
# The cases take turns, and each has its best round, since the host is shared.
ROUNDS = 3
BOX = f"{STRAUSS} 63x63"
DISC = "strauss --beta 1 --gamma 0.5 --radius 1 --polygon disc.csv"
# The model, and its mean number of Poisson points.
CASES = [
    (f"{STRAUSS} 20x20", 400),
    ("strauss --beta 2 --gamma 0.5 --radius 1 --window 20x20", 800),
    (BOX, 63**2),
    (f"{BOX} --method sweep", 63**2),
    (f"{BOX} --periodic", 63**2),
    (DISC, 63**2),
    (f"{BOX} --intensity patches.csv", 63**2),
    (f"{BOX} --intensity gentle.csv", 63**2),
    (f"{BOX} --intensity slope.csv", 63**2),
    (f"{BOX} --intensity speckle.csv", 63**2),
    ("strauss-hard --beta 1 --gamma 0.5 --radius 1 --hard-radius 0.5 "
     "--window 63x63", 63**2),
    ("dgs --beta 1 --rho 1 --window 63x63", 63**2),
    ("hardcore --beta 1.55 --radius 1 --window 40x40", 1.55 * 40**2),
    ("strauss --beta 2.6 --gamma 0.5 --radius 1 --window 40x40", 2.6 * 40**2),
]
FITS = {
    "cells": "hardcore --beta 282.8 --radius 0.0817",
    "swedishpines":
        "strauss --beta 0.0546 --gamma 0.2645 --radius 9 --window 96x100",
    "spruces":
        "strauss --beta 0.334 --gamma 0.416 --radius 3.4 --window 56x38",
}


def write_inputs():
    """Each has the area of the box, or a mean factor of 1."""
    def table(name, rows):
        with open(name, "w") as file:
            print(*(",".join(map(str, row)) for row in rows), sep="\n",
                  file=file)

    radius = 63 / math.sqrt(math.pi)
    table("disc.csv", ((radius * math.cos(k * math.pi / 100),
                        radius * math.sin(k * math.pi / 100))
                       for k in range(200)))
    table("patches.csv", [(0.8, 1.2, 1), (1.1, 0.6, 1.3)])
    table("gentle.csv", ((0.9 + (i + j) / 1270 for i in range(128))
                         for j in range(128)))
    table("slope.csv", ((0.5 + (i + j) / 254 for i in range(128))
                        for j in range(128)))
    table("speckle.csv", ((0.5 + (i * i + 7 * j * j + i * j) % 11 / 10
                           for i in range(63)) for j in range(63)))


def count_for(model, program=READONCE):
    done = subprocess.run([program, "estimate", *model.split(), "--json",
                           "--budget", "1e9"], capture_output=True, text=True)
    return done.returncode == 0 and max(20, round(
        SECONDS / records(done.stdout)[0]["seconds_per_sample"]))


def print_windows(baseline):
    print("| Case | Method | Samples/s on `seed:N` | On RDRAND | Of the box "
          "| Bits a sample |" + " Over the baseline |" * bool(baseline),
          "|---" * (6 + bool(baseline)) + "|", sep="\n")
    runs = [(READONCE, "seed:1"), (READONCE, "rdrand")]
    runs += [(baseline, "seed:1")] * bool(baseline)
    counts = {(model, program): count_for(model, program)
              for model, _ in CASES for program in dict(runs)}
    rounds = [{(model, program, source): ours(
        model, counts[model, program], "--source", source, program=program)
        for model, _ in CASES for program, source in runs
        if counts[model, program]} for _ in range(ROUNDS)]
    rates = {key: max(one[key]["rate"] for one in rounds) for key in rounds[0]}
    for model, proposals in CASES:
        seeded, real, *old = (rates.get((model, *how)) for how in runs)
        stats = rounds[0][model, READONCE, "seed:1"]
        share = seeded / rates[BOX, READONCE, "seed:1"]
        cells = [f"`{model}`", f"`{stats['method']}`", figure(seeded),
                 figure(real),
                 f"{share:.0%}" if proposals == 63**2 else "",
                 figure(stats["entropy_bits"] / stats["samples"]),
                 *(figure(seeded / rate) if rate else "refused"
                   for rate in old)]
        print("|", " | ".join(cells), "|", flush=True)


def print_fits():
    print("\n| Fit | Model | Seconds a sample on `seed:N` | On RDRAND "
          "| Bits a sample |\n" + "|---" * 5 + "|")
    for name, model in FITS.items():
        [estimate] = records(run(f"estimate {model} --json").stdout)
        count = max(40, round(SECONDS / estimate["seconds_per_sample"]))
        seeded = ours(model, count, "--source", "seed:1")
        # A sample's cost varies widely, but the cost of a bit does not.
        real = ours(model, count // 8, "--source", "rdrand")
        bits = seeded["entropy_bits"] / count
        print(f"| `{name}` | `{model}` | {1 / seeded['rate']:.2g} "
              f"| {real['cpu'] / real['entropy_bits'] * bits:.2g} "
              f"| {figure(bits)} |", flush=True)


if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs()
        print_windows(os.environ.get("READONCE_BASELINE"))
        print_fits()
