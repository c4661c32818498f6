"""A frame: what has changed in a race since the browser last asked."""

import base64
from typing import Any, NamedTuple

import numpy as np

from dashboard.live.warm_up import compiling
from dashboard.session.race import Race
from dashboard.setups.setup import words
from dashboard.wording.gaps import gap, reference_value
from dashboard.wording.text import number, short
from engine import Instance
from engine.measures.phases import phases
from engine.measures.table import COLUMNS
from engine.runs.saved import Recipe

_MOST_ROWS = 5000  # of one history; a longer one is thinned evenly
_MOST_MARKS, _MOST_NAMES, _MOST_ROW_NAMES = 200, 60, 20
_BLANK = 255  # the shade of an item that a core has fixed, whose trail is NaN


class _Best(NamedTuple):
    value: float
    cycle: int
    items: np.ndarray


def frame(race: Race, epoch: int, since: int) -> dict[str, Any]:
    """`epoch` and `since` are the `epoch` and `head` of the last frame that the browser got."""
    with race.lock:
        fresh = epoch != race.epoch
        describe = _stored_colony if race.as_stored else _live_colony
        colonies = {
            letter: _curves(race, letter, 0 if fresh else since) | describe(race, letter, fresh)
            for letter in race.colonies
        }
        bests = {letter: _best(race, letter) for letter in colonies}
        for letter, best in bests.items():
            if best:
                reference, kind = reference_value(race.instance)  # HiGHS may prove the optimum in mid-run
                words_for_gap = {"gap": gap(best.value, reference), "reference": kind}
                colonies[letter]["best"] = {"profit": number(best.value), "cycle": best.cycle} | words_for_gap
        leader = max(bests, key=lambda letter: getattr(bests[letter], "value", 0))
        return {
            "version": race.version,
            "epoch": race.epoch,
            "status": race.status,
            "compiling": compiling.is_set(),
            "asStored": race.as_stored,
            "head": race.head,
            "shown": race.shown,
            "colonies": colonies,
            "knapsack": {"letter": leader} | _knapsack(race.instance, bests[leader]),
        }


def change_marks(colony: Recipe) -> dict[int, str]:
    return {cycle: ", ".join(words(*pair) for pair in values.items()) for cycle, values in colony.changes.items()}


def _packed(array: np.ndarray, dtype: str) -> str:
    return base64.b64encode(array.astype(dtype).tobytes()).decode()


def _thinning(race: Race, letter: str) -> int:
    return -(-race.colonies[letter].settings.cycles // _MOST_ROWS)


def _curves(race: Race, letter: str, since: int) -> dict[str, Any]:
    rows, every, cycle = race.rows(letter), _thinning(race, letter), race.next_cycle(letter) - 1
    had = since // race.live_colonies[letter].cost
    return {
        "cycle": cycle,
        "rows": _packed(rows[had + -had % every :: every], "<f8"),
        "last": _packed(rows[-1:], "<f8"),
        "row": _packed(rows[:cycle][-1:], "<f8"),
        "changes": list(change_marks(race.colonies[letter]).items()),
    }


def _stored_colony(race: Race, letter: str, fresh: bool) -> dict[str, Any]:
    """A file holds no trails, cores or restarts. Phases depend on the restarts, so they may have to wait too."""
    stored = race.stored[letter]
    known = _phases(stored.rows, []) if stored.recipe.settings.reset == "never" else []
    return {"phases": known, "resets": [], "open": race.instance.n, "heat": None}


def _phases(rows: np.ndarray, resets: list[int]) -> list[tuple[int, str]]:
    similarity, resampling = (rows[:, COLUMNS.index(name)] for name in ("similarity", "resampling"))
    return phases(similarity, resampling, resets)[-_MOST_MARKS:]


def _live_colony(race: Race, letter: str, fresh: bool) -> dict[str, Any]:
    live_colony = race.live_colonies[letter]
    cycle, history = live_colony.shown[1], live_colony.timeline.history
    heatmap = live_colony.log.heatmap(cycle, history)
    colony = {
        "phases": _phases(race.rows(letter), history.resets),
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
    if fresh and live_colony.ghost is not None:
        colony["ghost"] = _packed(live_colony.ghost[:: _thinning(race, letter)], "<f8")
    if not race.busy:
        colony["hover"] = {
            "values": _packed(heatmap.values, "<f4"),
            "names": _names(race.instance, heatmap.items),
            "cycles": None if heatmap.cycles is None else heatmap.cycles.tolist(),
        }
    return colony


def _names(instance: Instance, items: np.ndarray) -> list[str]:
    return [short(instance.item_names[item]) for item in items]


def _best(race: Race, letter: str) -> _Best | None:
    if race.as_stored:
        result = race.stored[letter].result
        return _Best(result.best_profit, result.best_cycle, np.array(result.best_items, int))
    best = race.live_colonies[letter].shown[1].best
    return _Best(best.value, best.cycle, np.flatnonzero(best.row)) if best else None


def _knapsack(instance: Instance, best: _Best | None) -> dict[str, Any]:
    items = best.items if best else np.empty(0, int)
    names = [short(instance.item_names[item].removeprefix("item "), 24) for item in items[:_MOST_NAMES]]
    used = instance.weights[:, items].sum(axis=1)
    return {
        "count": len(items),
        "names": ", ".join(names) + (", …" if len(items) > _MOST_NAMES else ""),
        "used": used.tolist(),
    }
