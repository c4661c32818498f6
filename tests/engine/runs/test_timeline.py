import numpy as np
import pytest

from engine.colony.problem import Halted
from engine.problems.configuration import configure
from engine.problems.knapsack.variants import VARIANTS
from engine.runs.timeline import Timeline
from tests import reference

INSTANCE = reference.random_instance(8, 30, 3)


def advanced(timeline, count):
    return [timeline.advance() and timeline.now for _ in range(count)]


@pytest.mark.slow
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("memory", [0, 50_000])
def test_any_cycle_is_recalled_exactly(variant, memory):
    settings = configure(variant, INSTANCE, {"ants": 6, "reset": "stalled", "patience": 9})
    timeline = Timeline(INSTANCE, settings, 1, {20: {"beta": 2}}, memory)
    cycles = advanced(timeline, 70)
    for number in (69, 1, 19, 20, 37):
        again, first = timeline.recall(number), cycles[number - 1]
        np.testing.assert_array_equal(again.ants.solutions, first.ants.solutions)
        np.testing.assert_array_equal(again.memory.trails, first.memory.trails)


def test_checkpoints_stay_within_their_memory_and_evenly_spread():
    timeline = Timeline(INSTANCE, configure("edge-ak", INSTANCE, {}), 1, memory=130_000)
    advanced(timeline, 1000)
    kept = timeline.checkpoints.values()
    assert sum(c.memory.trails.nbytes + c.ants.solutions.nbytes + c.ants.picks.nbytes for c in kept) <= 130_000
    assert list(timeline.checkpoints) == list(range(128, 1000, 128))


def test_going_on_after_a_rewind_is_the_run_that_had_those_changes_all_along():
    settings = configure("vertex-ak", INSTANCE, {"rho": 0.2})
    timeline = Timeline(INSTANCE, settings, 1, {30: {"beta": 3}, 150: {"alpha": 0}}, memory=10**6)
    advanced(timeline, 900)
    timeline.rewind(timeline.recall(100))
    timeline.plan(timeline.changes | {101: {"alpha": 3}})
    advanced(timeline, 100)
    direct = Timeline(INSTANCE, settings, 1, timeline.changes)
    advanced(direct, 200)
    assert timeline.changes == {30: {"beta": 3}, 101: {"alpha": 3}}
    np.testing.assert_array_equal(timeline.history.rows, direct.history.rows)
    assert timeline.history.column("resampling")[-1] > 0.1


@pytest.mark.parametrize("variant", ["edge-ak", "dmmas-ls"])
def test_a_halted_cycle_leaves_no_trace(variant):
    halted, plain = (Timeline(INSTANCE, configure(variant, INSTANCE, {}), 1) for _ in range(2))
    halted.problem.halt[0] = True
    with pytest.raises(Halted):
        halted.advance()
    halted.problem.halt[0] = False
    advanced(halted, 5), advanced(plain, 5)
    np.testing.assert_array_equal(halted.history.rows, plain.history.rows)
