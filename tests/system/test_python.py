"""The wheel with the sampler inside, installed outside the tree."""

import contextlib
import ctypes
import inspect
import os
import pickle
import re
import sys
import threading
import time

import numpy as np
import pytest

from harness import BUILD, PATIENCE, ROOT, call, released, samples, wait_for
from needs import need_a_network_of_its_own

STRAUSS = dict(beta=50, gamma=0.5, radius=0.1)
SLOW = dict(grid=(2000, 2000), beta=0.44, budget=1e12)


def python(site, *arguments, prefix=()):
    return call(*prefix, sys.executable, *arguments, timeout=PATIENCE,
                env=dict(os.environ, PYTHONPATH=site))


def test_it_needs_nothing_of_the_build(site):
    needed = call("ldd", site / "readonce/_native.abi3.so")
    assert needed.count(f"{site}/readonce/lib/libreadonce") == 2
    assert f"{BUILD}/lib" not in needed


@pytest.mark.parametrize("script", released("scripts/*.py.txt"), ids=str)
def test_a_script_for_an_earlier_release_still_runs(site, daemon, script):
    python(site, ROOT / script, daemon.address)


def test_a_seed_gives_the_same_samples_everywhere(readonce, sampler, daemon):
    expected = [[record["x"], record["y"]] for record in samples(
        "strauss --beta 50 --gamma 0.5 --radius 0.1 -n 40 --seed 7")]
    for backend in (sampler, sampler, readonce.Client(daemon.address)):
        stream = backend.strauss(40, seed=7, **STRAUSS)
        assert [points.T.tolist() for points in stream] == expected
        assert stream.header["source"]["name"] == "seed:7"
        assert stream.stats["samples"] == 40
    other = next(sampler.strauss(seed=7, seed_stream=1, **STRAUSS))
    assert other.T.tolist() not in expected
    random = np.random.default_rng(1)
    assert len({next(sampler.strauss(seed=random, **STRAUSS))[0, 0]
                for _ in range(3)}) == 3


def test_it_has_the_methods_of_a_client(readonce, sampler):
    public = {name for name in dir(readonce.Client) if name[0] != "_"}
    assert public <= set(dir(sampler))
    assert sampler.estimate("strauss", **STRAUSS)["bits_per_sample"] > 0
    assert sampler.status()["sources"][0]["source"]["name"] == "seed:1"
    for model in sampler.models():
        method = getattr(readonce.models, model.replace("-", "_"))
        assert "Law:" in method.__doc__
    assert inspect.signature(sampler.geyer).parameters[
        "saturation"].annotation is float
    with pytest.raises(readonce.NoCoalescenceError, match="lower beta"):
        sampler.strauss(budget=1, **STRAUSS)
    with pytest.raises(readonce.EntropyError, match="class"):
        sampler.strauss(seed=1, min_class="kernel", **STRAUSS)


@contextlib.contextmanager
def fields_of_the_library(site, model):
    """Gives a function that calls readonce.h on a new request for the model.

    Where the call fails, the function raises ValueError.
    """
    library = ctypes.CDLL(str(site / "readonce/lib/libreadonce.so.0"))
    library.readonce_error_message.restype = ctypes.c_char_p

    def checked(name, *arguments):
        function, error = library[f"readonce_{name}"], ctypes.c_void_p()
        function.restype = ctypes.c_void_p
        result = function(*arguments, ctypes.byref(error))
        if error:
            message = library.readonce_error_message(error).decode()
            library.readonce_error_free(error)
            raise ValueError(message)
        return ctypes.c_void_p(result)

    fields = checked("request_new", model.encode())
    try:
        yield lambda name, *arguments: checked(name, fields, *arguments)
    finally:
        library.readonce_request_free(fields)


def request_of_the_library(site, model, name, value):
    """Returns a request for one sample, as bytes, or None if it is refused."""
    with fields_of_the_library(site, model) as ask:
        try:
            for key, item in (("count", 1), (name, value)):
                if isinstance(item, str):
                    kind, items = "texts", (ctypes.c_char_p * 1)(item.encode())
                else:
                    kind, items = "numbers", np.ctypeslib.as_ctypes(
                        np.array(item, float, ndmin=1))
                ask(f"set_{kind}", key.encode(), items,
                    ctypes.c_size_t(len(items)))
        except ValueError:
            return None
        size = ctypes.c_size_t()
        encoded = ask("request_encode", 0, ctypes.byref(size))  # 0 is binary.
        return ctypes.string_at(encoded, size.value)


def values_to_try(parameter):
    """Returns good and bad values that mean the same in Python and in C."""
    field, notes = parameter.field, parameter.notes
    if field.enum_type:
        # Only the right tail of a name, such as hardware-seeded, is a choice.
        return [2, *(each.name.split("_", cut)[-1].lower().replace("_", dash)
                     for each in field.enum_type.values if each.number
                     for cut in range(4) for dash in "-_")]
    if field.cpp_type == field.CPPTYPE_STRING:
        return ["oak", *notes.choices, *[1, 1.0] * bool(notes.choices)]
    if field.cpp_type == field.CPPTYPE_BOOL:
        return [True, False, 1.0, "oak"]
    if notes.name_field:
        return [0, 3, 3.0, "oak", str(2**32)]
    return [0, 3, 3.0, 2.5, -1, 2**31, 2**32, [2, 3], (2.0, 3.5, 4), "oak",
            *["3", notes.separator.join("234")] * parameter.is_list]


