"""A heuristic that is an array."""

import numpy as np
import pytest

from antlab import InputError, Problem, load_instance, solve, study, summary
from engine.colony.cycle import build_solutions
from engine.own_code.offered import RulesFile, offer
from engine.problems.configuration import configure
from engine.problems.own.rules_file import read_rules
from engine.runs import saved
from engine.runs.explain import explain_ant
from engine.runs.timeline import Timeline

ITEMS = load_instance("cb-5x100")
CITIES = load_instance("towns-30")
STATIC = ITEMS.profits / (ITEMS.weights / ITEMS.capacities[:, None]).sum(axis=0)
SCRAMBLED = np.random.default_rng(1).random((30, 30)) + 0.1


def timeline_of(instance, variant, **values):
    return Timeline(instance, configure(variant, instance, values), seed=1)


@pytest.mark.parametrize("variant", ["vertex-ak", "edge-ak", "acs"])
def test_the_static_heuristic_as_an_array_gives_its_run_in_the_kernels(variant):
    timeline = timeline_of(ITEMS, variant, heuristic=STATIC)
    assert timeline.problem.compiled_ants(timeline.settings)
    own, ours = (solve(ITEMS, variant, heuristic=eta, seed=1, cycles=20) for eta in (list(STATIC), "static"))
    assert own.history.equals(ours.history)


@pytest.mark.parametrize("variant", ["mmas", "acs"])
def test_nearness_as_an_array_gives_its_run_whatever_is_on_the_diagonal(variant):
    eta = 1 / (CITIES.distances + np.eye(30))
    for diagonal in (np.inf, np.nan, 0):
        np.fill_diagonal(eta, diagonal)
        own, ours = (solve(CITIES, variant, heuristic=given, seed=1, cycles=20) for given in (eta, "nearness"))
        assert own.history.cycle_best.equals(ours.history.cycle_best)


@pytest.mark.parametrize("neighbours", [0, 3])
def test_compiled_ants_follow_an_array_that_is_nothing_like_nearness(neighbours):
    """Where the best is taken the plain ant must agree, and a spin's pick must be as likely as it expects."""
    for variant in ("mmas", "acs"):
        timeline = timeline_of(CITIES, variant, heuristic=SCRAMBLED, neighbours=neighbours, ants=12, beta=3)
        assert timeline.problem.compiled_ants(timeline.settings)
        before = timeline.advance().state
        after = timeline.advance().state
        chances = []
        expected = []
        for ant in range(12):
            for choice in list(explain_ant(timeline.problem, timeline.settings, before, after, ant))[1:-1]:
                chances.append(choice.probability[choice.candidates == choice.pick].item())
                expected.append((choice.probability**2).sum())
        assert min(chances) > 0
        assert np.mean(chances) == pytest.approx(np.mean(expected), abs=0.04)


def test_a_row_is_the_city_that_the_ant_leaves_and_zero_bars_a_step():
    onwards = np.roll(np.eye(30), 1, axis=1)
    for values in ({}, {"choose": lambda scores, rng: scores.argmax()}):
        timeline = timeline_of(CITIES, "mmas", heuristic=onwards, neighbours=0, ants=3, **values)
        tours = build_solutions(timeline.problem, timeline.settings, timeline.now).solutions
        assert (np.diff(tours) % 30 == 1).all()


def test_an_infinite_number_goes_first_and_leaves_the_others_their_order():
    class Three(Problem):
        n = 5

        def candidates(self, picks):
            return [len(picks) < 3 and k not in picks for k in range(5)]

        def value(self, picks):
            return 1

    result = solve(Three(), heuristic=[1, np.inf, 0, 100, 10], beta=20, seed=1, cycles=1)
    assert result.best_picks == [1, 3, 4]


@pytest.mark.parametrize(
    ("instance", "eta", "cause"),
    [
        (ITEMS, STATIC[1:], "has 99 numbers, but cb-5x100 needs 100"),
        (ITEMS, ITEMS.weights, "has 5 x 100 numbers"),
        (CITIES, np.ones(30), "needs 30 x 30"),
        (ITEMS, [1, -2] * 50, r"-2 at \[1\]"),
        (CITIES, np.full((30, 30), np.nan), r"NaN at \[0, 1\]"),
        (ITEMS, ["static", "dynamic"], "vary="),
        (ITEMS, 3, "an array of numbers"),
        (ITEMS, [[1, 2], [3]], "an array of numbers"),
    ],
)
def test_a_wrong_array_is_refused(instance, eta, cause):
    with pytest.raises(InputError, match=cause):
        solve(instance, heuristic=eta, cycles=1)


def test_a_study_tells_arrays_apart_and_resumes_only_with_the_same_numbers(tmp_path):
    def run(*arrays):
        vary = {"heuristic": ["static", *arrays]}
        return study(ITEMS, "vertex-ak", vary=vary, runs=2, cycles=3, workers=1, out=tmp_path / "study.db")

    runs = run(STATIC, ITEMS.profits)
    assert summary(runs).setting.nunique() == 3
    assert list(runs.best_profit[:2]) == list(runs.best_profit[2:4]) != list(runs.best_profit[4:])
    assert run(STATIC.copy(), ITEMS.profits).best_profit.equals(runs.best_profit)
    with pytest.raises(InputError, match="holds another study"):
        run(STATIC + 1, ITEMS.profits)


def test_a_rules_file_offers_an_array_and_a_saved_run_replays_with_it(tmp_path):
    file = tmp_path / "rules.py"
    file.write_text("import numpy as np\nheuristic_rising = np.arange(100)\n")
    offer(read_rules(file))
    try:
        settings = configure("vertex-ak", ITEMS, {"heuristic": "heuristic_rising", "cycles": 3})
        result = solve(ITEMS, "vertex-ak", heuristic=range(100), seed=1, cycles=3)
        text = saved.dumps(saved.SavedRun(ITEMS, [(saved.Recipe("vertex-ak", settings, 1), result)])).encode()
        [(recipe, _)] = saved.loads(text).colonies
        assert not saved.disagreement(result, saved.replay(ITEMS, recipe, 3))
    finally:
        offer(RulesFile())
    assert saved.loads(text).colonies[0][1].best_items == result.best_items
