"""Factor graphs, tilings and orders, as users give them and read them."""

import itertools
import json
import math
import pathlib

import numpy as np
import pytest

from harness import run, samples

RAIN = "BAYES\n2\n2 3\n2\n1 0\n2 0 1\n\n2\n.2 .8\n\n6\n.5 .5 0\n.1 .3 .6\n"


def solve(command, *more):
    return json.loads(run(f"solve {command}", *more).stdout)


def refusal(command, **files):
    for name, text in files.items():
        pathlib.Path(name).write_text(text)
    return run(f"sample {command}", expect=2).stderr


@pytest.mark.parametrize("rows, columns", [(8, 8), (2, 301), (31, 40)])
def test_a_rectangle_has_kasteleyns_count(rows, columns):
    down, across = (4 * np.cos(np.pi * np.arange(1, side + 1) / (side + 1))**2
                    for side in (rows, columns))
    assert solve(f"domino --grid {rows}x{columns}")["log_partition"] == (
        pytest.approx(np.log(down[:, None] + across).sum() / 4, rel=1e-12))


def test_a_diamond_has_the_aztec_count(sampler):
    places = np.abs(np.arange(14) - 6.5)
    diamond = places[:, None] + places <= 7
    # Beside a lone domino it is no whole diamond, so its tilings are summed.
    region = np.pad(diamond, (0, 2))
    region[-1, -2:] = True
    for answer in (sampler.solve("domino", aztec=7),
                   sampler.solve("domino", region=region)):
        assert answer.log_partition == pytest.approx(28 * math.log(2))
        assert answer.marginals is None
    seen = np.asarray(sampler.domino(3000, aztec=3))
    assert len(np.unique(seen, axis=0)) == 2**6
    assert np.exp(sampler.solve("domino", aztec=3, states=[
        seen[0], seen[0].T]).log_probabilities) == pytest.approx([1 / 64, 0])


def test_a_diamond_is_frozen_outside_the_arctic_circle(sampler):
    [partners] = sampler.domino(aztec=100)
    rows, columns = np.indices(partners.shape)
    is_upright = partners // 200 != rows
    radius = np.hypot(rows - 99.5, columns - 99.5) / (100 / math.sqrt(2))
    is_aside = np.abs(columns - 99.5) > np.abs(rows - 99.5)
    frozen = (radius > 1.15) & (partners >= 0)
    assert (is_upright[frozen] == is_aside[frozen]).all()
    assert 0.35 < is_upright[(radius < 0.5) & is_aside].mean() < 0.65


@pytest.mark.parametrize("table, reason", [
    ("1 1 1\n", "odd number of cells, 3"),
    ("0 1 1 1\n1 1 1 1\n1 1 1 1\n1 1 1 0\n", "6 black cells and 8 white"),
    ("1 1 0 1\n0 0 0 0\n1 0 0 0\n", "its part at row 0, column 3"),
    ("1 0 0 1\n1 1 1 1\n1 0 0 1\n", "at best 2 cells are left uncovered"),
    ("1 2\n1 1\n", "line 1: each cell must be 0 or 1")])
def test_a_region_with_no_tiling_is_refused_with_the_reason(table, reason):
    assert reason in refusal("domino --region r", r=table)


@pytest.mark.parametrize("evidence", ["1 1 1", "1\r\n1 1 1\r\n"])
def test_a_bayesian_network_is_solved_given_its_evidence(evidence, sampler):
    pathlib.Path("m").write_text("\ufeff# Rain.\n" + RAIN)
    pathlib.Path("e").write_text(evidence)
    answer = solve("factor-graph --uai m --evidence e")
    assert answer["log_partition"] == pytest.approx(math.log(0.1 + 0.24))
    assert answer["marginals"] == pytest.approx(
        np.array([[10 / 34, 24 / 34, 0], [0, 1, 0]]))
    for given in ("e", {1: 1}):
        assert sampler.solve("factor-graph", uai="m", evidence=given
                             ).marginals.tolist() == answer["marginals"]


def test_random_tables_are_solved_as_by_enumeration(sampler):
    random = np.random.default_rng(1)
    for _ in range(30):
        levels = random.integers(1, 5, 7)
        factors = []
        for size in random.integers(1, 5, 8):
            scope = random.permutation(7)[:size]
            table = random.random(levels[scope]) - 0.2
            table.flat[-1] = 1
            factors.append((scope, table.clip(0)))
        joint = np.einsum(np.ones(levels), range(7), *itertools.chain(*(
            (table, scope.tolist()) for scope, table in factors)), range(7))
        answer = sampler.solve("factor-graph", factors=factors, levels=levels,
                               states=[levels - 1])
        assert answer.log_partition == pytest.approx(math.log(joint.sum()))
        assert answer.log_probabilities[0] == pytest.approx(
            math.log(joint.flat[-1] / joint.sum()))
        for variable, row in enumerate(answer.marginals):
            assert row[:levels[variable]] == pytest.approx(
                np.einsum(joint, range(7), [variable]) / joint.sum())


@pytest.mark.parametrize("text, problem", [
    (RAIN[:-8], "line 13: expected an entry of factor 1"),
    (RAIN + "7", "expected the end of the file"),
    (RAIN.replace(".2", "-1.6"), "not their logarithms"),
    (RAIN.replace(".2", "1e-400"), "scale the table up"),
    (RAIN.replace("\n6\n", "\n5\n"), "expected 6, the number of entries"),
    (RAIN.replace("2 0 1", "2 0 2"), "line 6: expected a variable"),
    ("MARKOV 1 2 2 1 0 1 0 2 1 0 2 0 1", "no allowed state: factor 1"),
    ("MARKOV 3 2 2 2 3 2 0 1 2 1 2 2 2 0" + " 4 0 1 1 0" * 3,
     "no allowed state")])
