"""A problem of one's own runs on the same colony."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from antlab import InputError, Problem, solve
from engine.problems.own.kind import OWN
from tests import reference


class Cover(Problem):
    n, minimize = 9, True
    costs, reaches = np.arange(3, 12), np.random.default_rng(2).random((9, 10)) < 0.35

    def candidates(self, picks):
        return (self.reaches & ~self.reaches[picks].any(axis=0)).any(axis=1)

    def value(self, picks):
        return self.costs[picks].sum()


class Sorting(Problem):
    """Every solution has every component, and only their order counts."""

    n, trails = 7, "path"

    def candidates(self, picks):
        return [j not in picks for j in range(self.n)]

    def value(self, picks):
        return 1 + sum(b == a + 1 for a, b in pairwise(picks))


@pytest.mark.parametrize("variant", OWN.variants)
def test_each_shared_variant_finds_the_cheapest_cover(variant):
    cover = Cover()
    covers = (list(s) for size in range(1, 6) for s in combinations(range(9), size))
    optimum = min(cover.value(s) for s in covers if not cover.candidates(s).any())
    result = solve(cover, variant, seed=1, cycles=25, target=optimum, **({"q0": 0.3} if variant == "acs" else {}))
    assert result.best_value == cover.value(result.best_picks) == optimum == result.history.best_value.iloc[-1]
    assert not cover.candidates(result.best_picks).any() and not hasattr(result, "best_profit")


def test_trails_on_a_path_learn_an_order_and_the_measures_count_its_steps():
    reports = []
    result = solve(Sorting(), "elitist", seed=1, cycles=15, ants=10, on_cycle=reports.append)
    blind = solve(Sorting(), "elitist", seed=1, cycles=15, ants=10, alpha=0)
    assert result.history.mean_value.iloc[-1] > blind.history.mean_value.iloc[-1] + 2
    assert Sorting().value(result.best_picks) == result.best_value
    steps = [set(pairwise([-1, *picks])) for picks in reports[0].picks]
    assert reports[0].similarity == pytest.approx(reference.similarity(steps))
    built = [tuple(picks) for report in reports for picks in report.picks]
    assert reports[-1].resampling == pytest.approx(1 - len(set(built)) / len(built))


def test_local_search_may_reorder_a_path_but_not_leave_it_unfinished():
    result = solve(Sorting(), seed=1, cycles=1, ants=2, local_search=lambda problem, picks, rng: np.sort(picks))
    assert (result.best_value, result.best_picks) == (7, list(range(7)))
    with pytest.raises(InputError, match=r"local_search.*not complete"):
        solve(Sorting(), local_search=lambda problem, picks, rng: np.where(picks == 3, -1, picks))


@pytest.mark.parametrize(
    ("flaw", "message"),
    [
        ({"n": None}, "needs n"),
        ({"trails": "edges"}, "Unknown Broken.trails"),
        ({"minimize": False, "minimise": True}, "sets minimise.*Write minimize = True"),
        ({"heuristics": lambda self, picks: 1}, "has heuristics, .* Did you mean heuristic"),
        ({"trail": "path"}, "Did you mean trails"),
        ({"maximize": True}, "sets maximize.*Write minimize = False"),
        ({"value": lambda picks: 1}, r"value\(self, picks\) returns one number"),
        ({"value": Problem.value}, "needs a method value"),
        ({"value": lambda self, picks: -1}, "'Broken.value' returned -1 .* 0 or more"),
        ({"candidates": lambda self, picks: [True] * 9}, "offers 0, which is already picked"),
        ({"candidates": lambda self, picks: [False] * 9}, "nothing to start with"),
        ({"candidates": lambda self, picks: [True, False]}, "2 numbers, and not 9"),
        ({"candidates": lambda self, picks: np.arange(9.0)}, "must return 9 booleans"),
        ({"candidates": lambda self, picks: [0, 1, 1, 0]}, "4 numbers, and not 9"),
        ({"candidates": lambda self, picks: range(10)}, "lists 9, but the components are 0 to 8"),
        ({"heuristic": lambda self, picks: picks[5]}, "(?s)'Broken.heuristic' failed at line .*IndexError"),
    ],
)
def test_a_mistake_in_a_problem_is_named(flaw, message):
    with pytest.raises(InputError, match=message):
        solve(type("Broken", (Cover,), flaw)(), seed=1, cycles=2)


def test_the_class_in_place_of_a_problem_gets_a_hint():
    with pytest.raises(InputError, match=r"with brackets: Cover\(\)"):
        solve(Cover)


def test_a_problem_introduces_itself_in_a_notebook_even_if_it_is_not_ready():
    assert "Cover: 9 components</b><br>Find the picks with the lowest value." in Cover()._repr_html_()
    assert "needs a method candidates" in Problem()._repr_html_()


def test_a_variant_of_another_problem_is_named_as_such():
    with pytest.raises(InputError, match=r"vertex-ak is for knapsacks\. Here choose from mmas"):
        solve(Cover(), "vertex-ak")


class Maze(Problem):
    """From cell 0 to cell 5. The value reads the order: it is the distance walked."""

    n, minimize = 6, True
    doors = ((3, 4), (4, 5), (3, 5), (0, 2, 4), (0, 1, 3), ())
    places = (0, 1, 2, 9, 7, 3)

    def __init__(self, trails="items"):
        self.trails = trails

    def candidates(self, picks):
        open_to = self.doors[picks[-1]] if picks else [0]
        return [j in open_to and j not in picks for j in range(self.n)]

    def value(self, picks):
        assert picks[0] == 0 and all(b in self.doors[a] for a, b in pairwise(picks)), f"{picks} goes through a wall"
        return sum(abs(self.places[a] - self.places[b]) for a, b in pairwise(picks))


@pytest.mark.parametrize("trails", ["items", "pairs"])
def test_a_local_search_that_changes_nothing_leaves_the_run_as_it_was(trails):
    plain = solve(Maze(trails), "random", seed=1, cycles=3)
    searched = solve(Maze(trails), "random", seed=1, cycles=3, local_search=lambda maze, cells, rng: cells)
    assert searched.history.equals(plain.history)
    assert searched.best_picks == plain.best_picks


@pytest.mark.parametrize("way", [[0, 4, 1, 5], [0, 4, 3, 2, 5], [0, 3, 4, 1, 5]])
def test_a_set_from_local_search_is_valued_and_returned_in_an_order_that_an_ant_could_walk(way):
    reports = []
    cells = np.isin(range(6), way)
    result = solve(Maze(), "random", seed=1, cycles=2, local_search=lambda *_: cells, on_cycle=reports.append)
    assert result.best_picks == way
    assert {value for report in reports for value in report.values} == {Maze().value(way)}


@pytest.mark.parametrize(("cells", "flaw"), [([0, 1, 5], "no ant could build"), ([0], "not complete")])
def test_a_set_that_has_no_such_order_is_refused(cells, flaw):
    with pytest.raises(InputError, match=flaw):
        solve(Maze(), seed=1, cycles=1, local_search=lambda *_: np.isin(range(6), cells))
