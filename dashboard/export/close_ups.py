"""What Watch one ant and Watch one cycle show of one cycle, worked out beforehand."""

from typing import Any

from dashboard.export.packing import packed_json
from dashboard.live.scenes.one_ant import one_ant
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.problems.depiction import Depiction
from dashboard.session.snapshot import ColonySnapshot

_MOST_ANTS = 12
_PICKS_OF_ALL_ANTS = 90  # further ants are kept while all their picks stay within this, as on a small instance
_LONGEST_WALK = 120_000  # bytes in the file. A walk that takes more is cut short


def close_up(depiction: Depiction, colony: ColonySnapshot) -> dict[str, Any]:
    """The cycle on show, and the walks of its first ants and its best ant by their numbers. Each is packed apart."""
    inside = colony.inside
    assert inside and inside.after.ants
    scene = (depiction, inside.problem, colony.settings, inside.before, inside.after)
    best = int(inside.after.ants.best_ant)
    picks = max(1, int((inside.after.ants.picks[0] >= 0).sum()))
    count = min(max(1, _PICKS_OF_ALL_ANTS // picks), _MOST_ANTS, colony.settings.ants)
    ants = sorted({*range(count), best})
    notes = []
    if len(ants) < colony.settings.ants:
        numbers = ", ".join(f"{ant + 1:,}" for ant in ants)
        notes.append(f"Recorded ants of this cycle: {numbers}.")
    return {
        "cycle": packed_json(one_cycle(*scene)),
        "walks": {ant: _stretches(scene, ant, notes) for ant in ants},
    }


def _stretches(scene: tuple[Any, ...], ant: int, notes: list[str]) -> dict[int, str]:
    """The walk in the stretches in which the live view asks for it, by their first steps."""
    depiction, problem, settings, before, after = scene
    stretches: dict[int, str] = {}
    first = 0
    while sum(map(len, stretches.values())) < _LONGEST_WALK:
        walk = one_ant(depiction, problem, settings, before, after, ant, first)
        walk["trails"]["notes"] += notes
        stretches[first] = packed_json(walk)
        first += len(walk["steps"])
        if first > len(walk["picks"]):
            break
    return stretches
