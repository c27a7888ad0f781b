"""What a second core gives one lane on RDRAND, and one stitched sample."""

import os
import time

from compare import CORES, figure, ours
from harness import run
from points import FITS

OVERLAPPED = {"ising --grid 64x64 --periodic --beta 0.3": 10_000,
              "strauss --beta 100 --gamma 0.5 --radius 0.05": 300_000}
SEEDS = {"swedishpines": 40, "spruces": 6}


def print_overlap():
    start = time.perf_counter()
    run("check --source rdrand --bytes 4e8",
        preexec_fn=lambda: os.sched_setaffinity(0, CORES[:1]))
    seconds_a_bit = (time.perf_counter() - start) / 8 / 4e8
    print("| Case | Samples/s on RDRAND | Computing alone | Fetching alone "
          "| Of the slower |\n" + "|---" * 5 + "|")
    for model, count in OVERLAPPED.items():
        real, seeded = (ours(model, count, "--source", source)
                        for source in ("rdrand", "seed:1"))
        times = [real["seconds"], seeded["seconds"],
                 real["entropy_bits"] * seconds_a_bit]
        print(f"| `{model}` |", *(f"{figure(count / t)} |" for t in times),
              f"{max(times[1:]) / times[0]:.0%} |", flush=True)


def print_stitching():
    """With the same lanes, a seed gives the same sample on either count."""
    print("\n| Fit | Seconds for one sample on one core | On two | Ratio |\n"
          + "|---" * 4 + "|")
    for name, seeds in SEEDS.items():
        times = []
        for cores in (CORES[:1], CORES[:2]):
            os.sched_setaffinity(0, cores)
            times.append(sum(
                ours(FITS[name], 1, "--seed", seed, "--lanes", 2)["seconds"]
                for seed in range(seeds)) / seeds)
        print(f"| `{name}` | {times[0]:.2g} | {times[1]:.2g} "
              f"| {times[0] / times[1]:.2f} |", flush=True)


if __name__ == "__main__":
    print_overlap()
    print_stitching()
