"""Fitted models and networks, as their users give them."""

import csv
import io
import json
import pathlib
import shutil

import numpy as np
import pytest

import harness
from harness import call, records

import readonce

WEIGHTS = ",sleep,mood,7\nsleep,0,1,0\nmood,1,0,-1\n7,0,-1,0\n"


def run(*parts):
    return harness.run(" ".join(parts))


def values(*command):
    return np.array([record["values"] for record in records(
        run(*command, "--seed 1").stdout)])


def test_nodes_are_clamped_and_given_thresholds_by_name():
    pathlib.Path("w.csv").write_text(WEIGHTS)
    spins = values("sample ising --weights w.csv -n 50 --responses -1,0,1",
                   "--clamp mood=0 --thresholds 7=-90,sleep=90,mood=0")
    assert (spins == [1, 0, -1]).all()
    spins = values("sample ising --weights w.csv -n 50 --clamp 7=1",
                   "--thresholds -90,90,-90")
    assert (spins == [-1, 1, 1]).all()


def test_thresholds_are_given_by_place_and_unknown_names_are_flagged():
    line = "sample ising --grid 1x3 --beta 1 --thresholds"
    assert values(line, "2=90,0=-90,1=-90").tolist() == [[-1, -1, 1]]
    assert "taken in their order" in run(line, "a=1,b=2,c=3").stderr


@pytest.mark.parametrize("table", [
    "0 90\n90 0\n90 0\n", "0,1\n0,90\n90,0\n90,0\n",
    "site,red,green\n2,90,0\n0,0,90\n1,90,0\n",
    ",a,b\n0,0,90\n1,90,0\n2,90,0\n"])
def test_fields_are_read_with_or_without_numbering(table):
    pathlib.Path("f.csv").write_text(table)
    assert values("sample potts --grid 1x3 --beta -1 --fields f.csv"
                  ).tolist() == [[1, 0, 0]]


def test_a_root_is_named_and_a_number_that_is_also_a_name_is_flagged():
    pathlib.Path("g.txt").write_text("a b\nb 0\n")
    tree = "sample spanning-tree --graph g.txt"
    assert values(tree, "--root b").tolist() == [[1, -1, 1]]
    assert values(tree, "--root-name 0").tolist() == [[1, 2, -1]]
    assert "means the vertex named a" in run(tree, "--root 0").stderr


def test_a_chain_writes_the_names_of_its_states():
    pathlib.Path("m.csv").write_text(",dry,=wet\ndry,0,1\n=wet,0,1\n")
    chain = "sample markov --matrix m.csv"
    assert records(run(chain).stdout)[0]["name"] == "=wet"
    assert list(csv.reader(io.StringIO(run(chain, "--format csv").stdout))
                ) == [["index", "state", "name"], ["0", "1", "'=wet"]]


def test_a_grid_in_space_has_three_sides_in_every_format():
    grid = "sample potts --grid 2x3x4 --colors 3 --beta 0.5"
    assert records(run(grid).stdout)[0]["shape"] == [2, 3, 4]
    assert run(grid, "--format csv").stdout.split()[0].endswith(",l1r2c3")
    run(grid, "-n 5 -o s.npy")
    assert np.load("s.npy").shape == (5, 2, 3, 4)
    for model in (grid, "sample spanning-tree --grid 3x3x3",
                  "sample random-cluster --grid 3x3x3 --p 0.4 --q 2"):
        run(model, "-o s.png")
        assert pathlib.Path("s.png").stat().st_size > 2000


@pytest.mark.parametrize("table", [
    "10.5 20.5\n", "x,y\n10.5,20.5\n", "index,y,x\n0,20.5,10.5\n",
    '"","x","y","species"\n"1",10.5,20.5,"oak"\n', "x;y\n10,5;20,5\n"])
def test_given_points_are_read_in_any_layout_and_not_output(table):
    pathlib.Path("given.csv").write_text(table)
    samples = records(run(
        "sample hardcore --beta 30 --radius 0.4 --origin 10,20 -n 50",
        "--given given.csv --seed 1").stdout)
    x, y = (np.concatenate([sample[axis] for sample in samples])
            for axis in "xy")
    assert 0.4 <= np.hypot(x - 10.5, y - 20.5).min() < 0.45


def test_types_come_from_matrices_as_r_writes_them():
    for name, like in ("gammas", 0), ("radii", 2):
        pathlib.Path(name).write_text(
            f'"","on","off"\n"on",{like},NA\n"off",NA,NA\n')
    model = "sample multi-strauss --beta 30,50 --gammas gammas --radii radii"
    marks = [one["mark"] for one in records(run(model, "-n 9").stdout)]
    assert max(own.count(0) for own in marks) == 1
    assert max(own.count(1) for own in marks) > 20
    pathlib.Path("given").write_text("x,y,marks\n0.5,0.5,on\n")
    assert 0 not in records(run(model, "--given given").stdout)[0]["mark"]
    run(model, "-o types.svg")
    assert ">off<" in pathlib.Path("types.svg").read_text()


