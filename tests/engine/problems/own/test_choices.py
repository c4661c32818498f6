"""One option for each of n things."""

import numpy as np
import pytest

import antlab
from antlab import Choices, InputError, solve, study
from engine.colony.ant import send_ants
from engine.colony.comparing import compare_ants
from engine.colony.cycle import build_solutions
from engine.colony.rules.first_pick import first_picks
from engine.own_code.offered import RulesFile, offer
from engine.problems.configuration import configure
from engine.problems.kinds import KINDS, as_instance
from engine.problems.own.rules_file import read_rules
from engine.runs import saved
from engine.runs.explain import explain_ant
from engine.runs.timeline import Timeline


class Bins(Choices):
    minimize = True

    def __init__(self, n=12, options=4):
        self.n = n
        self.options = options
        self.sizes = np.random.default_rng(1).integers(1, 1000, n)

    def value(self, choices):
        return np.ptp(np.bincount(choices, self.sizes, self.options))


class Guided(Bins):
    def heuristic(self):
        eta = np.random.default_rng(2).random((self.n, self.options)) + 0.2
        eta[0, 1] = 0
        eta[1, 2] = np.inf
        return eta


def timeline_of(problem, variant="mmas", cycles_run=0, **values):
    instance = as_instance(problem)
    timeline = Timeline(instance, configure(variant, instance, values), seed=3)
    for _ in range(cycles_run):
        timeline.advance()
    return timeline


@pytest.mark.parametrize("variant", KINDS["choices"].variants)
@pytest.mark.parametrize(
    "values",
    [{}, {"alpha": 2.5, "beta": 1}, {"alpha": 20, "beta": 100}, {"heuristic": np.arange(48).reshape(12, 4) % 5}],
    ids=["usual", "powers", "extreme", "array"],
)
def test_the_kernels_make_the_picks_of_the_plain_ant(variant, values):
    timeline = timeline_of(Guided(), variant, cycles_run=6, ants=7, **values)
    arguments = (timeline.problem, timeline.settings, timeline.now)
    assert timeline.problem.compiled_ants(timeline.settings)
    compiled = build_solutions(*arguments)
    plain = send_ants(*arguments, first_picks(*arguments))
    assert np.array_equal(compiled.solutions, plain.solutions)
    assert np.array_equal(compiled.picks, plain.picks)
    assert np.allclose(compiled.trails, plain.trails, rtol=1e-12, atol=0)


def test_wear_that_wipes_out_the_strongest_trail_keeps_the_plain_ant_s_picks():
    timeline = timeline_of(Guided(), "acs", xi=1, alpha=20, q0=0.3)
    trails = timeline.now.memory.trails * 10.0 ** np.random.default_rng(1).integers(-20, 20, (12, 4))
    last = timeline.now._replace(memory=timeline.now.memory._replace(trails=trails))
    arguments = (timeline.problem, timeline.settings, last)
    assert np.array_equal(build_solutions(*arguments).picks, send_ants(*arguments, first_picks(*arguments)).picks)


@pytest.mark.parametrize("alpha", [1, 2])
def test_an_option_s_chance_is_its_share_of_the_scores(alpha):
    problem = Guided()
    timeline = timeline_of(problem, "ant-system", ants=10_000, alpha=alpha, start="random")
    scores = timeline.now.memory.trails[2:] ** alpha * problem.heuristic()[2:] ** 2
    picks = build_solutions(timeline.problem, timeline.settings, timeline.now).picks
    shares = np.array([np.bincount(column, minlength=4) for column in picks.T]) / 10_000
    assert np.abs(shares[2:] - scores / scores.sum(axis=1, keepdims=True)).max() < 0.02  # four standard errors
    assert shares[0, 1] == 0
    assert shares[1, 2] == 1


def test_the_measures_are_those_of_the_plain_comparison():
    timeline = timeline_of(Bins(4, 2), cycles_run=5)
    last = timeline.now
    ants = timeline.advance().state.ants
    plain = compare_ants(timeline.problem, last, ants.picks, ants.solutions, ants.values, lambda row: {*enumerate(row)})
    assert (ants.best_ant, ants.avg_distance) == (plain.best_ant, plain.avg_distance)
    assert ants.similarity == pytest.approx(plain.similarity)
    assert np.array_equal(ants.hashes == ants.hashes[:, None], plain.hashes == plain.hashes[:, None])


def test_a_deposit_lies_on_the_chosen_option_of_each_thing():
    timeline = timeline_of(Bins(), "ant-system", ants=1, rho=0, tau_start=1)
    report = timeline.advance()
    laid = np.eye(4)[report.solutions[0]] / report.values[0]
    assert np.allclose(report.pheromone, 1 + laid, rtol=1e-12)


def test_settled_ants_rebuild_the_best_with_the_chance_p_best():
    report = timeline_of(Bins(), p_best=0.3).advance()
    assert (report.tau_max / (report.tau_max + 3 * report.tau_min)) ** 12 == pytest.approx(0.3)


def test_trails_beat_no_trails_at_packing_bins():
    with_trails, without = (
        [solve(Bins(60, 10), seed=seed, alpha=alpha, cycles=300).best_value for seed in range(1, 6)] for alpha in (1, 0)
    )
    assert max(with_trails) < min(without)


