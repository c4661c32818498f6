"""A kind of problem that only a test registers is linked, drawn and exported by the shared code."""

import json

import pytest

from dashboard.export.report import html_report
from dashboard.live import exports
from dashboard.live.config import config
from dashboard.live.frames import frame
from dashboard.live.questions import ANSWERS
from dashboard.problems import DEPICTIONS
from dashboard.problems.depiction import Depiction
from dashboard.session.race import Race
from dashboard.session.visitor import Visitor
from dashboard.setups.link import from_link, to_link
from dashboard.setups.setup import first_setup
from engine import solve
from engine.runs import saved
from tests import toy_problem
from tests.dashboard.session.test_race import settled, setup_of

PEOPLE = toy_problem.random_people()


@pytest.fixture(autouse=True)
def committee():
    with toy_problem.registered():
        yield


@pytest.fixture
def setup():
    return setup_of({"goodwill": 2}, {"variant": "acs"}, instance=PEOPLE)


def test_a_link_keeps_its_colonies_and_opens_on_a_stand_in(setup):
    assert from_link(to_link(setup))[0] == setup
    assert first_setup().on(PEOPLE).colonies["A"].variant == "mmas"


def test_it_is_drawn_in_its_own_words_and_can_be_watched_and_played(setup):
    race = settled(Race(setup), "run")
    shown = frame(race.snapshot(), -1, 0)
    best = solve(PEOPLE, seed=1, cycles=60, goodwill=2)
    assert shown["colonies"]["A"]["best"]["picks"] == best.best_picks
    assert shown["problem"]["names"][0] == "person 0"
    assert config(race.snapshot(), papers=True)["charts"][0]["title"] == "Best harmony"
    assert len(ANSWERS["one-ant"](race, {"colony": "A", "ant": 0, "first": 0})["picks"]) == PEOPLE.seats
    assert ANSWERS["one-cycle"](race, {"colony": "B"})["stages"]
    assert ANSWERS["be-the-ant"](race, {"picks": best.best_picks})["value"] == best.best_value
    json.dumps(shown, allow_nan=False)


def test_it_is_exported_and_its_saved_run_reopens(setup):
    race = settled(Race(setup), "run")
    assert "<th>People</th>" in html_report(race)
    visitor = Visitor(first_setup())
    visitor.reopen(saved.loads(exports.saved_run(race.snapshot()).encode()))
    table = exports.history_table(visitor.race.snapshot())
    assert table.equals(exports.history_table(race.snapshot()))
    assert "best_harmony" in table


def test_a_depiction_of_its_own_changes_the_picture(setup, monkeypatch):
    class InARow(Depiction):
        def places(self):
            return super().places() * [1, 0]

    monkeypatch.setitem(DEPICTIONS, "committee", InARow)
    assert set(frame(Race(setup).snapshot(), -1, 0)["problem"]["y"]) == {0.5}
