import math

import numpy as np
import pytest

from engine import solve
from engine.library import by_name
from engine.studies.curves import attainment, mean_curves
from engine.studies.plan import make_case
from engine.studies.statistics import Summary, along, compared, judged, summarise
from engine.studies.trial import CURVES
from tests.studies import filled, small_plan

INSTANCE = by_name("cb-5x100")


def rows_of(*samples):
    cases = (make_case(INSTANCE, "edge-ak", {"ants": k + 1}) for k in range(len(samples)))
    return compared([Summary(case, np.array(one, float), 1) for case, one in zip(cases, samples, strict=True)])


@pytest.fixture(scope="module")
def runs_and_store(tmp_path_factory):
    runs = [solve(INSTANCE, seed=seed, cycles=250, ants=4) for seed in range(1, 6)]
    plan = small_plan(runs=5, instances=[INSTANCE], cycles=250)
    with filled(tmp_path_factory.mktemp("study") / "study.db", plan) as store:
        yield runs, store


def test_the_table_is_that_of_the_single_runs(runs_and_store):
    runs, store = runs_and_store
    profits = [run.best_profit for run in runs]
    (row,) = summarise(store, INSTANCE)
    assert row.values.tolist() == profits
    assert row.sd == pytest.approx(np.std(profits, ddof=1))
    assert row.gap == pytest.approx(100 * (1 - np.mean(profits) / INSTANCE.best_known))
    assert row.cycles_to_best == pytest.approx(np.mean([run.best_cycle for run in runs]))


def test_the_curves_are_the_mean_and_spread_of_the_histories(runs_and_store):
    runs, store = runs_and_store
    curves = mean_curves(store, store.plan.cases[0])
    assert (curves.cycles[0], curves.cycles[-1]) == (1, 250)
    for name in CURVES:
        values = np.array([run.history[name.replace("value", "profit")].to_numpy()[curves.cycles - 1] for run in runs])
        np.testing.assert_allclose(curves.mean[name], values.mean(axis=0))
        np.testing.assert_allclose(curves.sd[name], values.std(axis=0, ddof=1), atol=1e-9)


def test_attainment_counts_the_runs_at_the_target(runs_and_store):
    runs, store = runs_and_store
    target = sorted(run.best_profit for run in runs)[2]
    built, shares = attainment(store, store.plan.cases[0], target)
    assert (built[0], shares[0], built[-1], shares[-1]) == (0, 0, 1000, 0.6)
    for solutions, share in zip(built[1:], shares[1:], strict=True):
        assert share == np.mean([run.history.best_profit[solutions // 4 - 1] >= target for run in runs])


def test_a_run_that_stops_early_keeps_its_last_values(tmp_path):
    with filled(tmp_path / "s.db", small_plan(1, 1, ["picnic"], ["ant-system"], cycles=500, alpha=5)) as store:
        (case,) = store.plan.cases
        assert next(store.runs(case, "cycles_run"))[0] < 500
        assert mean_curves(store, case).mean["similarity"][-1] == 1


def test_verdicts_are_plain():
    low, best, near = rows_of([1, 2, 3, 4, 5], [11, 12, 13, 14, 15], [10.5, 11.5, 12.5, 13.5, 14.5])
    assert best.verdict == "best mean, but no clear winner"
    # Of the 252 ways to split ten ranks in two, 2 are this extreme; three settings make 3 pairs.
    assert (low.p_value, low.effect) == (pytest.approx(3 * 2 / 252), 0)
    assert low.verdict == "clearly worse: loses 100% of pairings"
    assert (near.effect, near.verdict) == (0.4, "no clear difference with 5 runs")


def test_too_few_runs_are_named_as_the_cause():
    assert rows_of([1, 2, 3], [4, 5, 6])[0].verdict.endswith("3 runs are too few to be sure; it takes at least 4")


def test_three_tied_runs_against_three_name_no_winner():
    low, high = rows_of([1, 1, 1], [2, 2, 2])
    assert low.p_value == pytest.approx(0.1)
    assert not low.clearly_worse
    assert not high.verdict.startswith("winner")


def test_a_tie_is_not_counted_as_half_a_loss():
    half_optimal, _ = rows_of([9, 10] * 10, [10] * 20)
    assert half_optimal.effect == 0.25
    assert half_optimal.verdict == "clearly worse: loses 50% of pairings and ties 50%"


def test_runs_that_all_reach_the_reference_have_a_gap_of_plain_zero():
    for profit in (0.1, 0.7, 426.0):
        case = make_case(by_name("cb-30x500").replace(best_known=profit), "mmas", {})
        (row,) = judged([Summary(case, np.full(3, profit), 1)])
        assert str(row.gap) == "0.0"


def test_identical_results_and_single_runs_show_no_difference():
    assert rows_of([6, 7] * 5, [6, 7] * 5)[1].verdict == "no clear difference with 10 runs"
    low, _ = rows_of([1], [2])
    assert (low.verdict, math.isnan(low.sd)) == ("no clear difference with 1 run; it takes at least 4", True)


@pytest.mark.slow
def test_equal_settings_are_seldom_called_different_though_the_leader_is_picked_afterwards():
    random = np.random.default_rng(1)
    alarms = [any(row.p_value < 0.05 for row in rows_of(*random.normal(size=(8, 20)))) for _ in range(200)]
    assert np.mean(alarms) <= 0.05


def test_a_parameter_is_shown_only_against_settings_that_differ_in_nothing_else():
    settings = [{}, {"alpha": 2}, {"beta": 1}, {"alpha": 3, "rho": 0.5}]
    rows = [Summary(make_case(INSTANCE, "edge-ak", values), np.ones(1), 1) for values in settings]
    assert [row.case.label for row in along(rows, "alpha")] == ["edge-ak", "edge-ak α=2"]
    assert [row.case.label for row in along(rows, "alpha", "beta")] == ["edge-ak", "edge-ak α=2", "edge-ak β=1"]
    assert along(rows, "rho") == []
