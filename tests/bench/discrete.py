"""Tilings, orders, an antiferromagnet and a Python chain, on one core."""

import os
import random
import statistics
import tempfile
import time

from compare import CORES
from harness import BUILD, call, run

ROUNDS = 5
# The step is timed by itself on the very calls that the sampler made.
CHAINS = """
import collections, itertools, time, numpy, readonce
def walk(state, u):
    return min(state + 1, 9) if u < 0.4 else max(state - 1, 0)
def ring(spins, u):
    pull = numpy.roll(spins, 1) + numpy.roll(spins, -1)
    return numpy.where(u < 1 / (1 + numpy.exp(-pull)), 1, -1)
for step, n, options in [
        (walk, 5000, dict(bounds=(0, 9))),
        (ring, 300, dict(bounds=(-numpy.ones(64), numpy.ones(64)),
                         uniforms=64))]:
    calls = []
    def noted(*arguments):
        calls.append(arguments)
        return step(*arguments)
    list(readonce.Sampler().couple(noted, n, seed=1, **options))
    began = time.perf_counter()
    collections.deque(itertools.starmap(step, calls), 0)
    alone = time.perf_counter() - began
    list(readonce.Sampler().couple(step, n, seed=1, **options))
    print(alone / (time.perf_counter() - began - alone))
"""


def seconds(model):
    """One sample's median time, from the command's start to its end."""
    times = []
    for seed in range(ROUNDS):
        began = time.perf_counter()
        run(f"sample {model} --source seed:{seed} --format npy", text=False)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    os.chdir(tempfile.mkdtemp())
    coins = random.Random(1)
    with open("sparse-order-of-200", "w") as order:
        order.writelines(f"a{u} a{v}\n" for v in range(200) for u in range(v)
                         if coins.random() < 0.03)
    print("| Model | Seconds for one sample |\n|---|---|")
    for model in ["domino --aztec 100", "domino --aztec 100 --method glauber",
                  "domino --grid 200x200",
                  "linear-extension --graph sparse-order-of-200",
                  "ising --grid 128x128 --beta 0.6",
                  "ising --grid 128x128 --beta -0.6"]:
        print(f"| `{model}` | {seconds(model):.3f} |")
    rounds = [call(BUILD / "venv/bin/python", "-c", CHAINS,
                   env=dict(os.environ, PYTHONPATH="")).split()
              for _ in range(ROUNDS)]
    for name, shares in zip(["walk", "ring of spins"], zip(*rounds)):
        print(f"\nThe {name} spends "
              f"{statistics.median(map(float, shares)):.0%} in its step.")
