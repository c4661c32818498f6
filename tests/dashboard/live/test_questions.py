"""What the browser asks of a race."""

import pytest

from dashboard.live.frames import frame
from dashboard.live.questions import ANSWERS
from dashboard.session.race import Race
from engine import InputError
from tests.dashboard.session.test_race import settled, setup_of


def test_watching_runs_the_first_cycle_and_no_other():
    race = Race(setup_of({}))
    for _ in range(2):
        ANSWERS["watch"](race, {})
        assert race.settle(120) and (race.status, race.head) == ("paused", 1)


@pytest.mark.parametrize(
    ("name", "question"),
    [
        ("one-cycle", {"colony": "B"}),
        ("one-ant", {"colony": "A", "ant": 30, "first": 0}),
        ("one-ant", {"colony": "A", "ant": 0, "first": -1}),
        ("be-the-ant", {"picks": [0.5]}),
        ("be-the-ant", {"picks": "1"}),
    ],
)
def test_a_bad_question_is_refused(name, question):
    with pytest.raises(InputError):
        ANSWERS[name](settled(Race(setup_of({})), "step"), question)


def test_frames_bring_each_cloud_once_and_forget_those_of_an_old_future():
    race = Race(setup_of({"cycles": 100}))
    early = frame(settled(race, "fast_forward", 50).snapshot(), -1, 0)
    late = frame(settled(race, "run").snapshot(), early["epoch"], early["head"])
    whole = frame(race.snapshot(), -1, 0)["colonies"]["A"]["clouds"]
    assert early["colonies"]["A"]["clouds"] + late["colonies"]["A"]["clouds"] == whole and len(whole) > 30
    settled(race, "look", 50).change("A", {"beta": 0})
    again = frame(settled(race, "run").snapshot(), -1, 0)["colonies"]["A"]["clouds"]
    assert [cloud["cycle"] for cloud in again] == [cloud["cycle"] for cloud in whole]
    assert all((new == old) == (new["cycle"] <= 50) for new, old in zip(again, whole, strict=True))
