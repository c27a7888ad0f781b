"""Geyer's model, as fitted to spatstat's data sets, on one core.

READONCE_PEER may name another sampler, to be timed alongside. It is run as
PEER BETA GAMMA SATURATION SIDE SAMPLES, for a radius of 1 in a square.
"""

import os
import statistics

from compare import CORES, figure, measured, ours
from harness import records, run

SECONDS = 0.7
ROUNDS = 5
# Beta, gamma, the saturation and the side, with the radius as the unit.
FITS = {
    "`redwood`, 0.05, 2": (0.051, 2.2, 2, 20),
    "`finpines`, 0.3, 2": (0.081, 1.58, 2, 33),
    "`gordon`, 1.5, 1": (0.056, 4.19, 1, 31),
    "`longleaf`, 2, 1": (0.046, 2.11, 1, 100),
    "`longleaf`, 4, 2": (0.154, 1.43, 2, 50),
    "`gorillas`, 50, 2": (0.045, 2.26, 2, 89),
    "`bei`, 5, 1": (0.118, 1.9, 1, 141),
    "`clmfires`, 2, 1": (0.257, 2.24, 1, 141),
}
HARDEST = {
    "`bei`, 10, 2": (0.375, 1.45, 2, 71),
    "`redwoodfull`, 0.04, 3": (0.157, 1.51, 3, 25),
}


def model_of(beta, gamma, saturation, side):
    return (f"geyer --beta {beta} --gamma {gamma} --saturation {saturation} "
            f"--radius 1 --window {side}x{side}")


def print_row(name, fit, peer):
    model = model_of(*fit)
    [estimate] = records(run(f"estimate {model} --json --seed 1").stdout)
    count = max(8, round(SECONDS / estimate["seconds_per_sample"]))
    rounds, ratios = [], []
    for seed in range(ROUNDS):
        rounds.append(ours(model, count, "--seed", seed))
        if peer:
            ratios.append(measured(peer, *fit, count)[2] / rounds[-1]["cpu"])
    real = ours(model, count, "--source", "rdrand")
    seeded = statistics.median(one["cpu"] for one in rounds)
    cells = [name, ", ".join(map(str, fit)),
             estimate["header"]["block_length"],
             figure(1000 * seeded / count), figure(1000 / real["rate"]),
             figure(real["entropy_bits"] / count)]
    if peer:
        cells.append(figure(statistics.median(ratios)))
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_memory():
    print("\n| Side | Points | MB |\n|---|---|---|")
    for side in (500, 1000, 2000):
        model = model_of(*FITS["`bei`, 5, 1"][:3], side)
        [sample] = records(
            run(f"sample {model} --seed 1 --format jsonl").stdout)
        print(f"| {side} | {figure(len(sample['x']))} "
              f"| {ours(model, 1, '--seed', 1)['peak']:.0f} |", flush=True)


if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    peer = os.environ.get("READONCE_PEER")
    print("| Fit, radius, saturation | β, γ, saturation, side "
          "| Sweeps a block | ms a sample on `seed:N` | On RDRAND "
          "| Bits a sample |" + " Over the peer |" * bool(peer),
          "|---" * (6 + bool(peer)) + "|", sep="\n")
    for name, fit in FITS.items():
        print_row(name, fit, peer)
    for name, fit in HARDEST.items():
        print_row(name, fit, None)
    print_memory()
