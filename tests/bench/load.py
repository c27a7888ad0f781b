"""Loads a daemon of its own, on loopback, for a bounded time."""

import asyncio
import os
import resource
import tempfile
import time

import grpc
import numpy as np

from harness import (HOPELESS, Daemon, configured, cpu_seconds, proc_status,
                     start, wait_for)

import readonce
from readonce import messages, request

SMALL = dict(grid=(8, 8), beta=0.3, method="heat-bath")
CROWD = 10_000
# These share connections, since a process has only so many descriptors.
MULTITUDE, CONNECTIONS = 50_000, 500


def megabytes(daemon, key="VmRSS"):
    return round(proc_status(daemon.process.pid, key) / 1000)


def descriptors(daemon):
    return len(os.listdir(f"/proc/{daemon.process.pid}/fd"))


def own_connection(daemon, library=grpc, options=()):
    """With a stock client's limits."""
    channel = library.insecure_channel(
        daemon.address, [("grpc.use_local_subchannel_pool", 1), *options])
    return channel, channel.unary_stream(
        "/readonce.v1.Sampler/Subscribe", lambda m: m.SerializeToString(),
        messages.message_class("SubscribeResponse").FromString)


def p99(daemon):
    times = []
    with readonce.Client(daemon.address) as client:
        for _ in range(500):
            before = time.perf_counter()
            list(client.sample("ising", **SMALL))
            times.append(time.perf_counter() - before)
    return f"{1000 * np.percentile(times, 99):.1f} ms"


async def crowd(daemon, size, connections, window):
    # Endless, so that all are at their fullest at once.
    wanted = request.build("strauss", None, dict(beta=100, gamma=0.5,
                                                 radius=0.05))
    calls, counts = [], [0] * size

    async def read_on(samples):
        async def read(number):
            goal = counts[number] + samples
            while counts[number] < goal:
                for sample in (await calls[number].read()).batch.samples:
                    assert sample.index == counts[number]
                    counts[number] += 1
        await asyncio.gather(*map(read, range(size)))

    # Without these options, this process would buffer megabytes for each.
    options = [("grpc.http2.bdp_probe", 0),
               ("grpc.http2.lookahead_bytes", window)]
    links = [own_connection(daemon, grpc.aio, options)
             for _ in range(connections)]
    while len(calls) < size:
        new = [links[(len(calls) + i) % connections][1](wanted)
               for i in range(100)]
        await asyncio.gather(*(call.read() for call in new))
        calls += new
    await read_on(1)
    made = None
    while made != (made := daemon.status()["totals"]["entropy_bits"]):
        await asyncio.sleep(1)
    assert daemon.status()["subscribers"] == size
    full = (f"{megabytes(daemon, 'VmHWM')} MB with every queue full, "
            f"{proc_status(daemon.process.pid, 'Threads')} threads, and a "
            f"small request's p99 is {p99(daemon)}")
    # This is more than the window and the queue hold, so each lane resumes.
    await read_on(window // 1000 + 10)
    # Closing a channel looks at every task, so those must end first.
    for call in calls:
        call.cancel()
    await asyncio.sleep(size / 10_000)
    for channel, _ in links:
        await channel.close()
    return f"{full}; then {sum(counts):,} samples with no gap or repeat"


def crowd_of(size, connections, window=65_535):
    # The blocking client would need threads for each connection.
    return lambda daemon: asyncio.run(crowd(daemon, size, connections, window))


def churn(daemon):
    wanted = request.build("ising", None, SMALL)
    readings = []
    for cycle in range(1, 10_001):
        channel, subscribe = own_connection(daemon)
        call = subscribe(wanted)
        next(call)
        call.cancel()
        channel.close()
        if cycle in (1000, 10_000):
            wait_for(lambda: daemon.status()["subscribers"] == 0)
            readings.append(f"{megabytes(daemon)} MB and {descriptors(daemon)}"
                            f" descriptors after {cycle:,}")
    return "; ".join(readings)


def latency(daemon):
    with readonce.Client(daemon.address) as client:
        idle = p99(daemon)
        heavy = [start(f"sample {model} --format none --server",
                       daemon.address)
                 for model in (f"{HOPELESS} --budget 1e12",
                               "ising --grid 2048x2048 --beta 0.3 -n 1000")]
        wait_for(lambda: client.status()["totals"]["steps"] > 100_000
                 or int(client.status()["reserved_bytes"]) > 1e8)
        time.sleep(2)
        loaded = p99(daemon)
        for process in heavy:
            process.kill()
        cancelled = time.perf_counter()
        wait_for(lambda: client.status()["reserved_bytes"] == 0)
        freed = time.perf_counter() - cancelled
    return (f"{idle} idle; {loaded} beside two heavy requests, whose cores "
            f"were free {1000 * freed:.0f} ms after they were killed")


def million_points(daemon):
    _, subscribe = link = own_connection(daemon)
    points = sum(len(part.x) for response in subscribe(request.build(
        "strauss", 1, dict(beta=1, gamma=0.5, radius=1, window=(1480, 1480))))
        for part in response.batch.samples)
    link[0].close()
    return (f"{points:,} points in {cpu_seconds(daemon.process.pid):.1f} s; "
            f"{megabytes(daemon, 'VmHWM')} MB")


def main():
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    limits = f"limits {{ subscriptions: {MULTITUDE + 10} }}"
    print("| Load | Result |\n|---|---|")
    for name, load in ((f"{CROWD:,} stalled subscribers, a connection each",
                        crowd_of(CROWD, CROWD)),
                       (f"{CROWD:,}, on {CONNECTIONS} connections",
                        crowd_of(CROWD, CONNECTIONS, 8000)),
                       (f"{MULTITUDE:,}, on {CONNECTIONS} connections",
                        crowd_of(MULTITUDE, CONNECTIONS, 8000)),
                       ("Connecting and cancelling", churn),
                       ("A small request's p99 latency", latency),
                       ("One huge sample", million_points)):
        with Daemon(*configured(limits)) as daemon:
            print(f"| {name} | {load(daemon)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
