from dataclasses import replace

import numpy as np
import pytest

from antlab import InputError, solve, study, summary
from engine.library import by_name
from engine.problems.configuration import configure
from engine.problems.kinds import kind_of
from engine.problems.tour.generate import random_cities
from engine.studies import parts
from engine.studies.plan import grid, make_plan
from engine.studies.store import Store
from engine.studies.trial import Trial, run_trial
from tests.studies import filled, small_plan

KNAPSACK, TOUR = by_name("cb-5x100"), random_cities(20)
TRAILS, HEURISTIC = parts.parts_of(configure("edge-ak", KNAPSACK, {}))


def plan_of(instances, variant, runs=1, vary=None, **fixed):
    return make_plan(parts.with_each_part_off(grid(instances, [variant], vary or {}, fixed)), runs)


@pytest.mark.parametrize(
    ("instance", "variant", "labels"),
    [
        (KNAPSACK, "core-mmas", ["trails", "heuristic", "core", "local search", "restart"]),
        (KNAPSACK, "ant-system", ["trails", "heuristic"]),
        (KNAPSACK, "greedy", ["heuristic"]),
        (TOUR, "mmas-ls", ["trails", "heuristic", "local search", "restart"]),
    ],
)
def test_the_parts_are_those_that_the_variant_uses(instance, variant, labels):
    assert [part.label for part in parts.parts_of(configure(variant, instance, {}))] == labels


@pytest.mark.parametrize("instance", [KNAPSACK, TOUR], ids=["knapsack", "tour"])
def test_in_every_variant_each_copy_differs_in_one_value_and_is_told_from_the_whole(instance):
    for variant in kind_of(instance).variants.keys() - {"random"}:
        whole, *copies = plan_of([instance], variant).cases
        assert parts.whole_cases([*copies, whole]) == [whole]
        assert len({case.label for case in copies}) == len(copies) > 0
        for case in copies:
            assert sum(case.settings.values[name] != value for name, value in whole.settings.values.items()) == 1


def test_what_has_no_part_or_could_get_one_back_is_refused():
    with pytest.raises(InputError, match="random has no part to switch off"):
        plan_of([KNAPSACK], "random")
    turning = replace(plan_of([KNAPSACK], "mmas").cases[0], changes={5: {"alpha": 2}})
    with pytest.raises(InputError, match="changes in mid-run"):
        parts.with_each_part_off([turning])


def test_time_is_equal_unless_another_budget_is_given():
    assert parts.at_equal_time({"cycles": None}) == {"cycles": None, "time_limit": 1}
    for given in ({"time_limit": 3}, {"evaluations": 500}, {"cycles": 9}):
        assert parts.at_equal_time(given) == given
    assert parts.at_equal_time({}, {"cycles": [5, 10]}) == {}


def test_gaps_are_those_of_solve_pooled_over_the_instances_of_one_kind(tmp_path):
    knapsacks = [KNAPSACK, by_name("cb-10x100")]
    with filled(tmp_path / "s.db", plan_of([*knapsacks, TOUR], "mmas", runs=4, cycles=3)) as store:
        (_, _, blind), on_tours = parts.effects(store).values()
    expected = [
        100 * (1 - solve(one, "mmas", seed=seed, cycles=3, beta=0).best_profit / one.best_known)
        for one in knapsacks
        for seed in range(1, 5)
    ]
    assert blind.part == HEURISTIC and blind.gaps == pytest.approx(expected)
    assert blind.worse and blind.p_value == pytest.approx(2 * 2 / 2**8)
    assert len(on_tours[2].gaps) == 4 and on_tours[2].loss > 0


def test_a_running_study_compares_only_seeds_that_every_setting_has_finished(tmp_path):
    with Store(tmp_path / "s.db", plan_of([KNAPSACK], "mmas", runs=2, cycles=2)) as store:
        outcomes = [run_trial(Trial(*missing)) for missing in store.missing()]
        store.add(outcomes[:2])
        assert parts.effects(store) == {}
        store.add(outcomes[2:5])
        (found,) = parts.effects(store).values()
    assert [len(effect.gaps) for effect in found] == [1, 1, 1] and found[1].p_value == 1


def test_the_test_is_paired_and_the_margin_is_students():
    whole = np.arange(8) * 100.0
    _, lower, same = parts.paired_effects({None: whole, TRAILS: whole - np.arange(1, 9), HEURISTIC: whole})
    assert (lower.worse, lower.loss, lower.p_value) == (False, -4.5, pytest.approx(4 / 2**8))
    assert lower.margin == pytest.approx(2.3646 * (6 / 8) ** 0.5, rel=1e-4)
    assert (same.loss, same.margin, same.p_value) == (0, 0, 1)


def test_from_python_a_study_switches_parts_off_and_its_summary_has_a_row_for_each(tmp_path):
    runs = study(KNAPSACK, "dmmas-ls", runs=2, switch_off=True, cycles=3, workers=1)
    table = summary(runs, by_part=True)
    assert table.without.tolist() == ["", "trails", "heuristic", "local search"]
    assert table.gap[2] == pytest.approx(100 * (1 - runs[runs.beta == 0].best_profit.mean() / KNAPSACK.best_known))
    with filled(tmp_path / "s.db", small_plan(1)), pytest.raises(InputError, match="switch_off=True"):
        summary(tmp_path / "s.db", by_part=True)
