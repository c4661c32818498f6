"""The plain ant follows the selection law, and the compiled ants make the plain ant's picks."""

import numpy as np
import pytest

from engine.colony.ant import send_ants, spin_wheel
from engine.colony.rules.first_pick import first_picks
from engine.problems.configuration import configure
from engine.runs.explain import explain_ant
from engine.runs.timeline import Timeline
from tests import reference

INSTANCE = reference.random_instance(2, 30, 3, tightness=0.4)


def both_kinds_of_ant(variant, **given):
    """What the plain and the compiled ants build in the fourth cycle."""
    timeline = Timeline(INSTANCE, configure(variant, INSTANCE, {"ants": 12} | given), seed=4)
    for _ in range(3):
        timeline.advance()
    problem, settings, last = timeline.problem, timeline.settings, timeline.now
    first = first_picks(problem, settings, last)
    return send_ants(problem, settings, last, first), problem.compiled_ants(settings)(settings, last, first)


def test_a_spin_lands_in_the_slice_under_it_and_never_in_an_empty_one():
    chances = np.array([0, 0.25, 0, 0.75, 0])
    assert [spin_wheel(chances, spin) for spin in (1e-9, 0.24, 0.26, 1 - 1e-9)] == [1, 1, 3, 3]


@pytest.mark.parametrize("variant", ["edge-ak", "vertex-ak", "path-ak", "ant-system", "aka1", "fidanova"])
def test_the_compiled_roulette_makes_the_picks_of_the_plain_ant(variant):
    plain, compiled = both_kinds_of_ant(variant, rho=0.3)
    np.testing.assert_array_equal(plain.picks, compiled.picks)
    np.testing.assert_array_equal(plain.solutions, compiled.solutions)
    assert len({tuple(picks) for picks in plain.picks}) > 1


def test_trails_that_are_laid_both_ways_have_compiled_ants_too():
    plain, compiled = both_kinds_of_ant("path-ak", trails="path-both-ways", rho=0.3)
    np.testing.assert_array_equal(plain.picks, compiled.picks)


@pytest.mark.parametrize("trails", ["path", "path-both-ways", "pairs"])
@pytest.mark.parametrize("variant", ["path-ak", "acs", "ant-system"])
def test_trails_stay_symmetric_exactly_if_their_rule_says_so(variant, trails):
    settings = configure(variant, INSTANCE, {"trails": trails, "ants": 4, "rho": 0.3})
    timeline = Timeline(INSTANCE, settings, seed=4)
    for _ in range(3):
        pheromone = timeline.advance().pheromone
    assert np.allclose(pheromone, pheromone.T, rtol=1e-12) == settings.rules.trails.is_symmetric(INSTANCE)
    assert settings.rules.trails.is_symmetric(INSTANCE) == (trails != "path")


@pytest.mark.parametrize("given", [{}, {"q0": 0.3, "xi": 0.6}, {"heuristic": "static", "first_item": "rule", "q0": 0}])
def test_the_compiled_ant_colony_system_makes_the_picks_and_wears_the_trails_of_the_plain_ants(given):
    plain, compiled = both_kinds_of_ant("acs", **given)
    np.testing.assert_array_equal(plain.picks, compiled.picks)
    np.testing.assert_allclose(plain.trails, compiled.trails, rtol=1e-12)


@pytest.mark.parametrize("trails", ["items", "path", "path-both-ways", "pairs"])
def test_an_ant_colony_system_pick_is_explained_with_the_trails_as_the_other_ants_had_worn_them(trails):
    timeline = Timeline(INSTANCE, configure("acs", INSTANCE, {"trails": trails, "q0": 1, "xi": 0.9, "beta": 1}), seed=4)
    before, after = [timeline.advance().state for _ in range(4)][-2:]
    assert (after.worn_trails < before.memory.trails).any()
    for ant in (0, 4, 9):
        _, *chosen, _ = explain_ant(timeline.problem, timeline.settings, before, after, ant)
        assert [choice.pick for choice in chosen] == [c.candidates[c.probability.argmax()] for c in chosen]
