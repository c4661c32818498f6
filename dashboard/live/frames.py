"""A frame: what has changed in a race since the browser last asked."""

import base64
from typing import Any

import numpy as np

from dashboard.entrant import Entrant
from dashboard.race import Race
from dashboard.setup import words
from dashboard.standing import gap, yardstick
from dashboard.text import number, short
from dashboard.warm_up import compiling
from engine import Instance
from engine.history import COLUMNS
from engine.phases import phases

_MOST_ROWS = 5000  # of one history; a longer one is thinned evenly
_MOST_MARKS, _MOST_NAMES, _MOST_ROW_NAMES = 200, 60, 20
_BLANK = 255  # the shade of an item that a core has fixed, whose trail is NaN


def frame(race: Race, epoch: int, since: int) -> dict[str, Any]:
    """`epoch` and `since` are the `epoch` and `head` of the last frame that the browser got."""
    with race.lock:
        fresh = epoch != race.epoch
        colonies = {letter: _colony(race, letter, 0 if fresh else since, fresh) for letter in race.entrants}
        leader = max(race.entrants, key=lambda letter: getattr(race.entrants[letter].shown[1].best, "profit", 0))
        return {
            "version": race.version,
            "epoch": race.epoch,
            "status": race.status,
            "compiling": compiling.is_set(),
            "head": race.head,
            "shown": race.shown,
            "colonies": colonies,
            "knapsack": {"letter": leader} | _knapsack(race.instance, race.entrants[leader]),
        }


def change_marks(entrant: Entrant) -> dict[int, str]:
    changes = dict(entrant.timeline.changes)
    return {cycle: ", ".join(words(*pair) for pair in values.items()) for cycle, values in changes.items()}


def _packed(array: np.ndarray, dtype: str) -> str:
    return base64.b64encode(array.astype(dtype).tobytes()).decode()


def _colony(race: Race, letter: str, since: int, fresh: bool) -> dict[str, Any]:
    entrant, rows = race.entrants[letter], race.rows(letter)
    cycle, history = entrant.shown[1], entrant.timeline.history
    every = -(-entrant.wanted.cycles // _MOST_ROWS)
    had = since // entrant.cost
    heatmap = entrant.log.heatmap(cycle, history)
    colony = {
        "cycle": cycle.number,
        "rows": _packed(rows[had + -had % every :: every], "<f8"),
        "last": _packed(rows[-1:], "<f8"),
        "row": _packed(rows[: cycle.number][-1:], "<f8"),
        "phases": phases(rows[:, COLUMNS.index("similarity")])[:_MOST_MARKS],
        "changes": list(change_marks(entrant).items()),
        "resets": history.resets[-_MOST_MARKS:],
        "open": len(cycle.memory.core.items),
        "heat": {
            "shape": heatmap.values.shape,
            "shades": _packed(np.fmin(heatmap.shades() * (_BLANK - 1), _BLANK), "u1"),
            "names": _names(race.instance, heatmap.items) if len(heatmap.items) <= _MOST_ROW_NAMES else [],
            "inBest": heatmap.in_best,
            "width": None if heatmap.cycles is None else entrant.log.width,
            "scale": heatmap.scale_labels(),
        },
    }
    if cycle.best:
        colony["best"] = {
            "profit": number(cycle.best.profit),
            "gap": gap(cycle.best.profit, yardstick(race.instance)[0]),
            "cycle": cycle.best.cycle,
        }
    if fresh and entrant.ghost is not None:
        colony["ghost"] = _packed(entrant.ghost[::every], "<f8")
    if not race.busy:
        colony["hover"] = {
            "values": _packed(heatmap.values, "<f4"),
            "names": _names(race.instance, heatmap.items),
            "cycles": None if heatmap.cycles is None else heatmap.cycles.tolist(),
        }
    return colony


def _names(instance: Instance, items: np.ndarray) -> list[str]:
    return [short(instance.item_names[item]) for item in items]


def _knapsack(instance: Instance, entrant: Entrant) -> dict[str, Any]:
    best = entrant.shown[1].best
    items = np.flatnonzero(best.held) if best else np.empty(0, int)
    names = [short(instance.item_names[item].removeprefix("item "), 24) for item in items[:_MOST_NAMES]]
    used = instance.weights[:, items].sum(axis=1)
    return {
        "count": len(items),
        "names": ", ".join(names) + (", …" if len(items) > _MOST_NAMES else ""),
        "used": used.tolist(),
    }
