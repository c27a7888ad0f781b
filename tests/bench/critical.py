"""Critical Ising and Potts models on one core, beside Wolff's algorithm.

READONCE_BASELINE may name another build's `readonce`, to be timed alongside.
"""

import math
import os

from compare import CORES, PEERS, figure, ours, rate_of

# The colours, the side and the number of samples.
CASES = [(2, 32, 2000), (2, 64, 400), (2, 128, 100), (2, 256, 30),
         (3, 64, 200), (3, 128, 50), (3, 256, 20)]


def main(baseline):
    print("| Model | Side | ms a sample | ns a bond | Over Wolff's time |"
          + " Over the baseline, a sample and a bond |" * bool(baseline),
          "|---" * (5 + bool(baseline)) + "|", sep="\n")
    for colours, side, count in CASES:
        beta = math.log(1 + math.sqrt(colours))
        name, model = (("Ising", f"ising --beta {beta / 2}") if colours == 2
                       else ("Potts, 3 colours",
                             f"potts --colors 3 --beta {beta}"))
        model += f" --periodic --grid {side}x{side} --source seed:1"
        new = ours(model, count)
        wolff, _ = rate_of(PEERS, 1, "wolff", side, colours)
        # The pilot's sweeps are not counted, but its time is.
        cells = [name, str(side), figure(1000 / new["rate"]),
                 figure(1e9 * new["cpu"] / new["steps"] / 2 / side**2),
                 figure(wolff / new["rate"])]
        if baseline:
            old = ours(model, count, program=baseline)
            gain = old["cpu"] / new["cpu"]
            a_bond = gain * new["steps"] / old["steps"]
            cells.append(figure(gain) + f", {figure(a_bond)}"
                         * (old["method"] == new["method"]))
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    main(os.environ.get("READONCE_BASELINE"))
