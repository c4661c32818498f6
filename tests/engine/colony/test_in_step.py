"""The faster ants for users' code make the picks of the plain ants."""

import numpy as np
import pytest

from antlab import InputError, load_instance, solve
from benchmarks.own_problems import Maze, Routes
from engine.colony.ant import send_ants
from engine.colony.cycle import build_solutions
from engine.colony.in_step import can_go_in_step
from engine.colony.rules.first_pick import first_picks
from engine.problems.configuration import configure
from engine.problems.kinds import as_instance
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.tour.generate import random_cities
from engine.runs.timeline import Timeline
from tests.engine.problems.own.test_dead_ends import Queens, altered
from tests.engine.problems.own.test_problem import Cover, Sorting

ITEMS = chu_beasley(25, 3, tightness=0.4)


def by_room(instance, ant):
    return instance.profits / (instance.weights / ant.room[:, None]).sum(axis=0)


def odd_numbers(instance, ant):
    """With zeros and an infinity, and as a list."""
    return [(0, 1e-40, 3, np.inf, 7)[(k + len(ant.picks)) % 5] for k in range(len(ant.candidates))]


def better_of_two(scores, rng):
    return max(rng.choice(len(scores), size=2, p=scores / scores.sum()), key=scores.__getitem__)


def assert_like_the_plain_ants(instance, variant, given):
    """Returns the timeline, whose trails are uneven."""
    instance = as_instance(instance)
    timeline = Timeline(instance, configure(variant, instance, {"ants": 5, "rho": 0.4, **given}), seed=2)
    for _ in range(3):
        last = timeline.advance().state
        first = first_picks(timeline.problem, timeline.settings, last)
        fast = build_solutions(timeline.problem, timeline.settings, last)
        plain = send_ants(timeline.problem, timeline.settings, last, first)
        np.testing.assert_array_equal(fast.picks, plain.picks)
        np.testing.assert_array_equal(fast.solutions, plain.solutions)
        np.testing.assert_allclose(fast.trails, plain.trails, rtol=1e-12)
        if plain.moves is not None:
            np.testing.assert_array_equal(fast.moves, plain.moves)
    return timeline


@pytest.mark.parametrize(
    ("instance", "variant", "given"),
    [
        *((ITEMS, name, {"heuristic": by_room}) for name in ("vertex-ak", "edge-ak", "path-ak", "ant-system", "mmas")),
        (ITEMS, "edge-ak", {"heuristic": odd_numbers, "beta": 0.1, "first_item": "rule"}),
        (ITEMS, "edge-ak", {"choose": better_of_two}),
        (chu_beasley(80, 2), "dmmas", {"heuristic": by_room, "choose": better_of_two, "core": "reduced-cost"}),
        (random_cities(12), "mmas", {"heuristic": odd_numbers, "beta": 0.1}),
        (random_cities(12), "mmas", {"choose": better_of_two, "neighbours": 2}),
        (Cover(), "mmas", {}),
        (Sorting(), "elitist", {"first_item": "carried"}),
    ],
)
def test_ants_in_step_make_the_picks_of_the_plain_ants(instance, variant, given):
    timeline = assert_like_the_plain_ants(instance, variant, given)
    assert timeline.problem.compiled_ants(timeline.settings) is None
    assert can_go_in_step(timeline.problem, timeline.settings, timeline.now)


@pytest.mark.parametrize(("variant", "given"), [("ant-system", {}), ("acs", {"q0": 0.5}), ("mmas", {"alpha": 20})])
@pytest.mark.parametrize(
    "problem",
    [Maze(60), Routes(8), Queens(), altered(Maze(60), heuristic=lambda self, picks: np.resize([0, 2, np.inf], self.n))],
    ids=["maze", "routes", "queens", "odd heuristic"],
)
def test_walking_ants_make_the_picks_and_wear_the_trails_of_the_plain_ants(problem, variant, given):
    timeline = assert_like_the_plain_ants(problem, variant, {"ants": 12, **given})
    assert timeline.problem.compiled_ants(timeline.settings) is not None


def test_a_mistake_that_only_one_ant_meets_is_named():
    def negative_after_item_3(instance, ant):
        return np.full(instance.n, -1.0 if ant.picks == [3] else 1.0)

    with pytest.raises(InputError, match=r"In cycle 1: The heuristic rule 'negative_after_item_3' gave item .* -1"):
        solve(load_instance("picnic"), seed=1, heuristic=negative_after_item_3, ants=100)
