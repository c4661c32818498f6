"""Mazes, routes and failed ants in the picture and in figures."""

import json

import numpy as np
import pytest

from antlab import plot_heatmap, plot_solution, solve
from benchmarks.own_problems import Maze, Routes
from dashboard.figures.cloud import cloud_of
from dashboard.live.scenes.be_the_ant import be_the_ant
from dashboard.live.scenes.one_ant import one_ant
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.problems import depict
from engine.errors import RuleError
from engine.problems.configuration import configure
from engine.problems.kinds import as_instance
from engine.problems.stored import instance_from_json, instance_to_json
from engine.runs.timeline import Timeline
from tests.engine.problems.own.test_dead_ends import Queens


def cycles_of(problem, seed=1, **given):
    """The arguments of a scene, for one cycle after another."""
    instance = as_instance(problem)
    timeline = Timeline(instance, configure("ant-system", instance, {"ants": 3, **given}), seed)
    while not timeline.finished:
        before = timeline.now
        yield depict(instance), timeline.problem, timeline.settings, before, timeline.advance().state


@pytest.mark.parametrize("problem", [Maze(60), Routes(8)], ids=["maze", "routes"])
def test_a_way_is_drawn_as_a_line_through_its_points_and_the_scenes_show_the_ants_own(problem):
    scene = next(cycles_of(problem))
    depiction, *_, after = scene
    walk = one_ant(*scene, 0, 0)
    json.dumps([depiction.ground(), walk, one_cycle(*scene), be_the_ant(*scene[:3], [0])], allow_nan=False)
    assert depiction.shape == "path"
    assert walk["picks"] == [step["pick"] for step in walk["steps"][:-1]] == [k for k in after.ants.picks[0] if k >= 0]

    result = solve(problem, seed=1, cycles=2)
    way = plot_solution(result).data[-1]
    np.testing.assert_array_equal(np.column_stack([way.x, way.y]), np.array(problem.points)[result.best_picks])


def test_a_maze_has_a_wall_wherever_it_has_no_cell_also_when_it_is_only_stored():
    maze = Maze(60)
    walls = plot_solution(solve(maze, seed=1, cycles=1)).data[0]
    open_cells = {(walls.x0 + x, walls.y0 + y) for y, x in np.argwhere(np.array(walls.z) == 0)}
    assert open_cells == set(maze.points)
    stored = instance_from_json(json.loads(json.dumps(instance_to_json(as_instance(maze)))))
    assert stored.own is None
    assert depict(stored).ground()["grid"] == (9, 9)
    assert "grid" not in depict(as_instance(Routes(8))).ground()


def test_every_scene_can_be_shown_whether_no_ant_fails_or_some_or_all():
    seen = set()
    for seed in range(1, 9):
        try:
            scenes = list(cycles_of(Queens(), seed, cycles=12, alpha=0, ants=2))
        except RuleError:  # both ants of the first cycle have failed
            continue
        for scene in scenes:
            ants = scene[-1].ants
            if ants.failed not in seen:
                seen.add(ants.failed)
                cloud = cloud_of(scene[0].instance, scene[-1])
                shown = json.dumps(
                    [one_ant(*scene, 0, 0), one_ant(*scene, 1, 0), one_cycle(*scene), cloud], allow_nan=False
                )
                assert "nan" not in shown
                assert ("has failed" in shown) == bool(ants.failed)
                assert len(cloud["values"]) == 2 - ants.failed
        last_seed = seed
    assert seen == {0, 1, 2}
    assert plot_heatmap(solve(Queens(), "ant-system", seed=last_seed, cycles=12, alpha=0, ants=2)).data
