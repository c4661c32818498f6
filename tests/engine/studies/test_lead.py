"""Why one setting leads another: the differences, the study of them, and its sentence."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import antlab
from engine.library import by_name
from engine.problems.kinds import kind_of
from engine.studies.differences import asks_why, differences, given, same_budget, solutions, trials, why_cases
from engine.studies.lead import explain
from engine.studies.plan import make_case, make_plan
from engine.studies.store import Store
from engine.studies.trial import Trial, run_trial
from engine.studies.two_settings import find_out, plan_of_two
from tests.studies import small_plan

KNAPSACK = by_name("cb-5x100")


def case(variant="vertex-ak", instance=KNAPSACK, changes=None, name="", **values):
    return replace(make_case(instance, variant, {}, values), changes=changes or {}, name=name)


def run_here(store):
    store.add([run_trial(Trial(*missing)) for missing in store.missing()])


def why(first, second, runs=8, out=None, instance=KNAPSACK, **shared):
    """What antlab.why() returns, without starting a worker."""
    return find_out(plan_of_two(instance, first, second, shared, runs, 1), out, run_here)


def made_up(folder, ends, cycles=(2, 2, 2, 2)):
    """A study in which W, L, L with α and L with β each jump, in those cycles, by so much."""
    cases = why_cases(case(name="W", alpha=2, beta=9, cycles=10), case(name="L", cycles=10))
    model = run_trial(Trial(0, cases[0], 1))
    with Store(folder / "s.db", make_plan(cases, 8)) as store:
        assert explain(store) is None
        runs = []
        for case_id, _, seed in store.missing():
            best = 20_000 + ends[case_id] + seed
            gains = np.array([1, 19_000, cycles[case_id], best], "<f8").tobytes()
            runs.append(model._replace(case_id=case_id, seed=seed, best_profit=best, gains=gains))
        store.add(runs)
        return explain(store)


def helping(found):
    return [gain.difference.parameters[0] for gain in found.gains if gain.helps]


def test_a_rule_comes_with_its_own_parameters_and_other_ants_keep_the_budget():
    winner = case("dmmas", evaluations=6000)
    tried = {one.parameters[0]: trial for one, trial in trials(winner, case(evaluations=6000)).items()}
    assert set(tried) == {"beta", "rho", "ants", "first_item", "heuristic", "depositor", "amount", "bounds"}
    assert (tried["bounds"].settings.bounds, tried["bounds"].settings.p_best) == ("dynamic", 0.9)
    assert tried["ants"].settings.ants == 50
    assert {solutions(trial) for trial in tried.values()} == {6000}


@pytest.mark.parametrize("instance", [KNAPSACK, by_name("towns-50")], ids=["knapsack", "tour"])
def test_between_any_two_variants_each_difference_can_run_and_all_of_them_make_the_winner(instance):
    for winner, loser in itertools.permutations([case(name, instance) for name in kind_of(instance).variants], 2):
        found = differences(winner, loser)
        assert asks_why(make_plan(why_cases(winner, loser), 1))
        everything = replace(found[0], parameters=tuple(name for one in found for name in one.parameters))
        remade = given(winner, loser, everything)
        assert remade.settings.in_use() | {"cycles": 0} == winner.settings.in_use() | {"cycles": 0}
        assert same_budget(remade, winner) or same_budget(winner, loser)


def test_differences_that_cannot_run_apart_count_as_one():
    found = differences(case(tau_min=10, tau_max=20, beta=2), case())
    assert sorted(sorted(one.parameters) for one in found) == [["beta"], ["tau_max", "tau_min"]]


def test_a_mid_run_change_goes_with_its_parameter():
    winner = case(changes={5: {"alpha": 3.0}}, beta=2)
    loser = case(changes={7: {"beta": 1.0}})
    tried = {one.parameters: trial for one, trial in trials(winner, loser).items()}
    assert tried["alpha",].changes == {5: {"alpha": 3}, 7: {"beta": 1}}
    assert (tried["beta",].changes, tried["beta",].settings.beta) == ({}, 2)


def test_an_ordinary_study_is_not_taken_for_one_of_a_lead():
    assert not asks_why(small_plan(variants=["dmmas", "vertex-ak"]))
    assert not asks_why(small_plan(vary={"alpha": [1, 2, 3]}))


@pytest.mark.slow
def test_dmmas_leads_vertex_ak_mainly_by_its_beta():
    found = why("vertex-ak", "dmmas", evaluations=600)
    assert found.answer.startswith("dmmas leads vertex-ak mainly by its β of 20")
    assert found.share(found.gains[0]) > 0.8
    assert found.unexplained < 0.2


def test_one_planted_difference_is_named_among_idle_ones():
    idle = {"rho": 0.011, "tau_min": 0.02, "ants": 5, "depositor": "best-so-far", "beta": 5.1}
    found = why({"variant": "vertex-ak", "local_search": "once", **idle}, "vertex-ak", ants=4, evaluations=40)
    assert len(found.gains) == 6
    assert helping(found) == ["local_search"]
    assert "mainly by" in found.answer
    assert "uses local search" in found.remarks[-1]


def test_an_own_rule_is_a_difference_like_any_other():
    backwards = {"variant": "greedy", "heuristic": lambda instance, ant: 1 / instance.profits, "rho": 0.5}
    found = why(backwards, "greedy", ants=2, cycles=1)
    assert (found.winner.label, helping(found)) == ("greedy", ["heuristic"])


def test_more_work_is_named_as_the_cause_where_it_is():
    found = why({"variant": "greedy", "cycles": 100, "rho": 0.5}, {"variant": "greedy", "cycles": 1}, ants=1)
    assert "mainly by its budget of 100 solutions" in found.answer


def test_the_gaps_are_those_of_solve_and_more_runs_extend_the_file(tmp_path):
    settings = ({"variant": "greedy", "beta": 0}, {"variant": "greedy", "rho": 0.5})
    few = why(*settings, runs=2, out=tmp_path / "why.db", cycles=2)
    assert few.answer == "With 2 seeds it is too early to say why: it takes at least 5."
    table = why(*settings, runs=5, out=tmp_path / "why.db", cycles=2).table
    profits = [antlab.solve(KNAPSACK, "greedy", seed=seed, cycles=2).best_profit for seed in range(1, 6)]
    assert table.gap[1] == pytest.approx(100 * (1 - np.mean(profits) / KNAPSACK.best_known))
    assert table.share.tolist()[1:] == [100, 0, 100, 0]  # β, ρ, the winner, and what is left


def test_on_a_tour_the_shorter_one_wins():
    found = why("random", {"variant": "greedy", "rho": 0.5}, instance=by_name("towns-50"), ants=2, cycles=1)
    assert (found.winner.variant, helping(found)) == ("greedy", ["beta"])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (("mmas", {"variant": "mmas", "alpha": 1}), "same rules and values"),
        (("mmas", 3), "name of a variant"),
        (("mmas", {"variant": "acs", "time_limit": 1}), "same time limit"),
        (("mmas", {"alfa": 2}), "alfa"),
    ],
)
def test_what_cannot_be_compared_is_refused(settings, cause):
    with pytest.raises(antlab.InputError, match=cause):
        antlab.why(KNAPSACK, *settings)


@pytest.mark.parametrize(
    ("winner", "with_alpha", "with_beta", "words", "unexplained"),
    [
        (100, 0, 90, "W leads L mainly by its β of 9: given only that, L makes up 90% of the lead", 0.1),
        (100, 0, 130, "makes up the whole lead", 0),
        (100, 80, 90, "for more than one reason", 0),
        (100, 20, 30, "No single difference explains most", 0.5),
        (100, -50, 0, "they act together", 1),
        (0, 0, 90, "no clear lead", np.nan),
        (-100, 0, 90, "L is clearly the better one", np.nan),
    ],
)
def test_the_sentence_follows_the_gains(tmp_path, winner, with_alpha, with_beta, words, unexplained):
    found = made_up(tmp_path, ends=(winner, 0, with_alpha, with_beta))
    assert words in found.answer
    assert found.unexplained == pytest.approx(unexplained, nan_ok=True)
    assert "nan" not in found._repr_html_()


@pytest.mark.parametrize(
    ("with_alpha", "with_beta", "cycles", "words"),
    [
        (100, 99, (2, 2, 9, 2), "mainly by its β of 9"),
        (100, 99, (2, 2, 2, 9), "mainly by its α of 2"),
        (100, 99, (2, 2, 2, 2), "more than one reason"),
        (100, 70, (2, 2, 9, 2), "more than one reason"),  # sooner, but it ends clearly behind
    ],
)
def test_of_two_differences_that_end_level_the_sooner_is_the_main_one(tmp_path, with_alpha, with_beta, cycles, words):
    answer = made_up(tmp_path, ends=(100, 0, with_alpha, with_beta), cycles=cycles).answer
    assert words in answer
    assert ("more slowly" in answer) == ("mainly" in words)
