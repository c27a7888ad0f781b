"""One sample a call, with a new beta each time, from Python and R."""

import os
import statistics
import sys

from harness import BUILD, call

ROUNDS = 5
PYTHON = """
import random, time, readonce
sampler = readonce.Sampler()
for seeded in (True, False):
    began = time.perf_counter()
    for i in range(3000):
        next(sampler.sample("strauss", beta=random.uniform(190, 210),
                            gamma=0.1, radius=0.0508,
                            seed=i if seeded else None))
    print((time.perf_counter() - began) / 3000)
"""
R = """
suppressMessages(library(readonce))
seconds <- function(sampler, n) system.time(for (beta in runif(n, 190, 210))
  sampler(beta, 0.1, 0.0508, expand = FALSE))[["elapsed"]] / n
invisible(seconds(rStrauss, 10))
theirs <- seconds(spatstat.random::rStrauss, 300)
hardware <- seconds(rStrauss, 2000)
use_set_seed()
cat(seconds(rStrauss, 2000), hardware, theirs)
"""


def main():
    rounds = [
        (call(BUILD / "venv/bin/python", "-c", PYTHON,
              env=dict(os.environ, PYTHONPATH=""))
         + call("Rscript", "-", input=R, env=dict(
             os.environ, R_LIBS=BUILD / "r-library"))).split()
        for _ in range(ROUNDS)]
    medians = [statistics.median(map(float, times)) for times in zip(*rounds)]
    print("| Caller | µs a call | Ratio to spatstat |\n|---|---|---|")
    for name, seconds in zip(["Python, with a seed", "Python, on hardware",
                              "R, with a seed", "R, on hardware",
                              "spatstat"], medians):
        print(f"| {name} | {seconds * 1e6:,.0f} | "
              f"{medians[-1] / seconds:.1f} |")


if __name__ == "__main__":
    sys.exit(main())
