"""Statistics, batches, prepared models and solve, against other answers."""

import itertools
import json
import math
import os
import pathlib
import pickle
import signal
import sys

import numpy as np
import pytest
import shapely.geometry
import shapely.ops
from scipy import special, stats

from harness import PATIENCE, ROOT, call, run

THRESHOLD = 1e-7  # The project's chance of a false alarm in one check.
STRAUSS = dict(gamma=0.5, radius=0.1)


@pytest.fixture(params=["in process", "by a daemon"])
def backend(request, readonce, sampler, daemon):
    return sampler if request.param == "in process" else readonce.Client(
        daemon.address)


def distances(points, side=None):
    apart = np.abs(points[:, None] - points)
    if side:
        apart = np.minimum(apart, side - apart)
    return np.sqrt((apart**2).sum(-1)) + np.diag(np.full(len(points), np.inf))


def triples(close):
    return np.trace(np.linalg.matrix_power(close.astype(int), 3)) / 6


# Each model's parameters, and its statistics from a matrix of distances.
BY_DISTANCES = {
    "strauss": (STRAUSS, lambda d: [(d < 0.1).sum() / 2]),
    "hardcore": (dict(radius=0.001), lambda d: []),
    "pair-piece": (dict(steps=[0.05, 0.2], factors=[1, 1]), lambda d: [
        (d < 0.05).sum() / 2, ((d >= 0.05) & (d < 0.2)).sum() / 2]),
    "diggle-gratton": (dict(delta=0, rho=0.2, kappa=1),
                       lambda d: [np.log(d[d < 0.2] / 0.2).sum() / 2]),
    "fiksel": (dict(radius=0.2, hard_radius=0, kappa=3, a=0),
               lambda d: [np.exp(-3 * d[d < 0.2]).sum() / 2]),
    "softcore": (dict(sigma=0.01, kappa=0.8),
                 lambda d: [-(d**-2.5).sum() / 2]),
    "geyer": (dict(gamma=1, radius=0.15, saturation=2.5),
              lambda d: [np.minimum((d < 0.15).sum(0), 2.5).sum()]),
    "triplets": (dict(gamma=1, radius=0.2), lambda d: [triples(d < 0.2)]),
    "hybrid": (dict(geyer=dict(gamma=1, radius=0.3, saturation=1),
                    strauss=[STRAUSS, dict(gamma=1, radius=0.4)]),
               lambda d: [(d < 0.1).sum() / 2, (d < 0.4).sum() / 2,
                          (d < 0.3).any(0).sum()]),
}


@pytest.mark.parametrize("model", BY_DISTANCES)
@pytest.mark.parametrize("sides", [[1], [1, 1], [1, 1, 1]], ids=len)
@pytest.mark.parametrize("side", [None, 1])
def test_a_patterns_statistics_are_what_it_adds_to_the_given_points(
        sampler, model, sides, side):
    parameters, expected = BY_DISTANCES[model]
    random = np.random.default_rng(1)
    given = random.uniform(0 if side else -0.2, 1, (12, len(sides)))
    points = random.uniform(0, 1, (50, len(sides)))
    [found] = sampler.measure(model, [points], beta=1, window=sides,
                              periodic=bool(side), given=given, **parameters)
    assert found[0] == 50
    assert found[1:] == pytest.approx(np.subtract(
        expected(distances(np.vstack([given, points]), side)),
        expected(distances(given, side))))


@pytest.mark.parametrize("periodic", [False, True])
def test_the_shared_area_is_that_of_the_discs_union(sampler, periodic):
    points = np.random.default_rng(1).uniform(0, 1, (25, 2))
    shifts = itertools.product([-1, 0, 1] if periodic else [0], repeat=2)
    union = shapely.ops.unary_union([
        shapely.geometry.Point(point + shift).buffer(0.1, 512)
        for shift in shifts for point in points])
    if periodic:
        union &= shapely.geometry.box(0, 0, 1, 1)
    [found] = sampler.measure("area-interaction", [points], beta=1, eta=2,
                              radius=0.1, periodic=periodic)
    assert found == pytest.approx([25, 25 - union.area / (math.pi * 0.01)],
                                  abs=1e-3)


