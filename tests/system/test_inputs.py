"""Users' files, as their programs save them."""

import csv
import io
import json
import pathlib
import xml.etree.ElementTree as xml

import numpy as np
import pytest
import scipy.sparse

from harness import Daemon, run, samples

import readonce

SEEDED = ["--source", "seed:1", "-n", 12]
PLAIN = "0,0.5,-1\n0.5,0,0.25\n-1,0.25,0\n"
SQUARE = "0,0\n8,0\n8,8\n0,8\n\n2,2\n4,2\n3,4\n"
HARDCORE = "hardcore --beta 0.5 --radius 1"


def given(model, flag, text, *more, encoding="utf-8", **options):
    pathlib.Path("input").write_bytes(text.encode(encoding))
    return run(f"sample {model} --{flag} input", *SEEDED, *more, **options)


@pytest.mark.parametrize("text", [
    '"","a","b","c"\n"a",0,0.5,-1\n"b",0.5,0,0.25\n"c",-1,0.25,0\n',
    '"","V1","V2","V3"\n"1",0,0.5,-1\n"2",0.5,0,0.25\n"3",-1,0.25,0\n',
    '"V1" "V2" "V3"\n"1" 0 0.5 -1\n"2" 0.5 0 0.25\n"3" -1 0.25 0\n',
    ",0,1,2\n0,0.0,0.5,-1.0\n1,0.5,0.0,0.25\n2,-1.0,0.25,0.0\n",
    "0,1,2\n" + PLAIN,
    "a,b,c\n" + PLAIN,
    "Weights of wave 2;;;\r\n;a;b;c\r\na;0;0,5;-1\r\nb;0,5;0;0,25\r\n"
    "c;-1;0,25;0\r\n;;;\r\n",
    "My network, 2026\n\n0\t0,5\t-1\n0,5\t0\t0,25\n-1\t0,25\t0\n",
    '0,"0,5",-1\n"0,5",0,"0,25"\n-1,"0,25",0',
    "W = np.array([[0, 0.5, -1],\n  [0.5, 0,\n 0.25], [-1, 0.25, 0]])\n",
    "[0 1/2 -1; 1/2 0 1/4\n -1 1/4 0];",
    "     [,1] [,2]  [,3]\n[1,]  0.0 0.50 -1.00\n[2,]  0.5 0.00  0.25\n"
    "[3,] -1.0 0.25  0.00\n",
    "0;50 %;−100%\n50%;0;25,0%\n-100%;25%;0\n",
    "c,b,item,a,remark\n-1,0.5,a,0,ok\n0.25,0,b,0.5,ok\n0,0.25,c,-1,ok\n",
    ",30,10,20\n10,-1,0,0.5\n20,0.25,0.5,0\n30,0,-1,0.25\n",
    "state,to b,to a,to c\nfrom a,0.5,0,-1\nfrom b,0,0.5,0.25\n"
    "from c,0.25,-1,0\n",
    "0 0,5 -1\n0,5 0 0,25\n-1 0,25 0\n",
    "# by numpy\n0.0e+00  5.0e-01 -1.0e+00\n.5 0 .25\n-1 .25 0\n",
    "%%MatrixMarket matrix coordinate real symmetric\n% x\n3 3 3\n"
    "2 1 0.5\n3 1 -1\n3 2 0.25\n",
    "%%MatrixMarket matrix array real symmetric\n3 3\n0\n.5\n-1\n0\n.25\n0\n",
])
def test_matrices_read_alike(text):
    expected = given("ising", "weights", PLAIN).stdout
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert given("ising", "weights", text,
                     encoding=encoding).stdout == expected


@pytest.mark.parametrize("text", [
    "0.5\n-1\n2\n", "0,5\n-1\n2\n", '"","x"\n"1",0.5\n"2",-1\n"3",2\n',
    ",0\n0,0.5\n1,-1.0\n2,2.0\n", "c;2\na;0,5\nb;-1\n", "b,a,c\n-1,0.5,2\n",
    "threshold\n0,5\n-1,0\n2,0\n", "C,2\nB,-1\nA,1/2\n", "[0.5, -1, 2]",
    "item,se,threshold,fit\nb,9,-1,ok\nc,9,2,ok\na,9,0.5,poor\n"])
def test_thresholds_read_alike_and_follow_their_names(text):
    pathlib.Path("named").write_text("a,b,c\n" + PLAIN)
    model = "ising --weights named --responses 0,1"
    assert given(model, "thresholds", text).stdout == given(
        model, "thresholds", "0.5 -1 2").stdout


