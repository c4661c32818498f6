import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Instance, load_instance
from engine.problems.knapsack import optimum
from engine.problems.knapsack.exact_solver import measure
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.knapsack.instance import whole_numbers
from engine.problems.knapsack.optimum import branch_and_bound
from engine.problems.optima import with_optimum

amounts = st.integers(0, 9) | st.integers(0, 999).map(lambda k: k / 100) | st.integers(10**13, 10**13 + 9)


@given(st.integers(1, 9), st.integers(1, 3), st.sampled_from([1, 200]), st.data())
def test_the_search_finds_what_trying_every_knapsack_finds(n, m, beam, data):
    profits, *weights = data.draw(st.lists(st.lists(amounts, min_size=n, max_size=n), min_size=m + 1, max_size=m + 1))
    instance = Instance(profits, weights, [sum(row[: data.draw(st.integers(0, n))]) for row in weights])
    whole, every = whole_numbers(instance), np.array(list(itertools.product([0, 1], repeat=n)))
    fitting = every[(every @ whole.weights.T <= whole.capacities).all(axis=1)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimum, "_BEAM", beam)  # a beam of 1 leaves the work to the exact pass
        assert branch_and_bound(instance) == (fitting @ whole.profits).max() / whole.profit_scale


@pytest.mark.parametrize(("items", "resources"), [(25, 5), (60, 1), (30, 2)])
def test_it_agrees_with_highs(items, resources, monkeypatch):
    monkeypatch.setattr(optimum, "_BEAM", 1)
    instance = chu_beasley(items, resources, seed=3)
    assert branch_and_bound(instance) == measure(instance, 60).profit


def test_a_files_wrong_optimum_gives_way_to_the_proven_one():
    solved = with_optimum(Instance([60, 100, 120], [10, 20, 30], 50, best_known=230))
    assert (solved.best_known, solved.proven, solved.bound) == (220, True, 220)


def test_a_hard_or_large_instance_stays_as_it_is_and_is_tried_once_at_most(monkeypatch):
    hard, large = chu_beasley(100, 10, seed=99), load_instance("cb-30x500")
    assert with_optimum(hard) is hard
    monkeypatch.delattr(optimum, "branch_and_bound")
    assert with_optimum(hard) is hard and with_optimum(large) is large
