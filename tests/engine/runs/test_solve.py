"""solve() as its users call it."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numba.core.compiler_lock import global_compiler_lock

import engine
from engine import InputError, Instance, solve
from engine.problems.knapsack.variants import VARIANTS
from tests import reference

COLUMNS = (
    "cycle",
    "best_profit",
    "cycle_best",
    "mean_profit",
    "similarity",
    "resampling",
    "avg_distance",
    "tau_min",
    "tau_max",
)
INSTANCE = reference.random_instance(7, 40, 3)


def test_the_public_names():
    classes = ["Choices", "Cities", "InputError", "Instance", "Problem", "Report", "Result"]
    assert sorted(engine.__all__) == [*classes, "load_instance", "open_run", "read_instances", "solve", "study"]
    assert issubclass(InputError, ValueError)


@pytest.mark.parametrize(("given", "cycles"), [({}, 3), ({"ants": 7}, 14), ({"cycles": 2}, 2), ({"time_limit": 99}, 3)])
def test_evaluations_give_whole_cycles_and_never_more_solutions(given, cycles):
    assert len(solve(INSTANCE, evaluations=100, **given).history) == cycles
    with pytest.raises(InputError, match="too few for one cycle of 30 ants"):
        solve(INSTANCE, evaluations=29)


def test_seconds_leave_out_compiling_and_callbacks(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr("engine.clock.time", SimpleNamespace(perf_counter=lambda: clock.now))

    def spend(seconds):
        clock.now += seconds

    def update(trails, report):
        spend(2)
        with global_compiler_lock:  # as numba holds it
            spend(100)
        return trails

    assert solve(INSTANCE, cycles=3, update=update, on_cycle=lambda report: spend(50)).seconds == pytest.approx(6)


def test_the_engine_imports_nothing_of_the_page():
    code = (
        "import engine, importlib, pkgutil, sys\n"
        "for module in pkgutil.walk_packages(engine.__path__, 'engine.'): importlib.import_module(module.name)\n"
        "print(sorted({'streamlit', 'plotly', 'dashboard'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_seed_gives_one_run_in_any_thread_with_or_without_a_callback(variant):
    def run(watch):
        return solve(INSTANCE, variant, seed=5, cycles=15, on_cycle=watch).history

    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(run, [None, lambda report: None, lambda report: report.pheromone.sum()])
    for other in others:
        pd.testing.assert_frame_equal(first, other)
    assert not first.equals(solve(INSTANCE, variant, seed=6, cycles=15).history)


def test_reports_can_be_kept_and_agree_with_the_result():
    reports = []
    result = solve(INSTANCE, seed=1, cycles=40, ants=7, on_cycle=reports.append)
    assert list(result.history.columns) == list(COLUMNS)
    np.testing.assert_array_equal([[getattr(report, name) for name in COLUMNS] for report in reports], result.history)
    for report in reports:
        assert report.solutions.shape == (7, 40) and report.solutions.dtype == bool
        assert report.profits == pytest.approx(report.solutions @ INSTANCE.profits)
    assert reports[0].pheromone.min() == 6 * 0.99 > reports[-1].pheromone.min()
    assert result.best_cycle == result.history.best_profit.idxmax() + 1
    assert result.best_profit == reference.profit(INSTANCE, result.best_items)
    with pytest.raises(ValueError, match="read-only"):
        reports[0].pheromone[0] = 0


def test_stop_iteration_ends_the_run_and_other_errors_pass_through():
    def stop(report):
        if report.cycle == 3:
            raise StopIteration

    assert len(solve(INSTANCE, on_cycle=stop).history) == 3
    with pytest.raises(ZeroDivisionError):
        solve(INSTANCE, on_cycle=lambda report: 1 / 0)


def test_a_target_ends_the_run_in_the_cycle_that_reaches_it():
    whole = solve(INSTANCE, seed=1, cycles=300)
    assert len(solve(INSTANCE, seed=1, target=whole.best_profit).history) == whole.best_cycle < 300


def test_a_time_limit_alone_is_used_up_and_with_cycles_the_first_ends_the_run(monkeypatch):
    clock = iter(range(10**6))
    monkeypatch.setattr("engine.runs.solve.time", type("Clock", (), {"perf_counter": lambda: next(clock)}))
    assert len(solve(INSTANCE, "dmmas", time_limit=500).history) == 500
    assert len(solve(INSTANCE, "dmmas", time_limit=500, cycles=20).history) == 20


def test_a_drawn_seed_repeats_its_run():
    result = solve(INSTANCE, cycles=5)
    assert solve(INSTANCE, cycles=5, seed=result.seed).history.equals(result.history)


def test_a_change_acts_from_its_cycle_and_not_before():
    plain = solve(INSTANCE, seed=1, cycles=60).history
    changed = solve(INSTANCE, seed=1, cycles=60, changes={31: {"beta": 1, "tau_max": 2}}).history
    assert changed[:30].equals(plain[:30])
    assert changed.mean_profit[30] < plain.mean_profit[30] and (changed.tau_max[30:] == 2).all()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"variant": "edge"}, "Did you mean 'edge-ak'"),
        ({"alhpa": 1}, "Did you mean 'alpha'"),
        ({"tau_min": 7}, "above τmax"),
        ({"rho": 1.5}, "rho must be a number from 0 to 1"),
        ({"beta": float("nan")}, "beta must be"),
        ({"alpha": True}, "alpha must be"),
        ({"ants": 10_001}, "10,000"),
        ({"ants": 2.5}, "whole number"),
        ({"cycles": 0}, "cycles must be"),
        ({"seed": -1}, "seed must be"),
        ({"time_limit": "soon"}, "time_limit must be"),
        ({"gamma": 4}, "no effect unless bounds is dynamic"),
        ({"heuristic": "magic"}, "Choose from dynamic"),
        ({"trails": "path", "local_search": "once"}, "order of picks"),
        ({"changes": {5: {"ants": 3}}}, "cannot change in mid-run"),
        ({"changes": {5: {"tau_min": 9}}}, "above τmax"),
        ({"changes": [5]}, "changes must map"),
        ({"on_cycle": 3}, "must be a function"),
        ({"instance": [INSTANCE]}, "needs an Instance"),
        ({"instance": Instance([1] * 3001, [1] * 3001, 9)}, "limit of 3,000 items"),
    ],
)
def test_bad_input_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        solve(**{"instance": INSTANCE} | given)
