"""How far each model goes: the highest of some rising values at which a
sample needs under a tenth of the default budget."""

import subprocess
import tempfile

import numpy as np

from harness import READONCE, records

BETAS = [round(0.1 * 1.15**k, 2) for k in range(5, 50)]
SIZES = [8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024, 2048]
PLANE = "--window 20x20 --beta {}"
LADDERS = {
    f"strauss --gamma 0.5 --radius 1 {PLANE}": BETAS,
    f"hardcore --radius 1 {PLANE}": BETAS,
    "strauss --gamma 0.5 --radius 1 --window 10x10 --beta {}": BETAS,
    "hardcore --radius 1 --window 10x10 --beta {}": BETAS,
    "hardcore --radius 1 --window 8x8x8 --beta {}": BETAS,
    "hardcore --radius 1 --window 10x10 --points {}": range(40, 80, 2),
    f"strauss-hard --gamma 0.5 --radius 1 --hard-radius 0.5 {PLANE}": BETAS,
    f"diggle-gratton --delta 0.3 --rho 1 --kappa 1 {PLANE}": BETAS,
    f"dgs --rho 1 {PLANE}": BETAS,
    f"penttinen --gamma 0.1 --radius 0.5 {PLANE}": BETAS,
    f"pair-piece --steps 0.4,0.7,1 --factors 0,0.3,0.7 {PLANE}": BETAS,
    f"fiksel --radius 1 --hard-radius 0.3 --kappa 2 --a -3 {PLANE}": BETAS,
    "softcore --sigma 0.6 --kappa 0.3 --window 10x10 --beta {}": BETAS,
    f"multi-strauss --gammas 0.1,0.9;0.9,0.1 --radii 1,0.5;0.5,1 {PLANE}":
        BETAS,
    f"geyer --gamma 0.7 --radius 1 --saturation 2 {PLANE}": BETAS,
    f"geyer --gamma 2.2 --radius 1 --saturation 2 {PLANE}":
        [round(beta / 10, 3) for beta in BETAS[:20]],
    f"triplets --gamma 0.5 --radius 1 {PLANE}": BETAS,
    "hybrid --hardcore radius:0.3 --geyer gamma:1.2,radius:0.7,saturation:1 "
    f"{PLANE}": BETAS,
    f"area-interaction --eta 0.1 --radius 0.5 {PLANE}": BETAS,
    "area-interaction --beta 0.1 --radius 0.5 --window 20x20 --eta {}":
        [2, 5, 10, 20, 30, 50, 100],
    f"widom-rowlinson --radius 1 {PLANE}": BETAS,
    "ising --periodic --beta 0.44068679 --grid {0}x{0}": SIZES,
    "ising --beta -2 --grid {0}x{0}": SIZES,
    "ising --lattice triangular --beta -2 --grid {0}x{0}": range(12, 30),
    "potts --beta=-inf --grid 64x64 --colors {}": range(20, 4, -1),
    "domino --aztec {}": SIZES,
    "domino --method glauber --grid {0}x{0}": SIZES,
    "ising --weights glass-of-{}-nodes": range(18, 30),
    "ising --responses -1,0,1 --weights glass-of-{}-nodes": range(10, 20),
    "ising --beta 0.02 --weights glass-of-{}-nodes": range(30, 200, 10),
    "ising --responses -1,0,1 --delta 1 --grid 64x64 --beta {}":
        [0.4, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8],
    "ising --periodic --beta 0.2216 --grid {0}x{0}x{0}": SIZES,
    "potts --colors 3 --grid 64x64 --beta -{}": [0.3, 0.4, 0.5, 0.6, 0.7],
    "potts --colors 3 --periodic --beta 1.0050525 --grid {0}x{0}": SIZES,
    "random-cluster --q 4 --p 0.6666667 --periodic --grid {0}x{0}": SIZES,
    "lattice-gas --grid 64x64 --fugacity {}": [1, 2, 2.5, 3, 3.5, 4, 5],
    "spanning-tree --grid {0}x{0}": SIZES,
    "autonormal --grid {0}x{0}": SIZES,
    "autogamma --shapes 2 --rates 1 --grid {0}x{0}": SIZES,
    "permutation --q 0.99999 --size {}": [10**k for k in range(5, 8)],
    "lozenge --sides {0}x{0}x{0}": SIZES,
    "alternating-sign --size {}": SIZES,
    "markov --matrix ring-of-{}-states": [10**k for k in range(3, 7)],
    "dead-leaves --radius 10 --grid {0}x{0}": SIZES,
}


def seconds_a_sample(template, rung):
    with tempfile.NamedTemporaryFile("w") as ring:
        words = template.format(rung).split()
        if words[0] == "markov":
            print(f"%%MatrixMarket matrix coordinate pattern general\n"
                  f"{rung} {rung} {rung}", *(f"{i + 1} {(i + 1) % rung + 1}"
                                             for i in range(rung)),
                  sep="\n", file=ring, flush=True)
            words[-1] = ring.name
        if words[-1].startswith("glass"):
            upper = np.triu(np.random.default_rng(1).normal(size=(rung, rung)),
                            1)
            np.savetxt(ring.name, upper + upper.T)
            words[-1] = ring.name
        done = subprocess.run([READONCE, "estimate", *words, "-n", "1",
                               "--budget", "1e9", "--json"],
                              capture_output=True, text=True)
    assert done.returncode in (0, 4, 5), done.stderr
    return done.returncode == 0 and records(done.stdout)[0][
        "seconds_per_sample"]


def main():
    print("| Model, with the highest value that works | Seconds a sample |"
          "\n|---|---|")
    for template, ladder in LADDERS.items():
        # Bisection, since a refusal takes a while.
        low, high, row = 0, len(ladder), f"| `{template}` | refused |"
        while low < high:
            middle = (low + high) // 2
            if seconds := seconds_a_sample(template, ladder[middle]):
                row = (f"| `{template.format(ladder[middle])}` "
                       f"| {seconds:.2g} |")
                low = middle + 1
            else:
                high = middle
        print(row, flush=True)


if __name__ == "__main__":
    main()