def test_types_and_covariates_have_a_column_each(backend):
    model = dict(beta=[30, 20], gammas=[[0.5, 1], [1, np.nan]],
                 radii=[[0.1, 0.2], [0.2, np.nan]], covariates=[[[-1, 3]]])
    assert backend.sample("multi-strauss", statistics=True, **model).names == [
        "points.0", "points.1", "covariate0.0", "covariate0.1", "pairs.0.0",
        "pairs.0.1"]
    points = [[0.1, 0.1, 0], [0.15, 0.1, 0], [0.32, 0.1, 1], [0.9, 0.9, 1]]
    assert backend.measure("multi-strauss", [points], **model).tolist() == [
        [2, 2, -2, 2, 1, 1]]


@pytest.mark.parametrize("more", [{}, dict(points=30), dict(expand=0.1),
                                  dict(method="sweep"),
                                  dict(method="birth-death")], ids=str)
def test_statistics_have_the_law_of_the_samples_own(sampler, more):
    model = dict(beta=50, **STRAUSS, **more)
    direct = np.asarray(sampler.strauss(2000, statistics=True, **model))
    later = sampler.measure("strauss", sampler.strauss(2000, **model), **model)
    assert stats.ttest_ind(direct[:, 1], later[:, 1]).pvalue > THRESHOLD
    assert set(direct[:, 0]) == {30} or stats.ttest_ind(
        direct[:, 0], later[:, 0]).pvalue > THRESHOLD


def test_the_command_names_the_statistics_columns():
    text = run("sample ising --grid 3x3 --beta 9 --field 1 --statistics "
               "--format csv --seed 1").stdout
    assert text.splitlines() == ["index,bonds,spins", "0,12,9"]
    assert "point processes" in run("sample permutation --size 3 --statistics",
                                    expect=2).stderr


EDGES = [(0, 1, 0.7), (1, 2, -1.2), (2, 3, 0.4), (3, 0, 0.9), (1, 3, -0.3),
         (1, 4, 2)]
FIELDS = np.random.default_rng(1).normal(size=(5, 3))


def over_edges(bond, s):
    return sum(weight * bond(s[u], s[v]) for u, v, weight in EDGES)


# Each model, its parameters, its levels and a state's log weight.
ENUMERATED = [
    ("ising", dict(beta=0.8, field=0.3), [-1, 1],
     lambda s: 0.8 * (over_edges(np.multiply, s) + 0.3 * sum(s))),
    ("ising", dict(beta=0.5, responses=[0, 1, 3], delta=0.2, clamp={1: 3},
                   thresholds=FIELDS[:, 0]), [0, 1, 3],
     lambda s: 0.5 * (over_edges(np.multiply, s) + FIELDS[:, 0] @ s
                      - 0.2 * s @ s) if s[1] == 3 else -np.inf),
    ("potts", dict(beta=-0.6, fields=FIELDS), [0, 1, 2],
     lambda s: FIELDS[range(5), s].sum() - 0.6 * over_edges(np.equal, s)),
    ("lattice-gas", dict(fugacity=2.5), [0, 1],
     lambda s: -np.inf if any(s[u] and s[v] for u, v, _ in EDGES)
     else sum(s) * math.log(2.5)),
]


@pytest.mark.parametrize("model, parameters, levels, weight", ENUMERATED)
def test_solve_agrees_with_enumeration(backend, model, parameters, levels,
                                       weight):
    states = np.array(list(itertools.product(levels, repeat=5)))
    logs = np.array([weight(state) for state in states])
    graph = [edge[:2] for edge in EDGES] if model == "lattice-gas" else EDGES
    answer = backend.solve(model, graph=graph, states=states, **parameters)
    assert not answer.is_estimate and answer.levels == levels
    assert answer.log_partition == pytest.approx(special.logsumexp(logs))
    logs -= special.logsumexp(logs)
    assert answer.log_probabilities == pytest.approx(logs)
    assert answer.marginals == pytest.approx(np.einsum(
        "s,sil->il", np.exp(logs), states[:, :, None] == levels))


def test_solve_counts_hard_squares():
    # This is sequence A006506 of the OEIS.
    for side, count in [(3, 63), (6, 5598861), (9, 770548397261707)]:
        answer = json.loads(run(
            f"solve lattice-gas --grid {side}x{side} --fugacity 1").stdout)
        assert math.exp(answer["log_partition"]) == pytest.approx(count,
                                                                  rel=1e-12)
        assert np.shape(answer["marginals"]) == (side**2, 2)


