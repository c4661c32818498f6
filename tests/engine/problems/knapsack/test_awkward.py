"""Awkward numbers, on every variant, every combination of parts and the ends of every range."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Instance, solve
from engine.problems.configuration import configure
from engine.problems.knapsack.kind import KNAPSACK
from engine.problems.knapsack.variants import VARIANTS
from tests import reference

CASES = {
    "a weightless item": ([5, 4, 3], [0, 2, 2], 2, 9),
    "everything fits": ([1, 2, 3], [1, 1, 1], 10, 6),
    "nothing fits": ([7, 8], [5, 6], 4, 0),
    "one item never fits": ([9, 1], [11, 1], 10, 1),
    "worthless items": ([0, 0, 5], [1, 1, 1], 2, 5),
    "only worthless items": ([0, 0], [1, 1], 1, 0),
    "decimals that fill it": ([3, 3, 5], [0.1, 0.2, 0.3], 0.3, 6),
    "a fractional capacity": ([6, 6, 7], [5.25, 5.25, 10], 10.5, 12),
    "over by one in ten billion": ([2, 2, 3], [5000000001, 5000000000, 9000000000], 10000000000, 3),
    "one item": ([4], [1], 1, 4),
    "no capacity": ([4, 3], [0, 1], 0, 4),
    "a used-up resource": ([5, 4, 3], [[2, 0, 0], [1, 1, 1]], [2, 2], 9),
    "a resource that nothing uses": ([5, 4, 3], [[0, 0, 0], [2, 2, 2]], [0, 4], 9),
    "a zero shadow price": ([5, 4, 3, 1], [[2, 2, 2, 0], [0, 0, 0, 1]], [3, 9], 6),
}


def doubled(profits, weights, capacity):
    """With the resource twice over, which takes the dynamic heuristic through the roulette."""
    return Instance(profits, np.vstack([weights, weights]), np.tile(capacity, 2))


def run_soundly(instance, variant, **given):
    """Every knapsack fits and is full, and no number is NaN."""
    built = set()

    def check(report):
        assert np.isfinite(report.pheromone).all() and (report.pheromone >= 0).all()
        built.update((tuple(np.flatnonzero(s)), p) for s, p in zip(report.solutions, report.profits, strict=True))

    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        result = solve(instance, variant, seed=1, on_cycle=check, **given)
    for items, profit in built:
        assert reference.fits(instance, items) and not reference.candidates(instance, items)
        assert profit == pytest.approx(reference.profit(instance, items), rel=1e-12, abs=1e-15 * instance.profits.sum())
    assert result.best_profit == max(profit for _, profit in built)
    assert np.isfinite(result.history.drop(columns="avg_distance")).all(axis=None)
    assert result.history.avg_distance.isna().tolist() == [True] + [False] * (len(result.history) - 1)
    return result


@pytest.mark.slow
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("case", CASES)
def test_every_variant_solves_the_cases_that_have_broken_other_solvers(variant, case):
    *numbers, best = CASES[case]
    for instance in (Instance(*numbers), doubled(*numbers)):
        assert run_soundly(instance, variant, cycles=30).best_profit == best


@pytest.mark.slow
@pytest.mark.parametrize("variant", VARIANTS)
def test_every_variant_is_sound_at_both_ends_of_every_range(variant):
    instances = [doubled(*numbers) for *numbers, _ in CASES.values()] + [reference.random_instance(1, 9, 2)]
    usual = configure(variant, instances[0], {})
    ends = [{"ants": 1}, {"tau_min": 0, "tau_max": 1e-9}, {"tau_min": 1e9, "tau_max": 1e9}, {"tau_min": 0, "rho": 1}]
    for name, parameter in KNAPSACK.parameters.items():
        if parameter.stops and name in usual.in_use() and not name.startswith("tau"):
            ends += [{name: parameter.low}, {name: parameter.high}]
    for instance in instances:
        for end in ends:
            run_soundly(instance, variant, **{"cycles": 4, "ants": 5} | end)


def test_unbounded_trails_may_evaporate_to_nothing():
    for trails in KNAPSACK.parameters["trails"].choices:
        run_soundly(reference.random_instance(2, 8, 2), "leguizamon", trails=trails, cycles=1500, rho=0.7, ants=2)


NUMBERS = st.one_of(
    st.integers(0, 20),
    st.integers(0, 30).map(lambda k: k / 10),
    st.integers(5 * 10**9 - 2, 5 * 10**9 + 2),
    st.floats(1e-6, 1e3),
)


@st.composite
def instances(draw):
    n, m = draw(st.integers(1, 7)), draw(st.integers(1, 3))
    row = st.lists(NUMBERS, min_size=n, max_size=n)
    capacities = st.lists(st.one_of(NUMBERS, st.just(10**10)), min_size=m, max_size=m)
    return Instance(draw(row), draw(st.lists(row, min_size=m, max_size=m)), draw(capacities))


COMBINATIONS = st.fixed_dictionaries(
    {name: st.sampled_from([*p.choices]) for name, p in KNAPSACK.parameters.items() if p.choices}
    | {name: st.sampled_from(KNAPSACK.parameters[name].stops) for name in ("alpha", "beta", "rho")}
)


@pytest.mark.slow
@settings(max_examples=500)
@given(instances(), COMBINATIONS)
def test_any_combination_on_any_instance_works_or_is_refused_with_its_reason(instance, parts):
    try:
        configure("edge-ak", instance, parts)
    except InputError as error:
        assert any(word in str(error) for word in ("deposit", "at random", "order of picks", "A core "))
        return
    result = run_soundly(instance, "edge-ak", cycles=5, ants=4, **parts)
    assert result.best_profit <= reference.optimum(instance) * (1 + 1e-12) + 1e-15 * instance.profits.sum()
