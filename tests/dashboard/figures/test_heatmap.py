import numpy as np
import pytest

from dashboard.figures.heatmap import TrailLog
from dashboard.wording.text import from_log2, number
from engine.problems.configuration import configure
from engine.runs.timeline import Timeline
from tests import reference


def run(variant, n, cycles):
    instance = reference.random_instance(1, n, 2, 0.2)
    timeline = Timeline(instance, configure(variant, instance, {"cycles": cycles, "ants": 4}), 1)
    log, trails = TrailLog(instance, timeline.settings), {}
    while not timeline.finished:
        timeline.advance()
        log.add(timeline.now)
        trails[timeline.now.number] = timeline.now.memory.trails
    return log.heatmap(timeline.now, timeline.history.rows), timeline.now.best, trails


@pytest.mark.parametrize("variant", ["edge-ak", "path-ak", "vertex-ak", "dmmas"])
@pytest.mark.parametrize(("n", "cycles"), [(20, 7), (200, 333)])
def test_each_cell_is_a_real_trail_and_the_best_knapsack_comes_first(variant, n, cycles):
    heatmap, best, trails = run(variant, n, cycles)
    items = heatmap.items
    if heatmap.cycles is None:
        expected = trails[cycles][np.ix_(items, items)]
    else:
        expected = np.column_stack([trails[cycle][items] for cycle in heatmap.cycles])
        assert heatmap.cycles[-1] == cycles
    np.testing.assert_allclose(heatmap.values, expected, rtol=1e-6)
    assert len(set(items)) == min(n, 125) and max(heatmap.values.shape) <= 160
    assert best.row[items].tolist() == [True] * heatmap.in_best + [False] * (len(items) - heatmap.in_best)
    shown = heatmap.scale.trail(heatmap.shades())
    np.testing.assert_allclose(shown, np.maximum(expected, heatmap.scale.high / 10**4), rtol=1e-4)


def test_numbers_are_worded_in_full_and_beyond_a_floats_range():
    assert [number(value) for value in (24381.0, 8706.1, 0.1 + 0.2)] == ["24,381", "8,706.1", "0.3"]
    assert [from_log2(log) for log in (0, 10, -20, 4000, np.log2(99_999))] == [
        "1",
        "1020",
        "9.54e-7",
        "1.32e1204",
        "1.00e5",
    ]
