"""A user's own chain, in Python."""

import dataclasses
import itertools
import os
import signal
import threading
import time

import numpy as np
import pytest
from scipy import stats

from harness import THRESHOLD

WALK_LAW = (2 / 3)**np.arange(10)


def walk(state, u):
    return min(state + 1, 9) if u < 0.4 else max(state - 1, 0)


def fit(outcomes, weights):
    counts = np.bincount(outcomes, minlength=len(weights))
    return stats.chisquare(
        counts, weights / weights.sum() * len(outcomes)).pvalue


@pytest.mark.parametrize("options", [
    dict(bounds=(0, 9)), dict(states=range(10)),
    dict(bounds=(0, 9), block_length=12),
    dict(bounds=(0, 9), composite="interleaved"),
    dict(bounds=(9, 0), order=lambda a, b: a >= b, composite="counted")])
def test_a_walk_has_its_stationary_law(sampler, options):
    assert fit(np.asarray(sampler.couple(walk, 5000, **options)),
               WALK_LAW) > THRESHOLD


def test_a_walk_that_stops_when_its_bounds_meet_is_caught():
    def coupled_forwards(random):
        low, high = 0, 9
        while low < high:
            u = random.random()
            low, high = walk(low, u), walk(high, u)
        return low
    random = np.random.default_rng(1)
    assert fit([coupled_forwards(random) for _ in range(5000)],
               WALK_LAW) < THRESHOLD


@pytest.mark.parametrize("is_listed", [False, True])
def test_a_step_may_change_an_array_in_place(sampler, is_listed):
    def heat_bath(spins, u):
        site = int(3 * u[0])
        pull = spins.sum() - spins[site] + 1
        spins[site] = 1 if u[1] < 1 / (1 + np.exp(-0.6 * pull)) else -1
        return spins
    every = [np.array(spins) for spins in itertools.product([-1, 1], repeat=3)]
    given = dict(states=every) if is_listed else dict(bounds=every[::7])
    drawn = np.asarray(sampler.couple(heat_bath, 2000, uniforms=2, **given))
    totals = np.sum(every, axis=1)
    assert totals.tolist() == [-3, -1, -1, 1, -1, 1, 1, 3]
    assert fit((drawn > 0) @ [4, 2, 1],
               np.exp(0.3 * (totals**2 / 2 + totals))) > THRESHOLD


def test_states_may_be_any_objects(sampler):
    states = [None, object(), {"a": [1]}, "word"]
    drawn = list(sampler.couple(lambda _, u: states[int(4 * u)], 200,
                                states=states))
    assert {states.index(state) for state in drawn} == {0, 1, 2, 3}


@pytest.mark.parametrize("step, options, problem", [
    (lambda s, u: (s + 1) % 10 if u < 0.4 else max(s - 1, 0),
     dict(bounds=(0, 9)), "not monotone"),
    # The bounds themselves stay in order here.
    (lambda s, u: 1 if u < 0.3 else [0, 2, 1][s],
     dict(bounds=(0, 2)), "not monotone"),
    (walk, dict(bounds=(0, 5)), "outside them"),
    (walk, dict(bounds=(9, 0)), "least state first"),
    (walk, dict(states=range(5)), "returned 5, which is not among"),
    (lambda s, u: walk(s, np.random.random()), dict(states=range(10)),
     "all its randomness"),
    (walk, {}, "either bounds"),
    (walk, dict(bounds=(0, 9), lanes=2), "leave out lanes")])
def test_a_wrong_chain_is_refused(sampler, readonce, step, options, problem):
    with pytest.raises(readonce.ParameterError, match=problem):
        list(sampler.couple(step, 10_000, **options))


def test_an_exception_comes_back_as_itself(sampler, readonce):
    error = KeyError("mine")
    is_armed = False

    def step(state, u):
        if is_armed:
            raise error
        return walk(state, u)
    stream = sampler.couple(step, 100, bounds=(0, 9))
    is_armed = True
    with pytest.raises(KeyError) as caught:
        next(stream)
    assert caught.value is error
    with pytest.raises(readonce.ReadonceError, match="interrupted"):
        next(stream)


@pytest.mark.parametrize("pause", [0, 0.001])
def test_a_chain_that_never_coalesces_meets_the_budget(sampler, readonce,
                                                       pause):
    with pytest.raises(readonce.NoCoalescenceError, match="raise budget"):
        sampler.couple(lambda s, u: (pause and time.sleep(pause)) or 1 - s,
                       states=[0, 1], budget=2e8)


def test_ctrl_c_ends_a_step_that_is_not_in_python(sampler):
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        sampler.couple(max, bounds=(1, 2), budget=1e15)


def test_a_daemon_never_runs_a_chain(readonce, daemon):
    with pytest.raises(readonce.RefusedError, match="never runs"):
        readonce.Client(daemon.address).couple(walk, bounds=(0, 9))


class Plain:
    def __init__(self, level, table):
        self.level, self.table = level, table


@dataclasses.dataclass
class Holder:
    levels: np.ndarray


def test_objects_are_compared_by_what_they_hold(sampler):
    def in_place(state, u):
        state.level = walk(state.level, u)
        return state

    table = Plain(None, None)
    bounds = Plain(0, table), Plain(9, table)
    drawn = list(sampler.couple(in_place, 300, bounds=bounds,
                                order=lambda a, b: a.level <= b.level))
    assert fit([min(state.level, 3) for state in drawn],
               np.r_[WALK_LAW[:3], WALK_LAW[3:].sum()]) > THRESHOLD
    assert [end.level for end in bounds] == [0, 9] and drawn[0].table is table

    def held(level):
        return (Holder(np.array([level, min(level, 0)])),)

    drawn = sampler.couple(
        lambda state, u: held(min(walk(state[0].levels[0], u), 2)), 200,
        states=map(held, range(3)))
    assert fit([state[0].levels[0] for state in drawn],
               WALK_LAW[:3]) > THRESHOLD


def test_a_step_that_returns_one_buffer_is_refused(readonce, sampler):
    buffer = np.zeros(1)
    with pytest.raises(readonce.ParameterError, match="not a buffer"):
        list(sampler.couple(
            lambda x, u: np.clip(x + (1 if u < 0.5 else -1), 0, 3, out=buffer),
            10, bounds=(np.zeros(1), np.full(1, 3.0))))
