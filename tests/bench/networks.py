"""Elimination, the direct methods, and fits with types or clusters.

READONCE_BASELINE may name another build's `readonce`, to be timed alongside.
"""

import os
import tempfile

import numpy as np

from compare import CORES, figure, ours

AMACRINE = ("multi-strauss --beta 322,333 --gammas 0.09,0.886;0.886,0.105 "
            "--radii 0.06,0.03;0.03,0.06 --window 1.6x1")
# The model, and how many samples to time.
CASES = [
    ("ising --weights glass-20.csv", 5_000_000),
    ("ising --weights network-14.csv --responses 0,1 --field -0.5", 5_000_000),
    ("autonormal --grid 512x512", 1),
    ("permutation --size 1000000", 1),
    ("permutation --size 1000000 --q 0.99999", 1),
    (AMACRINE, 200),
    ("geyer --beta 0.00495 --gamma 1.1 --radius 5 --saturation 1 "
     "--window 153x95", 20_000),
]


def write_inputs():
    normal = np.random.default_rng(1).normal
    for name, nodes, spread in ("glass", 20, 1), ("network", 14, 0.3):
        upper = np.triu(normal(0, spread, (nodes, nodes)), 1)
        np.savetxt(f"{name}-{nodes}.csv", upper + upper.T, delimiter=",")


def main():
    print("| Case | Samples | Method | Samples/s on `seed:N` | On RDRAND "
          "| Bits a sample | MB |\n" + "|---" * 7 + "|")
    for model, count in CASES:
        seeded, real = (ours(model, count, "--source", source)
                        for source in ("seed:1", "rdrand"))
        print(f"| `{model}` | {figure(count)} | `{seeded['method']}` "
              f"| {figure(seeded['rate'])} | {figure(real['rate'])} "
              f"| {figure(seeded['entropy_bits'] / count)} "
              f"| {figure(seeded['peak'])} |", flush=True)
    if baseline := os.environ.get("READONCE_BASELINE"):
        old = ours(CASES[1][0], 200_000, "--source", "seed:1",
                   program=baseline)
        print(f"\nThe baseline's 14 nodes: {figure(old['rate'])} samples/s")


if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs()
        main()
