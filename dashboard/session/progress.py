"""Where a visitor stands in their lesson, and at the double bridge."""

from dataclasses import dataclass, field
from enum import Enum, auto

from dashboard.lessons import Lesson
from dashboard.session.visitor import Visitor
from engine.double_bridge import Bridge

_AT_LEISURE = ("one-ant", "one-cycle")  # ways of watching that have no end, so the student asks for the answer


class Stage(Enum):
    """What a lesson has to say just now."""

    QUESTION = auto()
    INSTRUCTION = auto()
    ANSWER = auto()
    TRY_NEXT = auto()  # the answer gives way once the run is rewound or changed
    ALTERED = auto()  # the set-up was changed before the answer was seen


@dataclass
class Progress:
    lesson: Lesson | None = None
    starts: int = 0  # counts the lessons begun, so that each opens its way of watching anew
    answered: bool = False  # whether the lesson's answer has been shown
    head_at_answer: int = 0  # how far the race had come when the student asked for it
    bridge: Bridge = field(default_factory=Bridge)
    trial: int = 0  # the one that is on show at the bridge
    bridge_is_due: bool = False  # whether a lesson at the bridge has begun, and its page has yet to be opened

    def restart(self, lesson: Lesson | None) -> None:
        self.lesson, self.starts, self.answered = lesson, self.starts + 1, False
        self.bridge_is_due = bool(lesson and lesson.bridge)
        if lesson and lesson.bridge:
            self.bridge, self.trial = lesson.bridge, 0

    def close(self) -> None:
        """There is nothing to end."""


def progress_of(visitor: Visitor) -> Progress:
    """It starts afresh when the visitor has another lesson, which a link may have brought."""
    progress = visitor.keep("progress", Progress)
    if progress.lesson is not visitor.lesson:
        progress.restart(visitor.lesson)
    return progress


def begin(visitor: Visitor, lesson: Lesson) -> None:
    """A lesson at the bridge leaves the live page's run alone."""
    if not lesson.bridge:
        visitor.open(lesson.setup)
    visitor.lesson, visitor.prediction = lesson, ""
    progress_of(visitor).restart(lesson)


def predict(visitor: Visitor, lesson: Lesson, choice: str) -> None:
    visitor.prediction = choice
    if not (lesson.bridge or lesson.watch):
        visitor.race.run()


def answers_on_request(lesson: Lesson) -> bool:
    return lesson.watch in _AT_LEISURE


def reveal(visitor: Visitor) -> None:
    progress = progress_of(visitor)
    progress.answered, progress.head_at_answer = True, visitor.race.head


def stage_of(visitor: Visitor, lesson: Lesson) -> Stage:
    """A run that has come to its end as the lesson set it counts as answered from then on."""
    progress, race = progress_of(visitor), visitor.race
    if not _is_as_set(visitor, lesson):
        return Stage.TRY_NEXT if progress.answered else Stage.ALTERED
    if lesson.bridge:
        answer_stays = True
    elif answers_on_request(lesson):
        answer_stays = race.head <= max(progress.head_at_answer, race.stride)
    else:
        answer_stays = race.status == "finished" and race.shown == race.head
        progress.answered |= answer_stays
    if progress.answered:
        return Stage.ANSWER if answer_stays else Stage.TRY_NEXT
    return Stage.INSTRUCTION if visitor.prediction else Stage.QUESTION


def _is_as_set(visitor: Visitor, lesson: Lesson) -> bool:
    """Any seed will do, but not a change in mid-run."""
    if lesson.bridge:
        return progress_of(visitor).bridge == lesson.bridge
    race = visitor.race
    running = {letter: (colony.settings, colony.changes) for letter, colony in race.colonies.items()}
    wanted = {letter: (colony.settings, colony.changes) for letter, colony in lesson.setup.colonies.items()}
    return race.instance == lesson.setup.instance and running == wanted
