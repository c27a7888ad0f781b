import codecs
import csv
import io
import json
import os
import pathlib
import resource
import signal

import numpy as np
import pytest

from harness import (HOPELESS, PATIENCE, RODS, SMALL, noise, records, run,
                     samples, start, stats, wait_for)

SEEDED = ["--source", "seed:7"]
PLANE = "strauss --beta 2 --gamma 0.5 --radius 1 --window 5x4"


def test_a_seed_gives_the_same_bytes_and_another_seed_others():
    for lanes in (1, 3):
        command = f"sample {PLANE} -n 50 --lanes {lanes}"
        first = run(command, *SEEDED).stdout
        assert first == run(command, *SEEDED).stdout
        assert first == run(command, "--seed", 7).stdout
        assert first != run(command, "--source", "seed:8").stdout


def test_every_format_holds_the_same_points_and_keeps_empty_samples():
    model = "hardcore --beta 0.1 --radius 1 --window 3x2x2 -n 200"
    expected = []
    for record in samples(model, *SEEDED):
        points = list(zip(record["x"], record["y"], record["z"]))
        expected += [(record["index"], *p) for p in points or [[np.nan] * 3]]
    assert np.isnan(expected).any()
    for name in ("a.csv", "a.npy"):
        run(f"sample {model}", *SEEDED, "-o", name)
    piped = run(f"sample {model} --format npy", *SEEDED, text=False).stdout
    for table in (np.load("a.npy"), np.load(io.BytesIO(piped)),
                  np.genfromtxt("a.csv", delimiter=",", skip_header=1)):
        np.testing.assert_array_equal(table, expected)


def test_every_format_holds_the_same_spins():
    model = "ising --grid 2x3 --beta -0.2 --field -1 -n 20"
    expected = [np.reshape(r["values"], r["shape"])
                for r in samples(model, *SEEDED)]
    run(f"sample {model}", *SEEDED, "-o", "a.npy")
    np.testing.assert_array_equal(np.load("a.npy"), expected)
    text = run(f"sample {model} --format csv", *SEEDED).stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [int(row["r1c2"]) for row in rows] == [s[1, 2] for s in expected]


@pytest.mark.parametrize("count", [1, 3, 5000])
def test_json_is_one_array_of_the_same_records(count):
    expected = samples(PLANE, "-n", count, *SEEDED)
    pathlib.Path("a.json").write_text("precious " * 1000)
    run(f"sample {PLANE} -n {count} -o a.json", *SEEDED)
    piped = run(f"sample {PLANE} -n {count} --format json", *SEEDED).stdout
    assert json.load(open("a.json")) == json.loads(piped) == expected


def test_stats_come_last_and_the_estimate_foresees_them():
    model = "hardcore --beta 1 --radius 1 --window 8x8 --method sweep -n 1000"
    measured = stats(run(f"sample {model} --stats --format none", *SEEDED))
    assert measured["samples"] == 1000
    assert run("--version").stdout == f"readonce {measured['version']}\n"
    assert measured["source"] == "seed:7"
    assert measured["source_class"] == "pseudorandom"
    assert measured["coalescent_blocks"] == 1001
    assert measured["steps"] == measured["blocks"] * measured["block_length"]
    [estimate] = records(run(f"estimate {model} --json", *SEEDED).stdout)
    assert estimate["bits_per_sample"] == pytest.approx(
        measured["entropy_bits"] / 1000, rel=0.3)


@pytest.mark.parametrize("spec, encoding", [
    ('hardcore {\r\n beta: 1 radius: 1 window: [6] } # rods', "utf-16"),
    ('{"hardcore": {"beta": 1, "radius": 1, "window": [6]}}', "utf-8-sig"),
])
def test_a_spec_file_stands_for_the_flags(spec, encoding):
    pathlib.Path("spec").write_bytes(codecs.encode(spec, encoding))
    assert samples("--spec spec", *SEEDED) == samples(RODS, *SEEDED)


