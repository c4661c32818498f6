"""Where a visitor stands in their lesson, and at the double bridge."""

from dataclasses import dataclass, field
from enum import Enum, auto

from dashboard.lessons import MAP, Lesson
from dashboard.session.race import Race
from dashboard.session.visitor import Visitor
from engine.double_bridge import Bridge
from engine.studies.plan import Case

_AT_LEISURE = ("one-ant", "one-cycle", MAP)  # ways of watching that have no end, so the student asks for the answer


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
    map_is_due: bool = False  # whether the student has asked for the lesson's map, which has yet to be started
    map_cases: tuple[Case, ...] = ()  # the cells of that map, once it has been started

    def restart(self, lesson: Lesson | None) -> None:
        self.lesson = lesson
        self.starts += 1
        self.answered = False
        self.map_is_due = False
        self.map_cases = ()
        self.bridge_is_due = bool(lesson and lesson.bridge)
        if lesson and lesson.bridge:
            self.bridge = lesson.bridge
            self.trial = 0

    def close(self) -> None:
        """There is nothing to end."""


def progress_of(visitor: Visitor) -> Progress:
    """The visitor's place in their lesson. It starts afresh with another lesson, which a link may have brought."""
    progress = visitor.keep("progress", Progress)
    if progress.lesson is not visitor.lesson:
        progress.restart(visitor.lesson)
    return progress


def begin(visitor: Visitor, lesson: Lesson) -> None:
    """Set the page up for the lesson. One at the bridge leaves the live page's run alone."""
    if not lesson.bridge:
        visitor.open(lesson.setup)
    visitor.lesson = lesson
    visitor.prediction = ""
    progress_of(visitor).restart(lesson)


def predict(visitor: Visitor, lesson: Lesson, choice: str) -> None:
    """Note the prediction, and start what the lesson watches."""
    visitor.prediction = choice
    if lesson.watch == MAP:
        ask_for_map(visitor)
    elif not lesson.bridge and not lesson.watch:
        visitor.race.run()


def ask_for_map(visitor: Visitor) -> None:
    progress_of(visitor).map_is_due = True


def answers_on_request(lesson: Lesson) -> bool:
    return lesson.watch in _AT_LEISURE


def reveal(visitor: Visitor) -> None:
    progress = progress_of(visitor)
    progress.answered = True
    progress.head_at_answer = visitor.race.head


def stage_of(visitor: Visitor, lesson: Lesson) -> Stage:
    """What the lesson has to say now. Once its run has ended as the lesson set it, it counts as answered."""
    progress = progress_of(visitor)
    race = visitor.race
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
    """Whether the page has the lesson's own settings. Any seed will do, but not a change in mid-run."""
    if lesson.bridge:
        return progress_of(visitor).bridge == lesson.bridge
    return runs_as_set(visitor.race, lesson)


def runs_as_set(race: Race, lesson: Lesson) -> bool:
    running = {letter: (colony.settings, colony.changes) for letter, colony in race.colonies.items()}
    wanted = {letter: (colony.settings, colony.changes) for letter, colony in lesson.setup.colonies.items()}
    return race.instance == lesson.setup.instance and running == wanted
