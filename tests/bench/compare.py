"""readonce beside its peers, on one core, in one run."""

import json
import os
import resource
import subprocess
import tempfile
import time

from harness import BUILD, READONCE, Daemon, cpu_seconds, records, run

SECONDS = 2.5
PEERS = str(BUILD / "tests/bench/bench_peers")
CORES = sorted(os.sched_getaffinity(0))


def measured(*command):
    """Its output and errors, its CPU seconds, and its peak memory in MB."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)],
                          capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    *errors, peak = done.stderr.splitlines()
    return (done.stdout, errors, sum(after[:2]) - sum(before[:2]),
            int(peak) / 1000)


def count_for(model):
    [estimate] = records(run(f"estimate {model} -n 4 --json").stdout)
    return max(3, round(SECONDS / estimate["seconds_per_sample"]))


def ours(model, count, *more, program=READONCE):
    _, errors, cpu, peak = measured(
        program, "sample", *model.split(), "-n", count, "--format", "none",
        "--stats", *more, *([] if "--lanes" in more else ["--lanes", 1]))
    return dict(json.loads(errors[-1]), cpu=cpu, rate=count / cpu, peak=peak)


def rate_of(*command):
    printed, _, _, peak = measured(*command)
    count, seconds = map(float, printed.split())
    return count / seconds, peak


def spatstat(call, side):
    return lambda: ("spatstat", *rate_of("Rscript", "-e", f"""
        suppressMessages(library(spatstat.random))
        draw <- function(n, side) {call[:-1]}, W = square(side),
                                     expand = FALSE, nsim = n)
        invisible(draw(1, 0.1))
        count <- 0; start <- sum(proc.time()[1:2]); seconds <- 0
        while (seconds < {SECONDS}) {{
          batch <- max(1, count %/% 2); draw(batch, {side})
          count <- count + batch; seconds <- sum(proc.time()[1:2]) - start
        }}
        cat(count, seconds)"""))


def backoff(rows, columns):
    return lambda: ("backoff", *rate_of(PEERS, SECONDS, "backoff-ising", rows,
                                        columns, 0.3))


def trees():
    return max(((name, *rate_of(PEERS, SECONDS, f"{name.lower()}-tree", 100))
                for name in ("Boost", "igraph")), key=lambda peer: peer[1])


STRAUSS = "strauss --beta 1 --gamma 0.5 --radius 1 --window"
PANEL = "strauss --beta 2 --gamma 0.5 --radius 1 --window 20x20"
# The model, its proposals or sites a sweep if it has sweeps, and its peer.
CASES = [
    ("strauss --beta 100 --gamma 0.5 --radius 0.05", None,
     spatstat("rStrauss(100, 0.5, 0.05)", 1)),
    ("hardcore --beta 100 --radius 0.05", None,
     spatstat("rHardcore(100, 0.05)", 1)),
    (f"{STRAUSS} 20x20", None, spatstat("rStrauss(1, 0.5, 1)", 20)),
    (f"{STRAUSS} 63x63", None, spatstat("rStrauss(1, 0.5, 1)", 63)),
    (f"{STRAUSS} 200x200", None, None),
    ("hardcore --beta 1 --radius 1 --window 20x20", 400,
     spatstat("rHardcore(1, 1)", 20)),
    (PANEL, 800, None),
    ("ising --grid 64x64 --periodic --beta 0.3", 64**2, backoff(64, 64)),
    ("ising --grid 1024x1024 --periodic --beta 0.3", 1024**2,
     backoff(1024, 1024)),
    ("spanning-tree --grid 100x100", 100**2, trees),
]


def figure(number):
    return f"{float(f'{number:.3g}'):,g}" if number < 1e6 else (
        f"{number / 1e6:.3g} M")


def print_peers(limit):
    print("| Case | Samples/s | On `seed:N` | Bits a sample | Bits an item "
          "| Of RDRAND's limit | MB | Peer | Its samples/s | Its MB | Ratio "
          "| On `seed:N` |\n" + "|---" * 12 + "|")
    rates = {}
    for model, items, peer in CASES:
        count = count_for(model)
        real, seeded = (ours(model, count, "--source", source)
                        for source in ("rdrand", "seed:1"))
        bits = real["entropy_bits"]
        cells = [f"`{model}`", figure(real["rate"]), figure(seeded["rate"]),
                 figure(bits / count),
                 figure(bits / real["steps"] / items) if items else "",
                 f"{bits / 8 / real['cpu'] / limit:.0%}", figure(real["peak"])]
        if peer:
            name, rate, peak = peer()
            cells += [name, figure(rate), figure(peak),
                      figure(real["rate"] / rate),
                      figure(seeded["rate"] / rate)]
        print("|", " | ".join(cells + [""] * (12 - len(cells))), "|",
              flush=True)
        rates[model] = real["rate"]
    return rates


def through_daemon(spec, count):
    """Its rate over the library's, with both ends on the one core."""
    library, _ = rate_of(PEERS, count, "library", spec, "rdrand")
    with tempfile.TemporaryDirectory() as folder, Daemon(
            "--source", "rdrand", listen=f"unix:{folder}/socket") as daemon:
        with open(f"{folder}/spec", "w") as file:
            file.write(spec)
        before = cpu_seconds(daemon.process.pid)
        client = ours(f"--spec {folder}/spec", count, "--server",
                      daemon.address)
        cpu = client["cpu"] + cpu_seconds(daemon.process.pid) - before
    return f"{count / cpu / library:.0%} of {figure(library)} samples/s"


def thrift():
    with tempfile.NamedTemporaryFile() as capture:
        capture.write(os.urandom(2_000_000))
        capture.flush()
        done = ours("ising --grid 32x32 --periodic --beta 0.3 --method "
                    "heat-bath", 100, "--source", f"file:{capture.name}",
                    "--replay")
    return figure(done["entropy_bits"] / done["steps"] / 1024)


def main():
    os.sched_setaffinity(0, CORES[:1])
    start = time.perf_counter()
    run("check --source rdrand --bytes 5e8")
    limit = 5e8 / (time.perf_counter() - start)
    print(f"RDRAND, health-tested: {limit / 1e6:.0f} MB/s\n")
    rates = print_peers(limit)

    weights = [0 if i == j else 0.3 * (-1) ** (i * j) / (1 + abs(i - j))
               for i in range(10) for j in range(10)]
    rows = {
        "Time a point, 200 × 200 over 20 × 20": figure(
            rates[f"{STRAUSS} 20x20"] / rates[f"{STRAUSS} 200x200"] / 100),
        "A 10-node Ising network through the daemon": through_daemon(
            f"ising {{ weights {{ rows: 10 columns: 10 values: {weights} }}}}",
            1_500_000),
        "Strauss on 200 × 200 through the daemon": through_daemon(
            "strauss { beta: 1 gamma: 0.5 radius: 1 window: [200, 200] }",
            150),
        "Bits a site update from a capture, Ising 32 × 32": thrift(),
    }
    os.sched_setaffinity(0, CORES[:2])
    one, two = (ours(PANEL, 2000, "--lanes", lanes, "--source", "seed:1")
                for lanes in (1, 2))
    rows["Two lanes over one"] = figure(one["seconds"] / two["seconds"])
    print("\n| Measure | Result |\n|---|---|")
    for name, result in rows.items():
        print(f"| {name} | {result} |")


if __name__ == "__main__":
    main()
