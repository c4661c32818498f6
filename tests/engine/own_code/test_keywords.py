"""The keywords of a user's function are parameters."""

import functools
import json
from pathlib import Path

import numpy as np
import pytest

import antlab
from antlab import InputError, load_instance, open_run, solve, study, summary
from engine.problems.configuration import configure
from engine.problems.stored import values_from_json
from engine.runs import saved
from engine.studies.differences import trials
from engine.studies.plan import make_case
from engine.studies.store import Store

PICNIC = load_instance("picnic")
FIXTURES = Path(__file__).parents[2] / "fixtures"


def choose(scores, rng, *, p_random=0.1):
    if rng.random() < p_random:
        return rng.choice(np.flatnonzero(scores))
    return scores.argmax()


def seen_by(function, **values):
    """The keywords that an update is called with, cycle by cycle. `function` gives `locals()`."""
    seen = []

    @functools.wraps(function)
    def update(trails, report, **keywords):
        seen.append(function(trails, report, **keywords))
        return trails

    solve(PICNIC, "vertex-ak", update=update, cycles=3, **values)
    return seen


def test_each_of_the_four_rules_gets_its_keyword():
    seen = set()

    def heuristic(instance, ant, *, a=0):
        seen.add(("a", a))
        return instance.profits

    def choose(scores, rng, *, b=0):
        seen.add(("b", b))
        return scores.argmax()

    def local_search(instance, solution, rng, *, c=0):
        seen.add(("c", c))
        return solution

    def update(trails, report, *, d=0):
        seen.add(("d", d))
        return trails

    rules = {"heuristic": heuristic, "choose": choose, "local_search": local_search, "update": update}
    solve(PICNIC, "vertex-ak", cycles=1, a=1, b=2, c=3, d=4, **rules)
    assert seen == {("a", 1), ("b", 2), ("c", 3), ("d", 4)}


def test_own_values_and_the_colony_s_change_in_mid_run():
    def update(trails, report, *, rho, decay=0.5):
        return rho, decay

    changes = {2: {"rho": 0.2}, 3: {"decay": 0.5}}
    assert seen_by(update, decay=0.9, changes=changes) == [(0.01, 0.9), (0.2, 0.9), (0.2, 0.5)]


def test_a_number_of_ours_that_only_the_function_reads_has_an_effect():
    assert seen_by(lambda trails, report, *, q0, tau_min: (q0, tau_min), q0=0.4, tau_min=0.3)[0] == (0.4, 0.3)


def test_a_default_under_one_of_our_names_is_kept_as_in_earlier_releases():
    def update(trails, report, *, rho=0.5, seed=7):
        return rho, seed

    assert seen_by(update, seed=1)[0] == (0.5, 7)
    with pytest.warns(UserWarning, match="keeps its own default for rho"):
        assert seen_by(update, rho=0.2)[0] == (0.5, 7)


def test_two_rules_with_different_defaults_keep_them():
    assert seen_by(lambda trails, report, *, p_random=0.7: p_random, choose=choose)[0] == 0.7
    assert seen_by(lambda trails, report, *, p_random=0.1: p_random, choose=choose, p_random=1)[0] == 1


def test_a_decorator_may_fill_in_a_keyword():
    def inner(scores, rng, *, memory):
        return scores.argmax()

    decorated = functools.wraps(inner)(lambda scores, rng: inner(scores, rng, memory={}))
    assert solve(PICNIC, choose=decorated, cycles=1).best_items


def test_a_value_keeps_the_type_of_its_default_where_it_can():
    def update(trails, report, *, tries=2, power=2, share=0.5, greedy=True, values=0):
        return tries, power, share, greedy, values

    seen = seen_by(update, tries="3", power=0.5, share=1, greedy=False, values=-4)[0]
    assert repr(seen) == "(3, 0.5, 1.0, False, -4)"


