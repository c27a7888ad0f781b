"""The wheel with the sampler inside, installed outside the tree."""

import inspect
import math
import os
import pickle
import re
import sys
import threading
import time
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.stats
import shapely.geometry as shapes

from harness import (BUILD, PATIENCE, ROOT, THRESHOLD, call, released, samples,
                     wait_for)
from needs import need_a_network_of_its_own

STRAUSS = dict(beta=50, gamma=0.5, radius=0.1)
SLOW = dict(grid=(2000, 2000), beta=0.44, budget=1e12)
ITEMS = ["sad", "sleep", "worry"]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    call(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps",
         "--no-build-isolation", "--target", folder, ROOT,
         env=dict(os.environ, READONCE_BUILD=BUILD))
    return folder


@pytest.fixture(scope="module")
def readonce(site):
    sys.path.insert(0, str(site))
    return __import__("readonce")


@pytest.fixture
def sampler(readonce):
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield readonce.Sampler("seed:1")


def python(site, *arguments, prefix=()):
    return call(*prefix, sys.executable, *arguments, timeout=PATIENCE,
                env=dict(os.environ, PYTHONPATH=site))


def has_share(events, chance):
    return scipy.stats.binomtest(
        int(np.sum(events)), len(events), chance).pvalue > THRESHOLD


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


