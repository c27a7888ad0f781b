"""Users' objects, as the Python package reads them."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.stats
import shapely.geometry as shapes

from harness import THRESHOLD

ITEMS = ["sad", "sleep", "worry"]


def has_share(events, chance):
    return scipy.stats.binomtest(
        int(np.sum(events)), len(events), chance).pvalue > THRESHOLD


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
