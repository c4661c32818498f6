from itertools import permutations

import numpy as np
import pytest

from engine import read_instances
from engine.problems.optima import with_optimum
from engine.problems.tour.cities import Cities
from engine.problems.tour.exact_solver import branch_and_cut, measure
from engine.problems.tour.generate import random_cities


def small(seed):
    random = np.random.default_rng(seed)
    n = 2 + seed % 7
    ways = random.integers(0, 50, (n, n))
    return [
        Cities(random.random((n, 2)) / 1000),
        Cities(random.integers(0, 2, (n, 2))),  # with twins
        Cities(distances=ways),
        Cities(distances=ways + ways.T),
        Cities(distances=np.where(ways > 35, 10**9, ways)),
    ][seed % 5]


@pytest.mark.parametrize("seed", range(35))
def test_both_searches_prove_what_trying_every_tour_gives(seed):
    cities = small(seed)
    tours = np.array([(0, *rest, 0) for rest in permutations(range(1, cities.n))])
    optimum = cities.distances[tours[:, :-1], tours[:, 1:]].sum(axis=1).min()
    for found in (measure(cities, 60), branch_and_cut(cities, 500)):
        assert found.proven and found.length == cities.length(found.tour) == pytest.approx(optimum, rel=1e-9)


@pytest.mark.parametrize("file", ["ftv33.atsp", "att48.tsp", "eil51.tsp"])
def test_published_optima_are_proved_afresh(shared, file):
    (known,) = read_instances(shared / "instances" / "tsplib" / file)
    unknown = Cities(distances=known.distances)
    assert measure(unknown, 60).applied(unknown).bound == with_optimum(unknown).best_known == known.best_known


def test_a_search_cut_short_claims_no_proof():
    cities = random_cities(70)
    early, optimum = branch_and_cut(cities, 2), measure(cities, 60).length
    assert early.bound < optimum <= early.length and not early.applied(cities).proven
    assert with_optimum(cities).best_known is None
