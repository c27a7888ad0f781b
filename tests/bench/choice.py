"""The time of a request with no method named, over that of its best method."""

import os
import statistics
import subprocess

from compare import CORES
from harness import READONCE, records, run

# Each request is sized to take about this long, set-up included.
SECONDS = 0.3
POINTS = ["sweep", "stitch", "recycler", "birth-death", "direct", "cascade"]
SPINS = ["heat-bath", "random-cluster", "elimination"]
GRID = {
    "strauss --gamma 0.5 --radius 1 --beta {} --window {}": (POINTS, [
        (beta, window) for beta in (0.25, 1, 2)
        for window in ("3x3", "6x6", "12x12", "40x40")]),
    "hardcore --radius 1 --beta {} --window {}": (POINTS, [
        (beta, window) for beta in (0.3, 1.2)
        for window in ("100", "8x8", "30x30")] + [(0.3, "6x6x6")]),
    "geyer --radius 1 --saturation 2 --beta {} --gamma {} --window {}": (
        POINTS, [(*model, window) for model in ((0.1, 1.5), (0.8, 0.7))
                 for window in ("6x6", "15x15", "40x40")]),
    "dgs --rho 1 --beta 1.5 --window {}": (POINTS, [("5x5",), ("25x25",)]),
    "area-interaction --radius 0.5 --beta 0.5 --eta {} --window {}": (
        POINTS, [(eta, window) for eta in (0.3, 3)
                 for window in ("5x5", "15x15")]),
    "ising --periodic --beta {} --grid {}": (SPINS, [
        (beta, grid) for beta in (0.2, 0.38, 0.44068679, 0.6)
        for grid in ("6x6", "16x16", "32x32", "96x96")]),
    "ising --field 0.2 --beta {} --grid {}": (
        SPINS, [(0.3, "32x32"), (0.6, "32x32"), (0.2, "10x10x10")]),
    "potts --colors 3 --beta {} --grid {}": (SPINS, [
        (beta, grid) for beta in (-0.4, 0.3, 1) for grid in ("6x6", "48x48")]),
    "lattice-gas --fugacity {} --grid {}": (SPINS, [
        (fugacity, grid) for fugacity in (0.5, 3)
        for grid in ("10x10", "40x40")]),
}


def timed(model, count, *more, patience=None):
    """The better of two runs' statistics, or None if it refuses or is slow."""
    runs = []
    for seed in (1, 2):
        try:
            done = subprocess.run(
                [READONCE, "sample", *model.split(), "-n", str(count),
                 "--seed", str(seed), "--format", "none", "--stats", *more],
                capture_output=True, text=True, timeout=patience)
        except subprocess.TimeoutExpired:
            return None
        if done.returncode != 0:
            return None
        runs += records(done.stderr.splitlines()[-1])
    return min(runs, key=lambda stats: stats["seconds"])


def ratio_for(model, methods):
    [estimate] = records(run(f"estimate {model} -n 10000 --json").stdout)
    count = max(1, round(SECONDS / estimate["seconds_per_sample"]))
    chosen = timed(model, count)
    named = [timed(model, count, "--method", method,
                   patience=0.1 + 1.2 * chosen["seconds"])
             for method in methods]
    best = min(filter(None, [chosen, *named]), key=lambda one: one["seconds"])
    ratio = chosen["seconds"] / best["seconds"]
    print(f"| `{model}` | {count:,} | {chosen['method']} | {best['method']} "
          f"| {ratio:.2f} |", flush=True)
    return ratio


if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    print("| Model | Samples | Chosen | Best | Ratio |\n" + "|---" * 5 + "|")
    ratios = [ratio_for(template.format(*values), methods)
              for template, (methods, cases) in GRID.items()
              for values in cases]
    print(f"\nOver {len(ratios)} models the median is "
          f"{statistics.median(ratios):.2f}, and the worst {max(ratios):.2f}.")
