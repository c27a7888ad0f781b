import collections
import concurrent.futures
import contextlib
import fcntl
import os
import pathlib
import pty
import re
import struct
import subprocess
import termios
import xml.etree.ElementTree as xml
import zlib

import grpc
import pytest
from google.protobuf import text_format

from harness import PATIENCE, READONCE, ROOT, SMALL, noise, run, samples
from readonce.messages import message_class

SEEDED = ["--source", "seed:7"]
PLANE = "strauss --beta 2 --gamma 0.5 --radius 1 --window 5x4"
MODELS = re.findall(r"^(\S+)  ", run("models").stdout, re.M)
BLUE, PAPER = "#1f5fa8", "#f4efe4"
WEATHER = "sun,rain,snow\n0.75,0.25,0\n0,0.4,0.6\n0.875,0,0.125\n"


def on_terminal(command, until=None):
    """What the command prints on a terminal of 80 by 24."""
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen([READONCE, *command.split()], stdout=slave,
                          stderr=slave) as process:
        os.close(slave)
        shown = b""
        try:
            while until is None or until.encode() not in shown:
                shown += os.read(master, 65536)
        except OSError:
            pass
        process.terminate()
    os.close(master)
    return shown.decode(errors="replace")


def lines_on_terminal(command):
    shown = on_terminal(f"sample {command} --quiet --source seed:7")
    return shown.splitlines()


def saved(text):
    pathlib.Path("input").write_text(text, encoding="utf-8")
    return "input"


def svg(model, *more):
    return xml.fromstring(
        run(f"sample {model} --format svg", *SEEDED, *more, text=False).stdout)


def texts(picture):
    return [node.text for node in picture.findall(".//{*}text")]


def key_of(picture):
    """The colour of the swatch before each label."""
    return {label.text: swatch.get("fill")
            for swatch, label in zip(picture, picture[1:])
            if swatch.get("fill", "none") != "none"
            and swatch.tag.endswith("path") and label.tag.endswith("text")}


def cell_colours(picture):
    """For each panel of cells and each colour bar, its colours by rows."""
    return [[cells.get("fill") for cells in group
             for _ in range(int(cells.get("width")))]
            for group in picture.findall(".//{*}g[@shape-rendering]")]


def inflated(pdf):
    """The file, and then its streams."""
    streams = re.findall(rb"/FlateDecode.*?stream\n(.*?)endstream", pdf, re.S)
    return pdf + b"".join(map(zlib.decompress, streams))


def pdf_texts(pdf):
    return ["".join(re.findall(r"\((.*?)\)", shown.decode("latin-1")))
            for shown in re.findall(rb"^(.*)T[jJ]$", inflated(pdf), re.M)]


def png_chunks(png):
    chunks, at = {}, 8
    while at < len(png):
        end = at + 8 + int.from_bytes(png[at:at + 4], "big")
        assert zlib.crc32(png[at + 4:end]) == int.from_bytes(
            png[end:end + 4], "big")
        chunks[png[at + 4:at + 8]] = png[at + 8:end]
        at = end + 4
    return chunks


@contextlib.contextmanager
def server_that_sends(layout, sample):
    """The address of a server with one layout and one sample, in any count."""
    def subscribe(request, _):
        count = message_class("SubscribeRequest").FromString(request).count
        batch = " ".join(f"samples {{ index: {index} {sample} }}"
                         for index in range(count or 1))
        for text in (f"header {{ lanes: 1 layout {{ {layout} }} }}",
                     f"batch {{ {batch} }}", "summary {}"):
            yield text_format.Parse(
                text, message_class("SubscribeResponse")()).SerializeToString()

    server = grpc.server(concurrent.futures.ThreadPoolExecutor(1), [
        grpc.method_handlers_generic_handler("readonce.v1.Sampler", {
            "Subscribe": grpc.unary_stream_rpc_method_handler(subscribe)})])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop(None).wait()


def test_a_named_model_of_an_unknown_kind_is_still_drawn():
    with server_that_sends("shape: 2", "values: [0, 1]") as address:
        assert "own model" in run("sample theirs --format svg --server",
                                  address).stdout


@pytest.mark.parametrize("model", MODELS)
def test_the_example_in_the_help_draws_a_picture(model):
    example = re.search(r"Example:\n +readonce (.*)",
                        run(["sample", model, "--help"]).stdout).group(1)
    subprocess.run(["bash", "-c", f'"$0" {example} --source seed:7 -o a.svg',
                    READONCE], check=True, timeout=PATIENCE)
    assert len(list(xml.parse("a.svg").iter())) > 4


