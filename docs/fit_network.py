"""Fits an Ising network by maximum likelihood, with no approximation.

solve() gives the likelihood itself. Its gradient is the data's statistics less
the model's mean ones, which with so few nodes are a sum over all states.
"""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import readonce

NODES = 6
PAIRS = np.triu_indices(NODES, 1)
STATES = list(itertools.product([-1, 1], repeat=NODES))
sampler = readonce.Sampler()


def network(theta: NDArray[np.float64]) -> dict[str, Any]:
    """Theta is in the statistics' order: the weights, then the thresholds."""
    weights = np.zeros((NODES, NODES))
    weights[PAIRS] = theta[:-NODES]
    return {"weights": weights + weights.T, "thresholds": theta[-NODES:]}


truth = np.random.default_rng(1).normal(0, 0.3, len(PAIRS[0]) + NODES)
data = np.asarray(sampler.prepare("ising", **network(truth)).sample(
    20_000, seed=1))
observed = sampler.measure("ising", data, **network(truth)).mean(axis=0)
table = sampler.measure("ising", STATES, **network(truth))


def loss(theta: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
    answer = sampler.solve("ising", states=STATES, **network(theta))
    expected = np.exp(answer.log_probabilities) @ table
    return answer.log_partition - theta @ observed, expected - observed


fit = minimize(loss, np.zeros(len(truth)), jac=True)
print(f"the greatest error of {len(truth)} estimates: "
      f"{np.abs(fit.x - truth).max():.3f}")
