"""The compiled ants choose as the plain ant does, and the plain ant as the formula says."""

from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from engine import Cities
from engine.colony.ant import Ant, faintest_trail, send_ants
from engine.colony.cycle import run_cycle
from engine.colony.memory import fresh_memory
from engine.colony.problem import Halted
from engine.colony.rules.first_pick import first_picks
from engine.colony.state import Cycle
from engine.problems.configuration import configure
from engine.problems.tour.problem import TourProblem
from engine.runs.explain import explain_ant


def scattered(n, symmetric=True):
    rng = np.random.default_rng(n)
    return Cities(rng.random((n, 2))) if symmetric else Cities(distances=rng.uniform(1, 3, (n, n)))


def on_uneven_trails(cities, variant, **given):
    """The problem, the settings, and the cycle before the first."""
    settings = configure(variant, cities, {"start": "random", "bounds": "none"} | given)
    problem = TourProblem(cities, 1)
    return problem, settings, Cycle(0, fresh_memory(problem, settings))


def built_both_ways(problem, settings, last):
    first = first_picks(problem, settings, last)
    return problem.compiled_ants(settings)(settings, last, first), send_ants(problem, settings, last, first)


def chances(problem, settings, last):
    """The probability of every tour, by the plain ant."""
    ant, law = Ant(problem, settings, last, last.memory.trails, 0), {}

    def walk(tour, chance):
        ant.solution = tour
        if tour.complete:
            law[tuple(tour.picks.tolist())] = chance
            return
        candidates, _, _, scores = ant.weigh(faintest_trail(ant.trails))
        for city, probability in zip(candidates, settings.rules.choose.function(scores, ant), strict=True):
            if probability:
                walk(tour.add(city), chance * probability)

    empty = ant.solution
    for home in range(problem.n):
        walk(empty.add(home), 1 / problem.n)
    return law


def assert_follows_the_law(problem, settings, last):
    law, ants = chances(problem, settings, last), settings.ants
    seen = Counter(map(tuple, run_cycle(problem, settings, last).ants.picks.tolist()))
    assert seen.keys() <= law.keys()
    common = [tour for tour, chance in law.items() if chance * ants >= 10]
    assert len(common) > problem.n
    observed, expected = [seen[tour] for tour in common], [law[tour] * ants for tour in common]
    rest = ants - sum(expected)
    assert ants - sum(observed) <= rest + 5 * max(rest, 1) ** 0.5
    assert chisquare(observed, np.array(expected) * sum(observed) / sum(expected)).pvalue > 1e-4


def test_the_plain_ant_follows_the_formula():
    cities = scattered(6, symmetric=False)
    problem, settings, last = on_uneven_trails(cities, "ant-system", alpha=1.5, beta=3)
    scores = last.memory.trails**1.5 / (cities.distances + np.eye(6)) ** 3
    tour = (4, 0, 5, 2, 1, 3)
    steps = [scores[tour[k], tour[k + 1]] / scores[tour[k], list(tour[k + 1 :])].sum() for k in range(5)]
    assert chances(problem, settings, last)[tour] == pytest.approx(np.prod(steps) / 6)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("neighbours", [0, 2])
@pytest.mark.parametrize(("alpha", "beta"), [(0, 0), (1, 2), (0.5, 3.5), (3, 0)])
@pytest.mark.parametrize("choice", [{}, {"choose": "best-or-roulette", "q0": 0.4, "xi": 0}])
def test_every_tour_is_as_frequent_as_the_plain_ant_says(symmetric, neighbours, alpha, beta, choice):
    given = {"ants": 10_000, "neighbours": neighbours, "alpha": alpha, "beta": beta} | choice
    assert_follows_the_law(*on_uneven_trails(scattered(5, symmetric), "ant-system", **given))


@pytest.mark.parametrize("neighbours", [0, 3])
@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_law_holds_when_the_cities_left_score_nothing_beside_a_visited_one(neighbours, scale):
    """Cities 0 and 1 are twins, and from either the others score under 1e-100 of the twin."""
    distances = np.random.default_rng(1).uniform(1, 1.02, (5, 5)) * scale
    distances[0, 1] = distances[1, 0] = 0
    given = {"ants": 10_000, "neighbours": neighbours, "alpha": 20, "beta": 100}
    problem, settings, last = on_uneven_trails(Cities(distances=distances), "ant-system", **given)
    trails = (0.9 + 0.1 * last.memory.trails) * 1e-40
    assert_follows_the_law(problem, settings, last._replace(memory=last.memory._replace(trails=trails)))


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("alpha", "beta"), [(1, 2), (0, 0), (20, 100)])
def test_with_neighbour_lists_the_same_spins_give_the_same_tours(symmetric, alpha, beta):
    given = {"ants": 35, "neighbours": 4, "alpha": alpha, "beta": beta}
    compiled, plain = built_both_ways(*on_uneven_trails(scattered(25, symmetric), "ant-system", **given))
    assert compiled.solutions.tolist() == plain.solutions.tolist()


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("n", "neighbours"), [(2, 0), (3, 0), (20, 0), (20, 3)])
def test_ants_in_step_see_each_other_s_wear(symmetric, n, neighbours):
    given = {"q0": 1, "xi": 0.5, "neighbours": neighbours}
    problem, settings, last = on_uneven_trails(scattered(n, symmetric), "acs", **given)
    last = last._replace(memory=last.memory._replace(starting_trail=0.01))
    before = last.memory.trails.copy()
    compiled, plain = built_both_ways(problem, settings, last)
    assert compiled.solutions.tolist() == plain.solutions.tolist()
    np.testing.assert_allclose(compiled.trails, plain.trails)
    assert (compiled.trails != before).any()
    assert (last.memory.trails == before).all()


def test_the_odds_of_each_pick_can_be_worked_out_again_from_the_picks():
    problem, settings, last = on_uneven_trails(scattered(15), "acs", q0=1, xi=0.9, neighbours=4)
    last = last._replace(memory=last.memory._replace(starting_trail=0.01))
    after = run_cycle(problem, settings, last)
    for ant in (0, 4, 9):
        _, *choices, _ = explain_ant(problem, settings, last, after, ant)
        assert [choice.probability[choice.candidates == choice.pick].item() for choice in choices] == [1] * 14


@pytest.mark.parametrize("variant", ["ant-system", "acs", "mmas-ls"])
def test_a_halt_loses_only_its_cycle(variant):
    problem, settings, last = on_uneven_trails(scattered(12), variant)
    undisturbed = run_cycle(problem, settings, last)
    problem.halt[0] = True
    with pytest.raises(Halted):
        run_cycle(problem, settings, last)
    problem.halt[0] = False
    assert (run_cycle(problem, settings, last).memory.trails == undisturbed.memory.trails).all()
