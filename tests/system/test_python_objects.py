"""Users' objects, as the Python package reads them."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.spatial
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

    def test_a_direction_that_goes_by_place_is_told(self, sampler):
        edges = pd.DataFrame({"parent": ["elm"], "child": ["oak"]})
        with pytest.warns(RuntimeWarning, match="from parent to child"):
            sampler.spanning_tree(graph=edges, directed=True)

    def test_a_gap_in_an_adjacency_matrix_is_no_edge(self, sampler):
        path = nx.to_pandas_adjacency(nx.path_graph("abc"), nonedge=np.nan)
        with pytest.warns(RuntimeWarning, match="no edge"):
            trees = np.asarray(sampler.spanning_tree(30, graph=path))
        assert trees.tolist() == 30 * [[-1, 0, 1]]

    def test_a_feature_within_another_is_no_hole(self, sampler):
        x, y = np.array([[0, 1, 1, 0], [0, 0, 1, 1]])
        table = pd.DataFrame({"X": [*4 * x, *2 * x + 1],
                              "Y": [*4 * y, *2 * y + 1],
                              "L1": 1, "L2": 4 * [1] + 4 * [2]})
        points = np.vstack(list(sampler.hardcore(
            1000, polygon=table, points=1, radius=0.1)))
        assert has_share((abs(points - 2) < 1).all(axis=1), 1 / 4)

    def test_rows_that_are_headed_to_are_told(self, sampler):
        steps = pd.DataFrame({"from": [*"aab"], "to": [*"aba"]})
        with pytest.warns(RuntimeWarning, match="transpose"):
            sampler.markov(matrix=pd.crosstab(steps["to"], steps["from"]),
                           entries="counts")

    def test_an_oblong_table_is_no_graph_in_silence(self, sampler):
        visits = pd.DataFrame({"bee": [0, 1, 2], "fly": [1, 2, 0]}, [*"pqr"])
        with pytest.warns(RuntimeWarning, match="label is not used"):
            sampler.spanning_tree(graph=visits)
        with pytest.raises(ValueError, match="square"):
            sampler.spanning_tree(
                graph=visits.rename_axis(index="plant", columns="insect"))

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


# Its trees have weights 2, 6 and 3.
TRIANGLE = [(0, 1, 1), (0, 2, 2), (1, 2, 3)]


def weighted(kind, name):
    graph = kind()
    graph.add_weighted_edges_from(TRIANGLE, weight=name)
    return graph


def takes_the_triangle(sampler, chance=6 / 11, **given):
    trees = np.asarray(sampler.spanning_tree(4000, **given))
    return trees.shape[1] == 3 and has_share(trees[:, 1] == 2, chance)


class TestGraphs:
    @pytest.mark.parametrize("graph", [
        pd.DataFrame(TRIANGLE[::-1]), np.array(TRIANGLE[::-1]) * [1, 1, 0.1],
        pd.DataFrame(TRIANGLE, columns=["u", "v", "weight"]).set_index("u"),
        pd.Series([1, 2, 3], pd.MultiIndex.from_tuples(
            [edge[:2] for edge in TRIANGLE]), name="weight"),
        [dict(weight=w, target=v, source=u) for u, v, w in TRIANGLE],
        np.array(TRIANGLE).astype(str),
        TRIANGLE,
        [((0, 0), (0, 1), 1), ((0.0, np.int8(0)), "c", 2),
         ((np.float32(0), 1.0), "c", 3)],
        pd.DataFrame({"from": [2**60, 2**60, 2**60 + 1], "weight": [1, 2, 3],
                      "to": [2**60 + 1, 2**60 + 2, 2**60 + 2]}),
    ])
    def test_each_table_gives_the_same_trees(self, sampler, graph):
        assert takes_the_triangle(sampler, graph=graph)

    def test_weight_means_what_it_does_in_networkx(self, sampler):
        lengths = weighted(nx.Graph, "length")
        assert takes_the_triangle(sampler, graph=lengths, weight="length")
        assert takes_the_triangle(sampler, weight="length", graph=(
            nx.to_pandas_edgelist(lengths).assign(cost=[9, 1, 1])))
        assert takes_the_triangle(sampler, 1 / 3, weight=None,
                                  graph=weighted(nx.Graph, "weight"))
        with pytest.warns(RuntimeWarning, match="length is not used"):
            assert takes_the_triangle(sampler, 1 / 3, graph=lengths)
        with pytest.warns(RuntimeWarning, match="directions"):
            assert takes_the_triangle(sampler,
                                      graph=weighted(nx.DiGraph, "weight"))

    def test_igraph_and_libpysal(self, sampler):
        igraph = pytest.importorskip("igraph")
        graph = igraph.Graph.TupleList(
            [("rxy"[u], "rxy"[v], w) for u, v, w in TRIANGLE], weights=True)
        assert takes_the_triangle(sampler, graph=graph)
        assert sampler.ising(weights=graph).names == list("rxy")
        weights = pytest.importorskip("libpysal.weights").W(
            {5: [6, 7], 6: [5, 7], 7: [5, 6]},
            {5: [1, 2], 6: [1, 3], 7: [2, 3]})
        assert takes_the_triangle(sampler, graph=weights, root=5)


def holding_itself():
    items = []
    items.extend([items, items])
    return items


@pytest.mark.parametrize("model, given, message", [
    ("ising", dict(grid=(2, 4), beta=1, thresholds=np.ones((4, 2))),
     r"\(2, 4\).*got \(4, 2\)"),
    ("ising", dict(grid=(2, 4), beta=1, delta=np.ones((4, 2))), "got .4, 2"),
    ("potts", dict(grid=(2, 4), beta=1, fields=np.ones((4, 2, 3))),
     r"\(2, 4, 3\).*got \(4, 2, 3\)"),
    ("ising", dict(weights=np.zeros((2, 2, 4))), "shape .2, 2, 4"),
    ("ising", dict(graph=[(1, 2), (2, 3)], beta=1), "numbering 1"),
    ("ising", dict(graph=np.array([[0, 1], [1, 0]]), beta=1), "could be"),
    ("ising", dict(grid=(2, 2), beta=np.ma.masked), "masked"),
    ("hardcore", dict(radius=0, beta=1, polygon=holding_itself()), "deeply"),
    ("hardcore", dict(radius=0, beta=1, given=holding_itself()), "deeply"),
    ("hardcore", dict(radius=0, beta=1, polygon=[(1, 0, 0), (2, 5, 0),
                                                 (3, 5, 5)]), "name x and y"),
    ("hardcore", dict(radius=0, beta=1, intensity=pd.DataFrame(
        1, pd.Index([0, 1], name="y"), pd.Index([0, 1, 3], name="x"))),
     "evenly spaced"),
    ("ising", dict(weights=nx.empty_graph(ITEMS), thresholds=dict(sad=1)),
     "no entry named sleep"),
    ("hardcor", {}, "did you mean hardcore"),
])
def test_an_error_names_the_cause(readonce, sampler, model, given, message):
    with pytest.raises(readonce.ParameterError, match=message):
        sampler.sample(model, **given)


def test_lists_by_type_are_matched_by_name(sampler):
    table = pd.DataFrame(np.ones((2, 2)), ["oak", "ash"], ["oak", "ash"])
    frame = sampler.hybrid(
        beta={"ash": 900, "oak": 100},
        intensities={"ash": [[0, 1]], "oak": [[1, 0]]},
        multi_strauss=dict(gammas=table, radii=0 * table)).to_dataframe()
    assert has_share(frame["mark"] == "ash", 0.9)
    assert ((frame["mark"] == "ash") == (frame["x"] > 0.5)).all()


def test_a_table_of_vertices_has_rings(sampler):
    table = pd.DataFrame({"y": [0, 0, 400, 400, 100, 100, 300, 300],
                          "ring": list("aaaabbbb"),
                          "x": [0, 800, 800, 0, 100, 700, 700, 100]})
    [points] = sampler.hardcore(points=999, radius=0, polygon=table)
    assert (shapes.box(0, 0, 800, 400) - shapes.box(100, 100, 700, 300)
            ).contains(shapes.MultiPoint(points))


def test_colours_that_are_numbered_go_by_their_numbers(sampler):
    fields = pd.DataFrame({2: [99, 0], 0: [0, 99], 1: [0, 0]})
    [colours] = sampler.potts(grid=(1, 2), beta=0, fields=fields)
    assert colours.tolist() == [[2, 0]]


def test_arrays_become_a_frame(sampler):
    frame = sampler.ising(3, weights=nx.empty_graph(ITEMS),
                          thresholds=[99, -99, 99]).to_dataframe()
    assert frame.mean().to_dict() == dict(sad=1, sleep=-1, worry=1)


class TestMaps:
    UTM = 32631
    CORNER = (500_000, 4_000_000)

    @pytest.fixture
    def estate(self):
        """Two squares of a kilometre, side by side."""
        x, y = self.CORNER
        return pytest.importorskip("geopandas").GeoDataFrame(
            {"soil": ["clay", "peat"], "plots": [3, 5]}, index=[1, 0],
            geometry=[shapes.box(x + at, y, x + at + 1000, y + 1000)
                      for at in (0, 1000)], crs=self.UTM)

    def test_degrees_are_sampled_in_metres(self, readonce, sampler, daemon,
                                           estate):
        degrees = estate.to_crs(4326)
        for backend in (sampler, readonce.Client(daemon.address)):
            plots = backend.hardcore(polygon=degrees, points=60, radius=100,
                                     project=True).to_geodataframe()
            assert plots.crs == degrees.crs
            metres = plots.to_crs(self.UTM).geometry
            assert 99.9 < scipy.spatial.distance.pdist(
                np.column_stack([metres.x, metres.y])).min() < 115
        with pytest.raises(readonce.ParameterError, match="crs is WGS 84"):
            sampler.hardcore(polygon=degrees, points=60, radius=100)

    def test_given_points_are_converted(self, sampler, estate):
        wells = estate.centroid
        plots = sampler.hardcore(1000, polygon=estate, points=1, radius=300,
                                 given=wells.to_crs(3857)).to_geodataframe()
        assert 299.9 < plots.distance(wells.iloc[0]).min() < 320

    def test_a_daemon_refuses_systems_that_differ(self, readonce, daemon,
                                                  estate, monkeypatch):
        monkeypatch.setattr(readonce.placement, "IS_BUILT", False)
        with pytest.raises(readonce.ParameterError, match="Mercator and WGS"):
            readonce.Client(daemon.address).hardcore(
                polygon=estate, beta=0, radius=1,
                given=estate.centroid.to_crs(3857))

    def test_strata_follow_their_labels(self, sampler, estate):
        for given in (dict(per_feature=True, counts=estate["plots"]),
                      dict(strata="soil", counts=dict(peat=5, clay=3))):
            plots = sampler.hardcore(polygon=estate, radius=50,
                                     **given).to_geodataframe()
            assert [plots.within(field).sum()
                    for field in estate.geometry] == [3, 5]
        assert plots["mark"].tolist() == 3 * ["clay"] + 5 * ["peat"]

    def test_counts_by_row_are_not_taken_by_stratum(self, sampler, estate):
        estate = estate.reset_index(drop=True).assign(zone=[1, 0])
        with pytest.raises(ValueError, match="index it by zone"):
            sampler.hardcore(polygon=estate, radius=50, strata="zone",
                             counts=estate["plots"])

    def test_rasters_keep_their_place(self, sampler):
        xarray = pytest.importorskip("xarray")
        rasterio = pytest.importorskip("rasterio")
        x, y = self.CORNER
        # Only the south-east cell is not 0, and once scaled it is 2.
        with rasterio.open("r.tif", "w", "GTiff", 2, 2, 1, dtype="int16",
                           crs=self.UTM, transform=rasterio.Affine(
                               10, 0, x, 0, -10, y + 20)) as file:
            file.write(np.array([[[0, 0], [0, 20]]], "int16"))
            file.scales = [0.1]
        array = xarray.DataArray(
            [[0, 0], [2, 0]], {"x": [x + 5, x + 15], "y": [y + 5, y + 15]},
            ("x", "y"), attrs={"crs": f"EPSG:{self.UTM}"})
        for intensity in (rasterio.open("r.tif"), array, array.T,
                          array.to_pandas(), array.to_dataframe("v")):
            stream = sampler.hardcore(beta=5, radius=0, intensity=intensity)
            [points] = stream
            assert abs(len(points) - 1000) < 170  # 5.4 sigma
            assert ((points - self.CORNER) // 10 == (1, 0)).all()
            assert (stream.crs == self.UTM) != hasattr(intensity, "iloc")
