"""Races, through the orders that the page gives."""

import threading
import time
from functools import partial

import numpy as np
import pytest

from dashboard.export.report import html_report
from dashboard.live import exports
from dashboard.live.frames import frame
from dashboard.live.python_lines import python_lines
from dashboard.session.race import Race, find
from dashboard.session.visitor import Visitor
from dashboard.setups.setup import Setup, labels, recipe
from engine import Instance, load_instance, solve
from engine.problems.knapsack.variants import VARIANTS
from engine.runs import saved
from tests import reference

INSTANCE = reference.random_instance(9, 30, 3)


def setup_of(*colonies, instance=INSTANCE, pace="0", **options):
    recipes = {
        letter: recipe(instance, {"cycles": 60} | values) for letter, values in zip("ABCD", colonies, strict=False)
    }
    return Setup(instance, recipes, pace=pace, **options)


def settled(race, order, *args):
    getattr(race, order)(*args)
    assert race.settle(120) and not race.error
    return race


def rows(race, letter):
    return race.snapshot().colonies[letter].rows


def turn(visitor, **values):
    visitor.experiment.set_values("A", values)


@pytest.mark.parametrize("variant", VARIANTS)
def test_steps_pauses_and_looks_back_do_not_change_the_run(variant):
    race = Race(setup_of({"variant": variant}))
    assert frame(race.snapshot(), -1, 0)["status"] == "ready"
    for order in (["step"], ["step"], ["step"], ["look", 1], ["look", 3], ["pause"], ["look", 2], ["run"]):
        settled(race, *order)
    assert frame(race.snapshot(), -1, 0)["status"] == "finished"
    np.testing.assert_array_equal(rows(race, "A"), solve(INSTANCE, variant, seed=1, cycles=60).history)


@pytest.mark.slow
def test_orders_at_any_moment_leave_a_run_that_replays():
    race, random = Race(setup_of({"cycles": 3000}, {"variant": "dmmas", "cycles": 3000})), np.random.default_rng(1)
    for order in random.integers(0, 5, 300):
        look = partial(race.look, int(random.integers(3000)))
        turn = partial(race.change, "A", {"alpha": int(random.integers(0, 4))})
        [race.run, race.pause, race.step, look, turn][order]()
        time.sleep(random.random() / 500)
        frame(race.snapshot(), -1, 0)
    settled(race, "run")
    run = saved.loads(exports.saved_run(race.snapshot()).encode())
    assert race.head == 3000 and run.colonies[0][0].changes
    for colony, result in run.colonies:
        assert result.history.equals(saved.replay(INSTANCE, colony, 3000).history)


def test_colonies_keep_step_by_solutions_built():
    race = Race(setup_of({"ants": 30}, {"ants": 50}, in_step_by="solutions"))
    for _ in range(3):
        settled(race, "step")
    assert [len(rows(race, letter)) for letter in "AB"] == [5, 3]
    settled(race, "run")
    assert [len(rows(race, letter)) for letter in "AB"] == [60, 60] and race.head == 3000


def test_a_snapshot_stays_as_it_was_while_the_race_is_rewound_and_goes_another_way():
    race = settled(Race(setup_of({"variant": "vertex-ak"})), "run")
    snapshot = race.snapshot()
    before = frame(snapshot, -1, 0)
    settled(race, "look", 5).change("A", {"alpha": 0, "rho": 0.5})
    after = frame(settled(race, "run").snapshot(), -1, 0)
    assert frame(snapshot, -1, 0) == before
    assert after["colonies"]["A"]["heat"] != before["colonies"]["A"]["heat"]


def test_a_slow_frame_does_not_hold_the_race_up(monkeypatch):
    race = Race(setup_of({}))
    statuses = []

    def slow_heat(*_):
        runner = threading.Thread(target=lambda: statuses.append(settled(race, "run").status))
        runner.start()
        runner.join(120)

    monkeypatch.setattr("dashboard.live.frames.heat", slow_heat)
    assert frame(race.snapshot(), -1, 0)["head"] == 0
    assert statuses == ["finished"]


def test_a_rewind_shows_the_old_trails_and_going_on_keeps_a_ghost():
    trails = []
    old = solve(INSTANCE, seed=1, cycles=60, on_cycle=lambda report: trails.append(report.pheromone)).history
    visitor = Visitor(setup_of({}))
    race = settled(settled(visitor.race, "run"), "look", 25)
    np.testing.assert_array_equal(race.snapshot().colonies["A"].inside.after.memory.trails, trails[24])
    turn(visitor, beta=1)
    settled(race, "run")
    np.testing.assert_array_equal(race.snapshot().colonies["A"].old_rows, old)
    np.testing.assert_array_equal(
        rows(race, "A"), solve(INSTANCE, seed=1, cycles=60, changes={26: {"beta": 1}}).history
    )


