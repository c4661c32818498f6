"""A frame: what has changed in a race since the browser last asked."""

from typing import Any

import numpy as np

from dashboard.arrays import packed
from dashboard.figures.cloud import cloud_of
from dashboard.live.heat import heat, hover
from dashboard.live.scenes.guidance import trail_keys
from dashboard.live.scenes.trails import drawn_trails, evenness, on_scale
from dashboard.live.scenes.whole_run import caption, story
from dashboard.live.verdict import verdict
from dashboard.live.warm_up import compiling
from dashboard.problems import depict
from dashboard.problems.depiction import Depiction
from dashboard.session.snapshot import ColonySnapshot, Inside, Snapshot
from dashboard.setups.setup import words
from dashboard.wording.gaps import gap, known_reference
from engine.runs.saved import Recipe

_MOST_ROWS = 5000  # of one history; a longer one is thinned evenly
_MOST_RESTARTS = 200
_WALKERS = 10  # the ants that walk in the picture while the race runs
_STOPS = 40  # the picks that each of them gets to


def frame(race: Snapshot, epoch: int, since: int) -> dict[str, Any]:
    """`epoch` and `since` are the `epoch` and `head` of the last frame that the browser got, or -1 and 0."""
    depiction = depict(race.instance)
    afresh = epoch != race.epoch
    if afresh:
        since = 0
    colonies = {}
    for letter, colony in race.colonies.items():
        part = _curves(colony, since // colony.cost, afresh)
        if colony.inside:
            part |= _live_colony(race, depiction, colony, colony.inside, since // colony.cost)
        else:
            part |= _stored_colony(depiction, colony)
        part["story"] = story(depiction, colony, part.get("best"))
        colonies[letter] = part
    state = {
        "version": race.version,
        "epoch": race.epoch,
        "status": race.status,
        "lastRun": race.last_run,
        "compiling": compiling.is_set(),
        "asStored": race.as_stored,
        "head": race.head,
        "shown": race.shown,
        "colonies": colonies,
        "caption": caption(depiction, colonies),
    }
    if len(colonies) > 1:
        state["verdict"] = verdict(race, depiction)
    if epoch < 0:
        state["problem"] = depiction.ground()
    return state


def change_marks(colony: Recipe) -> dict[int, str]:
    return {cycle: ", ".join(words(*pair) for pair in values.items()) for cycle, values in colony.changes.items()}


def _curves(colony: ColonySnapshot, sent: int, afresh: bool) -> dict[str, Any]:
    """`sent` is the number of cycles that the browser has had."""
    every = -(-colony.recipe.settings.cycles // _MOST_ROWS)
    first = sent + -sent % every
    curves = {
        "cycle": colony.cycle,
        "rows": packed(colony.rows[first::every], "<f8"),
        "last": packed(colony.rows[-1:], "<f8"),
        "row": packed(colony.rows[: colony.cycle][-1:], "<f8"),
        "changes": list(change_marks(colony.recipe).items()),
    }
    if afresh and colony.old_rows is not None:
        curves["oldRows"] = packed(colony.old_rows[::every], "<f8")
    return curves


def _stored_colony(depiction: Depiction, colony: ColonySnapshot) -> dict[str, Any]:
    """A file holds no trails, ants, cores or restarts."""
    result = colony.result
    assert result
    found = depiction.is_solution(result.best_value)
    return {
        "restarts": [],
        "heat": None,
        **({"best": _best(depiction, result.best_value, result.best_cycle, result.best_picks)} if found else {}),
        "trails": {"notes": ["A saved run holds no trails or ants. Drag Rewind, and a replay brings them back."]},
        "evenness": "",
        "keys": [],
        "walks": [],
        "clouds": [],
    }


def _live_colony(
    race: Snapshot, depiction: Depiction, colony: ColonySnapshot, inside: Inside, sent: int
) -> dict[str, Any]:
    cycle = inside.after
    memory = cycle.memory
    settings = colony.settings
    heatmap = inside.trail_log.heatmap(cycle, colony.rows)
    part = {
        "restarts": inside.restarts[-_MOST_RESTARTS:],
        "heat": heat(depiction, settings, heatmap, cycle, inside.trail_log.width),
        "trails": drawn_trails(depiction, settings, memory.core, [memory.trails], on_scale(heatmap.scale))[0],
        "evenness": evenness(settings, cycle, heatmap.scale),
        "keys": trail_keys(depiction, settings),
        "walks": [],
        "clouds": [cloud for cloud in inside.clouds if cloud["cycle"] > sent],
    }
    if len(memory.core.items) < depiction.n:
        outside = np.ones(depiction.n, bool)
        outside[memory.core.items] = False
        part["outsideCore"] = packed(np.packbits(outside), "u1")
    if cycle.best and depiction.is_solution(cycle.best.value):
        part["best"] = _best(depiction, cycle.best.value, cycle.best.cycle, inside.problem.components(cycle.best))
        part["cloud"] = cloud_of(race.instance, cycle)
    if cycle.ants:
        walks = depiction.stretches(cycle.ants.picks[:_WALKERS], _STOPS)
        part["walks"] = [depiction.dots(depiction.walked(walk)) for walk in walks]
    if not race.busy:
        part["hover"] = hover(depiction, heatmap)
    return part


def _best(depiction: Depiction, value: float, cycle: int, components: list[int]) -> dict[str, Any]:
    reference = known_reference(depiction.instance)  # HiGHS may prove the optimum in mid-run
    return {
        "value": depiction.amount(value),
        "gap": f"{gap(value, reference[0])} the {reference[1]}" if reference else "",
        "cycle": cycle,
        "picks": depiction.dots(components),
        "gauges": depiction.gauges(components),
    }
