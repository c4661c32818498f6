"""Studies on any problem, with a user's code on the workers, and with equal budgets."""

import numpy as np
import pytest

from antlab import InputError, Problem, load_instance, solve, study
from engine.studies.statistics import summarise, winner
from engine.studies.store import Store

pytestmark = pytest.mark.portability


class Largest(Problem):
    n = 12

    def candidates(self, picks):
        return [len(picks) < 4 and j not in picks for j in range(self.n)]

    def value(self, picks):
        return sum(picks)


def powered(power):
    return lambda instance, ant: instance.profits**power


def test_lambdas_run_on_the_workers_and_an_edited_one_is_another_study(tmp_path):
    instance, rules = load_instance("cb-5x100"), [powered(1), powered(-1), "dynamic"]
    given = {"evaluations": 14, "ants": 4, "measures": {"spread": lambda report: report.profits.std()}}
    plan = {"runs": 2, "out": tmp_path / "own.db", "workers": 1, **given}
    table = study(instance, vary={"heuristic": rules}, **plan)
    assert table.heuristic.unique().tolist() == ["own:lambda", "own:lambda 2", "dynamic"]
    runs = [solve(instance, seed=seed, heuristic=rule, **given) for rule in rules for seed in (1, 2)]
    assert table.best_profit.tolist() == [run.best_profit for run in runs]
    assert table.last_spread.tolist() == [run.history.spread.iloc[-1] for run in runs]
    assert table.mean_spread.tolist() == pytest.approx([run.history.spread.mean() for run in runs])
    assert (table.cycles_run == 3).all() and (table.seconds > 0).all()

    assert study(instance, vary={"heuristic": [powered(1), powered(-1), "dynamic"]}, **plan).equals(table)
    with pytest.raises(InputError, match="holds another study"):
        study(instance, vary={"heuristic": [powered(2), powered(-1), "dynamic"]}, **plan)
    with Store(tmp_path / "own.db") as store:  # as on a machine without the code
        store.verify()
        assert [row.mean for row in summarise(store, instance)] == table.best_profit.to_numpy().reshape(3, 2).mean(
            1
        ).tolist()


def test_a_mistake_on_a_worker_shows_the_users_line():
    with pytest.raises(InputError, match=r"(?s)In cycle 1: The method 'Wrong.value' failed .*picks\[99\].*IndexError"):
        study(type("Wrong", (Largest,), {"value": lambda self, picks: picks[99]})(), "random", runs=1, workers=1)


def test_on_a_tour_the_shorter_setting_wins_and_an_own_problem_is_studied_beside_it(tmp_path):
    cities = load_instance("towns-30")
    table = study([cities, Largest()], ["random", "elitist"], runs=6, cycles=3, workers=1, out=tmp_path / "s.db")
    assert table.best_value[12] == solve(Largest(), "random", seed=1, cycles=3).best_value
    with Store(tmp_path / "s.db") as store:
        _, elitist = rows = summarise(store, cities)
    lengths = [solve(cities, "elitist", seed=seed, cycles=3).best_length for seed in range(1, 7)]
    assert winner(rows) is elitist
    assert (elitist.best, elitist.median, elitist.worst) == (min(lengths), np.median(lengths), max(lengths))
    assert elitist.gap == pytest.approx(100 * (np.mean(lengths) / cities.best_known - 1))
    again = study(cities, ["random", "elitist"], runs=6, cycles=3, workers=1, out=tmp_path / "s.db")
    assert again.best_length.tolist()[6:] == lengths and "best_tour" in again
