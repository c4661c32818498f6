"""Mazes and routes: listed candidates, dead ends, failed ants, repeated picks and symmetric trails."""

import copy
import io
from itertools import pairwise

import numpy as np
import pytest

from antlab import InputError, Problem, open_run, solve
from benchmarks.own_problems import Maze, Routes
from engine.problems.own.kind import OWN
from engine.runs.explain import explain_ant, moves_of, picks_of
from engine.runs.saved import Recipe, SavedRun, dumps
from engine.runs.timeline import Timeline


class Queens(Problem):
    """Six queens, row by row. A square that an ant has stepped back from may be needed later, so ants can fail."""

    n = 36

    def candidates(self, picks):
        row = len(picks)
        attacked = {pick % 6 + slope * (row - pick // 6) for pick in picks for slope in (-1, 0, 1)}
        return [6 * row + column for column in range(6) if column not in attacked]

    def complete(self, picks):
        return len(picks) == 6

    def value(self, picks):
        return picks[0]


def altered(problem, **changes):
    problem = copy.copy(problem)
    problem.__class__ = type("Altered", (type(problem),), changes)
    return problem


@pytest.mark.parametrize("variant", OWN.variants)
def test_every_ant_finds_a_way_through_a_maze_and_holds_no_dead_end(variant):
    maze = Maze(80)
    reports = []
    solve(maze, variant, seed=1, cycles=2, on_cycle=reports.append)
    for report in reports:
        for way, value in zip(report.picks, report.values, strict=True):
            assert (way[0], way[-1], len(set(way)) - 1) == (0, maze.n - 1, value)
            assert all(there in maze.neighbours[here] for here, there in pairwise(way))
    assert any(len(moves_of(reports[0].state, ant)) > len(way) for ant, way in enumerate(reports[0].picks))


@pytest.mark.parametrize("problem", [Maze(200), Routes(15)], ids=["maze", "routes"])
def test_trails_beat_a_colony_that_ignores_them(problem):
    def best(alpha):
        return [solve(problem, seed=seed, cycles=25, ants=10, rho=0.2, alpha=alpha).best_value for seed in (1, 2, 3)]

    assert np.mean(best(1)) < np.mean(best(0))


def test_a_route_returns_to_its_depot_and_lays_its_trail_both_ways():
    routes = Routes(12)
    reports = []
    result = solve(routes, "ant-system", seed=1, cycles=2, on_cycle=reports.append)
    assert result.best_picks.count(0) > 2
    assert sorted(pick for pick in result.best_picks if pick) == list(range(1, routes.n))
    assert result.best_value == routes.value(result.best_picks)
    np.testing.assert_allclose(reports[-1].pheromone, reports[-1].pheromone.T)
    solve(altered(routes, symmetric=False), "ant-system", seed=1, cycles=1, on_cycle=reports.append)
    assert not np.allclose(reports[-1].pheromone, reports[-1].pheromone.T)


def test_a_failed_ant_has_no_value_and_lays_nothing():
    reports = []
    given = {"seed": 1, "cycles": 1, "ants": 60, "rho": 0, "tau_start": 1, "local_search": lambda _, row, rng: row}
    result = solve(Queens(), "ant-system", on_cycle=reports.append, **given)
    [report] = reports
    failed = np.isnan(report.values)
    assert 0 < failed.sum() == report.state.ants.failed < 60
    assert [not picks for picks in report.picks] == failed.tolist()
    np.testing.assert_allclose(report.pheromone, 1 + report.values[~failed] @ report.solutions[~failed])
    assert (result.best_value, report.mean_value) == (np.nanmax(report.values), np.nanmean(report.values))


@pytest.mark.parametrize("variant", OWN.variants)
def test_a_run_goes_on_after_cycles_in_which_every_ant_fails_and_can_be_saved(variant):
    reports = []
    for seed in range(1, 40):
        try:
            given = {"ants": 2, "cycles": 25, "alpha": 0, "reset": "stalled", "patience": 3}
            given |= {"q0": 0} if variant == "acs" else {}
            result = solve(Queens(), variant, seed=seed, on_cycle=reports.append, **given)
            break
        except InputError as error:
            assert "No ant of 2 found a solution" in str(error)
    assert result.history.cycle_best.isna().any()
    assert result.history.best_value.is_monotonic_increasing
    assert all(np.isfinite(report.pheromone).all() for report in reports)
    text = dumps(SavedRun(result._origin.instance, [(Recipe(variant, result._origin.settings, seed), result)]))
    assert open_run(io.StringIO(text))[0].history.equals(result.history)


@pytest.mark.parametrize("given", [{}, {"heuristic": lambda problem, ant: np.ones(problem.n)}], ids=["walker", "plain"])
@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (altered(Maze(30), complete=lambda self, picks: False), r"complete\(picks\) may never be true"),
        (altered(Routes(3), candidates=lambda self, picks: [0]), "fails after 16 picks"),
        (altered(Maze(30), complete=lambda self, picks: None), "Is its return missing"),
        (altered(Maze(30), complete=lambda self, picks: True), "complete before its first pick"),
        (altered(Maze(30), candidates=lambda self, picks: [5 - 6 * len(picks)]), "lists -1, but the components are"),
        (altered(Maze(30), candidates=lambda self, picks: None if picks else [0]), "Is its return missing"),
        (altered(Maze(30), candidates=lambda self, picks: [[5]][len(picks)]), "(?s)In cycle 1: .* line .*IndexError"),
        (altered(Maze(30), heuristic=lambda self, picks: [-1] * self.n), "gave component .* the score -1"),
    ],
)
def test_a_mistake_is_named_by_either_kind_of_ant(problem, message, given):
    if given and "score" in message:
        given = {"choose": lambda scores, rng: scores.argmax()}
    with pytest.raises(InputError, match=message):
        solve(problem, "random", seed=1, cycles=1, start="even", **given)


