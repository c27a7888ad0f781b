"""Cases that have been tuned, on one core, beside an earlier build.

READONCE_BASELINE must name that build's `readonce`.
"""

import os
import sys
import tempfile

from compare import CORES, figure, ours
from harness import READONCE
from networks import AMACRINE
from points import BOX, DISC, count_for, write_inputs

# The builds take turns, and each has its best round, since the host is shared.
ROUNDS = 5
CASES = [
    "strauss --beta 100 --gamma 0.5 --radius 0.05",
    "hardcore --beta 100 --radius 0.05",
    AMACRINE,
    BOX,
    DISC,
    f"{BOX} --intensity slope.csv",
]


def main(baseline):
    print("| Case | Method | Samples/s | Over the baseline | Bits a sample "
          "| The baseline's |\n" + "|---" * 6 + "|")
    for model in CASES:
        counts = {program: count_for(model, program)
                  for program in (READONCE, baseline)}
        rounds = [[ours(model, count, "--source", "seed:1", program=program)
                   for program, count in counts.items()]
                  for _ in range(ROUNDS)]
        new, old = (max(runs, key=lambda stats: stats["rate"])
                    for runs in zip(*rounds))
        print(f"| `{model}` | `{new['method']}` | {figure(new['rate'])} "
              f"| {figure(new['rate'] / old['rate'])} |",
              *(f"{figure(stats['entropy_bits'] / stats['samples'])} |"
                for stats in (new, old)), flush=True)


if __name__ == "__main__":
    if "READONCE_BASELINE" not in os.environ:
        sys.exit("Set READONCE_BASELINE to an earlier build's readonce.")
    earlier = os.path.abspath(os.environ["READONCE_BASELINE"])
    os.sched_setaffinity(0, CORES[:1])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs()
        main(earlier)