def test_names_stay_text_in_csv_and_svg():
    names = ['=1+1', 'sleep, "bad"', "<b>Müde</b>"]
    header = io.StringIO()
    csv.writer(header).writerow(names)
    text = header.getvalue() + PLAIN
    done = given("ising", "weights", text, "--format", "csv",
                 encoding="cp1252")
    assert next(csv.reader(io.StringIO(done.stdout))) == [
        "index", "'=1+1", *names[1:]]
    given("ising", "weights", text, "-o", "a.svg")
    assert set(names) <= {node.text for node in xml.parse("a.svg").iter()}


@pytest.mark.parametrize("text", [
    "from,to,weight\n0,1,1\n1,2,0.5\n2,0,2\n",
    "Roads in town\n0;1;1\n1;2;0,5\n2;0;2\n",
    '"","from","to","w"\n"1","x","y",1\n"2","y","z",0.5\n"3","z","x",2\n',
    '"from" "to" "w"\n"1" 0 1 1\n"2" 1 2 0.5\n"3" 2 0 2\n',
    "id,from,to,w\n1,0,1,1\n2,1,2,0.5\n3,2,0,2\n",
    "u v\nv w 0.5\nw u 2\n",
    "# names\nann bob\nbob cy 0.5\ncy ann 2\n",
])
def test_edge_lists_read_alike(text):
    assert given("spanning-tree", "graph", text).stdout == given(
        "spanning-tree", "graph", "0 1\n1 2 0.5\n2 0 2").stdout


RINGS = [[[0, 0], [8, 0], [8, 8], [0, 8], [0, 0]],
         [[2, 2], [4, 2], [3, 4], [2, 2]]]


@pytest.mark.parametrize("text", [
    "POLYGON ((0 0, 8 0, 8 8, 0 8, 0 0),\n (2 2, 4 2, 3 4, 2 2))",
    "SRID=1;MultiPolygon Z (((0 0 1,8 0 1,8 8 1,0 8 1),(2 2 1,4 2 1,3 4 1)))",
    json.dumps({"type": "FeatureCollection", "bbox": [0, 0, 8, 8],
                "features": [{"geometry": {"type": "Polygon",
                                           "coordinates": RINGS}}]}, indent=1),
    "ring;y;x\n" + "".join(f"{i};{y},0;{x},0\n" for i, ring in enumerate(RINGS)
                           for x, y in ring[:-1]),
    "x,y\n" + SQUARE.replace("\n\n", "\nNA,NA\n"),
])
def test_polygons_read_alike(text):
    assert given(HARDCORE, "polygon", text).stdout == given(
        HARDCORE, "polygon", SQUARE).stdout


def test_an_esri_grid_brings_its_own_window_with_north_at_the_top():
    done = given(HARDCORE, "intensity", "ncols 2\nNROWS 2\nxllcenter 1005\n"
                 "yllcorner 50\ncellsize 10\nNODATA_value -1\n-1 1\n0 -1\n")
    points = np.array([(x, y) for line in done.stdout.splitlines()
                       for x, y in zip(*list(json.loads(line).values())[1:])])
    assert (points > (1010, 60)).all() and (points < (1020, 70)).all()
    assert given(HARDCORE, "intensity", "NA,1\n0,\n", "--window",
                 "20x20").stdout.count(",") == done.stdout.count(",")


@pytest.mark.parametrize("text", [
    "#N/A;1\n;\n2;0,5\n", ",0,1\n0,,1.0\n1,,\n2,2.0,0.5\n"])
def test_grids_read_alike(text):
    model = f"{HARDCORE} --window 5x5"
    assert given(model, "intensity", text).stdout == given(
        model, "intensity", "0,1\n0,0\n2,0.5\n").stdout