def test_a_method_cannot_change_the_picks_that_it_is_lent():
    with pytest.raises(InputError, match="picks cannot be changed"):
        solve(altered(Maze(30), complete=lambda self, picks: picks.reverse() or False), seed=1)


def test_a_value_of_zero_is_the_best_where_lower_is_better():
    misses = altered(Maze(12), value=lambda self, picks: abs(len(picks) - 9), best_known=0)
    assert solve(misses, seed=1, cycles=10).best_value == 0


@pytest.mark.parametrize("name", ["points", "complete", "symmetric", "repeatable"])
def test_a_class_that_uses_a_name_for_something_else_still_runs(name):
    class Three(Problem):
        n = 5

        def candidates(self, picks):
            return range(5) if len(picks) < 3 else []

        def value(self, picks):
            return sum(picks)

    with pytest.warns(UserWarning, match=f"Altered.{name} must"):
        result = solve(altered(Three(), **{name: [10, 20, 30, 40, 50]}), seed=1, cycles=3)
    assert result.history.equals(solve(Three(), seed=1, cycles=3).history)


def test_an_ant_is_explained_by_the_picks_that_it_kept_without_the_dead_ends_that_it_shuns():
    origin = solve(Maze(80), seed=1, cycles=1)._origin
    timeline = Timeline(origin.instance, origin.settings, seed=1)
    before = timeline.now
    after = timeline.advance().state
    ant = max(range(20), key=lambda ant: len(moves_of(after, ant)) - len(picks_of(after, ant)))
    choices = list(explain_ant(timeline.problem, timeline.settings, before, after, ant))
    assert [choice.pick for choice in choices] == [*picks_of(after, ant), None]
    assert choices[-1].solution.shunned == set(moves_of(after, ant)) - set(picks_of(after, ant)) != set()
    assert all(choice.solution.shunned.isdisjoint(choice.candidates) for choice in choices)
