from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import friedmanchisquare

from engine import Instance
from engine.library import by_name
from engine.studies.balance import Finding, changed_places, find_balance, friedman
from engine.studies.statistics import summarise
from engine.studies.sweep import budget_stops, read_runs, sweeps
from engine.studies.trade_off import Edge, find_trade_off, read_trade_off
from tests.studies import filled, small_plan

GRID = {"alpha": [0, 1, 3], "rho": [0.02, 0.5]}
SIMILARITY = np.linspace(0.3, 0.95, 40)
U = 1 + 30 * (SIMILARITY - 0.65) ** 2


def noisy(means, seeds=10, seed=0, spread=0.3):
    return means[:, None] + spread * np.random.default_rng(seed).standard_normal((len(means), seeds))


def balance_of(means, seeds=10, **options):
    return find_balance(noisy(means, seeds, **options), np.tile(SIMILARITY[:, None], seeds))


def without_best_known():
    sample = by_name("cb-5x100")
    return Instance(sample.profits + 1, sample.weights, sample.capacities)


@pytest.mark.parametrize(
    ("instance", "variant"),
    [("cb-5x100", "vertex-ak"), ("cb-5x100", "dmmas"), ("cb-5x100", "ant-system"), ("towns-30", "mmas"), ("", "acs")],
)
def test_at_any_budget_the_gaps_are_those_of_a_study_that_stopped_there(tmp_path, instance, variant):
    def plan(cycles):
        return small_plan(2, 1, [instance or without_best_known()], [variant], GRID, cycles=cycles)

    with filled(tmp_path / "whole.db", plan(40)) as whole:
        (sweep,) = sweeps(whole.plan.cases)
        snapshots = read_trade_off(whole, sweep, [4, 31, 160]).snapshots
    for snapshot in snapshots:
        with filled(tmp_path / f"{snapshot.budget}.db", plan(snapshot.budget // 4)) as stopped:
            gaps = {row.case: row.gap for row in summarise(stopped, stopped.plan.instances[0])}
            assert snapshot.gaps == pytest.approx([gaps[case] for case in stopped.plan.cases])


def test_only_the_seeds_that_every_cell_has_finished_count(tmp_path):
    with filled(tmp_path / "study.db", small_plan(3, vary=GRID)) as store:
        (sweep,) = sweeps(store.plan.cases)
        whole = read_runs(store, sweep, [40])
        store._db.execute("DELETE FROM runs WHERE case_id = 2 AND seed = 2")
        partial = read_runs(store, sweep, [40])
        store._db.execute("DELETE FROM runs WHERE case_id = 2")
        rough = read_runs(store, sweep, [40])
    assert (whole.seeds, partial.seeds, rough.seeds) == (3, 2, 0)
    assert (partial.values == whole.values[..., [0, 2]]).all()
    assert np.isnan(rough.values[0, :, 0]).tolist() == [False, False, True, False, False, False]


def test_a_study_holds_a_sweep_for_each_full_grid():
    assert len(sweeps(small_plan(variants=["edge-ak", "dmmas"], vary=GRID).cases)) == 2
    assert len(sweeps(small_plan(vary=GRID | {"beta": [1, 2]}).cases)) == 2 + 2 + 3
    assert not sweeps(small_plan(vary=GRID).cases[1:])
    assert not sweeps(small_plan(vary={"alpha": [0, 1], "rho": [0.1]}).cases)


@pytest.mark.parametrize("cycles", [1, 2, 7, 1000])
def test_the_stops_are_whole_cycles_up_to_the_whole_run(cycles):
    class Unread:
        def cycles(self, case):
            return case.settings.cycles

    stops = budget_stops(Unread(), sweeps(small_plan(vary=GRID, cycles=cycles).cases)[0])
    assert stops == sorted(set(stops))
    assert stops[-1] == 4 * cycles
    assert not any(stop % 4 for stop in stops)


def test_a_u_has_a_best_region_at_its_bottom_and_two_sides():
    best, diverse, intense = balance_of(U).regions
    assert abs(SIMILARITY[best] - 0.65).max() < 0.12
    assert diverse[:8].all()
    assert intense[-8:].all()
    assert SIMILARITY[diverse].max() < 0.65 < SIMILARITY[intense].min()


def test_a_side_that_is_no_worse_is_not_claimed():
    one_arm = np.where(SIMILARITY < 0.65, U, 1)
    found = [balance_of(one_arm, seed=seed).regions for seed in range(40)]
    assert all(regions.diverse.any() for regions in found)
    assert sum(regions.intense.any() for regions in found) <= 2


def test_few_seeds_and_equal_runs_give_no_region():
    assert balance_of(U, seeds=2).finding is Finding.TOO_FEW_SEEDS
    assert balance_of(np.ones(40), spread=0).finding is Finding.ALL_EQUAL


@pytest.mark.parametrize("seeds", [3, 10])
def test_runs_that_are_shuffled_among_the_settings_seldom_give_a_region(seeds):
    random = np.random.default_rng(seeds)
    gaps = noisy(U, seeds).round(1)  # with ties
    similarity = np.tile(SIMILARITY[:, None], seeds)
    findings = [find_balance(random.permuted(gaps, axis=0), similarity).finding for _ in range(200)]
    assert findings.count(Finding.BEST_REGION) <= 2


def test_friedmans_test_equals_scipys():
    gaps = noisy(U[:9] / 8, 6).round(1)
    assert friedman(gaps) == pytest.approx(friedmanchisquare(*gaps).pvalue)


def test_the_region_moves_only_if_each_budget_has_its_own_winners():
    assert changed_places(noisy(np.roll(U, 12)), noisy(U, seed=1))
    assert sum(changed_places(noisy(U, seed=seed), noisy(U, seed=100 + seed)) for seed in range(40)) <= 1


@pytest.mark.parametrize(
    ("winner", "edges"),
    [(2, [Edge("rho", False)]), (5, [Edge("alpha", True), Edge("rho", True)]), (1, [Edge("rho", True)])],
)
def test_an_edge_counts_only_where_the_parameter_could_go_on(tmp_path, winner, edges):
    with filled(tmp_path / "study.db", small_plan(1, instances=["cb-5x100"], vary=GRID)) as store:
        runs = read_runs(store, sweeps(store.plan.cases)[0], [40])
    values = noisy(np.roll(np.linspace(20_000, 15_000, 6), winner), spread=10)[None]
    runs = replace(runs, seeds=10, values=values, measures={"similarity": np.ones_like(values)})
    (snapshot,) = find_trade_off(runs).snapshots
    assert (snapshot.examples, snapshot.edges) == ({"best": winner}, edges)