class TestUsersObjects:
    @pytest.mark.parametrize("states", [["dry", "wet"], [1, 0], [7, 3]])
    def test_a_transition_table_is_read_by_label(self, sampler, states):
        table = pd.DataFrame([[0.9, 0.1], [0.5, 0.5]], states, states)
        stream = sampler.markov(2000, matrix=table[states[::-1]])
        assert stream.header["layout"]["value_names"] == [*map(str, states)]
        assert has_share(np.asarray(stream) == 0, 5 / 6)

    @pytest.mark.parametrize("thresholds", [
        pd.Series({"worry": 50, "sad": -50, "sleep": -50}),
        pd.DataFrame([{"worry": 50, "sad": -50, "sleep": -50}]),
        pd.DataFrame({"item": ITEMS[::-1], "se": 1,
                      "threshold": [50, -50, -50]}),
        pd.DataFrame({"item": ITEMS[::-1], "h": [50, -50, -50]}).sort_values(
            "item"),
        {"worry": 50, "sad": -50, "sleep": -50},
        pd.Series([-50, -50, 50]),
    ])
    @pytest.mark.parametrize("weights", [
        pd.DataFrame(np.zeros((3, 3)), columns=ITEMS),
        pd.DataFrame(np.zeros((3, 3)), index=ITEMS),
        nx.empty_graph(ITEMS),
    ])
    def test_thresholds_are_matched(self, sampler, weights, thresholds):
        stream = sampler.ising(weights=weights, thresholds=thresholds)
        assert dict(zip(stream.names, next(stream))) == dict(
            sad=-1, sleep=-1, worry=1)

    @pytest.mark.parametrize("thresholds", [
        pd.Series([50, -50, -50]),
        pd.DataFrame({"node": [1, 2, 0], "threshold": [-50, -50, 50]})])
    def test_labels_may_be_numbers(self, sampler, thresholds):
        weights = pd.DataFrame(np.zeros((3, 3)), [2, 0, 1], [2, 0, 1])
        [spins] = sampler.ising(weights=weights, thresholds=thresholds)
        assert spins.tolist() == [-1, 1, -1]

    def test_a_list_of_numbers_is_matched_too(self, sampler):
        [spins] = sampler.ising(
            delta=pd.Series({"worry": 99, "sad": -99, "sleep": -99}),
            weights=nx.empty_graph(ITEMS), responses=(0, 1))
        assert spins.tolist() == [1, 1, 0]

    @pytest.mark.parametrize("graph", [
        nx.Graph([("NY", "NJ", {"weight": 2})]),
        nx.MultiGraph([("NY", "NJ")] * 2),
        nx.MultiGraph([("NY", "NJ")] * 2).edges,
        nx.Graph([((0, 0), (0, 1), {"weight": 2})]).edges(data=True),
        {("NY", "NJ"): 2},
        scipy.sparse.csr_matrix([[0, 2], [2, 0]]),
        pd.DataFrame([[2, 0], [0, 2]], ["a", "b"], ["b", "a"]),
        pd.DataFrame({"id": [9], "weight": [2], "target": ["a"],
                      "source": ["b"]}),
    ])
    @pytest.mark.filterwarnings("ignore:some edges are repeated")
    def test_each_form_of_a_graph_has_one_law(self, readonce, graph):
        spins = np.asarray(readonce.Sampler().ising(
            4000, graph=graph, beta=0.25, seed=1))
        assert spins.shape == (4000, 2)
        assert has_share(spins[:, 0] == spins[:, 1], 1 / (1 + math.exp(-1)))

    def test_numpys_numbers_in_a_tuple_are_plain_numbers(self, sampler):
        ends = [tuple(row) for row in np.array([[0, 0], [0, 1]])]
        stream = sampler.spanning_tree(graph=nx.Graph([ends]), root=(0, 1))
        assert list(stream.names) == ["(0, 0)", "(0, 1)"]
        assert next(stream)[0] == 1

    def test_a_number_is_a_label_in_networkx(self, sampler):
        path = nx.path_graph([3, 1, 2])
        assert next(sampler.spanning_tree(graph=path, root=1)).tolist() == [
            1, -1, 1]
        [spins] = sampler.ising(graph=path, beta=-50, clamp={2: 1})
        assert spins.tolist() == [1, -1, 1]

    @pytest.mark.parametrize("intensity", [
        np.ma.masked_array(np.ones((2, 2)), [[1, 0], [1, 1]]),
        pd.DataFrame({"value": [0, 0, 0, 1], "y": [0.25, 0.25, 0.75, 0.75],
                      "x": [0.25, 0.75, 0.25, 0.75]}),
        pd.DataFrame([[None, 1], [None, None]], dtype="Float64"),
        scipy.sparse.coo_matrix([[0, 1], [0, 0]]),
    ])
    def test_an_intensity_keeps_its_gaps(self, sampler, intensity):
        [points] = sampler.hardcore(beta=400, radius=0, intensity=intensity)
        assert len(points) > 50 and 0.5 <= points.min() < points.max() <= 1

    def test_geometries(self, sampler):
        ring = shapes.box(0, 0, 300, 300) - shapes.box(100, 100, 200, 200)
        feature = {"type": "Feature", "geometry": shapes.mapping(ring)}
        for polygon in (ring, feature, [ring], pd.Series([ring]),
                        shapes.MultiPolygon([ring]),
                        {"type": "FeatureCollection", "features": [feature]}):
            [points] = sampler.hardcore(points=200, radius=0, polygon=polygon)
            assert ring.contains(shapes.MultiPoint(points))
        [points] = sampler.hardcore(beta=99, radius=0.01, window=(0.02, 0.001),
                                    given=shapes.MultiPoint([(0.005, 0),
                                                             (0.015, 0)]))
        assert len(points) == 0

    @pytest.mark.parametrize("model, given, message", [
        ("hardcore", dict(polygon=shapes.LineString([(0, 0), (1, 0), (1, 1)])),
         "LineString has no inside"),
        ("hardcore", dict(polygon={"type": "Feature"}), "GeoJSON"),
        ("hardcore", dict(intensity=np.ones((3, 2, 2))), "bands"),
        ("hardcore", dict(intensity=pd.DataFrame(
            {"x": [0, 1, math.pi], "y": [0, 1, 2], "z": 1})), "even grid"),
        ("spanning-tree", dict(graph=["NY", "NJ"]), "is not"),
        ("markov", dict(matrix=pd.DataFrame(np.eye(2), ["a", "b"],
                                            ["a", "c"])), "no entry named b"),
        ("ising", dict(weights=nx.empty_graph(ITEMS),
                       thresholds=dict(x=1, y=2, z=3)), "no entry named sad"),
        ("ising", dict(weights=np.ma.masked_equal(np.eye(2), 0)), "nan"),
    ])
    def test_what_would_be_misread_is_refused(self, readonce, sampler, model,
                                              given, message):
        rest = dict(beta=1, radius=0) if model == "hardcore" else {}
        with pytest.raises(readonce.ParameterError, match=message):
            sampler.sample(model, **given, **rest)