def test_its_requests_are_those_of_the_library(readonce, site):
    """Python follows the annotations without the library, and must agree."""
    request = readonce.request
    for kind in readonce.messages.message_class("Model").DESCRIPTOR.fields:
        known = request.parameters_of(kind.message_type) | request._OPTIONS
        with fields_of_the_library(site, kind.name) as ask:
            with pytest.raises(ValueError, match="; try ") as listing:
                ask("field_type", b"?" * 40)
        assert {*known, "count", "forever"} == set(
            str(listing.value).split("; try ")[1].split(", "))
        for name, parameter in known.items():
            if parameter.field.message_type:
                continue
            # Python takes edge_weight only beside a graph, even an empty one.
            beside = {"graph": []} if name == "edge_weight" else {}
            taken = 0
            for value in values_to_try(parameter):
                try:
                    ours = request.build(kind.name, 1, {name: value, **beside})
                    ours = ours.SerializeToString()
                    taken += 1
                except readonce.ParameterError:
                    ours = None
                assert ours == request_of_the_library(
                    site, kind.name, name, value), (kind.name, name, value)
            assert taken, (kind.name, name)


def test_a_stream_becomes_one_array(readonce, sampler, daemon):
    for backend in (sampler, readonce.Client(daemon.address)):
        grid = dict(grid=(2, 3), beta=0.1, seed=1)
        stream = backend.ising(500, **grid)
        first = [next(stream) for _ in range(4)]
        assert np.array_equal([*first, *np.asarray(stream)],
                              list(backend.ising(500, **grid)))
        sparse = dict(beta=1, radius=0.1, seed=1)
        table = np.asarray(backend.hardcore(50, **sparse))
        for index, points in enumerate(backend.hardcore(50, **sparse)):
            rows = table[table[:, 0] == index, 1:]
            assert len(rows) > 0
            assert np.array_equal(rows[~np.isnan(rows[:, 0])], points)
        with pytest.raises(readonce.ReadonceError, match="endless"):
            np.asarray(backend.ising(None, **grid))


def test_with_no_server_it_prefers_a_daemon_that_is_there(site):
    script = f"""
import subprocess, readonce
def source():
    return readonce.sample("permutation", size=3).header["source"]["name"]
subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
assert not source().startswith("seed")
with subprocess.Popen(["{BUILD}/bin/readonced", "--source", "seed:9"],
                      stderr=subprocess.PIPE, text=True) as daemon:
    try:
        next(line for line in daemon.stderr if ": ready" in line)
        print(source())
    finally:
        daemon.terminate()
"""
    alone = ["unshare", "--map-root-user", "--net"]
    need_a_network_of_its_own()
    if os.path.exists("/run/readonce"):
        pytest.skip("needs a machine with no packaged daemon")
    assert python(site, "-c", script, prefix=alone) == "seed:9\n"


def test_ctrl_c_stops_it_and_leaves_it_usable(site):
    assert python(site, "-c", f"""
import os, signal, threading, readonce
sampler = readonce.Sampler()
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    next(sampler.ising(**{SLOW}))
except KeyboardInterrupt:
    print(next(sampler.permutation(size=5)).sum())
""") == "10\n"


def test_an_interrupted_stream_does_not_go_on_with_a_gap(site):
    assert python(site, "-c", """
import signal, readonce
def ring(*_):
    raise TimeoutError
signal.signal(signal.SIGALRM, ring)
stream = readonce.Sampler().hardcore(None, beta=1, radius=1, window=(40, 40),
                                     seed=1)
next(stream)
try:
    signal.setitimer(signal.ITIMER_REAL, 0.002)
    list(stream)
except TimeoutError:
    try:
        next(stream)
    except readonce.ReadonceError as error:
        print(error)
""").startswith("this stream was interrupted")


def test_other_threads_run_meanwhile_and_may_close_a_stream(sampler):
    stream = sampler.hardcore(None, beta=1, radius=1, window=(200, 200))
    reader = threading.Thread(target=lambda: sum(1 for _ in stream))
    reader.start()
    time.sleep(0.2)
    stream.close()
    reader.join(PATIENCE)
    assert not reader.is_alive()
    wait_for(lambda: sampler.status()["subscribers"] == 0)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_processes_get_samples_of_their_own(site, tmp_path, start):
    (tmp_path / "pool.py").write_text(f"""
import multiprocessing, readonce
shared = readonce.Sampler()
def shuffles(sent):
    return [tuple(next(sampler.permutation(size=40)))
            for sampler in (shared, sent, readonce.Sampler())]
if __name__ == "__main__":
    seen = set(shuffles(shared))
    with multiprocessing.get_context("{start}").Pool(2) as pool:
        print(len(seen.union(*pool.map(shuffles, [shared] * 4))))
""")
    assert python(site, "pool.py") == "15\n"


def test_nothing_that_would_repeat_samples_crosses_to_a_child(
        readonce, sampler):
    with pytest.raises(TypeError, match="same samples"):
        pickle.dumps(sampler)
    stream = sampler.permutation(100, size=9)
    next(stream), next(stream)
    if (child := os.fork()) == 0:
        try:
            next(stream)
        except readonce.ReadonceError:
            os._exit(0)
        os._exit(1)
    assert os.waitpid(child, 0)[1] == 0


def test_the_exchange_algorithm_recovers_the_parameters(site):
    lines = python(site, ROOT / "docs/exchange.py").splitlines()
    assert len(lines) == 2
    for line in lines:
        truth, middle, low, high = np.log(
            [float(number) for number in re.findall(r"[\d.]+", line)])
        assert abs(middle - truth) < high - low < 1.5  # About 4 sigma.


def test_the_manuals_examples_run(site):
    for page in ("README.md", "docs/python.md"):
        blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(),
                            re.S)
        assert python(site, "-c", "\n".join(blocks))
