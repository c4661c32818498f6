"""Be the ant without the engine: on a small instance, every set of picks that a user can reach."""

from typing import Any

from dashboard.live.scenes.be_the_ant import be_the_ant
from dashboard.problems import depict
from dashboard.session.snapshot import Snapshot

_MOST_COMPONENTS = 12


def all_attempts(race: Snapshot) -> dict[str, Any]:
    """By their picks in rising order, with commas between. Empty if they are too many, as where order counts."""
    depiction = depict(race.instance)
    if depiction.shape != "set" or depiction.n > _MOST_COMPONENTS:
        return {}
    colony = next(iter(race.colonies.values()))
    assert colony.inside
    attempts: dict[str, Any] = {}
    waiting: list[list[int]] = [[]]
    while waiting:
        picks = waiting.pop()
        key = ",".join(map(str, picks))
        if key not in attempts:
            attempt = be_the_ant(depiction, colony.inside.problem, colony.recipe.settings, picks)
            attempts[key] = attempt
            waiting += [sorted([*picks, candidate]) for candidate, _, _ in attempt["candidates"]]
    return attempts