@pytest.mark.parametrize("model, flag, text, message", [
    ("ising", "weights", "0,1\n2,0\n", "line 1: the matrix must be symmetric"),
    ("ising", "weights", "a,b,c\n0,1,1\n1,0\n1,1,0\n", "line 3"),
    ("ising", "weights", "0,NA\nNA,0\n", "line 1: 'NA'"),
    ("ising", "weights", "0,1,x\n1,0,1\n1,1,0\n", "line 1: 'x'"),
    ("ising", "weights", "", "no numbers"),
    ("markov", "matrix", "0.5,0.5\n0.2,0.2\n", "line 2"),
    ("spanning-tree", "graph", "0 1\n1 NA\n1 2\n", "line 2"),
    ("spanning-tree", "graph", "0 1\n1 2 -1\n", "line 2"),
    ("spanning-tree", "graph", "a b 1\nc d 1x\nd e 1\n", "line 2"),
    (HARDCORE, "polygon", "0,0\n#DIV/0!,0\n5,5\n0,5\n", "line 2"),
    (HARDCORE, "polygon", '0,0\n"1,200",0\n0,950\n', "thousands"),
    (HARDCORE, "intensity", "#REF!,2,3\n4,5,6\n", "line 1"),
    (HARDCORE, "intensity", "x,y,value\n1,1,2\n2,1,3\n", "even grid"),
    ("spanning-tree", "graph", "O 1 0.5\n1 2\n2 0\n", "line 1: 'O'"),
    ("spanning-tree", "graph", "#REF!,2\n0,1\n1,2\n", "line 1"),
    ("spanning-tree", "graph", "county,near\nKent,Essex\n", "a header"),
    (HARDCORE, "polygon", "0,O\n1,0\n1,1\n0,1\n", "line 1"),
    (HARDCORE, "polygon", "POLYGON((0 0,1 1,2 2,0 0))", "no area"),
    (HARDCORE, "intensity", "1,,1\n,,\n", "write NA"),
    (HARDCORE, "intensity", "0,1,2\n0,0,1\n0,0,1\n", "could be a header"),
    ("spanning-tree --numbering 0", "graph", "1 2\n2 3\n", "joins vertex 0"),
    (HARDCORE, "intensity", "sea,sea,sea\n1,2,3\n", "line 1: 'sea'"),
    (HARDCORE, "polygon", "?,?\n0,0\n1,0\n1,1\n", "line 1: '?'"),
    ("markov", "matrix", "to,a,b\na,#NUM!,1\nb,1,0\n", "line 2: '#NUM!'"),
    ("markov", "matrix", "0.99 0.02\n0.01 0.98\n", "the columns sum to 1"),
    ("markov", "matrix", ",a,b\na,0,1\nc,1,0\n", "no entry named c"),
    ("markov", "matrix", '0.5;0.5\n"1,000";0\n', "decimals or thousands"),
    ("ising --grid 1x2 --beta 1", "thresholds", "(1)\n(2)\n", "line 1"),
    ("ising", "weights", "PK\3\4" + 99 * "\0", "a zip archive"),
    (HARDCORE, "polygon", "0,0\n1,1\n1,0\n0,1\n", "line 3: it crosses"),
    (HARDCORE, "polygon", "POLYGON ((0 0, 1 0,\n1 x))", "line 2"),
    (HARDCORE, "intensity", "1,2\n3,-4\n", "line 2"),
])
def test_a_bad_file_is_refused_with_its_line(model, flag, text, message):
    assert message in given(model, flag, text, expect=2).stderr


def test_an_input_is_never_overwritten():
    given(HARDCORE, "polygon", SQUARE, "-o", "./input", expect=2)
    run(f"sample {HARDCORE} --source file:input -o input", expect=2)
    assert pathlib.Path("input").read_text() == SQUARE


def test_notes_and_warnings():
    assert "rescaled" in given("markov", "matrix",
                               "0.333,0.333,0.333\n" * 3).stderr
    assert "longitude" in given(HARDCORE, "polygon",
                                "10.1,50.2\n10.9,50.2\n10.5,50.8\n").stderr
    assert "longitude" not in given(HARDCORE, "polygon", SQUARE).stderr
    assert "repeated" in given("ising --beta 1", "graph", "0 1\n1 0\n").stderr


@pytest.mark.parametrize("model, flag, text, encoding, warning", [
    (HARDCORE, "polygon", "x;y\n1,100;1,200\n4,100;1,200\n4,100;3,200\n",
     "utf-8", "read as 1.100; if it has thousands, and is 1100"),
    (HARDCORE, "intensity", ",V1,V2\n1,0,0\n2,1,1\n", "utf-8", "image from R"),
    (HARDCORE, "intensity", "1,1,\n,,\n", "utf-8", "taken as padding"),
    ("autonormal", "graph", "Омск Тверь\n", "cp1251", "--encoding"),
    ("autonormal", "graph", "Oslo Bern\nBern OSLO\n", "utf-8", "only in case"),
    ("autonormal", "graph", "a,b\n#c,b\n", "utf-8", "line 2 begins with #"),
    ("markov", "matrix", "0.333,0.333,0.333\n" * 3, "utf-8", "rescaled"),
])
def test_quiet_keeps_what_bears_on_the_law(model, flag, text, encoding,
                                           warning):
    assert warning in given(model, flag, text, "--quiet",
                            encoding=encoding).stderr


