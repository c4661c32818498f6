import pytest

from engine.library import by_name
from engine.problems.kinds import kind_of
from engine.studies.execute import execute
from engine.studies.store import Store
from engine.studies.trial import Trial, run_trial
from engine.studies.twins import twins
from tests.studies import filled, small_plan, untimed_rows

GRID = {"alpha": [0, 1], "rho": [0.01, 0.6, 1]}
VARIANTS = [(name, variant) for name in ("cb-5x100", "towns-30") for variant in kind_of(by_name(name)).variants]


class InThisProcess:
    def __init__(self):
        self.trials = []

    def outcomes(self, trials, stop):
        for trial in trials:
            self.trials.append(trial)
            yield [run_trial(trial)]


@pytest.mark.slow
@pytest.mark.parametrize(("instance", "variant"), VARIANTS)
def test_settings_that_count_as_twins_give_the_same_run(instance, variant):
    plan = small_plan(instances=[instance], variants=[variant], vary=GRID, cycles=25)
    (group,) = [group for group in twins(plan.cases) if len(group) > 1]
    assert len({run_trial(Trial(0, case, 1))._replace(seconds=0) for case in group}) == 1


def test_a_study_runs_one_twin_for_each_seed_and_stores_them_all(tmp_path):
    plan = small_plan(2, vary=GRID)
    workers = InThisProcess()
    with Store(tmp_path / "copied.db", plan) as copied, filled(tmp_path / "run.db", plan) as run:
        execute(copied, workers)
        assert untimed_rows(copied) == untimed_rows(run)
    assert [trial.seed for trial in workers.trials] == [1] * 4 + [2] * 4


def test_a_function_of_the_user_may_read_the_trails_so_it_has_no_twin():
    def choose(scores, rng):
        return int(scores.argmax())

    assert len(twins(small_plan(vary=GRID, choose=choose).cases)) == 6
