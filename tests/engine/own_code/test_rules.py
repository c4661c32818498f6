"""A user's functions as rules: they do what ours do, they repeat, and their mistakes teach."""

import traceback

import numpy as np
import pandas as pd
import pytest

from antlab import Cities, InputError, Instance, solve
from engine.problems.configuration import configure
from engine.runs.explain import explain_ant
from engine.runs.timeline import Timeline
from engine.studies.plan import grid
from tests import reference

KNAPSACK = reference.random_instance(3, 20, 3)
CITIES = Cities(np.random.default_rng(1).random((12, 2)))
BOTH = pytest.mark.parametrize("instance", [KNAPSACK, CITIES], ids=["knapsack", "tour"])


def reports_of(instance, variant=None, **given):
    reports = []
    solve(instance, variant, **{"seed": 2, "cycles": 8, "ants": 6, "on_cycle": reports.append} | given)
    return reports


def alaya(instance, ant):
    return instance.profits / (instance.weights / ant.room[:, None]).sum(axis=0)


def roulette(scores, rng):
    return rng.choice(len(scores), p=scores / scores.sum())


def shake(instance, solution, rng):
    """Drops an item, or turns a stretch of the tour round."""
    if solution.dtype == bool:
        solution[rng.choice(np.flatnonzero(solution))] = False
    else:
        solution[: rng.integers(2, 9)].sort()
    return solution


@pytest.mark.parametrize("variant", ["vertex-ak", "edge-ak"])
def test_alayas_heuristic_as_an_own_rule_makes_the_picks_of_the_built_in_one(variant):
    own, ours = reports_of(KNAPSACK, variant, heuristic=alaya), reports_of(KNAPSACK, variant)
    assert [report.picks for report in own] == [report.picks for report in ours]
    other = reports_of(KNAPSACK, variant, heuristic=lambda instance, ant: instance.profits)
    assert other[0].picks != ours[0].picks


def test_nearness_as_an_own_rule_gives_the_odds_of_the_built_in_one():
    own = configure("ant-system", CITIES, {"heuristic": lambda cities, ant: 1 / cities.distances[ant.picks[-1]]})
    timeline = Timeline(CITIES, own, seed=2)
    cycles = [timeline.advance().state for _ in range(2)]
    theirs, ours = (explain_ant(timeline.problem, s, *cycles, 0) for s in (own, own.replace(heuristic="nearness")))
    for one, other in zip(theirs, ours, strict=True):
        np.testing.assert_allclose(one.probability, other.probability)


def test_max_min_as_an_own_update_gives_the_built_in_trails():
    def update(trails, report):
        trails *= 1 - 0.01
        trails[report.solutions[report.best_ant]] += 1 / (1 + report.best_profit - report.cycle_best)
        return trails.clip(0.01, 6)

    own, ours = (reports_of(KNAPSACK, "vertex-ak", cycles=700, **given) for given in ({"update": update}, {}))
    np.testing.assert_allclose([report.pheromone for report in own], [report.pheromone for report in ours], rtol=1e-9)
    assert (own[-1].tau_min, own[-1].tau_max) == (0.01, 6)


def test_choose_gets_the_scores_and_its_pick_is_taken():
    seen = []

    def worst(scores, rng):
        seen.append(scores)
        return int(np.where(scores > 0, scores, np.inf).argmin())

    [report] = reports_of(KNAPSACK, "aka3", choose=worst, cycles=1, ants=1, beta=2)
    eta = KNAPSACK.profits / (KNAPSACK.weights / KNAPSACK.capacities[:, None]).sum(axis=0)
    np.testing.assert_allclose(seen[0] / seen[0].sum(), eta**2 / (eta**2).sum())
    assert report.picks[0][:3] == eta.argsort()[:3].tolist() and seen[1][report.picks[0][0]] == 0


