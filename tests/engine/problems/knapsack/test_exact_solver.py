import itertools
import subprocess
import sys

import numpy as np
import psutil
import pytest

from engine import InputError, Instance
from engine.library import by_name
from engine.problems.exact_search import ExactSearch
from engine.problems.knapsack.exact_solver import ExactResult, measure
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.knapsack.relaxation import relax
from engine.problems.optima import with_optimum


@pytest.mark.parametrize(
    ("profits", "weights", "capacity", "optimum"),
    [
        ([5, 4, 3], [0, 2, 2], 2, 9),
        ([1, 2, 3], [1, 1, 1], 10, 6),
        ([7, 8], [5, 6], 4, 0),
        ([9, 1], [11, 1], 10, 1),
        ([0, 0, 5], [1, 1, 1], 2, 5),
        ([3, 3, 5], [0.1, 0.2, 0.3], 0.3, 6),
        ([6, 6, 7], [5.25, 5.25, 10], 10.5, 12),
        ([2, 2, 3], [5000000001, 5000000000, 9000000000], 10**10, 3),
        ([4], [1], 1, 4),
    ],
)
def test_awkward_numbers_are_solved_and_proven(profits, weights, capacity, optimum):
    found = measure(Instance(profits, weights, capacity), 30)
    assert (found.profit, found.proven) == (optimum, True)


@pytest.mark.parametrize("seed", range(40))
def test_near_ties_among_huge_numbers_agree_with_brute_force(seed):
    random = np.random.default_rng(seed)

    def near_ties(shape, scale):
        return random.integers(0, 6, shape) * scale + random.integers(0, 4, shape)

    heavy, rich = 10 ** random.integers(0, 13, 2)
    profits, weights, capacities = near_ties(7, rich), near_ties((2, 7), heavy), 2 * near_ties(2, heavy)
    subsets = np.array(list(itertools.product([0, 1], repeat=7)))
    optimum = (subsets @ profits)[(subsets @ weights.T <= capacities).all(axis=1)].max()
    instance = Instance(profits, weights, capacities)
    found = measure(instance, 30)
    assert found.profit == found.bound == profits[list(found.items)].sum() == optimum
    assert (weights[:, list(found.items)].sum(axis=1) <= capacities).all()
    assert relax(instance).bound >= optimum * (1 - 1e-12)


def test_without_time_there_is_a_knapsack_and_a_bound_but_no_proof():
    sample = by_name("cb-5x100")
    found = measure(sample, 0)
    assert 0.95 * sample.best_known < found.profit <= sample.best_known < found.bound and not found.proven


@pytest.mark.parametrize(
    ("stated", "found", "expected"),
    [(None, (7, 9), (7, False)), (8, (7, 9), (8, False)), (6, (7, 7), (7, True)), (10, (7, 9), (7, False))],
)
def test_an_exact_result_improves_or_refutes_a_stated_optimum(stated, found, expected):
    instance = ExactResult(found[0], (), found[1]).applied(Instance([20], [1], 1, best_known=stated))
    assert (instance.best_known, instance.proven) == expected


@pytest.mark.portability
def test_a_search_in_the_background_proves_the_optimum():
    search = ExactSearch(by_name("expedition").replace(best_known=None), 60)
    search.wait()
    assert (search.result.profit, search.result.proven) == (by_name("expedition").best_known, True)


@pytest.mark.portability
def test_a_search_can_be_cancelled():
    before = set(psutil.Process().children())
    search = ExactSearch(chu_beasley(500, 30), 600)
    assert search.running and set(psutil.Process().children()) > before
    search.cancel()
    assert not search.running and set(psutil.Process().children()) <= before


@pytest.mark.portability
def test_a_search_ends_with_the_process_that_started_it():
    script = (
        "from engine.problems.knapsack.generate import chu_beasley\n"
        "from engine.problems.exact_search import ExactSearch\n"
        "search = ExactSearch(chu_beasley(500, 30), 600)\n"
        "while search.running and not search.result: search.wait(0.05)\n"
        "search.wait(0.5); print(search.running)"
    )
    # The search inherits standard error, which therefore closes only when both have ended.
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100).stdout.strip() == b"True"


@pytest.mark.parametrize("seconds", [0, float("nan"), float("inf")])
def test_a_search_needs_a_time_limit(seconds):
    with pytest.raises(InputError, match="time limit"):
        ExactSearch(by_name("picnic"), seconds)


def test_an_optimum_that_a_search_has_proved_is_known_for_every_copy_of_the_instance():
    instance = chu_beasley(1001, 1, seed=77)  # too large to be proved unasked
    assert not with_optimum(instance).proven
    search = ExactSearch(instance, 60)
    search.wait()
    assert with_optimum(instance.replace(name="a copy")).best_known == search.result.profit
