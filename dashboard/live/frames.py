"""A frame: what has changed in a race since the browser last asked."""

import base64
from typing import Any

import numpy as np

from dashboard.live.warm_up import compiling
from dashboard.session.live_colony import LiveColony
from dashboard.session.race import Race
from dashboard.setups.setup import words
from dashboard.wording.gaps import gap, reference_value
from dashboard.wording.text import number, short
from engine import Instance
from engine.measures.phases import phases
from engine.runs.history import COLUMNS

_MOST_ROWS = 5000  # of one history; a longer one is thinned evenly
_MOST_MARKS, _MOST_NAMES, _MOST_ROW_NAMES = 200, 60, 20
_BLANK = 255  # the shade of an item that a core has fixed, whose trail is NaN


def frame(race: Race, epoch: int, since: int) -> dict[str, Any]:
    """`epoch` and `since` are the `epoch` and `head` of the last frame that the browser got."""
    with race.lock:
        fresh = epoch != race.epoch
        colonies = {letter: _colony(race, letter, 0 if fresh else since, fresh) for letter in race.live_colonies}
        leader = max(
            race.live_colonies, key=lambda letter: getattr(race.live_colonies[letter].shown[1].best, "profit", 0)
        )
        return {
            "version": race.version,
            "epoch": race.epoch,
            "status": race.status,
            "compiling": compiling.is_set(),
            "head": race.head,
            "shown": race.shown,
            "colonies": colonies,
            "knapsack": {"letter": leader} | _knapsack(race.instance, race.live_colonies[leader]),
        }


def change_marks(live_colony: LiveColony) -> dict[int, str]:
    changes = dict(live_colony.timeline.changes)
    return {cycle: ", ".join(words(*pair) for pair in values.items()) for cycle, values in changes.items()}


def _packed(array: np.ndarray, dtype: str) -> str:
    return base64.b64encode(array.astype(dtype).tobytes()).decode()


def _colony(race: Race, letter: str, since: int, fresh: bool) -> dict[str, Any]:
    live_colony, rows = race.live_colonies[letter], race.rows(letter)
    cycle, history = live_colony.shown[1], live_colony.timeline.history
    every = -(-live_colony.wanted.cycles // _MOST_ROWS)
    had = since // live_colony.cost
    heatmap = live_colony.log.heatmap(cycle, history)
    colony = {
        "cycle": cycle.number,
        "rows": _packed(rows[had + -had % every :: every], "<f8"),
        "last": _packed(rows[-1:], "<f8"),
        "row": _packed(rows[: cycle.number][-1:], "<f8"),
        "phases": phases(rows[:, COLUMNS.index("similarity")])[:_MOST_MARKS],
        "changes": list(change_marks(live_colony).items()),
        "resets": history.resets[-_MOST_MARKS:],
        "open": len(cycle.memory.core.items),
        "heat": {
            "shape": heatmap.values.shape,
            "shades": _packed(np.fmin(heatmap.shades() * (_BLANK - 1), _BLANK), "u1"),
            "names": _names(race.instance, heatmap.items) if len(heatmap.items) <= _MOST_ROW_NAMES else [],
            "inBest": heatmap.in_best,
            "width": None if heatmap.cycles is None else live_colony.log.width,
            "scale": heatmap.scale_labels(),
        },
    }
    if cycle.best:
        colony["best"] = {
            "profit": number(cycle.best.profit),
            "gap": gap(cycle.best.profit, reference_value(race.instance)[0]),
            "cycle": cycle.best.cycle,
        }
    if fresh and live_colony.ghost is not None:
        colony["ghost"] = _packed(live_colony.ghost[::every], "<f8")
    if not race.busy:
        colony["hover"] = {
            "values": _packed(heatmap.values, "<f4"),
            "names": _names(race.instance, heatmap.items),
            "cycles": None if heatmap.cycles is None else heatmap.cycles.tolist(),
        }
    return colony


def _names(instance: Instance, items: np.ndarray) -> list[str]:
    return [short(instance.item_names[item]) for item in items]


def _knapsack(instance: Instance, live_colony: LiveColony) -> dict[str, Any]:
    best = live_colony.shown[1].best
    items = np.flatnonzero(best.held) if best else np.empty(0, int)
    names = [short(instance.item_names[item].removeprefix("item "), 24) for item in items[:_MOST_NAMES]]
    used = instance.weights[:, items].sum(axis=1)
    return {
        "count": len(items),
        "names": ", ".join(names) + (", …" if len(items) > _MOST_NAMES else ""),
        "used": used.tolist(),
    }
