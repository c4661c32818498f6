"""Each variant's trails against the textbook's formulas, and tours that are true whatever the cities."""

import itertools
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from engine import Cities, solve
from engine.problems.configuration import published
from engine.problems.tour.variants import VARIANTS
from engine.runs.timeline import Timeline

# Its three tours are 21, 25 and 30 long. The nearest-neighbour tour, 0 1 2 3, is not the shortest.
BOTH_WAYS = np.array([[0, 2, 4, 14], [2, 0, 3, 9], [4, 3, 0, 6], [14, 9, 6, 0]], float)
ONE_WAY = BOTH_WAYS + np.array([[0, 0, 0, 0], [1, 0, 0, 0], [3, 2, 0, 0], [0, 5, 8, 0]])
L_NN = 2 + 3 + 6 + 14


def edges(tour, symmetric=True):
    steps = zip(tour, [*tour[1:], tour[0]], strict=True)
    return [tuple(sorted(step)) if symmetric else step for step in steps]


def reports(cities, variant, **given):
    kept = []
    solve(cities, variant, on_cycle=kept.append, **{"seed": 1} | given)
    return kept


def textbook_trails(variant, distances, cycles):
    """The trail on each edge after these cycles, each a list of the ants' tours."""
    n, symmetric = 4, (distances == distances.T).all()
    rho = {"ant-system": 0.5, "elitist": 0.5, "rank-based": 0.1, "mmas": 0.02, "acs": 0.1}.get(variant, 0)
    rho = VARIANTS[variant].values["rho"] if variant == "mmas-ls" else rho
    start = 1 / (n * L_NN) if variant == "acs" else 1 / (rho * L_NN) if rho else 1
    pairs = itertools.combinations if symmetric else itertools.permutations
    tau, best = dict.fromkeys(pairs(range(n), 2), start), None

    def length(tour):
        return sum(distances[edge] for edge in edges(tour, symmetric))

    def lay(tour, weight):
        for edge in edges(tour, symmetric):
            tau[edge] += weight / length(tour)

    for tours in cycles:
        ranking = sorted(tours, key=length)
        best = min(best or ranking[0], ranking[0], key=length)
        if variant == "acs":
            for edge in (edge for tour in tours for edge in edges(tour, symmetric)):
                tau[edge] = 0.9 * tau[edge] + 0.1 * start
            for edge in edges(best, symmetric):
                tau[edge] = (1 - rho) * tau[edge] + rho / length(best)
            continue
        tau = {edge: (1 - rho) * trail for edge, trail in tau.items()}
        if variant in ("ant-system", "elitist"):
            for tour in tours:
                lay(tour, 1)
        if variant == "elitist":
            lay(best, n)
        if variant == "rank-based":
            for rank, tour in enumerate(ranking[:5], 1):
                lay(tour, 6 - rank)
            lay(best, 6)
        if variant in ("mmas", "mmas-ls"):
            lay(ranking[0], 1)
            q = (0.05 if variant == "mmas" else VARIANTS[variant].values["p_best"]) ** (1 / n)
            high = 1 / (rho * length(best))
            tau = {edge: min(max(trail, high * (1 - q) / (q * n / 2)), high) for edge, trail in tau.items()}
    return tau


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("distances", [BOTH_WAYS, ONE_WAY], ids=["symmetric", "asymmetric"])
def test_the_trails_after_two_cycles_on_four_cities(variant, distances):
    cities = Cities(distances=distances)
    for seed in range(1, 6):
        two = reports(cities, variant, cycles=2, seed=seed)
        assert len(two[0].solutions) == (10 if variant in ("acs", "mmas-ls") else 4)
        expected = textbook_trails(variant, distances, [report.solutions.tolist() for report in two])
        assert {edge: two[1].pheromone[edge] for edge in expected} == pytest.approx(expected, rel=1e-12)
        assert not cities.symmetric or (two[1].pheromone == two[1].pheromone.T).all()


