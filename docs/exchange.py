"""The exchange algorithm: a Strauss model's posterior, from exact samples.

The likelihood has a constant that nobody can compute. One exact sample at each
proposed parameter cancels it (Murray, Ghahramani and MacKay, 2006).
"""

import numpy as np
from numpy.typing import NDArray

import readonce

RADIUS = 0.05
TRUTH = np.log([200, 0.3])  # Of beta and gamma.
LOWEST, HIGHEST = np.log([50, 0.02]), np.log([400, 1])  # A flat prior.

sampler = readonce.Sampler()
random = np.random.default_rng(1)


def counts_at(theta: NDArray[np.float64]) -> NDArray[np.float64]:
    """A sample's points and close pairs. Its density is exp(theta . those)."""
    beta, gamma = np.exp(theta)
    # Leave out the seed to draw on hardware entropy.
    return next(sampler.strauss(beta=beta, gamma=gamma, radius=RADIUS,
                                statistics=True, seed=random))


data = next(sampler.strauss(beta=200, gamma=0.3, radius=RADIUS, seed=random))
[observed] = sampler.measure("strauss", [data], beta=1, gamma=1, radius=RADIUS)
theta = np.log([100, 0.8])
chain = []
for _ in range(5000):
    proposed = theta + random.normal(0, [0.15, 0.3])
    if np.all((LOWEST < proposed) & (proposed < HIGHEST)):
        gain = (proposed - theta) @ (observed - counts_at(proposed))
        if np.log(random.uniform()) < gain:
            theta = proposed
    chain.append(theta)

for name, truth, draws in zip(["beta", "gamma"], TRUTH, np.array(chain).T):
    low, middle, high = np.exp(np.quantile(draws[500:], [0.025, 0.5, 0.975]))
    print(f"{name} {np.exp(truth):g}: {middle:.3g} ({low:.3g} to {high:.3g})")