def test_a_bad_model_is_refused(text, problem):
    assert problem in refusal("factor-graph --uai m", m=text)


def test_named_variables_keep_their_names(sampler, readonce):
    stream = sampler.factor_graph(5, clamp={"wet": 0}, factors=[
        (("rain", "wet"), np.eye(2)[::-1]), ("sun", [0, 0, 1])])
    assert stream.to_dataframe().to_dict("records") == [
        {"rain": 1, "wet": 0, "sun": 2}] * 5
    with pytest.raises(readonce.ParameterError, match="elsewhere it has 3"):
        sampler.factor_graph(factors=[((0, 1), np.ones((2, 3))),
                                      ((1, 0), np.ones((2, 3)))])


def test_colourings_are_counted_and_contradictions_refused():
    # This is the chromatic polynomial of a cycle, with one colour fixed.
    assert solve("potts --grid 1x7 --periodic 0,1 --colors 4 --beta=-inf "
                 "--clamp 2=3")["log_partition"] == pytest.approx(
                     math.log((3**7 - 3) / 4))
    assert solve("potts --grid 1x2 --beta 1 --fields=-inf,0;0,0")[
        "marginals"][0] == [0, 1]
    complete = "".join(f"{u} {v}\n"
                       for u, v in itertools.combinations("abcd", 2))
    for flags in ("--graph g --colors 3", "--graph g --colors 2",
                  "--grid 99x99 --lattice triangular --colors 2",
                  "--grid 99x99 --colors 9 --clamp 0=1,1=1"):
        assert "no allowed state" in refusal(f"potts --beta=-inf {flags}",
                                             g=complete)


def test_an_ordinal_networks_columns_go_by_their_header():
    pathlib.Path("h").write_text("node,1,-1,0\n0,1,0,2\n1,0,0,0\n")
    weights = np.exp([0, 2, 1])
    assert solve("ising --weights 0,0;0,0 --responses=-1,0,1 --thresholds h")[
        "marginals"][0] == pytest.approx(weights / weights.sum())


def test_an_order_is_named_counted_and_checked(sampler):
    pathlib.Path("g").write_text("socks shoes\ntrousers shoes\nshoes door\n")
    [sample] = samples("linear-extension --graph g --names")
    assert sample["order"][2:] == ["shoes", "door"]
    assert "a before b before c before a" in refusal(
        "linear-extension --graph g", g="x a\na b\nb c\nc a\n")
    # Two rows of 40, ordered both ways, have Catalan's count. One is free.
    edges = [(f"{row}{i}", f"{row}{i + 1}") for row in "ab" for i in range(39)]
    edges += [(f"a{i}", f"b{i}") for i in range(40)] + [("free", "free")]
    assert sampler.solve("linear-extension", graph=edges).log_partition == (
        pytest.approx(math.log(math.comb(80, 40) // 41 * 81)))
    frame = sampler.linear_extension(3, graph=edges[:39]).to_dataframe()
    assert frame.values.tolist() == [[f"a{i}" for i in range(40)]] * 3


@pytest.mark.parametrize("lattice, degree", [
    ("square", 4), ("triangular", 6), ("honeycomb", 3)])
def test_each_lattice_has_its_degree(lattice, degree, sampler):
    bonds = dict(grid=(4, 6), lattice=lattice, p=1, q=1)
    assert np.asarray(sampler.random_cluster(periodic=True, **bonds)
                      ).shape == (1, 12 * degree)
    for periodic in ([False, True], [True, False]):
        assert np.asarray(sampler.random_cluster(periodic=periodic, **bonds)
                          ).sum() < 12 * degree


def test_labelled_levels_are_matched(readonce, sampler):
    import pandas as pd
    same = pd.DataFrame(np.eye(2), index=["no", "yes"], columns=["no", "yes"])
    factors = [("a", pd.Series({"yes": 1, "no": 0})), (("a", "b"), same)]
    assert sampler.solve("factor-graph", factors=factors).marginals.tolist(
        ) == [[1, 0], [0, 1]]
    with pytest.raises(readonce.ParameterError, match="levels of b"):
        sampler.factor_graph(
            factors=[*factors, ("b", pd.Series({"x": 1, "y": 1}))])
    with pytest.raises(readonce.ParameterError, match="rows or by columns"):
        sampler.ising(weights=np.zeros((2, 2)),
                      thresholds={0: [0, 9], 1: [0, 9]})


def test_precedences_have_their_usual_forms():
    for text in ("before,after\na,b\nb,c\n", "0 1 1\n0 0 1\n0 0 0\n"):
        pathlib.Path("g").write_text(text)
        assert samples("linear-extension --graph g")[0]["values"] == [0, 1, 2]


def test_huge_pulls_that_balance_leave_the_fields(sampler):
    answer = sampler.solve(
        "potts", graph=[(0, 1, 1e17), (1, 2, 1e17)], beta=1,
        clamp={0: 0, 2: 1}, fields=[[0, 0, 0], [0, 1, 0], [0, 0, 0]])
    assert answer.marginals[1, 1] == pytest.approx(1 / (1 + math.exp(-1)))
