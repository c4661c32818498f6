import itertools
import math
from statistics import fmean

import numpy as np
import pytest

from engine import InputError
from engine.library import by_name
from engine.published.benchmarks import benchmarks
from engine.published.results import published_mean, tables
from engine.studies.reproduction.comparison import best_of, compare, overall
from engine.studies.reproduction.experiments import EXPERIMENTS, design
from tests.studies import filled


def test_every_table_is_an_experiment_that_can_be_planned(orlib, shared, monkeypatch):
    assert EXPERIMENTS.keys() == tables().keys()
    for name in EXPERIMENTS:
        monkeypatch.setenv("ANTLAB_LIBRARY", str(shared / "instances" / "tsplib" if name == "acotsp" else orlib))
        plan, entries = design(name, runs=2)
        read_twice = [entry for entry in tables()[name] if entry.setting in EXPERIMENTS[name].other_readings]
        assert len(entries) == len(tables()[name]) + len(read_twice)
        assert {case for _, pools in entries for pool in pools for case in pool} == set(plan.cases)


def test_no_published_profit_is_above_a_proven_optimum():
    checked = [
        max(entry.values.get("best", 0), entry.values.get("mean", 0)) <= benchmarks()[entry.subject].best_known
        for entry in itertools.chain(*tables().values())
        if entry.subject in benchmarks() and benchmarks()[entry.subject].proven
    ]
    assert len(checked) > 200
    assert all(checked)


def test_the_classes_of_ke_s_table_4_are_the_means_of_his_other_tables(orlib):
    entries = itertools.chain(*(tables()[f"ke-2010-{k}"] for k in (3, 5, 6)))
    best = {entry.subject: entry.values["best"] for entry in entries if entry.setting == "dmmas-ls"}
    for entry, pools in design("ke-2010-4")[1]:
        assert fmean(best[case.instance.name] for (case,) in pools) == pytest.approx(entry.values["best"], abs=0.5)


def test_schiff_s_sweeps_of_capacity_and_items_cross_at_the_same_figures():
    by_capacity = [entry.values for entry in tables()["schiff-2013-6"] if entry.subject == "capacity=3000"]
    by_items = [entry.values for entry in tables()["schiff-2013-7"] if entry.subject == "items=300"]
    assert by_capacity == by_items == [{"mean": 817.2}, {"mean": 817.7}, {"mean": 816.6}]


def test_the_classes_of_alaya_2007_average_to_its_last_rows():
    for table, figure, printed in (("1", "best", (67642.2, 67015.26, 67645.7)), ("2", "cycles", (805, 768, 831))):
        for variant, mean in zip(("vertex-ak", "path-ak", "edge-ak"), printed, strict=True):
            values = [entry.values[figure] for entry in tables()[f"alaya-2007-{table}"] if entry.setting == variant]
            assert fmean(values) == pytest.approx(mean, abs=0.6)


def test_schiff_s_persistence_becomes_evaporation_on_shared_instances():
    plan, entries = design("schiff-2013-3", runs=4, only=["rho=0.09"])
    assert [entry.values["mean"] for entry, _ in entries] == [827.7, 829.4, 828.6]  # his column for ρ = 0.91
    assert (plan.size, len(plan.instances)) == (12, 4)
    assert {(case.settings.rho, case.settings.ants, case.settings.cycles) for case in plan.cases} == {(0.09, 100, 500)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["ke-1"], "Unknown table"), (["schiff-2013-1", 0], "runs must"), (["schiff-2013-1", 1, ["x*"]], "Unknown row")],
)
def test_a_bad_request_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        design(*arguments)


def test_a_benchmark_gets_its_published_mean_under_any_name(orlib):
    renamed = by_name("5.100.00").replace(name="homework")
    assert published_mean(renamed, "edge-ak") == (24342, "Alaya 2004")
    assert published_mean(by_name("5.500.00"), "dmmas") == (120043, "Ke 2010")
    assert published_mean(by_name("5.500.00"), "dmmas-ls") == (120111, "Ke 2010, in 100 s")
    assert published_mean(renamed, "fidanova") is None
    assert published_mean(by_name("cb-5x100").replace(name="5.100.00"), "edge-ak") is None


def test_the_expected_best_is_the_mean_over_all_subsets():
    profits = np.array([5.0, 9, 2, 9, 7, 1])
    for runs in range(1, 7):
        assert best_of(profits, runs)[0] == pytest.approx(fmean(map(max, itertools.combinations(profits, runs))))
    best, error = best_of(profits, 7)
    assert (best, math.isnan(error)) == (9, True)


def test_the_error_of_a_mean_pools_both_spreads(orlib, tmp_path):
    plan, [(entry, pools), _] = design("ke-2010-1", runs=3, only=["5.100.00"], cycles=20)
    with filled(tmp_path / "runs.db", plan) as store:
        mean, _ = compare(store, entry, pools)
        profits = [profit for (profit,) in store.runs(plan.cases[0], "best_profit")]
    variance = (2 * np.var(profits, ddof=1) + 49 * entry.sd**2) / 51
    assert (mean.ours, mean.error) == pytest.approx((fmean(profits), math.sqrt(variance * (1 / 3 + 1 / 50))))
    assert overall([mean] * 4, independent=True).error == pytest.approx(mean.error / 2)
    assert overall([mean] * 4, independent=False).error == pytest.approx(mean.error)


def test_path_ak_is_run_with_a_direction_and_both_ways_against_the_same_figure(orlib):
    _, entries = design("alaya-2007-1", only=["5.100.00-09"])
    by_trails = {pools[0][0].settings.trails: entry for entry, pools in entries}
    assert list(by_trails) == ["items", "path", "pairs", "path-both-ways"]
    assert by_trails["path-both-ways"].values == by_trails["path"].values == {"best": 24139.3}
