import csv
import io
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from engine import InputError, Instance, solve
from engine.library import by_name
from engine.studies.curves import mean_curves
from engine.studies.exports import ioh_rows, tidy_rows, write_csv
from engine.studies.plan import Case, make_case, make_plan
from engine.studies.store import Store
from engine.studies.trial import Trial, run_trial
from tests.studies import filled, small_plan, untimed_rows

pytestmark = pytest.mark.portability

FIXTURES = Path(__file__).parents[2] / "fixtures"


def text_of(rows):
    file = io.StringIO()
    write_csv(rows, file)
    return file.getvalue()


def alter(path, sql):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(sql)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a study#.db"


def test_a_file_of_format_1_reads_as_it_always_did(path):
    shutil.copy(FIXTURES / "study-format-1.db", path)
    with Store(path) as store:
        store.verify()
        header, *rows = (FIXTURES / "study-format-1.csv").read_text("utf-8").splitlines()
        assert text_of(tidy_rows(store)).splitlines() == [f"{header},seconds", *(f"{row}," for row in rows)]
        first, *_ = store.plan.cases
        profits = [profit for (profit,) in store.runs(first, "best_profit")]
        assert mean_curves(store, first).mean["best_value"][-1] == pytest.approx(sum(profits) / len(profits))
        longer = make_plan(store.plan.cases, len(store.plan.seeds) + 1)
    with Store(path, longer) as store:
        store.add([run_trial(Trial(*missing)) for missing in list(store.missing())])
    with Store(path) as store:
        store.verify()
        timed = [seconds is not None for (seconds,) in store.runs(first, "seconds")]
        assert timed == [False] * len(profits) + [True]
        assert [profit for (profit,) in store.runs(first, "best_profit")][:-1] == profits


def test_a_reopened_study_has_its_plan_with_mid_run_changes(path):
    instance, changes = by_name("cb-5x100"), {3: {"beta": 0}}
    settings = make_case(instance, "dmmas", {"rho": 0.1, "cycles": 9}).settings
    plan = make_plan([Case(instance, "dmmas", settings, changes, ("rho",))], 2, seed=0)
    with filled(path, plan), Store(path) as again:
        assert again.plan == plan
        assert again.plan.cases[0].label == "dmmas ρ=0.1 (β 20, then 0 from cycle 3)"
        assert untimed_rows(again)[1][3:5] == [0.1, "(β=0 from cycle 3)"]
        expected = [solve(instance, "dmmas", seed=seed, rho=0.1, cycles=9, changes=changes) for seed in (0, 1)]
        assert list(again.runs(plan.cases[0], "best_profit")) == [(run.best_profit,) for run in expected]


def test_a_wider_plan_extends_the_study_and_a_narrower_one_reads_its_part(path, tmp_path):
    narrow, wide = small_plan(runs=2), small_plan(runs=3, vary={"alpha": [0, 1]})
    with filled(path, narrow) as store:
        before = untimed_rows(store)
    with Store(path, wide) as store:
        assert (store.added, store.count(), len(list(store.missing()))) == (4, 2, 4)
    with filled(path, wide) as store, filled(tmp_path / "fresh.db", wide) as fresh:
        assert untimed_rows(store) == untimed_rows(fresh)
    with Store(path, narrow) as store, Store(path) as whole:
        assert untimed_rows(store) == before
        assert whole.count() == 6


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ({"cycles": 11}, "runs edge-ak with cycles 10, not 11"),
        ({"seed": 2}, "seeds 1 to 3, not 2 to 4"),
        ({"variants": ["dmmas"]}, "has edge-ak, which this plan lacks"),
        ({"instances": ["picnic"]}, "the instance expedition"),
        ({"instances": [by_name("picnic").replace(name="expedition")]}, "other numbers for expedition"),
    ],
)
def test_a_different_plan_is_refused_and_the_file_untouched(path, other, message):
    with filled(path, small_plan()):
        before = path.read_bytes()
    with pytest.raises(InputError, match=message):
        Store(path, small_plan(**other))
    assert path.read_bytes() == before


