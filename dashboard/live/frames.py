"""A frame: what has changed in a race since the browser last asked."""

from typing import Any

from dashboard.live.arrays import packed
from dashboard.live.heat import heat, hover
from dashboard.live.scenes import depict
from dashboard.live.scenes.depiction import Depiction
from dashboard.live.scenes.guidance import trail_keys
from dashboard.live.scenes.trails import drawn_trails
from dashboard.live.scenes.whole_run import caption, story
from dashboard.live.warm_up import compiling
from dashboard.session.race import Race
from dashboard.setups.setup import words
from dashboard.wording.gaps import gap, known_reference
from engine.runs.saved import Recipe

_MOST_ROWS = 5000  # of one history; a longer one is thinned evenly
_MOST_MARKS = 200
_WALKERS, _STOPS = 10, 40  # the ants that walk in the picture while the race runs, and the picks that each gets to


def frame(race: Race, epoch: int, since: int) -> dict[str, Any]:
    """`epoch` and `since` are the `epoch` and `head` of the last frame that the browser got."""
    depiction = depict(race.instance)
    with race.lock:
        fresh = epoch != race.epoch
        describe, since = _stored_colony if race.as_stored else _live_colony, 0 if fresh else since
        colonies = {
            letter: _curves(race, letter, since) | describe(race, depiction, letter, since, fresh)
            for letter in race.live_colonies
        }
        state = {
            "version": race.version,
            "epoch": race.epoch,
            "status": race.status,
            "racing": race.racing,
            "compiling": compiling.is_set(),
            "asStored": race.as_stored,
            "head": race.head,
            "shown": race.shown,
            "colonies": colonies,
        }
    for colony in colonies.values():
        colony["story"] = story(depiction, colony, alone=len(colonies) == 1)
    state["caption"] = caption(depiction, colonies)
    if epoch < 0:
        state["problem"] = depiction.ground()
    return state


def change_marks(colony: Recipe) -> dict[int, str]:
    return {cycle: ", ".join(words(*pair) for pair in values.items()) for cycle, values in colony.changes.items()}


def _thinning(race: Race, letter: str) -> int:
    return -(-race.live_colonies[letter].recipe.settings.cycles // _MOST_ROWS)


def _curves(race: Race, letter: str, since: int) -> dict[str, Any]:
    rows, every, cycle = race.rows(letter), _thinning(race, letter), race.next_cycle(letter) - 1
    had = since // race.live_colonies[letter].cost
    return {
        "cycle": cycle,
        "rows": packed(rows[had + -had % every :: every], "<f8"),
        "last": packed(rows[-1:], "<f8"),
        "row": packed(rows[:cycle][-1:], "<f8"),
        "changes": list(change_marks(race.live_colonies[letter].recipe).items()),
    }


def _stored_colony(race: Race, depiction: Depiction, letter: str, since: int, fresh: bool) -> dict[str, Any]:
    """A file holds no trails, ants, cores or restarts. Phases depend on the restarts, so they may have to wait too."""
    stored = race.stored[letter]
    result = stored.result
    return {
        "phases": race.phases(letter)[-_MOST_MARKS:] if stored.recipe.settings.reset == "never" else [],
        "resets": [],
        "open": race.instance.n,
        "heat": None,
        "best": _best(depiction, result.best_value, result.best_cycle, result.best_picks),
        "trails": {"notes": ["A saved run holds no trails or ants. Drag Rewind, and a replay brings them back."]},
        "keys": [],
        "walks": [],
        "clouds": [],
    }


def _live_colony(race: Race, depiction: Depiction, letter: str, since: int, fresh: bool) -> dict[str, Any]:
    live_colony = race.live_colonies[letter]
    cycle, timeline, cost = live_colony.shown[1], live_colony.timeline, live_colony.cost
    settings = timeline.settings_at(cycle.number)
    heatmap = live_colony.log.heatmap(cycle, timeline.history)
    colony = {
        "phases": race.phases(letter)[-_MOST_MARKS:],
        "resets": timeline.history.resets[-_MOST_MARKS:],
        "open": len(cycle.memory.core.items),
        "heat": heat(depiction, settings, heatmap, cycle, live_colony.log.width),
        "trails": drawn_trails(depiction, settings, cycle.memory.core, [cycle.memory.trails])[0],
        "keys": trail_keys(depiction, settings),
        "walks": [],
        "clouds": live_colony.clouds.between(since // cost, race.head // cost),
    }
    if cycle.ants and cycle.best:
        colony["best"] = _best(depiction, cycle.best.value, cycle.best.cycle, timeline.problem.components(cycle.best))
        colony["cloud"] = live_colony.clouds.cloud(cycle)
        colony["walks"] = [[k for k in picks if k >= 0] for picks in cycle.ants.picks[:_WALKERS, :_STOPS].tolist()]
    if fresh and live_colony.ghost is not None:
        colony["ghost"] = packed(live_colony.ghost[:: _thinning(race, letter)], "<f8")
    if not race.busy:
        colony["hover"] = hover(depiction, heatmap)
    return colony


def _best(depiction: Depiction, value: float, cycle: int, components: list[int]) -> dict[str, Any]:
    reference = known_reference(depiction.instance)  # HiGHS may prove the optimum in mid-run
    away = gap(value, reference[0]) if reference else ""
    return {
        "value": depiction.amount(value),
        "gap": f"{away} the {reference[1]}" if reference else "",
        "shortGap": away.replace("equal to", "no gap"),
        "cycle": cycle,
        "picks": components,
        "gauges": depiction.gauges(components),
    }