def kaufman(rows, columns, beta):
    """Log Z of the Ising torus, by Kaufman's formula of 1949."""
    angles = np.arccosh(np.cosh(2 * beta) / np.tanh(2 * beta) - np.cos(
        np.pi * np.arange(2 * columns) / columns))
    angles[0] = 2 * beta + np.log(np.tanh(beta))
    terms = [2 * kind(rows * angles[first::2] / 2)
             for kind in (np.cosh, np.sinh) for first in (0, 1)]
    return (rows * columns / 2 * np.log(2 * np.sinh(2 * beta)) - np.log(2)
            + special.logsumexp([np.log(abs(term)).sum() for term in terms],
                                b=[np.sign(term).prod() for term in terms]))


@pytest.mark.parametrize("beta", [0.2, 0.44, 1.5])
def test_solve_agrees_with_the_closed_form_on_a_torus(sampler, beta):
    answer = sampler.solve("ising", grid=(7, 30), periodic=True, beta=beta)
    assert answer.log_partition == pytest.approx(kaufman(7, 30, beta),
                                                 rel=1e-12)
    assert answer.marginals == pytest.approx(np.full((210, 2), 0.5))


def test_an_estimate_is_made_only_when_asked_for(readonce, backend):
    torus = dict(grid=(24, 24), periodic=True, beta=0.3)
    with pytest.raises(readonce.NoCoalescenceError, match="path_samples"):
        backend.solve("ising", **torus)
    answer = backend.solve("ising", path_samples=200, seed=1, **torus)
    assert answer.is_estimate and answer.marginals is None
    assert abs(answer.log_partition - kaufman(24, 24, 0.3)) < (
        6 * answer.standard_error) < 8


@pytest.mark.parametrize("model, parameters", [
    ("lattice-gas", dict(fugacity=1.5)),
    ("potts", dict(beta=0.4, fields=np.tile([0, 0.5], (196, 1))))])
def test_an_estimates_standard_error_is_right(sampler, model, parameters):
    exact = sampler.solve(model, grid=(14, 14), **parameters).log_partition
    answers = [sampler.solve(model, grid=(14, 14), budget=2e6, path_samples=40,
                             **parameters) for _ in range(30)]
    scores = [(one.log_partition - exact) / one.standard_error
              for one in answers]
    assert stats.kstest(scores, "t", (15,)).pvalue > THRESHOLD


@pytest.mark.parametrize("lanes", [1, 3])
def test_a_batch_gives_each_row_a_sample_of_its_own_law(backend, lanes):
    betas = np.random.default_rng(1).choice([2, 50, 300], 3000)
    counts = np.asarray(backend.sample_each(
        "strauss", {"beta": betas}, gamma=1, radius=0.1, statistics=True,
        lanes=lanes, seed=1))[:, 0]
    assert stats.ttest_1samp((counts - betas) / np.sqrt(betas),
                             0).pvalue > THRESHOLD
    assert np.all(np.abs(counts - betas) < 8 * np.sqrt(betas) + 4)


def test_a_batch_reaches_into_parts_and_names_a_bad_row(readonce, sampler):
    parts = dict(beta=300, strauss=[STRAUSS, dict(gamma=1, radius=0.02)])
    table = np.asarray(sampler.sample_each(
        "hybrid", {"strauss.0.gamma": [0, 1], "beta": [30, 300]},
        strauss=parts["strauss"], statistics=True))
    assert table[0, 1] == 0 < table[1, 1]
    for each, message in [({"gamma": [0.5, 2, 0.1]}, "row 1 .* gamma 2"),
                          ({"gamma": [1, 1], "beta.x": [1, 2]}, "'beta.x'"),
                          ({"gamma": [1, 1], "expand": [0]}, "as many")]:
        with pytest.raises(readonce.ParameterError, match=message):
            sampler.sample_each("strauss", each, beta=9, radius=0.1)
    pathlib.Path("rows.csv").write_text("beta,gamma\n0,1\n900,0\n")
    assert run("sample strauss --radius 2 --each rows.csv --statistics "
               "--format csv --seed 1").stdout.split()[1:] == ["0,0,0",
                                                               "1,1,0"]


