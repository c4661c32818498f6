"""A kind of problem that only this test registers works in all of the engine."""

import io
from itertools import combinations

import numpy as np
import pytest

from antlab import InputError, load_instance, open_run, solve, study, summary
from engine.problems.exact_search import ExactSearch
from engine.problems.kinds import KINDS, PARAMETERS, generate, kind_of, register
from engine.problems.optima import with_optimum
from engine.runs.saved import Recipe, SavedRun, dumps, loads, replay
from engine.studies.exports import tidy_rows
from engine.studies.store import Store
from tests.toy_problem import COMMITTEE, random_people, registered

PEOPLE = random_people()


@pytest.fixture
def committees():
    with registered():
        yield


def harmony_of(members):
    return sum(PEOPLE.harmony[a][b] for a, b in combinations(members, 2))


def test_a_kind_is_known_while_it_is_registered_and_no_longer():
    before = {name: list(parameter.choices) for name, parameter in PARAMETERS.items()}
    with registered():
        assert kind_of(PEOPLE) is KINDS["committee"]
        assert "harmony" in PARAMETERS["heuristic"].choices
        assert generate("random-people", seed=1) == PEOPLE
        with pytest.raises(ValueError, match="already"):
            register(COMMITTEE)
    assert {name: list(parameter.choices) for name, parameter in PARAMETERS.items()} == before
    with pytest.raises(InputError, match="not a People"):
        solve(PEOPLE)


@pytest.mark.parametrize("variant", ["mmas", "acs"])
def test_it_is_solved_and_reported_in_its_own_words(committees, variant):
    reports = []
    result = solve(PEOPLE, variant, seed=1, on_cycle=reports.append)
    assert result.best_harmony == harmony_of(result.best_members) == result.history.best_harmony.iloc[-1]
    assert result.history.mean_harmony.mean() > solve(PEOPLE, "random", seed=1).history.mean_harmony.mean() + 3
    assert reports[0].values.tolist() == [harmony_of(picks) for picks in reports[0].picks]
    assert not hasattr(result, "best_profit")


def test_it_takes_a_user_s_rules_and_has_them_checked(committees):
    first_four = np.arange(PEOPLE.n) < 4
    assert solve(PEOPLE, cycles=1, heuristic=lambda people, ant: first_four, first_item="rule").best_members == [
        0,
        1,
        2,
        3,
    ]
    with pytest.raises(InputError, match="wrong size"):
        solve(PEOPLE, local_search=lambda people, row, rng: ~row)


def test_it_is_saved_opened_and_replayed_with_a_change_of_its_own_parameter(committees):
    changes = {5: {"goodwill": 100}}
    result = solve(PEOPLE, seed=2, cycles=10, changes=changes)
    assert not result.history.equals(solve(PEOPLE, seed=2, cycles=10).history)
    text = dumps(SavedRun(PEOPLE, [(Recipe("mmas", result._origin.settings, 2, changes), result)]))
    [opened] = open_run(io.StringIO(text))
    assert opened.best == {"best_harmony": result.best_value, "best_members": result.best_picks}
    saved = loads(text.encode())
    [(recipe, _)] = saved.colonies
    assert replay(saved.instance, recipe, 10).history.equals(result.history)


@pytest.mark.slow
@pytest.mark.portability
def test_it_is_studied_in_worker_processes_and_exported(committees, tmp_path):
    runs = study(PEOPLE, "mmas", vary={"goodwill": [1, 100]}, runs=2, cycles=3, workers=2, out=tmp_path / "study.db")
    alone = [solve(PEOPLE, seed=run.seed, goodwill=run.goodwill, cycles=3).best_value for run in runs.itertuples()]
    assert runs.best_harmony.tolist() == alone
    assert len(summary(runs)) == 2
    with Store(tmp_path / "study.db") as store:
        header, *rows = tidy_rows(store)
    assert {"goodwill", "best_harmony", "best_members"} <= set(header)
    assert len(rows) == 4


def test_it_needs_no_exact_solver(committees):
    assert with_optimum(PEOPLE) is PEOPLE
    with pytest.raises(InputError, match="no exact solver"):
        ExactSearch(PEOPLE, 1)


def test_each_kind_gives_the_sizes_of_an_instance():
    knapsack = load_instance("cb-5x100")
    assert kind_of(knapsack).sizes(knapsack) == {"items": 100, "resources": 5}
    assert COMMITTEE.sizes(PEOPLE) == {"people": 12}
