"""Which questions a race ends with, and the studies that they start."""

import pytest

from dashboard.session.questions import outcome_of
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import CLASS_VARIABLE
from dashboard.views.live import questions
from engine import load_instance
from engine.studies.differences import asks_why
from tests.dashboard.session.test_race import settled, setup_of

STRONG = {"variant": "greedy", "beta": 20, "cycles": 3}
WEAK = {"variant": "greedy", "beta": 2, "cycles": 3}
BLIND = {"variant": "random", "cycles": 3, "seed": 7}


@pytest.fixture
def raced():
    visitors = []

    def raced(*colonies, order="run"):
        visitors.append(Visitor(setup_of(*colonies, instance=load_instance("cb-5x100"))))
        settled(visitors[-1].race, order)
        return visitors[-1]

    yield raced
    for visitor in visitors:
        visitor.close()


def test_nothing_is_asked_of_one_colony_or_of_a_race_under_way(raced):
    assert questions.offered(raced(STRONG)) == {}
    assert questions.offered(raced(STRONG, WEAK, order="step")) == {}


def test_the_winner_is_set_against_the_nearest_loser_on_seeds_that_the_race_did_not_use(raced):
    visitor = raced(BLIND, STRONG, WEAK)
    assert questions.offered(visitor) == {"luck": "Was it luck?", "why": "Why did B win?"}
    outcome = outcome_of(visitor.race.snapshot())
    assert outcome.rivals == ["C", "A"]
    assert outcome.luck_plan().seeds == range(8, 28)
    assert asks_why(outcome.why_plan("A"))
    assert [case.name for case in outcome.why_plan("A").cases[:2]] == ["B", "A"]


def test_a_tie_has_no_winner_to_ask_about(raced):
    assert questions.offered(raced(STRONG, STRONG)) == {"luck": "Was the tie luck?"}
    assert questions.offered(raced(STRONG, STRONG, BLIND))["why"] == "Why did A beat C?"


def test_twins_need_no_study(raced):
    visitor = raced(WEAK, WEAK | {"seed": 2})
    assert list(questions.offered(visitor)) == ["luck"]
    questions.ask(visitor, "luck")
    assert visitor.keep("study", StudyRunner).plan is None


def test_a_class_servers_cap_becomes_the_answer(raced, monkeypatch):
    monkeypatch.setenv(CLASS_VARIABLE, "1")
    monkeypatch.setattr("dashboard.session.study_runner.CLASS_RUNS", 30)
    visitor = raced(STRONG, WEAK)
    questions.ask(visitor, "luck")
    assert visitor.keep("study", StudyRunner).plan is None
    assert "allows a study 30 runs" in visitor.keep("question", None).refusal