def test_a_prepared_model_keeps_its_plan_and_never_repeats(readonce, backend):
    weights = np.array([[0, 1.0], [1, 0]])
    model = backend.prepare("ising", weights=weights, thresholds=[0.5, 0])
    spins = np.vstack([model.sample(5) for _ in range(600)])
    assert stats.binomtest(int(np.sum(spins[:, 0] == spins[:, 1])), 3000,
                           special.expit(2)).pvalue > THRESHOLD
    assert model.sample(statistics=True).names == ["0:1", "0", "1"]
    counted = backend.prepare("ising", weights=weights, statistics=True)
    assert next(counted.sample(statistics=False)).shape == (2,)
    assert np.array_equal(model.sample(50, seed=3), model.sample(50, seed=3))
    with pytest.raises(readonce.ParameterError, match="no parameter 'beta'"):
        model.sample(beta=2)


def test_a_prepared_model_outlives_a_cache_of_no_size(readonce):
    sampler = readonce.Sampler(limits={"cache_bytes": 1})
    model = sampler.prepare("ising", grid=(16, 16), beta=-2)
    sampler.close()
    stream = model.sample()
    assert stream.header["method"] == "elimination"
    assert next(stream).shape == (16, 16)


def test_copies_of_a_prepared_model_draw_bits_of_their_own(readonce):
    model = readonce.Sampler().prepare("strauss", beta=50, **STRAUSS)
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        os.write(writer, next(model.sample())[0, :1].tobytes())
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0
    copies = [model, *(pickle.loads(pickle.dumps(model)) for _ in range(2))]
    assert len({np.frombuffer(os.read(reader, 8))[0],
                *(next(copy.sample())[0, 0] for copy in copies)}) == 4
    with pytest.raises(TypeError, match="same samples"):
        pickle.dumps(readonce.Sampler().prepare("hardcore", beta=1, radius=0,
                                                seed=1))


def test_dasks_workers_give_independent_samples(site):
    pytest.importorskip("distributed")
    pathlib.Path("spread.py").write_text("""if __name__ == "__main__":
    import distributed, json, numpy, readonce
    model = readonce.Sampler().prepare("strauss", beta=50, gamma=0.5,
                                       radius=0.1, statistics=True)
    with distributed.Client(n_workers=2, threads_per_worker=1,
                            host="127.0.0.1", dashboard_address=None) as dask:
        counts = dask.run(lambda: numpy.asarray(model.sample(3000))[:, 0])
    print(json.dumps([one.tolist() for one in counts.values()]))
""")
    one, other = json.loads(call(sys.executable, "spread.py", timeout=PATIENCE,
                                 env=dict(os.environ, PYTHONPATH=site)))
    assert stats.pearsonr(one, other)[1] > THRESHOLD
    assert stats.ttest_ind(one, other).pvalue > THRESHOLD


def test_an_interrupted_call_shows_progress_and_hands_over_its_samples(
        readonce, sampler, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(readonce.progress, "enabled", True)
    monkeypatch.setattr(readonce.progress, "_QUIET_SECONDS", 0.1)
    stream = sampler.strauss(10**9, beta=50, statistics=True, seed=1,
                             **STRAUSS)
    before = signal.signal(signal.SIGALRM, interrupt)
    signal.alarm(1)
    with pytest.raises(KeyboardInterrupt):
        np.asarray(stream)
    signal.signal(signal.SIGALRM, before)
    assert "of 1000000000 samples after" in capsys.readouterr().err
    with pytest.warns(RuntimeWarning, match="by the clock"):
        table = stream.finished()
    again = sampler.strauss(10**9, beta=50, statistics=True, seed=1, **STRAUSS)
    assert np.array_equal(table, list(itertools.islice(again, len(table))))


def test_plot_draws_the_next_sample(sampler):
    figure = pytest.importorskip("matplotlib.figure").Figure()
    points, grid = figure.subplots(1, 2)
    model = dict(beta=50, radius=0.05, window=(2, 1), seed=1)
    sampler.widom_rowlinson(**model).plot(points)
    assert sum(len(dots.get_offsets()) for dots in points.collections) == len(
        next(sampler.widom_rowlinson(**model)))
    assert points.get_xlim() == (0, 2) and len(points.collections) == 2
    sampler.ising(grid=(3, 5), beta=0.2).plot(grid)
    assert grid.images[0].get_array().shape == (3, 5)


def test_the_example_fits_a_network(site):
    printed = call(sys.executable, ROOT / "docs/fit_network.py",
                   timeout=PATIENCE, env=dict(os.environ, PYTHONPATH=site))
    assert float(printed.split()[-1]) < 0.06  # About 6 standard errors.
