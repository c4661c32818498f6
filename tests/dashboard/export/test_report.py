"""What the report says of a lesson, and what it keeps to itself."""

from dataclasses import replace
from pathlib import Path

import antlab
from dashboard.export.film import filming_page
from dashboard.export.report import html_report
from dashboard.lessons import lessons
from dashboard.session.race import Race
from tests.dashboard.session.test_race import settled, setup_of

MARKUP = "</script><img src=x>"


def test_a_lessons_report_has_its_title_its_question_and_the_prediction_as_text():
    setup = setup_of({})
    texts = {"title": f"title {MARKUP}", "question": f"question {MARKUP}"}
    lesson = replace(lessons()[0]["pheromone"], setup=setup, **texts)
    report = html_report(settled(Race(setup), "run"), lesson, f"guess {MARKUP}")
    for text in ("title", "question", "guess"):
        assert f"{text} &lt;/script&gt;&lt;img src=x&gt;" in report
    assert MARKUP not in report
    assert "not the lesson" not in report

    altered = html_report(settled(Race(setup_of({"alpha": 7})), "run"), lesson)
    assert "not the lesson" in altered and "None was made" in altered


def test_no_file_holds_the_races_token_or_a_path_of_the_machine():
    race = settled(Race(setup_of({})), "run")
    for text in (html_report(race), filming_page(race.snapshot())):
        assert race.token not in text
        assert str(Path(antlab.__file__).parent) not in text
