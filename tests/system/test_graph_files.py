"""Graphs, written by their own field's programs and read back."""

import csv
import io
import json
import pathlib

import networkx as nx
import numpy as np
import pytest
import scipy.io

from harness import records, run

SEEDED = ["--seed", 1, "-n", 6]


def heights(*flags):
    """A law that shows every edge and weight. A seed fixes it, whatever the
    order of the edges."""
    done = run("sample autonormal --method direct --format csv --graph",
               *flags, *SEEDED)
    header, *rows = csv.reader(io.StringIO(done.stdout))
    return header[1:], np.array(rows, float)[:, 1:]


def sample(model, text, *flags, name="graph.txt", expect=0):
    pathlib.Path(name).write_text(text)
    return run(f"sample {model} --graph {name}", *SEEDED, *flags,
               expect=expect)


def columns(done):
    return done.stdout.splitlines()[0].split(",")[1:]


def write_lines(path, lines):
    pathlib.Path(path).write_text("".join(
        " ".join(map(str, line)) + "\n" for line in lines))


def write_gal(graph, path):
    write_lines(path, [(0, len(graph), "units", "key")] + [
        line for unit in graph
        for line in [(unit, len(graph[unit])), graph[unit]]])


def write_gwt(graph, path):
    write_lines(path, [(len(graph) % 2, len(graph), "units", "key")] + [
        (u, v, graph[u][v]["weight"]) for u in graph for v in graph[u]])


def write_lgl(graph, path):
    write_lines(path, [line for u in graph for line in [("#", u)] + [
        (v, graph[u][v]["weight"]) for v in graph[u] if u < v]])


def write_frame(graph, path):
    frame = nx.to_pandas_edgelist(graph).assign(id=9, kind="Undirected")
    frame[["id", "weight", "source", "kind", "target"]].to_csv(path)


def write_matrix_market(graph, path):
    with open(path, "wb") as file:
        scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))


# The writer, and whether it keeps names and weights.
WRITERS = {
    "gml": (nx.write_gml, True, True),
    "graphml": (nx.write_graphml, True, True),
    "net": (nx.write_pajek, True, True),
    "lgl": (write_lgl, True, True),
    "edgelist": (nx.write_edgelist, True, True),
    "weighted": (nx.write_weighted_edgelist, True, True),
    "adjlist": (nx.write_adjlist, True, False),
    "json": (lambda graph, path: pathlib.Path(path).write_text(
        json.dumps(nx.node_link_data(graph))), True, True),
    "gal": (write_gal, True, False),
    "gwt": (write_gwt, True, True),
    "csv": (write_frame, True, True),
    "table": (lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
              True, True),
    "matrix": (lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
               False, True),
    "mtx": (write_matrix_market, False, True),
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("layout", WRITERS)
def test_a_random_graph_is_read_back(layout, seed):
    write, has_names, has_weights = WRITERS[layout]
    random = np.random.default_rng(seed)
    graph = nx.connected_watts_strogatz_graph(5 + 3 * seed, 4, 0.5, seed=seed)
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = (
            int(random.integers(1, 99)) / 8 if has_weights else 1)
    if has_names and seed % 2:
        graph = nx.relabel_nodes(graph, lambda node: f"Köln_{node}")
    write(graph, f"graph.{layout}")
    names, found = heights(f"graph.{layout}")

    nodes = {f"v{node}" if isinstance(node, int) else node: node
             for node in graph}
    assert sorted(names) == sorted(nodes)
    place = {nodes[name]: i for i, name in enumerate(names)}
    write_lines("plain", [(place[u], place[v], weight)
                          for u, v, weight in graph.edges(data="weight")])
    assert np.allclose(found, heights("plain")[1], rtol=1e-9)


@pytest.mark.parametrize("text, flags, names, warning", [
    ("3 2\n2 1\n", [], "1 2 3", "count from 1"),
    ("6037 48201\n48201 17031\n", [], "6037 17031 48201", "as names"),
    ("06037 01001\n", [], "06037 01001", "as names"),
    ("7 360610001001000\n", [], "7 360610001001000", "as names"),
    ("3 2\n2 1\n", ["--numbering", 1], "1 2 3", ""),
    ("5 NA\nNA 1.5\n", ["--numbering", "names"], "5 NA 1.5", ""),
    ("3\n2\n0 1\n1 2\n", [], "v0 v1 v2", "counts"),
    ("a,b,km,cost\nx,y,1,2\n", ["--edge-columns", "b,a,km"], "y x", ""),
    ("user_id,friend_id,w\n0,1,5\n1,2,7\n", [], "v0 v1 v2", ""),
    ("id,from_bus,to_bus\n7,a,b\n", [], "a b", ""),
    ("#src\tdst\ttimestamp\n0\t1\t1082040961\n", [], "v0 v1", ""),
    ("0 1 1082040961\n", [], "v0 v1", "looks like times"),
    ("p53|7,mdm|4\nmdm|4,atm|2\n", [], "p53|7 mdm|4 atm|2", ""),
    ("% bip unweighted\n1 1\n1 2\n", [], "a1 b1 b2", "bipartite"),
    ("0,1\na,b\nb,c\n", [], "a b c", "pandas"),
    (",a,b,c\na,-,1,\nb,,-,1\nc,,,-\n", [], "a b c", "no edge"),
    ("u v\nZu\u0308rich Bern\nZürich Genf\n", [], "Zürich Bern Genf", ""),
])
def test_the_vertices_are_those_that_were_meant(text, flags, names, warning):
    done = sample("spanning-tree", text, *flags, "--format", "csv", "--quiet")
    assert columns(done) == names.split()
    assert warning in done.stderr and bool(warning) == bool(done.stderr)


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_graphml])
def test_tuples_and_mixed_weights_survive(write):
    graph = nx.Graph()
    graph.add_weighted_edges_from([((0, 0), (0, 1), 2), ((0, 1), (1, 1), 0.5)])
    write(graph, "graph")
    write_lines("plain", [(0, 1, 2), (1, 2, 0.5)])
    names, found = heights("graph")
    assert names == [str(node) for node in graph]
    assert np.allclose(found, heights("plain")[1])


