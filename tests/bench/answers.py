"""Batches of statistics, prepared calls and fit_exact, on one core."""

import os
import statistics

from compare import CORES
from harness import BUILD, call

ROUNDS = 5
PYTHON = """
import time, numpy, readonce
sampler = readonce.Sampler()
def seconds(work, n):
    began = time.perf_counter()
    work(n)
    return (time.perf_counter() - began) / n
model = sampler.prepare("strauss", beta=2, gamma=0.5, radius=0.05,
                        statistics=True)
print(seconds(lambda n: numpy.asarray(sampler.sample_each(
          "strauss", {"beta": numpy.random.uniform(190, 210, n)}, gamma=0.1,
          radius=0.0508, statistics=True)), 4000),
      seconds(lambda n: [next(model.sample()) for _ in range(n)], 9000)
      - seconds(lambda n: numpy.asarray(model.sample(n)), 9000))
"""
R = """
suppressMessages({library(spatstat.model); library(readonce)})
seconds <- function(work, n) system.time(work(n))[["elapsed"]] / n
draw <- prepare_exact(ppm(cells[1:2] ~ 1, Strauss(0.3), correction = "none"),
                      expand = FALSE)
invisible(draw(statistics = TRUE))
pines <- ppm(swedishpines ~ 1, Strauss(7))
cat(seconds(function(n) exact_sample_each(
      "strauss", data.frame(beta = runif(n, 190, 210)), gamma = 0.1,
      radius = 0.0508, statistics = TRUE), 4000),
    seconds(function(n) for (i in 1:n) draw(statistics = TRUE), 9000) -
      seconds(function(n) draw(n, statistics = TRUE), 9000),
    seconds(function(n) fit_exact(pines), 1),
    seconds(function(n) for (beta in runif(n, 190, 210))
      spatstat.random::rStrauss(beta, 0.1, 0.0508, expand = FALSE), 200))
"""

if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    rounds = [
        (call(BUILD / "venv/bin/python", "-c", PYTHON,
              env=dict(os.environ, PYTHONPATH=""))
         + call("Rscript", "-", input=R, env=dict(
             os.environ, R_LIBS=BUILD / "r-library"))).split()
        for _ in range(ROUNDS)]
    *times, fit, theirs = (statistics.median(map(float, column))
                           for column in zip(*rounds))
    print("| Caller | µs a row of a batch | Ratio to spatstat "
          "| µs a prepared call, beyond its sample |\n" + "|---" * 4 + "|")
    for name, batch, prepared in zip(["Python", "R"], times[::2], times[1::2]):
        print(f"| {name} | {batch * 1e6:.0f} | {theirs / batch:.1f} "
              f"| {prepared * 1e6:.0f} |")
    print(f"\nfit_exact on swedishpines: {fit:.2f} s")
