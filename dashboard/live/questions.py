"""What the browser may ask of a race beyond frames. Each answers one POST, whose JSON is its `question`."""

from collections.abc import Callable
from typing import Any

from dashboard.live.scenes import depict
from dashboard.live.scenes.be_the_ant import be_the_ant
from dashboard.live.scenes.one_ant import one_ant
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.session.race import Race
from engine import InputError
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.problems.stored import missing_code

Question = dict[str, Any]


def _whole(value: object, below: int) -> int:
    if type(value) is not int or not 0 <= value < below:
        raise InputError(f"Expected a whole number from 0 to {below - 1:,}.")
    return value


def _pause(race: Race, question: Question) -> dict[str, Any]:
    if race.racing:
        race.pause()
    return {"version": race.version}


def _watch(race: Race, question: Question) -> dict[str, Any]:
    """Pause, and see to it that there is a cycle to watch."""
    _pause(race, question)
    if race.as_stored:
        if any(missing_code(race.instance, colony.settings) for colony in race.colonies.values()):
            raise InputError("A saved run holds no ants, and this one cannot be replayed without its own code.")
        race.look(race.shown)
    elif race.status == "ready":
        race.step()
    return {"version": race.version}


def _cycle_on_show(race: Race, question: Question) -> tuple[Any, Settings, Cycle, Cycle]:
    letter = str(question.get("colony"))
    if letter not in race.live_colonies:
        raise InputError("The race has no such colony.")
    live_colony = race.live_colonies[letter]
    before, after = live_colony.shown
    if race.as_stored or not after.ants:
        raise InputError("No cycle has run yet.")
    return live_colony.timeline.problem, live_colony.timeline.settings_at(after.number), before, after


def _one_ant(race: Race, question: Question) -> dict[str, Any]:
    problem, settings, before, after = _cycle_on_show(race, question)
    ant, first = _whole(question.get("ant"), settings.ants), _whole(question.get("first"), race.instance.n + 1)
    return one_ant(depict(race.instance), problem, settings, before, after, ant, first)


def _one_cycle(race: Race, question: Question) -> dict[str, Any]:
    return one_cycle(depict(race.instance), *_cycle_on_show(race, question))


def _be_the_ant(race: Race, question: Question) -> dict[str, Any]:
    picks, n, timeline = question.get("picks"), race.instance.n, next(iter(race.live_colonies.values())).timeline
    if not isinstance(picks, list) or len(picks) > n + 1:
        raise InputError(f"Expected a list of at most {n + 1:,} picks.")
    return be_the_ant(depict(race.instance), timeline.problem, timeline.settings, [_whole(pick, n) for pick in picks])


ANSWERS: dict[str, Callable[[Race, Question], dict[str, Any]]] = {
    "pause": _pause,
    "watch": _watch,
    "one-ant": _one_ant,
    "one-cycle": _one_cycle,
    "be-the-ant": _be_the_ant,
}