def test_unused_numbers_are_read_as_the_rest_of_the_model_allows():
    ising = "ising --beta 1 --format csv"
    done = sample(ising, "0 2\n")
    assert len(columns(done)) == 3 and "--numbering names" in done.stderr
    assert "--numbering 1" in sample(ising, "1 2\n", expect=2).stderr
    assert len(columns(sample(ising, "1 2\n", "--thresholds", "0,0,0"))) == 3
    assert columns(sample(ising, "1 2\n", "--thresholds", "0,0")) == ["1", "2"]


def test_a_root_goes_by_the_files_own_numbers_and_names_are_written():
    path = "30 10\n10 20\n"
    [record, *_] = records(sample("spanning-tree --root 10 --names",
                                  path).stdout)
    assert dict(zip(record["names"], record["parents"])) == {
        "10": None, "20": "10", "30": "10"}
    assert sample("spanning-tree --names --format csv",
                  "a b\n").stdout.startswith("index,a,b\n0,,a\n")
    assert columns(sample("random-cluster --p 0.5 --q 2 --names --format csv",
                          "a b\nb c\n")) == ["a -- b", "b -- c"]


def test_directions_are_merged_only_if_their_weights_agree():
    both = "0 1 0.5\n1 0 0.5\n1 2 2\n"
    assert sample("autonormal", both, "--merge-directions").stdout == sample(
        "autonormal", "0 1 0.5\n1 2 2\n").stdout
    assert "--merge-directions" in sample("autonormal", both).stderr
    assert "line 2: the edge from 1 to 0 has weight 2" in sample(
        "autonormal --merge-directions", "0 1 1\n1 0 2\n", expect=2).stderr


def test_a_matrix_keeps_its_directions_for_a_directed_model():
    ring = "0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n"
    trees = records(sample("spanning-tree --directed --root 0", ring).stdout)
    assert all(tree["values"] == [-1, 2, 3, 0] for tree in trees)


@pytest.mark.parametrize("name, text, message", [
    ("a.txt", "digraph G { a -> b }", "Graphviz"),
    ("a.txt", '<?xml version="1.0"?><gexf>', "GEXF"),
    ("a.txt", "c note\np edge 2 1\ne 1 2\n", "DIMACS"),
    ("a.txt", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "igraph"),
    ("a.txt", '{"nodes": [{"id": 1}], "links": [{"source": 2}]}', "link 1"),
    ("a.txt", '<graphml><graph id="a"><node><graph id="b">', "groups"),
    ("a.gal", "2\n1 2\n2\n2 1\n1\n", "line 2"),
    ("a.gwt", "1 2 0.5\n2 1 0.5\n", "count of its units"),
    ("a.txt", "San Jose Reno\nReno Elko\nElko Ely\n", "line 1"),
    ("a.txt", "from,to,km,cost\na,b,1,2\n", "--edge-columns from,to"),
])
def test_a_bad_graph_is_refused_with_its_cause(name, text, message):
    assert message in sample("autonormal", text, name=name, expect=2).stderr
