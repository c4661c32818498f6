import pandas as pd
import pytest

from engine import load_instance, solve
from engine.studies import exports
from engine.studies.plan import make_case, make_plan
from tests.studies import filled, small_plan


def ioh_table(path, plan):
    with filled(path / "s.db", plan) as store:
        header, *rows = exports.ioh_rows(store)
    return pd.DataFrame(rows, columns=header)


@pytest.mark.parametrize("thinned", [False, True])
def test_every_run_has_its_true_profit_at_every_count_of_one_grid(tmp_path, monkeypatch, thinned):
    if thinned:
        monkeypatch.setattr(exports, "_MOST_IOH_ROWS", 1)
    cases = [make_case(load_instance("cb-5x100"), "edge-ak", {"ants": ants, "cycles": 200}) for ants in (3, 5)]
    table = ioh_table(tmp_path, make_plan(cases, 6, 1))
    grid = sorted(set(table.evaluations))
    assert (len(grid) <= 24) == thinned
    for ants, (_, setting) in zip([3, 5], table.groupby("algorithm"), strict=True):
        assert set(setting.run) == set(range(1, 7))
        for seed, run in setting.groupby("run"):
            best = solve(load_instance("cb-5x100"), seed=seed, ants=ants, cycles=200).history.best_profit
            assert run.evaluations.tolist() == [count for count in grid if ants <= count <= 200 * ants]
            assert run.best_profit.tolist() == best[run.evaluations // ants - 1].tolist()
            assert run.evaluations.iloc[[0, -1]].tolist() == [ants, 200 * ants]
            assert thinned or set(run.best_profit) == set(best)


def test_runs_that_stop_early_keep_their_profit_to_the_end(tmp_path):
    table = ioh_table(tmp_path, small_plan(4, 1, ["picnic"], ["ant-system"], cycles=500, alpha=5))
    wide = table.pivot(index="evaluations", columns="run", values="best_profit")
    assert wide.index[-1] == 2000 and wide.notna().all(axis=None)
