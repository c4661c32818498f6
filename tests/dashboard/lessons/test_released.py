"""The lesson files of the first release, and the addresses that its page showed for them, in tests/fixtures/lessons."""

from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from dashboard.lessons import lessons
from dashboard.session.progress import Stage, predict, stage_of
from tests.dashboard.session.test_arrival import Server
from tests.dashboard.session.test_race import settled

FOLDER = Path(__file__).parents[2] / "fixtures" / "lessons"
LINKS = [dict(parse_qsl(line)) for line in (FOLDER / "links.txt").read_text("utf-8").split()]


@pytest.fixture
def released(monkeypatch):
    """The released files, read as a teacher's own."""
    with monkeypatch.context() as patch:
        patch.setenv("ANTLAB_LESSONS", str(FOLDER))
        found, faults = lessons()
    assert not faults
    return {name: lesson for name, lesson in found.items() if not lesson.instruction}


def test_the_files_still_read_and_take_the_places_of_their_namesakes(released):
    assert list(released) == [link["lesson"] for link in LINKS] and len(released) == 9


@pytest.mark.parametrize("whole", [True, False], ids=["address bar", "name alone"])
@pytest.mark.parametrize("link", LINKS, ids=lambda link: link["lesson"])
def test_a_link_leads_to_the_same_lesson_and_its_question(released, monkeypatch, link, whole):
    old = released[link["lesson"]]
    visitor = Server(monkeypatch).load("tab", link=link if whole else {"lesson": link["lesson"]}).visitor
    assert (visitor.lesson.title, visitor.setup, visitor.message) == (old.title, old.setup, "")
    assert stage_of(visitor, visitor.lesson) is Stage.QUESTION


def test_a_released_file_still_runs_at_the_prediction_and_then_answers(monkeypatch):
    monkeypatch.setenv("ANTLAB_LESSONS", str(FOLDER))
    visitor = Server(monkeypatch).load("tab", link={"lesson": "one-ant"}).visitor
    predict(visitor, visitor.lesson, "Different baskets")
    settled(visitor.race, "set_pace", "0")
    assert stage_of(visitor, visitor.lesson) is Stage.ANSWER
