import json
import tempfile
from contextlib import closing

import pytest

from dashboard.figures import study as figures
from dashboard.figures import study_curves
from dashboard.session import study_runner as study_runner
from dashboard.session.study_runner import StudyRunner
from dashboard.setups.caps import CLASS_VARIABLE, Caps
from dashboard.setups.presets import PRESETS, preset_plan, repeat_plan
from dashboard.setups.setup import Setup, recipe
from dashboard.wording.study_table import table_rows
from engine import InputError, Instance
from engine.library import by_name
from engine.runs.saved import Recipe
from engine.studies.curves import attainment, mean_curves
from engine.studies.statistics import summarise
from engine.studies.trial import CURVES
from tests.studies import eventually, filled, small_plan


@pytest.fixture
def runner(tmp_path, monkeypatch):
    (tmp_path / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    with closing(StudyRunner()) as runner:
        yield runner
    assert not list((tmp_path / "temp").iterdir())


def file_of(tmp_path, plan):
    with filled(tmp_path / f"{plan.size}.db", plan) as store:
        return store.to_bytes()


def test_a_plan_that_adds_to_the_study_keeps_its_runs_and_another_starts_afresh(runner, tmp_path, monkeypatch):
    monkeypatch.setattr(study_runner, "execute", lambda *arguments: None)
    runner.reopen(file_of(tmp_path, small_plan(3)), "mine")
    runner.start(small_plan(5), "more")
    assert (runner.done, runner.plan.size) == (3, 5)
    runner.start(small_plan(5, cycles=11), "other")
    assert runner.done == 0


def test_a_study_that_gives_way_is_kept_and_comes_back_whole(runner, tmp_path, monkeypatch):
    monkeypatch.setattr(study_runner, "execute", lambda *arguments: None)
    runner.reopen(file_of(tmp_path, small_plan(3)), "first")
    runner.reopen(file_of(tmp_path, small_plan(2, cycles=11)), "second")
    runner.start(small_plan(1, cycles=12), "never ran")
    assert [study.title for study in runner.earlier] == ["second", "first"]
    runner.go_back_to(runner.earlier[1])
    with runner.store() as store:
        assert (runner.title, runner.done, store.count()) == ("first", 3, 3)
    runner.start(small_plan(4, cycles=11), "second, extended")
    assert (runner.done, [study.title for study in runner.earlier]) == (2, ["first"])


def test_past_the_cap_a_new_study_is_refused_until_one_is_deleted(runner, tmp_path, monkeypatch):
    monkeypatch.setattr(study_runner, "caps", lambda: Caps(studies=2))
    data = file_of(tmp_path, small_plan(3))
    runner.reopen(data, "first"), runner.reopen(data, "second")
    with pytest.raises(InputError, match="You have 2 studies"):
        runner.reopen(data, "third")
    runner.delete(runner.earlier[0].serial)  # a click on a button that was drawn for another study
    assert runner.plan
    runner.delete(runner.serial)
    runner.reopen(data, "third")
    assert [runner.title, *(study.title for study in runner.earlier)] == ["third", "first"]


def test_what_a_class_server_refuses_leaves_the_study_alone(runner, tmp_path, monkeypatch):
    monkeypatch.setenv(CLASS_VARIABLE, "1")
    monkeypatch.setattr(study_runner, "CLASS_STUDIES", 0)
    runner.reopen(file_of(tmp_path, small_plan(3)), "mine")
    for refused, message in (
        (lambda: runner.start(small_plan(1201), ""), "1,200 runs"),
        (lambda: runner.start(small_plan(1, vary={"beta": range(51)}), ""), "50 settings"),
        (lambda: runner.start(small_plan(1, ants=501), ""), "500 ants"),
        (lambda: runner.start(small_plan(1), ""), "studies at once"),
        (lambda: runner.reopen(file_of(tmp_path, small_plan(1, ants=501)), ""), "500 ants"),
        (lambda: runner.reopen(b"", ""), "not an antlab study"),
    ):
        with pytest.raises(InputError, match=message):
            refused()
    with runner.store() as store:
        assert (runner.title, store.count()) == ("mine", 3)


def test_a_fault_in_the_thread_is_told_to_the_visitor(runner, monkeypatch):
    monkeypatch.setattr(study_runner, "execute", lambda *arguments: 1 / 0)
    runner.start(small_plan(), "")
    runner.cancel()
    assert "ZeroDivisionError" in runner.error
    assert not runner.running


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_fits_a_class_server_without_the_library(name, runner, tmp_path, monkeypatch):
    monkeypatch.setenv(CLASS_VARIABLE, "1")
    monkeypatch.setenv("ANTLAB_LIBRARY", str(tmp_path))
    monkeypatch.setattr(study_runner, "execute", lambda *arguments: None)
    runner.start(preset_plan(PRESETS[name])[0], name)
    assert len({case.label for case in runner.plan.cases}) == len(runner.plan.cases) >= len(PRESETS[name].settings)


def test_ke_s_figure_3_gives_every_colony_the_same_number_of_solutions(orlib):
    plan, _ = preset_plan(PRESETS["Ke, figure 3"])
    assert {(c.instance.name, c.settings.ants * c.settings.cycles) for c in plan.cases} == {("10.100.00", 10_000)}


def test_a_repeat_tells_the_colonies_apart_and_keeps_their_changes():
    instance = by_name("picnic")
    plain, other = recipe(instance, {"seed": 9}), recipe(instance, {"variant": "dmmas", "gamma": 2})
    turned = Recipe(plain.variant, plain.settings, 3, {30: {"alpha": 2.0}})
    plan = repeat_plan(Setup(instance, {"A": plain, "B": other, "C": turned, "D": plain}))
    assert [case.label for case in plan.cases] == [
        "A: edge-ak",
        "B: dmmas γ=2",
        "C: edge-ak (α 1, then 2 from cycle 30)",
    ]
    assert plan.seeds == range(9, 29)


def test_figures_and_table_bear_one_run_of_one_ant_for_one_cycle_where_nothing_fits(tmp_path):
    instance = Instance([1, 2], [5, 5], 1)
    plan = small_plan(1, 1, [instance], ["edge-ak", "dmmas"], {"alpha": [0, 1], "beta": [0, 1]}, ants=1, cycles=1)
    with filled(tmp_path / "study.db", plan) as store:
        rows = summarise(store, instance)
        drawn = [
            study_curves.curves([(c, mean_curves(store, c)) for c in plan.cases], CURVES, (0, "best"), "cycles"),
            figures.boxes(rows * 2, plan.varied, (0, "best")),
            figures.boxes(rows, [], (0, "best")),
            study_curves.attainment({case: attainment(store, case, 0) for case in plan.cases}),
        ]
    assert [len(json.loads(figure.to_json())["data"]) for figure in drawn] == [32, 4, 8, 8]
    assert [table_rows(rows)[1][name] for name in ("best", "sd", "gap %")] == ["0", "–", "0.000"]


def test_visitors_who_start_a_shared_plan_have_one_file_which_runs_while_any_wants_it(runner, monkeypatch):
    starts = []

    def until_stopped(store, pool, on_saved, stop, seconds):
        starts.append(stop)
        stop.wait()

    monkeypatch.setattr(study_runner, "execute", until_stopped)
    with closing(StudyRunner()) as other, closing(StudyRunner()) as private:
        runner.start(small_plan(), "mine", shared=True)
        eventually(lambda: starts)
        other.start(small_plan(), "theirs", shared=True)
        private.start(small_plan(), "alone")
        assert runner.present.file is other.present.file is not private.present.file
        runner.cancel()
        assert (runner.running, other.running, starts[0].is_set()) == (False, True, False)
        other.delete(other.serial)
        assert starts[0].is_set()
    with runner.store() as store:
        assert store.plan == small_plan()
    assert len(starts) == 2
