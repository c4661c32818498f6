"""Mid-run changes are part of the experiment, wherever it goes."""

import numpy as np
import pytest

from dashboard.export.report import html_report
from dashboard.lessons import lessons
from dashboard.live import exports
from dashboard.session.visitor import Visitor
from dashboard.setups.link import from_link, to_link
from dashboard.setups.presets import repeat_plan
from engine import InputError, load_instance, solve
from tests.dashboard.session.test_race import rows, settled, setup_of, turn

SAMPLE, WORDS = load_instance("expedition"), "α 3, then 0.5 from cycle 20"


@pytest.fixture
def visitor():
    visitor = Visitor(setup_of({"alpha": 3}, instance=SAMPLE))
    settled(visitor.race, "fast_forward", 19)
    turn(visitor, alpha=0.5)
    settled(visitor.race, "run")
    return visitor


def experiment(visitor):
    colony = visitor.setup.colonies["A"]
    return colony.settings.alpha, colony.changes


def test_the_lesson_on_bounds_repeats_the_experiment_on_screen():
    visitor = Visitor(next(lesson for lesson in lessons()[0].values() if "bound" in lesson.title).setup)
    race = settled(settled(visitor.race, "fast_forward", 210), "look", 200)
    visitor.experiment.set_values("B", {"tau_min": 2})
    before_running = repeat_plan(visitor.setup)
    settled(race, "step")
    assert repeat_plan(visitor.setup) == before_running
    b = before_running.cases[1]
    assert (b.settings, b.changes) == (race.colonies["B"].settings, {201: {"tau_min": 2}})
    assert b.label.endswith("(τmin 0.01, then 2 from cycle 201)") and "τmin 0.01, then 2" in race.snapshot().labels["B"]


def test_links_labels_and_exports_carry_them(visitor):
    race, link = visitor.race, to_link(visitor.setup)
    assert (link["alpha"], link["alpha_from_20"]) == ("3", "0.5")
    other = settled(Visitor(from_link(link)[0]).race, "run")
    np.testing.assert_array_equal(rows(other, "A"), rows(race, "A"))
    label = f"edge-ak, {WORDS}"
    assert [trace.name for trace in exports.figure_of(race.snapshot()).data if trace.showlegend][-1].endswith(WORDS)
    assert set(exports.history_table(race.snapshot()).label) == {label} and f"<td>{WORDS}</td>" in html_report(race)
    assert repeat_plan(visitor.setup).cases[0].label.endswith(f"({WORDS})")


def test_reset_repeats_them_and_the_knob_follows(visitor):
    first = rows(visitor.race, "A")
    visitor.experiment.reset()
    assert visitor.experiment.on_controls("A").alpha == 3 and visitor.experiment.change_is_ahead
    np.testing.assert_array_equal(rows(settled(visitor.race, "run"), "A"), first)
    assert (
        visitor.experiment.on_controls("A").alpha == 0.5
        and not visitor.experiment.change_is_ahead
        and visitor.experiment.waiting() == []
    )


@pytest.mark.parametrize(("keep_last", "alpha"), [(False, 3), (True, 0.5)])
def test_they_can_be_dropped(visitor, keep_last, alpha):
    visitor.experiment.drop_changes(keep_last)
    assert experiment(visitor) == (alpha, {}) and visitor.race.status == "ready"


@pytest.mark.parametrize("alpha", [2, 3])
def test_a_knob_turned_after_the_end_holds_for_all_of_the_next_run(visitor, alpha):
    turn(visitor, alpha=alpha)
    assert experiment(visitor) == (alpha, {}) and visitor.experiment.waiting() == ["α"]


def test_a_knob_that_never_acted_holds_from_the_start_after_reset(visitor):
    settled(visitor.race, "look", 5)
    turn(visitor, beta=1)
    visitor.experiment.reset()
    assert experiment(visitor) == (3, {20: {"alpha": 0.5}}) and visitor.experiment.on_controls("A").beta == 1


@pytest.mark.parametrize(
    ("values", "changes"), [({"beta": 1}, {6: {"beta": 1}, 20: {"alpha": 0.5}}), ({"alpha": 1}, {6: {"alpha": 1}})]
)
def test_after_a_rewind_a_later_change_stays_unless_its_knob_is_turned(visitor, values, changes):
    settled(visitor.race, "look", 5)
    turn(visitor, **values)
    race = settled(visitor.race, "run")
    assert experiment(visitor) == (3, changes)
    np.testing.assert_array_equal(rows(race, "A"), solve(SAMPLE, seed=1, cycles=60, alpha=3, changes=changes).history)


def test_they_survive_other_edits_while_they_can_act(visitor):
    settled(visitor.race, "look", 30)
    turn(visitor, tau_min=1)
    with pytest.raises(InputError, match="above τmax"):
        turn(visitor, tau_max=0.5)
    settled(visitor.race, "run")
    turn(visitor, bounds="none", ants=4)
    visitor.use(load_instance("picnic"))
    assert experiment(visitor) == (3, {20: {"alpha": 0.5}})


def test_a_row_of_turns_on_a_running_race_is_one_change(monkeypatch):
    monkeypatch.setattr("dashboard.session.race._SLIDER_AT_REST", 600)
    visitor = Visitor(setup_of({"cycles": 100_000}, instance=SAMPLE, pace="120"))
    race = visitor.race
    race.run()
    for alpha in (2, 3, 4):
        turn(visitor, alpha=alpha)
        with race._lock:
            assert race._lock.wait_for(lambda then=race.head: race.head > then + 2, 120)
    for order in ("pause", "step", "step"):  # a cycle that was under way at the pause may count as the first step
        settled(race, order)
    assert list(race.colonies["A"].changes.values()) == [{"alpha": 4}]