def test_what_needs_a_restart_waits_for_it_and_is_named():
    visitor = Visitor(setup_of({}))
    race = settled(visitor.race, "step")
    turn(visitor, ants=5, rho=0.5)
    assert visitor.race is race and visitor.experiment.waiting() == ["ants"]
    visitor.experiment.edit(visitor.setup.with_colony("A", recipe(INSTANCE, {"variant": "dmmas"})))
    assert visitor.experiment.waiting() == ["the variant"] and settled(race, "step").colonies["A"].changes == {
        2: {"rho": 0.5}
    }
    visitor.experiment.reset()
    assert visitor.experiment.waiting() == [] and not find(race.token) and find(visitor.race.token) is visitor.race


def test_a_saved_run_reopens_with_its_changes_where_it_was_saved():
    first, second = Visitor(setup_of({}, {"variant": "mmas"})), Visitor(setup_of({}, instance=load_instance("picnic")))
    settled(first.race, "fast_forward", 10)
    turn(first, alpha=4)
    settled(first.race, "fast_forward", 30)
    second.reopen(saved.loads(exports.saved_run(first.race.snapshot()).encode()))
    assert second.experiment.waiting() == [] and second.experiment.on_controls("A").alpha == 4
    assert (
        exports.history_table(second.race.snapshot()).equals(exports.history_table(first.race.snapshot()))
        and second.race.head == 30
    )


def test_the_python_lines_repeat_the_run(capsys):
    visitor = Visitor(
        setup_of({"beta": 2}, {"variant": "dmmas", "bounds": "fixed"}, instance=load_instance("cb-5x100"))
    )
    settled(visitor.race, "fast_forward", 10)
    turn(visitor, rho=0.3)
    settled(visitor.race, "fast_forward", 40)
    names = {}
    exec(python_lines(visitor.race), names)
    for letter in "AB":
        np.testing.assert_array_equal(names[letter.lower()].history, rows(visitor.race, letter))


def test_an_error_in_the_thread_is_kept_for_the_page_and_harms_no_other_race(monkeypatch):
    broken, sound = Race(setup_of({})), Race(setup_of({}))
    monkeypatch.setattr(broken._colonies["A"].timeline, "advance", lambda: 1 / 0)
    broken.run()
    assert broken.settle(60) and broken.status == "failed" and "ZeroDivisionError" in broken.error
    assert settled(sound, "run").status == "finished"


def test_an_endless_cycle_delays_no_light_race_and_can_be_stopped():
    n = 10_000
    giant = Instance(np.arange(1, n + 1), np.ones((2, n)), [n // 2] * 2)
    heavy = Race(setup_of({"variant": "vertex-ak", "ants": 2000}, instance=giant))
    heavy.run()
    assert settled(Race(setup_of({})), "run").status == "finished" and heavy.status == "starting"
    heavy.close()
    for thread in [thread for thread in threading.enumerate() if thread.name == "antlab-colonies"]:
        thread.join(30)
        assert not thread.is_alive()
    assert heavy.head == 0


def test_a_race_waits_while_its_visitor_is_away():
    race = Race(setup_of({}))
    race.set_away(True)
    race.run()
    assert not race.settle(0.3) and race.head == 0
    assert settled(race, "set_away", False).head == 60


@pytest.mark.parametrize(
    ("colonies", "expected"),
    [
        ([{"alpha": 2}], ["edge-ak"]),
        ([{"beta": 2}, {"beta": 2, "alpha": 3}], ["α 1", "α 3"]),
        ([{}, {"variant": "dmmas"}], ["edge-ak", "dmmas"]),
        ([{}, {"variant": "dmmas", "ants": 9}], ["edge-ak, 30 ants", "dmmas, 9 ants"]),
        ([{}, {"alpha": 0}, {"bounds": "none"}], ["edge-ak", "α 0", "no bounds"]),
        ([{}, {"seed": 2, "heuristic": "static"}], ["heuristic dynamic, seed 1", "heuristic static, seed 2"]),
    ],
)
def test_labels_name_only_what_differs(colonies, expected):
    assert list(labels(INSTANCE, setup_of(*colonies).colonies).values()) == expected


def test_names_stay_text_in_the_report():
    name = "</script><img src=x onerror=alert(1)>"
    instance = Instance([1, 2], [1, 1], 2, name=name, item_names=[name, "b"], resource_names=[name])
    report = html_report(settled(Race(setup_of({}, instance=instance)), "run"))
    assert "<img src=x" not in report and "&lt;img src=x" in report