def test_mmas_rewards_the_best_so_far_in_every_25th_cycle_and_its_bounds_follow_the_neighbours():
    run = reports(Cities(np.random.default_rng(1).random((30, 2))), "mmas", cycles=50, neighbours=9)
    for report in run:
        rewarded = report.best_length if report.cycle % 25 == 0 else report.cycle_best
        assert report.state.deposits.amounts.tolist() == [1 / rewarded]
    assert run[24].best_length < run[24].cycle_best
    q = 0.05 ** (1 / 30)
    assert run[-1].tau_min == pytest.approx((1 - q) / (q * 5) / (0.02 * run[-1].best_length))


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("n", "ants"), [(5, 9), (40, 3)])
def test_the_measures_count_edges(symmetric, n, ants):
    rng = np.random.default_rng(n)
    cities = Cities(rng.random((n, 2))) if symmetric else Cities(distances=rng.random((n, n)))
    lengths_seen, rewarded = {}, None
    for report in reports(cities, "ant-system", cycles=25, ants=ants, alpha=2):
        tours = [frozenset(edges(tour, symmetric)) for tour in report.solutions.tolist()]
        assert report.lengths == pytest.approx([cities.length(tour) for tour in report.solutions])
        assert (report.cycle_best, report.mean_length) == pytest.approx((report.lengths.min(), report.lengths.mean()))
        shared = [len(one & other) / n for one, other in itertools.combinations(tours, 2)]
        assert report.similarity == pytest.approx(np.mean(shared))
        for tour, length in zip(tours, report.lengths, strict=True):
            assert lengths_seen.setdefault(tour, length) == length  # to the last bit, or it could pass for a gain
        assert report.resampling == pytest.approx(1 - len(lengths_seen) / (ants * report.cycle))
        if rewarded:
            assert report.avg_distance == pytest.approx(np.mean([len(tour ^ rewarded) for tour in tours]))
        rewarded = tours[report.state.ants.best_ant]
    assert report.resampling > 0


AWKWARD = {
    "two cities": Cities([(0, 0), (3, 4)]),
    "two cities, one way": Cities(distances=[[0, 1], [5, 0]]),
    "three cities, one way": Cities(distances=[[0, 1, 9], [9, 0, 1], [1, 9, 0]]),
    "twins": Cities([(0, 0), (0, 0), (4, 0), (4, 3), (4, 3), (0, 3)]),
    "all on one spot": Cities(np.ones((5, 2))),
    "a line": Cities([(x, 0) for x in (3, 0, 7, 1, 2)]),
    "huge and tiny": Cities([(0, 0), (1e-9, 0), (1e11, 0), (1e11, 1), (0, 1e-9)]),
    "a free tour": Cities(distances=1 - np.roll(np.eye(5), 1, axis=1)),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("given", [{}, {"alpha": 20, "beta": 100}, {"rho": 1, "neighbours": 1}, {"rho": 0, "ants": 1}])
def test_awkward_cities_and_values_give_true_tours_and_true_lengths(name, given):
    cities = AWKWARD[name]
    for variant in VARIANTS:
        for report in reports(cities, variant, cycles=4, **given):
            assert report.lengths == pytest.approx([cities.length(tour) for tour in report.solutions])
            assert np.isfinite(report.pheromone).all()
            assert 0 <= report.similarity <= 1


@pytest.mark.parametrize("local_search", ["2-opt", "3-opt", "3-opt-chains"])
@pytest.mark.parametrize("symmetric", [True, False])
def test_local_search_shortens_the_picks_and_finds_the_optimum_of_eight_cities(local_search, symmetric):
    rng = np.random.default_rng(8)
    cities = Cities(rng.random((8, 2))) if symmetric else Cities(distances=rng.random((8, 8)))
    every = np.array([(0, *rest) for rest in itertools.permutations(range(1, 8))])
    run = reports(cities, "random", cycles=5, local_search=local_search)
    assert run[-1].best_length == pytest.approx(cities.distances[every, np.roll(every, -1, axis=1)].sum(axis=1).min())
    assert run[0].lengths.mean() < 0.9 * np.mean([cities.length(picks) for picks in run[0].picks])


def test_a_huge_beta_makes_greedy_the_nearest_neighbour_rule():
    cities = Cities([(x, 0) for x in (0, 1, 3, 7, 15)])
    tours = Counter(map(tuple, reports(cities, "greedy", cycles=1, ants=200, beta=100)[0].picks))
    assert tours.keys() == {(0, 1, 2, 3, 4), (1, 0, 2, 3, 4), (2, 1, 0, 3, 4), (3, 2, 1, 0, 4), (4, 3, 2, 1, 0)}


@pytest.mark.parametrize("variant", VARIANTS)
def test_any_cycle_can_be_run_again(variant):
    cities = Cities(np.random.default_rng(1).random((40, 2)))
    timeline = Timeline(cities, published(variant, cities), 1, {4: {"beta": 3, "neighbours": 5}})
    cycles = [timeline.advance().state for _ in range(8)]
    again = timeline.recall(6)
    assert again is not cycles[5]
    assert (again.ants.solutions == cycles[5].ants.solutions).all()
    assert (again.memory.trails == cycles[5].memory.trails).all()


def test_the_manual_has_each_variant_s_values_and_its_example_runs():
    manual = (Path(__file__).parents[4] / "docs" / "algorithms.md").read_text("utf-8")
    for variant in VARIANTS:
        s = published(variant, Cities(np.zeros((77, 2))))
        assert f"| `{variant}` | {'n' if s.ants == 77 else s.ants}, {s.alpha:g}, {s.beta:g}, {s.rho:g} |" in manual
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
