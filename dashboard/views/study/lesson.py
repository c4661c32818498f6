"""A lesson on the trade-off map: the map that its prediction starts, and its banner above that map."""

from dashboard.session.progress import progress_of
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.views.lesson_banner import banner
from dashboard.views.study import trade_off


def start_map(visitor: Visitor, runner: StudyRunner) -> None:
    """Start the map that the student has just asked for. Raises InputError if a cap forbids it."""
    assert visitor.lesson
    progress = progress_of(visitor)
    progress.map_is_due = False
    trade_off.start(visitor, opens_at=visitor.lesson.map_opens_at)
    assert runner.plan
    progress.map_cases = runner.plan.cases


def banner_above_map(visitor: Visitor, runner: StudyRunner) -> None:
    """Show the lesson's banner if the study on show is its map, with any number of seeds."""
    if visitor.lesson and runner.plan and runner.plan.cases == progress_of(visitor).map_cases:
        banner(visitor, visitor.lesson, on_the_map=True)