def test_a_hybrid_is_the_same_by_flags_by_a_spec_and_from_python(daemon):
    pathlib.Path("spec").write_text(
        "hybrid { beta: 50 strauss { gamma: 0.5 radius: 0.1 } "
        "strauss { gamma: 0 radius: 0.04 } domain { window: [2, 1] } }")
    by_spec = run("sample --spec spec --seed 1").stdout
    assert by_spec == run(
        "sample hybrid --beta 50 --window 2x1 --seed 1 --strauss",
        "gamma:0.5,radius:0.1|gamma:0,radius:0.04").stdout
    points = next(readonce.Client(daemon.address).sample(
        "hybrid", beta=50, window=(2, 1), origin=(5, 5), given=[(6, 5.5)],
        strauss=[dict(gamma=0.5, radius=0.1), dict(gamma=0, radius=0.04)]))
    points = np.vstack([points, (6, 5.5)])
    gaps = np.hypot(*(points[:, None] - points).T) + np.eye(len(points))
    assert len(points) > 20 and points.min() >= 5 and gaps.min() >= 0.04


# Flags, and the same interaction and coefficients for spatstat.
SPATSTAT = [
    ("pair-piece --steps 0.04,0.08,0.12 --factors 0.2,0.8,0.5",
     "PairPiece(c(0.04, 0.08, 0.12))", "log(c(0.2, 0.8, 0.5))"),
    ("fiksel --radius 0.12 --hard-radius 0.02 --kappa 15 --a -3",
     "Fiksel(0.12, 0.02, 15)", "-3"),
    ("softcore --sigma 0.06 --kappa 0.4", "Softcore(0.4, 0.06)", "1"),
    ("geyer --gamma 1.25 --radius 0.06 --saturation 1.5",
     "Geyer(0.06, 1.5)", "log(1.25)"),
    ("hybrid --strauss gamma:0.4,radius:0.05 "
     "--geyer gamma:0.7,radius:0.1,saturation:2",
     "Hybrid(Strauss(0.05), Geyer(0.1, 2))", "log(c(0.4, 0.7))"),
    ("multi-strauss --gammas 0.3,0.8;0.8,0.5 --radii 0.1,0.05;0.05,0.07",
     "MultiStrauss(matrix(c(0.1, 0.05, 0.05, 0.07), 2))",
     "log(c(0.3, 0.8, 0.5))"),
]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="no R")
def test_parameters_mean_what_they_do_in_spatstats_conditional_intensity():
    """By Georgii, Nguyen and Zessin, its integral is the mean count."""
    for i, (flags, _, _) in enumerate(SPATSTAT):
        run("sample", flags, f"--beta 60 -n 80 --seed 1 -o {i}.csv")
    cases = ", ".join(f"list({interaction}, {coefficients})"
                      for _, interaction, coefficients in SPATSTAT)
    printed = call("Rscript", "-e", f"""
        if (!requireNamespace("spatstat.model", quietly = TRUE)) quit()
        suppressMessages(library(spatstat.model)); set.seed(1)
        cases <- list({cases})
        for (i in seq_along(cases)) {{
          rows <- read.csv(paste0(i - 1, ".csv"))
          typed <- function(X, marks)
            if (is.null(rows$mark)) X else X %mark% factor(marks, 0:1)
          patterns <- lapply(split(rows, rows$index),
                             function(p) typed(ppp(p$x, p$y), p$mark))
          fit <- ppm(patterns[[1]] ~ 1, cases[[i]][[1]], correction = "none")
          errors <- sapply(patterns, function(X) {{
            U <- typed(ppp(runif(400), runif(400)), rep(0:1, 200))
            cif <- predict(fit, type = "cif", X = X, locations = U,
                           correction = "none", check = FALSE,
                           new.coef = c(log(60), cases[[i]][[2]]))
            npoints(X) - mean(cif) * (1 + is.marked(X))
          }})
          cat(sprintf("[%g, %g]\\n", mean(errors), sd(errors) / sqrt(80)))
        }}""")
    if not printed:
        pytest.skip("no spatstat.model")
    results = [json.loads(line) for line in printed.splitlines()]
    assert len(results) == len(SPATSTAT)
    for (mean, error), case in zip(results, SPATSTAT):
        # Student's t at 1e-7, and an error that is small beside the count.
        assert abs(mean) < 5.9 * error and error < 2, case