@pytest.mark.parametrize(
    ("function", "values", "cause"),
    [
        (choose, {"p_randon": 1}, "Did you mean 'p_random'"),
        (choose, {"p_random": "much"}, "p_random must be a number"),
        (choose, {"p_random": float("nan")}, "p_random must be a number"),
        (lambda scores, rng, *, p: 0, {}, "needs a value for p"),
        (lambda scores, rng, *, seed: 0, {}, "Rename it"),
        (lambda scores, rng, p=1: 0, {"p": 2}, r"does not stand after a \*"),
        (lambda scores, rng, *, mode="a": 0, {"mode": "b"}, "no finite number"),
        (choose, {"p_random": 1, "update": lambda trails, report, *, p_random=2: 0}, "another default"),
        ("roulette", {"p_random": 1}, "Unknown parameter"),
    ],
)
def test_a_mistake_is_named(function, values, cause):
    with pytest.raises(InputError, match=cause):
        solve(PICNIC, choose=function, cycles=1, **values)


def test_a_parameter_goes_with_its_rule_and_its_default_sets_nothing_apart():
    plain = configure("mmas", PICNIC, {})
    own = configure("mmas", PICNIC, {"choose": choose})
    assert own.replace(p_random=0.3).replace(choose="roulette") == plain
    assert own.replace(p_random=0.3).replace(alpha=2).values["p_random"] == 0.3
    assert len({own, own.replace(p_random=0.1), own.replace(p_random=0.3)}) == 2


def test_a_study_varies_labels_stores_and_maps_it(tmp_path):
    out = tmp_path / "study.db"
    vary = {"p_random": [0, 0.1, 1], "alpha": [0, 1]}
    runs = study(PICNIC, "vertex-ak", choose=choose, vary=vary, runs=2, cycles=2, ants=2, workers=1, out=out)
    assert "vertex-ak p_random=0.1 α=1" in set(summary(runs).setting)
    for run in runs.itertuples():
        values = {"p_random": run.p_random, "alpha": run.alpha, "seed": run.seed, "cycles": 2, "ants": 2}
        assert solve(PICNIC, "vertex-ak", choose=choose, **values).best_profit == run.best_profit
    with Store(out) as store:
        assert [case.settings.values["p_random"] for case in store.plan.cases] == [0, 0, 0.1, 0.1, 1, 1]
    assert "p_random" in antlab.plot_map(runs).to_json()
    assert antlab.plot_study(runs).data


def test_why_takes_a_rule_over_with_its_parameter():
    def tried(winner, loser):
        cases = trials(make_case(PICNIC, "mmas", winner), make_case(PICNIC, "mmas", loser | {"beta": 0}))
        return {difference.label: case.settings.values.get("p_random") for difference, case in cases.items()}

    own = {"choose": choose, "p_random": 0.3}
    assert tried(own, {}) == {"own choose rule": 0.3, "β 20": None}
    assert tried({}, own) == {"picks by roulette": None, "β 20": 0.3}
    assert tried(own, {"choose": choose}) == {"p_random 0.3": 0.3, "β 20": 0.1}


def test_a_saved_run_holds_the_value_and_its_changes():
    values = {"choose": choose, "p_random": 0.3, "cycles": 3}
    changes = {2: {"p_random": 0.1}}
    result = solve(PICNIC, "mmas", seed=1, changes=changes, **values)
    recipe = saved.Recipe("mmas", configure("mmas", PICNIC, values), 1, changes)
    text = saved.dumps(saved.SavedRun(PICNIC, [(recipe, result)]))
    assert json.loads(text)["version"] == 3
    assert saved.loads(text.encode()).colonies[0][0] == recipe
    with pytest.raises(InputError, match="damaged"):
        saved.loads(text.replace('"keywords":{"p_random":0.1}', '"keywords":{"p_random":"x"}').encode())


def test_a_rule_that_an_earlier_release_stored_without_its_keywords_is_the_same_rule():
    settings = configure("mmas", PICNIC, {"choose": choose})
    stored = {"choose": {"own": "choose", "code": settings.choose.fingerprint}}
    assert {configure("mmas", PICNIC, values_from_json(stored))} == {settings}


def test_the_files_of_version_3_open():
    [result] = open_run(FIXTURES / "run-v3-keywords.json")
    assert result._origin.settings.values["p_random"] == 0.3
    assert result._origin.changes == {2: {"p_random": 0.1}}
    with Store(FIXTURES / "study-format-3.db") as store:
        store.verify()
        assert [case.label for case in store.plan.cases] == ["mmas p_random=0", "mmas p_random=0.1"]
