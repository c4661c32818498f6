import numpy as np
import pytest

from engine import load_instance, solve, study
from engine.studies.curves import best_after
from engine.studies.store import Store


@pytest.mark.parametrize("name", ["cb-5x100", "towns-30"])
def test_the_best_after_a_budget_is_that_of_a_run_that_stopped_there(name, tmp_path):
    instance = load_instance(name)
    study(instance, runs=2, ants=7, cycles=40, workers=1, out=tmp_path / "study.db")
    budgets = [7, 13, 14, 100, 280]
    with Store(tmp_path / "study.db") as store:
        (case,) = store.plan.cases
        standings = best_after(store, case, budgets)
        assert np.isnan(best_after(store, case, 6).values).all()
        assert best_after(store, case, 10**6).values.tolist() == standings.values[:, -1].tolist()
    assert standings.seeds.tolist() == [1, 2]
    for row, seed in enumerate((1, 2)):
        stopped = [solve(instance, seed=seed, ants=7, evaluations=budget) for budget in budgets]
        assert standings.values[row].tolist() == [result.best_value for result in stopped]
        assert standings.cycles[row].tolist() == [result.best_cycle for result in stopped]