@BOTH
def test_a_run_with_own_rules_repeats_rewinds_and_is_explained(instance):
    rules = {"choose": roulette, "local_search": shake, "measures": {"spread": lambda report: report.values.std()}}
    if instance is CITIES:
        rules["heuristic"] = lambda cities, ant: 1 / cities.distances[ant.picks[-1]]
    reports = reports_of(instance, "elitist", **rules)
    timeline = Timeline(instance, configure("elitist", instance, rules | {"ants": 6}), seed=2)
    for _ in range(8):
        timeline.advance()
    assert timeline.history.column("spread").tolist() == [report.values.std() for report in reports]
    before, after = timeline.recall(3), timeline.recall(4)
    np.testing.assert_array_equal(after.ants.solutions, reports[3].solutions)
    explained = [choice.pick for choice in explain_ant(timeline.problem, timeline.settings, before, after, 2)]
    assert explained == [*reports[3].picks[2], None]
    assert len({tuple(picks[1:4]) for report in reports for picks in report.picks}) > 8  # each ant has its own luck


@BOTH
def test_what_local_search_returns_is_what_counts(instance):
    fixed = np.arange(instance.n) == 0 if instance is KNAPSACK else np.arange(instance.n)
    value = KNAPSACK.profits[0] if instance is KNAPSACK else CITIES.length(fixed)
    result = solve(instance, "elitist", cycles=2, ants=3, local_search=lambda *_: fixed.tolist())
    assert result.history.iloc[-1, 1:4].tolist() == pytest.approx([value] * 3)