def test_two_writers_on_one_file_double_no_run(path):
    with Store(path, small_plan()) as one, Store(path, small_plan()) as two:
        outcomes = [run_trial(Trial(*missing)) for missing in one.missing()]
        one.add(outcomes[:2])
        two.add(outcomes)
        assert [row[2] for row in tidy_rows(one)] == ["seed", 1, 2, 3]


def test_more_runs_than_a_page_are_all_read_in_order(path):
    with Store(path, small_plan(runs=450)) as store:
        outcome = run_trial(Trial(*next(store.missing())))
        store.add([outcome._replace(seed=seed) for seed in range(450, 0, -1)])
        assert [seed for (seed,) in store.runs(store.plan.cases[0], "seed")] == list(range(1, 451))


def test_a_full_disk_keeps_the_saved_runs(path, tmp_path):
    plan = small_plan(runs=20, cycles=100)
    with Store(path, plan) as store:
        store._db.execute("PRAGMA max_page_count = 15")
        with pytest.raises(InputError, match=r"is full.*same command resumes"):
            for missing in store.missing():
                store.add([run_trial(Trial(*missing))])
        assert 0 < store.count() < 20
    with filled(path, plan) as resumed, filled(tmp_path / "fresh.db", plan) as fresh:
        assert untimed_rows(resumed) == untimed_rows(fresh)


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("PRAGMA user_version = 4", "format 4"),
        ("PRAGMA application_id = 7", "not an antlab study"),
        ("DROP TABLE runs", "damaged"),
        ("DELETE FROM seeds", "damaged"),
        ("DELETE FROM instances", "damaged"),
        ("UPDATE cases SET settings = '[]'", "damaged"),
        ("UPDATE cases SET variant = 'other'", "unknown variant"),
        ('UPDATE cases SET changes = \'{"2": {"alpha": "much"}}\'', "alpha must be"),
        ("UPDATE runs SET seconds = 'long'", "not whole"),
        ("UPDATE runs SET curves = x'00'", "not whole"),
        ("UPDATE runs SET best_profit = 'much'", "not whole"),
    ],
)
def test_a_damaged_or_later_file_is_refused(path, sql, message):
    with filled(path, small_plan()):
        alter(path, sql)
    with pytest.raises(InputError, match=message), Store(path) as store:
        store.verify()


def test_other_files_are_never_written_to(path, tmp_path):
    alter(path, "CREATE TABLE marks (student)")
    notes = tmp_path / "notes.txt"
    notes.write_text("notes " * 100)
    for file in (path, notes):
        before = file.read_bytes()
        with pytest.raises(InputError, match="not an antlab study"):
            Store(file, small_plan())
        assert file.read_bytes() == before


def test_names_stay_text_in_sql_and_in_spreadsheets(path):
    name = '=1+1\'); DROP TABLE runs; --,"x"\n'
    with filled(path, small_plan(instances=[Instance([3, 4], [1, 2], 2, name=name)])), Store(path) as store:
        assert store.plan.instances[0].name == name
        for rows, column in ((tidy_rows, "instance"), (ioh_rows, "function")):
            assert {row[column] for row in csv.DictReader(io.StringIO(text_of(rows(store))))} == {f"'{name}"}


def test_the_ioh_export_has_each_gain_and_the_end_of_the_run(path):
    history = solve(by_name("cb-5x100"), seed=1, cycles=40, ants=4).history
    gains = history.drop_duplicates("best_profit")
    expected = dict(zip(4 * gains.cycle, gains.best_profit, strict=True)) | {160: history.best_profit.max()}
    with filled(path, small_plan(runs=1, instances=["cb-5x100"], cycles=40)) as store:
        _, *rows = ioh_rows(store)
    assert rows == [[built, profit, "cb-5x100", "edge-ak", 100, 1] for built, profit in expected.items()]
