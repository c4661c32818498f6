"""What a lesson has to say, and when."""

from dataclasses import replace

from dashboard.session.progress import Stage, begin, predict, progress_of, reveal, stage_of
from dashboard.session.visitor import Visitor
from dashboard.setups.setup import first_setup
from tests.dashboard.lessons.test_claims import shipped
from tests.dashboard.session.test_race import settled


def begun(name):
    visitor, lesson = Visitor(first_setup()), shipped(name)
    begin(visitor, lesson)
    visitor.race.set_pace("0")
    return visitor, lesson


def test_the_answer_gives_way_to_what_to_try_as_soon_as_the_run_is_rewound():
    visitor, lesson = begun("core")
    assert (stage_of(visitor, lesson), visitor.race.status) == (Stage.QUESTION, "ready")
    predict(visitor, lesson, "About equal")
    assert visitor.race.settle(120) and stage_of(visitor, lesson) is Stage.ANSWER
    settled(visitor.race, "look", 20)
    assert stage_of(visitor, lesson) is Stage.TRY_NEXT
    visitor.experiment.set_values("B", {"beta": 40})
    settled(visitor.race, "run")
    assert stage_of(visitor, lesson) is Stage.TRY_NEXT
    begin(visitor, lesson)
    assert stage_of(visitor, lesson) is Stage.QUESTION


def test_other_settings_get_no_answer():
    visitor, lesson = begun("be-the-ant")
    visitor.experiment.set_values("A", {"beta": 0})
    settled(visitor.race, "fast_forward", visitor.race.end)
    assert stage_of(visitor, lesson) is Stage.ALTERED


def test_a_lesson_that_is_watched_at_leisure_keeps_its_instruction_until_the_answer_is_asked_for():
    visitor, lesson = begun("one-cycle")
    predict(visitor, lesson, lesson.answer)
    assert visitor.race.status == "ready"
    settled(visitor.race, "fast_forward", 2)
    assert stage_of(visitor, lesson) is Stage.INSTRUCTION
    reveal(visitor)
    assert stage_of(visitor, lesson) is Stage.ANSWER
    settled(visitor.race, "step")
    assert stage_of(visitor, lesson) is Stage.TRY_NEXT


def test_a_lesson_at_the_bridge_leaves_the_live_run_alone():
    visitor, lesson = Visitor(first_setup()), shipped("bridge")
    race, progress = settled(visitor.race, "step"), progress_of(visitor)
    progress.bridge = replace(progress.bridge, ratio=1)
    begin(visitor, lesson)
    assert (visitor.race, race.head, progress.bridge) == (race, 1, lesson.bridge)