@pytest.mark.parametrize("variant", KINDS["choices"].variants)
@pytest.mark.parametrize("minimize", [True, False])
@pytest.mark.parametrize("size", [(1, 1), (1, 3), (3, 1), (4, 2)])
def test_tiny_problems_and_values_of_zero_are_solved(variant, minimize, size):
    problem = type("Sum", (Choices,), {"value": lambda self, choices: choices.sum(), "minimize": minimize})()
    problem.n, problem.options = size
    result = solve(problem, variant, seed=1, cycles=15)
    assert result.best_value == sum(result.best_picks)
    assert len(result.best_picks) == size[0]
    assert np.isfinite(result.history.tau_max).all()


def test_own_rules_see_options_and_a_table_of_trails():
    def heuristic(bins, ant):
        loads = np.bincount(ant.picks, bins.sizes[: len(ant.picks)], bins.options)
        return 1 / (1 + loads)

    def update(trails, report):
        trails[np.arange(12), report.best_solution] += 1
        return trails

    greedy = solve(Bins(), heuristic=heuristic, choose=lambda scores, rng: scores.argmax(), seed=1, cycles=1, ants=2)
    assert greedy.best_picks[:4] == [0, 1, 2, 3]
    moved = solve(Bins(), local_search=lambda bins, choices, rng: choices * 0 + 3, update=update, seed=1, cycles=2)
    assert moved.best_picks == [3] * 12
    with pytest.raises(InputError, match="4 for thing 0, but the options are 0 to 3"):
        solve(Bins(), local_search=lambda bins, choices, rng: choices * 0 + 4, cycles=1)


def test_an_ant_s_explanation_gives_the_odds_of_each_thing():
    timeline = timeline_of(Bins(), cycles_run=3)
    before = timeline.now
    after = timeline.advance().state
    *steps, end = explain_ant(timeline.problem, timeline.settings, before, after, 2)
    trails = before.memory.trails
    assert np.allclose([step.probability for step in steps], trails / trails.sum(axis=1, keepdims=True))
    assert end.pick is None


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"n": 1001, "options": 1000}, "limit of 1,000,000 for n times options"),
        ({"n": 1, "options": 40_000}, "limit of 20,000 options"),
        ({"options": None}, "needs options"),
        ({"n": 0}, "needs n"),
        ({"minimise": True}, "Write minimize = True"),
        ({"heuristics": lambda self: 1}, "Did you mean heuristic"),
        ({"value": Choices.value}, "needs a method value"),
        ({"value": lambda self, choices: -1}, "returned -1 for the choices"),
        ({"value": lambda self, choices: np.nan}, "returned NaN"),
        ({"value": lambda self, choices: choices}, "3 numbers, and not one number"),
        ({"value": lambda self, choices: 1 / 0}, r"'Wrong.value' failed at line \d+ of test_choices.py"),
        ({"heuristic": lambda self: [1, 2]}, "not 3 x 2 numbers"),
        ({"heuristic": lambda self: [[1, 2], [1, -2], [1, 2]]}, r"-2 at \[1, 1\]"),
    ],
)
def test_a_mistake_is_named(members, cause):
    wrong = type("Wrong", (Choices,), {"n": 3, "options": 2, "value": lambda self, choices: 1} | members)
    with pytest.raises(InputError, match=cause):
        solve(wrong(), cycles=1)


def test_a_problem_at_the_limit_runs_and_a_value_cannot_spoil_its_solution():
    class Spoiler(Choices):
        n = 100
        options = 10_000

        def value(self, choices):
            total = choices.sum()
            choices[:] = 0
            return total

    result = solve(Spoiler(), seed=1, cycles=2, ants=2)
    assert sum(result.best_picks) == result.best_value > 0


def test_a_saved_run_opens_without_its_code_and_replays_with_it(tmp_path):
    file = tmp_path / "rules.py"
    file.write_text(
        "from antlab import Choices\n"
        "class Few(Choices):\n"
        "    n, options = 3, 9\n"
        "    def value(self, choices): return choices.sum()\n"
    )
    rules = read_rules(file)
    [instance] = rules.problems.values()
    result = solve(instance, seed=1, cycles=20)
    recipe = saved.Recipe("mmas", configure("mmas", instance, {"cycles": 20}), 1)
    text = saved.dumps(saved.SavedRun(instance, [(recipe, result)])).encode()
    stored = saved.loads(text)
    assert stored.colonies[0][1].best_picks == result.best_picks
    with pytest.raises(InputError, match="needs the problem 'Few'"):
        saved.replay(stored.instance, recipe, 20)
    offer(rules)
    try:
        assert not saved.disagreement(result, saved.replay(saved.loads(text).instance, recipe, 20))
    finally:
        offer(RulesFile())


@pytest.mark.slow
@pytest.mark.portability
def test_workers_get_the_problem_an_array_and_a_rule_s_parameter():
    def update(trails, report, *, rho, gain=1.0):
        trails[np.arange(12), report.best_solution] += gain
        return (1 - rho) * trails

    shared = {"heuristic": np.arange(1, 49).reshape(12, 4), "update": update, "cycles": 8}
    runs = study(Bins(), "mmas", vary={"gain": [0, 3]}, runs=1, workers=2, **shared)
    assert list(runs.best_value) == [solve(Bins(), seed=1, gain=gain, **shared).best_value for gain in (0, 3)]
    assert set(antlab.summary(runs).setting) == {"mmas gain=0", "mmas gain=3"}