@pytest.mark.parametrize(
    ("instance", "given", "message"),
    [
        (KNAPSACK, {"heuristic": lambda i, ant: np.ones(3)}, "heuristic rule 'lambda'.*shape: 3 numbers, and not 20"),
        (KNAPSACK, {"heuristic": lambda i, ant: np.full(20, np.nan)}, "heuristic.*the score NaN"),
        (CITIES, {"heuristic": lambda i, ant: -np.ones(12)}, "heuristic.*gave city .* -1, which is negative"),
        (KNAPSACK, {"heuristic": lambda i, ant: None}, "heuristic.*Is its return missing"),
        (KNAPSACK, {"heuristic": lambda i, ant: ["1"] * 20}, "heuristic.*must return 20 numbers"),
        (KNAPSACK, {"heuristic": lambda i, ant: i.profits.fill(0)}, "(?s)heuristic.*read-only.*copy"),
        (CITIES, {"choose": lambda scores, rng: scores.argmin()}, "choose.*is no candidate"),
        (KNAPSACK, {"choose": lambda scores, rng: -1}, "choose.*picked -1, which is no candidate"),
        (KNAPSACK, {"choose": lambda scores, rng: 1.5}, "choose.*one whole number"),
        (KNAPSACK, {"local_search": lambda i, s, rng: np.ones(20)}, "local_search.*overfull knapsack.*resource 0"),
        (KNAPSACK, {"local_search": lambda i, s, rng: np.arange(20)}, "local_search.*other numbers than 0 and 1"),
        (CITIES, {"local_search": lambda i, s, rng: s // 2}, "local_search.*city 6 is missing"),
        (KNAPSACK, {"update": lambda trails, report: trails - 99}, r"update.*trail \[0\].*negative"),
        (CITIES, {"update": lambda trails, report: trails * np.nan}, "update.*NaN"),
        (CITIES, {"update": lambda trails, report: trails[0]}, "update.*12 numbers, and not 12 x 12"),
        (KNAPSACK, {"update": lambda trails, report: report.solutions.fill(0)}, "(?s)update.*read-only"),
        (KNAPSACK, {"heuristic": lambda instance: 1}, r"(?s)takes 1 positional.*heuristic\(instance, ant\) returns"),
        (KNAPSACK, {"heuristic": lambda i, ant: i.profits[ant.candidates]}, "wrong shape.*candidate or not"),
        (KNAPSACK, {"heuristic": lambda i, ant: ant.picks[-1], "first_item": "rule"}, "picked nothing yet"),
        (CITIES, {"heuristic": lambda i, ant: ant.room}, r"The ant has no room. It has picks, candidates\."),
        (KNAPSACK, {"choose": lambda scores, rng: scores}, "an array of 20 values, but must return one whole number"),
        (CITIES, {"local_search": lambda i, s, rng: (s, i.length(s))}, "returned a tuple.*form in which it came"),
        (KNAPSACK, {"update": lambda report, trails: trails * 0.9}, r"update\(trails, report\) returns"),
        (
            CITIES,
            {"update": lambda trails, report: report.best_tour},
            "no best_tour. It has .*best_solution",
        ),
        (KNAPSACK, {"measures": {"all": lambda report: report.profits}}, "measure 'all'.*and not one number"),
    ],
)
def test_a_mistake_names_the_cycle_the_rule_and_the_cause(instance, given, message):
    with pytest.raises(InputError, match=message) as caught:
        solve(instance, "elitist", seed=1, ants=3, **given)
    assert str(caught.value).startswith("In cycle 1: The ")


def test_an_exception_shows_the_users_line_and_none_of_our_stack():
    def update(trails, report):
        return trails * (1 // (3 - report.cycle))

    with pytest.raises(InputError) as caught:
        solve(KNAPSACK, seed=1, update=update)
    line = update.__code__.co_firstlineno + 1
    assert str(caught.value).startswith(f"In cycle 3: The update rule 'update' failed at line {line} of test_rules.py")
    assert "return trails * (1 // (3 - report.cycle))\nZeroDivisionError" in str(caught.value)
    printed = "".join(traceback.format_exception(caught.value))
    assert "cycle.py" not in printed and "timeline.py" not in printed and "code.py" not in printed


def test_writing_into_its_arguments_does_a_rule_no_harm():
    def vandal(instance, ant):
        eta = alaya(instance, ant)
        ant.picks.clear(), ant.candidates.fill(True), ant.room.fill(1e9)
        return eta

    def measure(report):
        with pytest.raises(ValueError, match="WRITEABLE"):
            report.pheromone.flags.writeable = True
        return 0

    spoilt = solve(KNAPSACK, seed=1, cycles=3, ants=4, heuristic=vandal, measures={"zero": measure}).history
    pd.testing.assert_frame_equal(spoilt.drop(columns="zero"), solve(KNAPSACK, seed=1, cycles=3, ants=4).history)


def test_a_weightless_item_with_an_infinite_score_goes_first():
    reports = reports_of(Instance([5, 4, 3], [2, 0, 2], 2), "aka1", heuristic=alaya)
    assert {picks[0] for report in reports for picks in report.picks} == {1}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"measures": {"similarity": len}}, "that the history lacks"),
        ({"measures": [len]}, "must map names to functions"),
        ({"measures": {"x": 3}}, "must be a function"),
        ({"heuristic": "own:mine"}, "somebody's own"),
        ({"measures": {"distance": len}}, "has a column mean_distance"),
        ({"choose": KNAPSACK.profits}, "a function without brackets after it, and not an array of 20 values"),
        ({"variant": alaya}, "A variant is a name"),
        ({"iterations": 9}, "antlab's name is cycles"),
        ({"evaporation": 0.9}, "name is rho. It is the share that evaporates"),
        ({"depositor": len}, "Unknown depositor"),
    ],
)
def test_what_is_no_rule_is_refused_at_once(given, message):
    with pytest.raises(InputError, match=message):
        solve(KNAPSACK, **given)


def test_a_number_that_an_own_update_leaves_idle_gets_a_warning():
    with pytest.warns(UserWarning, match="rho has no effect"):
        solve(KNAPSACK, cycles=1, rho=0.5, update=lambda trails, report: trails)
    with pytest.warns(UserWarning, match="rho has no effect"):
        grid([KNAPSACK], [None], {"rho": [0.1, 0.2]}, {"update": lambda trails, report: trails})
