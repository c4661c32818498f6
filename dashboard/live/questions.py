"""What the browser may ask of a race beyond frames. Each answers one POST, whose JSON is its `question`."""

from collections.abc import Callable
from typing import Any

from dashboard.live.scenes.be_the_ant import be_the_ant
from dashboard.live.scenes.one_ant import one_ant
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.problems import depict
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
    if race.snapshot().racing:
        race.pause()
    return {"version": race.version}


def _watch(race: Race, question: Question) -> dict[str, Any]:
    """Pause, and see to it that there is a cycle to watch."""
    _pause(race, question)
    if race.snapshot().as_stored:
        if any(missing_code(race.instance, colony.settings) for colony in race.colonies.values()):
            raise InputError("A saved run holds no ants, and this one cannot be replayed without its own code.")
        race.look(race.shown)
    elif race.status == "ready":
        race.step()
    return {"version": race.version}


def _cycle_on_show(race: Race, question: Question) -> tuple[Any, Settings, Cycle, Cycle]:
    colony = race.snapshot().colonies.get(str(question.get("colony")))
    if not colony:
        raise InputError("The race has no such colony.")
    if not colony.inside or not colony.cycle:
        raise InputError("No cycle has run yet.")
    return colony.inside.problem, colony.settings, colony.inside.before, colony.inside.after


def _one_ant(race: Race, question: Question) -> dict[str, Any]:
    problem, settings, before, after = _cycle_on_show(race, question)
    ant = _whole(question.get("ant"), settings.ants)
    first = _whole(question.get("first"), race.instance.n + 1)
    return one_ant(depict(race.instance), problem, settings, before, after, ant, first)


def _one_cycle(race: Race, question: Question) -> dict[str, Any]:
    return one_cycle(depict(race.instance), *_cycle_on_show(race, question))


def _be_the_ant(race: Race, question: Question) -> dict[str, Any]:
    picks = question.get("picks")
    depiction = depict(race.instance)
    n = depiction.n
    if not isinstance(picks, list) or len(picks) > n + 1:
        raise InputError(f"Expected a list of at most {n + 1:,} picks.")
    colony = next(iter(race.snapshot().colonies.values()))
    settings = colony.recipe.settings
    problem = colony.inside.problem if colony.inside else settings.kind.problem(race.instance, colony.recipe.seed)
    return be_the_ant(depiction, problem, settings, [_whole(pick, n) for pick in picks])


ANSWERS: dict[str, Callable[[Race, Question], dict[str, Any]]] = {
    "pause": _pause,
    "watch": _watch,
    "one-ant": _one_ant,
    "one-cycle": _one_cycle,
    "be-the-ant": _be_the_ant,
}
