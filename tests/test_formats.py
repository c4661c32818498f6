"""Version 2 of the saved run and format 2 of the study. Their fixtures are never made again."""

import io
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import antlab
from engine.problems.stored import missing_code
from engine.runs import saved
from engine.studies.curves import mean_curves
from engine.studies.exports import tidy_rows, write_csv
from engine.studies.plan import make_plan
from engine.studies.store import Store
from tests.studies import filled

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture
def study_file(tmp_path):
    return shutil.copy(FIXTURES / "study-format-2.db", tmp_path / "study.db")


@pytest.mark.parametrize("name", ["run-v2-tour.json", "run-v2-own-problem.json"])
def test_a_run_of_version_2_loses_nothing_when_it_is_opened_and_saved(name):
    data = (FIXTURES / name).read_bytes()
    old, again = json.loads(data), json.loads(saved.dumps(saved.loads(data)))
    assert (old["version"], old["in_step_by"]) == (2, again["in_step_by"])
    assert old["instance"].items() <= again["instance"].items()
    for was, now, result in zip(old["colonies"], again["colonies"], antlab.open_run(FIXTURES / name), strict=True):
        for growing in ("settings", "history"):  # later releases may have more decisions and measures
            assert was.pop(growing).items() <= now[growing].items()
        assert was.items() <= now.items()
        assert result.seconds == was["seconds"] > 0


def test_a_run_of_version_2_replays_with_its_changes_or_names_the_code_that_it_lacks():
    run = saved.loads((FIXTURES / "run-v2-tour.json").read_bytes())
    (plain, result), (own, measured) = run.colonies
    assert (run.instance.city_names[-1], plain.changes) == ("Århus", {4: {"alpha": 3, "q0": 0.5}})
    assert not saved.disagreement(result, saved.replay(run.instance, plain, 6))
    assert measured.history.spread.isna().tolist() == [True] + [False] * 5
    with pytest.raises(antlab.InputError, match="needs the heuristic rule 'squared'"):
        saved.replay(run.instance, own, 6)


def test_a_study_of_format_2_opens_whole(study_file):
    with Store(study_file) as store:
        store.verify()
        write_csv(tidy_rows(store), text := io.StringIO())
        assert text.getvalue().splitlines() == (FIXTURES / "study-format-2.csv").read_text("utf-8").splitlines()
        turned, own_rule, own_problem, timed = cases = store.plan.cases
        spread = mean_curves(store, own_rule).mean["spread"]
    assert (turned.label, own_rule.label) == ("A: acs (α 1, then 3 from cycle 4)", "B: mmas heuristic=own:squared")
    needs = [missing_code(case.instance, case.settings) for case in cases]
    assert needs == [[], ["the heuristic rule 'squared'"], ["the problem 'Largest'"], []]
    assert (own_problem.instance.best_known, timed.time_limit, timed.open_ended) == (24, 0.002, True)
    assert np.isnan(spread).tolist() == [True] + [False] * 5
    assert (antlab.summary(study_file).seconds > 0).tolist() == [True] * 4


def test_a_study_of_format_2_resumes(study_file):
    with Store(study_file) as store:
        turned = store.plan.cases[0]
        before = list(store.runs(turned, "seed", "best_profit", "best_items", "gains"))
    with closing(sqlite3.connect(study_file)) as db, db:
        assert db.execute("DELETE FROM runs WHERE case_id = 0 AND seed = 6").rowcount == 1
    with filled(study_file, make_plan([turned], 2, 5)) as store:
        assert list(store.runs(turned, "seed", "best_profit", "best_items", "gains")) == before


@pytest.mark.parametrize(
    "measures",
    [None, "[]", '{"spread": {"mean": 1, "curve": [1]}}', '{"spread": {"mean": "x", "curve": [1, 2, 3, 4, 5, 6]}}'],
)
def test_a_damaged_measure_is_refused(study_file, measures):
    with closing(sqlite3.connect(study_file)) as db, db:
        db.execute("UPDATE runs SET measures = ?", (measures,))
    with pytest.raises(antlab.InputError, match=r"a run of .* is not whole"):
        antlab.summary(study_file)