def test_a_warning_is_printed_even_if_the_run_then_fails():
    apart = given("autonormal", "graph", "a b\nB c\n", expect=2).stderr
    assert "only in case" in apart and "must be connected" in apart
    assert "repeated" in given("ising --beta 1 --budget 1", "graph",
                               "0 1\n1 0\n", expect=5).stderr


def test_a_spec_that_is_not_json_is_refused_with_its_line():
    said = given("", "spec", '{"hardcore":\n{"beta": Infinity}}', expect=2)
    assert said.stderr.endswith("line 2: this is not JSON, at 'Infinity': "
                                "Invalid value.\n")


def random_layout(random, names, cells):
    """A labelled square table, as some program might save it."""
    delimiter = random.choice([",", ";", "\t"])
    mark = "." if delimiter == "," else random.choice([".", ","])
    across = random.permutation(len(names))
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter,
                        lineterminator=random.choice(["\n", "\r\n"]),
                        quoting=int(random.choice([csv.QUOTE_ALL, 0])))
    padding = [""] * random.integers(2)
    if random.random() < 0.5:
        writer.writerows([["Wave 2, weights"] + [""] * len(names), []])
    writer.writerow([random.choice(["", "item"]), *names[across], *padding])
    for name, row in zip(names, cells):
        writer.writerow([name, *(f"{x:g}".replace(".", mark)
                                 for x in row[across]), *padding])
    return text.getvalue() + random.choice(["", "\n\n", "# the end\n"])


@pytest.mark.parametrize("seed", range(30))
def test_a_random_table_is_read_back(seed):
    random = np.random.default_rng(seed)
    size = random.integers(2, 7)
    upper = np.triu(random.integers(-150, 150, (size, size)) / 100, 1)
    names = random.choice(["sad", "Müde", "a b", "x,y", 'a"b', "101", "7",
                           "2 m", "e;f", "NAN2"], size, replace=False)
    np.savetxt("plain", upper + upper.T)
    expected = run("sample ising --weights plain --format csv", *SEEDED)
    done = given("ising", "weights", random_layout(random, names,
                                                   upper + upper.T),
                 "--format", "csv", encoding=random.choice(
                     ["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    header, *rows = csv.reader(io.StringIO(done.stdout))
    assert header[1:] == names.tolist()
    assert rows == list(csv.reader(io.StringIO(expected.stdout)))[1:]


def test_a_fixed_count_finds_its_own_beta_or_is_refused():
    model = "hardcore --radius 100 --window 1400x1400 --points"
    assert {len(r["x"]) for r in samples(model, 50, *SEEDED)} == {50}
    assert "or fewer" in run(f"sample {model} 200 --budget 1e8",
                             expect=5).stderr
    assert "at most 255" in run(f"sample {model} 500", expect=2).stderr


def test_the_unbounded_method_warns_and_a_daemon_refuses_it(daemon):
    command = f"sample {HARDCORE} --method into-and-from-past"
    assert "infinite" in run(command).stderr
    run(command, "--server", daemon.address, expect=4)
    done = run(command, "--window", "4x4", "--forever", "--budget", "1e6",
               "--source", "seed:1", expect=5)
    assert done.stdout and "method sweep" in done.stderr


@pytest.mark.parametrize("model, flag, text, value", [
    ("ising", "weights", PLAIN, np.loadtxt(io.StringIO(PLAIN), delimiter=",")),
    ("markov", "matrix", "0,1\n.5,.5",
     scipy.sparse.csr_matrix([[0, 1], [0.5, 0.5]])),
    ("spanning-tree", "graph", "a b\nb c 2\nc a",
     [("a", "b"), ("b", "c", 2), ("c", "a")]),
])
def test_python_takes_arrays_in_place_of_files(model, flag, text, value):
    expected = [json.loads(line)["values"]
                for line in given(model, flag, text).stdout.splitlines()]
    with Daemon("--source", "seed:1") as daemon:
        stream = readonce.sample(model, 12, server=daemon.address,
                                 **{flag: value})
        assert [sample.tolist() for sample in stream] == expected


def test_python_takes_rings_and_clamps(daemon):
    with readonce.Client(daemon.address) as client:
        [points] = client.sample("widom-rowlinson", beta=2, radius=0.1,
                                 polygon=RINGS)
        assert points.shape[1] == 3 and points[:, :2].max() > 7
        [spins] = client.sample("ising", grid="1x2", beta=0, clamp={1: -1})
        assert spins[0, 1] == -1