def test_pictures_show_each_point():
    count = sum(len(r["x"]) for r in samples(PLANE, "-n", 2, *SEEDED))
    run(f"sample {PLANE} -n 2 -o a.svg", *SEEDED)
    centres = {(c.get("cx"), c.get("cy")) for c in xml.parse("a.svg").iter()
               if c.tag.endswith("circle")}
    assert len(centres) == count
    run(f"sample {PLANE} -o a.PNG", *SEEDED)
    assert pathlib.Path("a.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_terminal_gets_a_picture_that_fits_and_a_progress_bar():
    shown = on_terminal(f"sample {PLANE} --source seed:1").splitlines()
    assert sum("⡇" in line for line in shown) > 10 and len(shown) <= 24
    assert "▀" in on_terminal(f"sample {SMALL} --source seed:1")
    assert "left" in on_terminal(
        f"sample {PLANE} -n 1e9 --format none --source seed:1", until="left")


@pytest.mark.parametrize("model, title, labels", [
    ("ising --grid 3x4 --beta 0.1", "spin", ["−1", "1"]),
    ("ising --grid 3x4 --beta 0.1 --responses 2,7", "spin", ["2", "7"]),
    ("lattice-gas --grid 3x4 --fugacity 1", "occupied", ["0", "1"]),
    ("alternating-sign --size 6", "entry", ["−1", "0", "1"]),
    ("potts --grid 3x4 --colors 4 --beta 0.1", "colour", list("0123")),
])
def test_the_key_reads_every_panel_back(model, title, labels):
    picture = svg(f"{model} -n 3")
    key = key_of(picture)
    assert title in texts(picture) and list(key) == labels
    value_of = {key[label]: int(label.replace("−", "-")) for label in key}
    assert [[value_of[colour] for colour in panel]
            for panel in cell_colours(picture)] == [
        record["values"] for record in samples(f"{model} -n 3", *SEEDED)]


def test_marks_have_a_key_and_very_many_colours_have_none():
    model = "widom-rowlinson --beta 1 --radius 0.5 --window 6x6"
    [record] = samples(model, *SEEDED)
    picture = svg(model)
    dots = {group.get("fill"): len(group) for group in picture.findall("{*}g")
            if group.get("fill-opacity") == "1"}
    assert {int(mark): dots[colour] for mark, colour in key_of(picture).items()
            } == collections.Counter(record["mark"])
    assert not key_of(svg("potts --grid 3x4 --colors 50 --beta 0.1"))


def test_one_colour_bar_serves_all_panels():
    model = "autogamma --grid 3x3 --shapes 2 --rates 1 -n 4"
    picture = svg(model)
    *panels, bar = cell_colours(picture)
    assert len(panels) == 4 and len(set(bar)) > 50
    assert texts(picture).count("value") == 1 and "1" in texts(picture)
    values = [value for record in samples(model, *SEEDED)
              for value in record["values"]]
    reds = [int(colour[1:3], 16)
            for _, colour in sorted(zip(values, sum(panels, [])))]
    assert reds == sorted(reds, reverse=True) and reds[0] > reds[-1]


def test_a_list_of_reals_can_be_read_off_its_axes():
    graph = saved("a b\nb c\n")
    model = f"autogamma --graph {graph} --shapes 3 --rates 1 -n 2"
    picture = svg(model)
    assert {"vertex", "value", "a", "b", "c"} <= set(texts(picture))
    heights = {node.text: float(node.get("y"))
               for node in picture.findall("{*}text[@text-anchor='end']")}
    unit = heights["0"] - heights["1"]
    tips = [float(tip.get("cy")) for tip in picture.findall(".//{*}circle")]
    values = sum((record["values"] for record in samples(model, *SEEDED)), [])
    # The two panels lie side by side, on one scale.
    assert [(tips[0] - tip) / unit for tip in tips] == pytest.approx(
        [value - values[0] for value in values], abs=0.01)


def test_a_permutation_has_axes():
    shown = texts(svg("permutation --size 50"))
    assert {"position", "value"} <= set(shown) and shown.count("40") == 2


def test_a_small_chain_is_a_diagram_with_its_state_marked():
    model = f"markov --matrix {saved(WEATHER)}"
    [[state]] = [record["values"] for record in samples(model, *SEEDED)]
    picture = svg(model)
    assert {"0.75", "0.25", "0.4", "0.6", "0.875", "0.125"} <= set(
        texts(picture))
    assert [(name.text, disc.get("fill"))
            for disc, name in zip(picture, picture[1:])
            if disc.tag.endswith("}g")] == [
        (name, BLUE if index == state else PAPER)
        for index, name in enumerate(["sun", "rain", "snow"])]


def test_a_large_chain_is_an_axis():
    model = "markov --matrix " + saved(("0.02 " * 50 + "\n") * 50)
    [record] = samples(model, *SEEDED)
    picture = svg(model)
    assert {"state", "0", "40"} <= set(texts(picture))
    assert picture.find(f"{{*}}text[@fill='{BLUE}']").text == str(
        record["values"][0])


def test_several_states_are_counted():
    model = f"markov --matrix {saved(WEATHER)} -n 1000"
    tally = collections.Counter(
        record["values"][0] for record in samples(model, *SEEDED))
    picture = svg(model)
    assert {"sun", "rain", "snow", "times drawn"} <= set(texts(picture))
    assert [int(count.text) for count in picture.findall(
        f"{{*}}text[@fill='{BLUE}']")] == [tally[0], tally[1], tally[2]]


def test_a_pdf_holds_shapes_and_text():
    model = "ising --grid 8x8 --beta 0.3"
    run(f"sample {model} -o a.pdf", *SEEDED)
    pdf = pathlib.Path("a.pdf").read_bytes()
    assert pdf.startswith(b"%PDF-") and pdf.endswith(b"%%EOF\n")
    assert "spin" in pdf_texts(pdf)
    assert len(re.findall(rb" re\s+f", inflated(pdf))) > 8
    assert not re.search(rb"/Subtype /Image|/CreationDate \(D?:?\d",
                         inflated(pdf))
    assert run(f"sample {model} --format pdf", *SEEDED,
               text=False).stdout == pdf
    assert "is binary" in on_terminal(
        f"sample {model} --format pdf --source seed:7")


def test_no_caption_leaves_axes_and_keys_and_no_gap():
    ticks = texts(svg(PLANE, "--no-caption"))
    assert max(map(float, ticks)) == 5
    assert texts(svg(SMALL, "--no-caption")) == ["spin", "−1", "1"]
    assert "ising, β = 0.3" in texts(svg(SMALL))
    bare = svg("lozenge --sides 3x3x3 --no-caption")
    assert not texts(bare) and float(bare.get("height")[:-2]) < 310
    assert lines_on_terminal(SMALL)[-1].startswith("ising, β = 0.3: 2 × 2")
    assert lines_on_terminal(f"{SMALL} --no-caption") == lines_on_terminal(
        SMALL)[:-1]
    assert lines_on_terminal(SMALL)[-2].startswith("spin: ")


def test_a_replay_shows_in_the_metadata_with_no_caption():
    pathlib.Path("capture").write_bytes(noise(10_000))
    for flags in (["--source", "file:capture", "--replay"], SEEDED):
        png, vector, pdf = (
            run(f"sample {SMALL} --no-caption --format {name}", *flags,
                text=False).stdout for name in ("png", "svg", "pdf"))
        title = re.search(rb"/Title <FEFF(\w+)>", inflated(pdf)).group(1)
        for description in (png_chunks(png)[b"iTXt"].decode(),
                            xml.fromstring(vector).find("{*}desc").text,
                            bytes.fromhex(title.decode()).decode("utf-16-be")):
            assert "ising, β = 0.3" in description
            assert ("(replay)" in description) == (flags != SEEDED)


@pytest.mark.parametrize("model, text, line", [
    ("ising --beta 0.2 --graph", "a b\nb c\n", "a={} b={} c={}".format),
    ("potts --colors 3 --beta 1 --graph", "0 1\n1 2\n", "{} {} {}".format),
    ("autonormal --graph", "a b\n", "a={:.4g} b={:.4g}".format),
    ("markov --matrix", WEATHER,
     lambda state: "state=" + ["sun", "rain", "snow"][state]),
    ("markov --matrix", "0.5 0.5\n0.5 0.5\n", "state={}".format),
])
def test_a_terminal_gets_a_tiny_network_as_lines(model, text, line):
    command = f"{model} {saved(text)} -n 9"
    assert lines_on_terminal(command) == [
        line(*record["values"]) for record in samples(command, *SEEDED)]


def test_a_network_too_long_for_a_line_is_a_picture():
    graph = saved("".join(f"v{i} v{i + 1}\n" for i in range(89)))
    shown = lines_on_terminal(f"ising --beta 0.2 --graph {graph}")
    assert "▀" in shown[0] and len(shown) < 24


@pytest.mark.parametrize("model", ["markov --matrix", "ising --weights"])
def test_odd_names_stay_text_and_long_ones_are_cut(model):
    names = ["<b>&\x1b[2J", "\x9b\u202e\uffff", "start" + "w" * 5000 + "end"]
    escaped = ["<b>&\\x1b[2J", "\\u009b\\u202e\\uffff"]
    model += " " + saved(",".join(names) + "\n0,.5,.5\n.5,0,.5\n.5,.5,0\n")
    picture = svg(model)
    assert set(escaped) <= set(texts(picture))
    assert any(re.fullmatch("startw*…w*end", text) for text in texts(picture))
    assert float(picture.get("width")[:-2]) < 500
    pdf = run(f"sample {model} --format pdf", *SEEDED, text=False).stdout
    assert escaped[0].replace("\\", "\\\\") in pdf_texts(pdf)
    shown = "".join(lines_on_terminal(f"{model} -n 30"))
    assert all(name in shown for name in escaped)
    assert not set(shown) & set("\x1b\x9b\u202e")


@pytest.mark.parametrize("layout, sample, expected", [
    # No hints.
    ("shape: [1, 2] min_value: -1 max_value: 1", "values: [1, 1]", "−1"),
    ("shape: [1, 2] real: true", "reals: [0, 10]", "10"),
    ("shape: 3 max_value: 99", "values: [5, 99, 0]", "index"),
    ("shape: [2, 1, 1, 2] max_value: 1", "values: [0, 1, 1, 0]", "4 values"),
    ("dimensions: 2", "x: [10, 30] y: [5, 20]", "30"),
    ("", "", "0 values"),
    # Hints from a newer server.
    ("shape: 2 drawing { kind: 99 scale: 99 }", "values: [3, 4]", "4"),
    ("dimensions: 4", "x: 1 y: 1 z: 1", "1 point"),
    # Hints that the samples or the model contradict.
    ("shape: [9, 9]", "values: 1", "1 value"),
    ("shape: 3 real: true", "reals: [nan, inf, 1]", "3 values"),
    ("dimensions: 2 marked: true drawing { low: nan high: [0, 0] "
     "disc_radius: inf polygon_field: 'graph' intensity_field: 'beta' }",
     "x: [1, 2, nan] y: 1 mark: 70", "70"),
    ("drawing { kind: KIND_SITES vertices: 2 graph_field: 'graph' "
     "scale: SCALE_LEVELS levels: 0 }", "values: [0, 5]", "5"),
    ("drawing { kind: KIND_PARENTS vertices: 2 }", "values: [7, 0]", "7"),
    ("drawing { kind: KIND_EDGES vertices: 3 graph_field: 'graph' }",
     "values: [0, 1, 1]", "3 values"),
    ("drawing { kind: KIND_EDGES vertices: 4000000000 grid: [4000000000, 1] }",
     "values: 1", "1 value"),
    ("shape: [1, 1] max_value: 2000000000 drawing { kind: KIND_CUBES }",
     "values: 1", "1 × 1"),
    ("drawing { kind: KIND_PERMUTATION }", "values: [-4, 9]", "−4"),
    ("drawing { kind: KIND_STATE vertices: 2 }", "values: 6", "6"),
    ("drawing { kind: KIND_STATE vertices: 2 }", "", "0 values"),
])
def test_any_layout_gives_a_picture(layout, sample, expected):
    graph = saved("0 1\n1 2\n")
    with server_that_sends(layout, sample) as address:
        command = f"sample ising --beta 1 --graph {graph} --server {address}"
        drawn = run(f"{command} -n 2 --format svg").stdout
        assert expected in texts(xml.fromstring(drawn))
        assert not re.search(r"\b(nan|inf)\b", drawn)
        assert png_chunks(run(f"{command} --format png", text=False).stdout)
        assert "readonce:" not in on_terminal(f"{command} --quiet")


def test_the_gallery_draws_every_model_and_every_picture_that_it_shows():
    page = (ROOT / "docs/gallery.md").read_text()
    drawn = re.findall(r"^readonce sample (\S+)", page, re.M)
    assert set(drawn) == set(MODELS)
    subprocess.run([ROOT / "docs/pictures/redraw", "--no-shrink", "out"],
                   env=dict(os.environ, READONCE=READONCE), check=True,
                   timeout=10 * PATIENCE)
    kept = list(ROOT.glob("docs/pictures/*.png"))
    assert set(os.listdir("out")) == {file.name for file in kept} == set(
        re.findall(r'src="pictures/(.*?)"', page))
    assert sum(file.stat().st_size for file in kept) < 1_500_000