@pytest.mark.parametrize("command, message", [
    ("sample strauss --beta nan --gamma 0.5 --radius 1", "beta must be"),
    ("sample strauss --beta 1 --gamma 1.5 --radius 1", "from 0 to 1"),
    ("sample hardcore --beta -1 --radius 1", "at least 0"),
    ("sample hardcore --beta 1,5 --radius 1", "got '1,5'"),
    ("sample hardcore --beta 1 --radious 1", "did you mean --radius"),
    ("sample hardcore --beta 1", "radius is required"),
    ("sample hardcore --beta 1 --radius 1 --window 1e9x1e9", "at most"),
    ("sample straus --beta 1", "did you mean strauss"),
    ("sample ising --grid 99999999999x2 --beta 1", "grid must be"),
    (f"sample {SMALL} -n 0", "count"),
    (f"sample {SMALL} -n 2 --forever", "excludes"),
    (f"sample {SMALL} --composite fast", "pilot, interleaved or counted"),
    (f"sample {SMALL} --source dice", "source must be"),
    (f"sample {SMALL} --seed one", "--seed: must be a whole number"),
    (f"sample {SMALL} --seed 1 --source kernel", "excludes"),
    ("sample strauss-hard --beta 1 --gamma 1 --radius 1 --hard-radius 2",
     "--hard-radius must be from 0 to --radius"),
    ("list colours", "formats, models"),
    (f"sample {SMALL} --replay", "file:PATH"),
    (f"sample {SMALL} -o a.xls", "--format"),
    (f"sample {SMALL} -o nowhere/a.csv", "cannot write"),
    (f"sample {SMALL} --forever -o a.png", "at most 100"),
    ("sample --spec missing", "cannot read missing"),
    ("smaple", "did you mean sample"),
])
def test_bad_input_is_named(command, message):
    assert message in run(command, expect=2).stderr


def test_a_refusal_spends_no_entropy_and_spares_the_output_file():
    pathlib.Path("capture").write_bytes(noise(10_000))
    pathlib.Path("old.csv").write_text("precious")
    for model in (HOPELESS, "ising --grid 64x64 --beta 2 --method heat-bath"):
        for output in ("old.csv", "new.csv"):
            done = run(f"sample {model} --budget 1e7 --source file:capture",
                       "-o", output, "--stats", expect=5)
            assert "--budget" in done.stderr
            assert stats(done)["entropy_bits"] == 0
    assert sorted(os.listdir()) == ["capture", "old.csv"]
    assert pathlib.Path("old.csv").read_text() == "precious"


def test_an_interrupt_leaves_whole_records():
    for name in ("a.jsonl", "a.json", "a.npy"):
        with start(f"sample {PLANE} --forever -o {name}", *SEEDED) as process:
            wait_for(lambda: os.path.exists(name) and os.path.getsize(name))
            process.send_signal(signal.SIGINT)
            assert process.wait(PATIENCE) == -signal.SIGINT
    kept = records(pathlib.Path("a.jsonl").read_text())
    assert [record["index"] for record in kept] == list(range(len(kept)))
    assert json.load(open("a.json"))[0] == kept[0]
    assert os.path.getsize("a.npy") == 128 + np.load("a.npy").nbytes


@pytest.mark.parametrize(
    "model", [f"{SMALL} --forever", f"{HOPELESS} --budget 1e15"])
def test_a_closed_pipe_stops_it_quietly(model):
    with start(f"sample {model} --quiet", *SEEDED) as process:
        process.stdout.close()
        try:
            assert process.wait(PATIENCE) == -signal.SIGPIPE
        finally:
            process.kill()
        assert process.stderr.read() == ""


def test_a_full_disk_leaves_whole_records():
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3_000_000, 3_000_000))

    for name, read in (("a.jsonl", records), ("a.json", json.loads)):
        done = run(f"sample {PLANE} --forever -o {name}", *SEEDED, expect=1,
                   preexec_fn=limit)
        assert f"cannot write {name}" in done.stderr
        assert read(pathlib.Path(name).read_text())
