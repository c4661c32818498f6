"""Watch one cycle: a stage for each line of the pseudo-code, with what moves in it and a sentence."""

from typing import Any

import numpy as np

from dashboard.live.scenes.guidance import how_ants_choose, trail_keys
from dashboard.live.scenes.trails import drawn_trails, full_trail, in_proportion
from dashboard.live.scenes.update import sample_trails, trail_stages
from dashboard.problems.depiction import Depiction, Key
from engine.colony.settings import Settings
from engine.colony.state import Cycle, Solution
from engine.runs.explain import explain_update, picks_of

_MOST_WALKERS = 40  # ants that are drawn
_MOST_STOPS = 8000  # their picks in all


def one_cycle(depiction: Depiction, problem: Any, settings: Settings, before: Cycle, after: Cycle) -> dict[str, Any]:
    """The cycle `after`, from the trails that `before` left."""
    assert after.ants and after.best
    update = explain_update(problem, settings, before, after)
    core = before.memory.core
    walkers = max(1, min(_MOST_WALKERS, _MOST_STOPS // max(1, len(picks_of(after, 0)))))

    def ringed(solution: Solution | None) -> dict[str, Any]:
        components = depiction.dots(problem.components(solution)) if solution else []
        return {"best": components, "gauges": depiction.gauges(components)}

    walks = [depiction.dots(picks_of(after, ant).tolist()) for ant in range(min(settings.ants, walkers))]
    stages = [_build(depiction, settings, after) | {"walks": walks, "solution": ringed(before.best), "seconds": 8}]
    if not settings.rules.local_search.does_nothing and after.ants.failed < settings.ants:
        stages.append(_local_search(depiction, problem, settings, before, after))
    winner = depiction.dots(problem.components(after.ants.solution(after.ants.best_ant, after.number)))
    shown = {"picks": winner, "complete": True, "unordered": True, "gauges": depiction.gauges(winner)}
    stages.append(
        _remember(depiction, before, after)
        | {"first": ringed(before.best) | shown, "solution": ringed(after.best) | shown}
    )
    along = settings.rules.trails.on_steps
    levels = [update.before] + [update.worn] * len(stages)
    for stage in trail_stages(depiction, problem, settings, after, update):
        stages.append({"code": stage.code, "sentence": stage.sentence, "changesTrails": True})
        if stage.walks:
            stages[-1] |= {
                "walks": stage.walks[:walkers],
                "lays": "way" if along else "picks",
                "keys": [("fresh line" if along else "fresh", "fresh pheromone")],
                "seconds": 7,
            }
        levels.append(stage.trails)

    samples = sample_trails(depiction, settings, core, update)
    top = max((trails[cell] for trails in levels for cell in samples.values()), default=0) or 1
    start: dict[str, Any] = {}
    drawings = drawn_trails(depiction, settings, core, levels, in_proportion(full_trail(before.memory, levels)))
    for scene, trails, drawn in zip([start, *stages], levels, drawings, strict=True):
        scene |= {"walks": [], "solution": ringed(after.best), "seconds": 4.5} | scene
        scene["trails"] = drawn
        scene["keys"] = [*scene.get("keys", []), *depiction.best_keys(), *trail_keys(depiction, settings)]
        scene["levels"] = [trails[cell] / top for cell in samples.values()]
        scene["readings"] = [f"{trails[cell]:.3g}" for cell in samples.values()]
    notes = list(drawings[0]["notes"])
    if settings.ants > walkers:
        notes.append(f"{walkers} of the {settings.ants:,} ants are drawn.")
    return {
        "title": f"What happens in cycle {after.number:,}",
        "start": start,
        "stages": stages,
        "samples": list(samples),
        "notes": notes,
    }


def _build(depiction: Depiction, settings: Settings, cycle: Cycle) -> dict[str, Any]:
    assert cycle.ants
    solution = depiction.words.solution
    ants = len(cycle.ants.values)
    wears = cycle.worn_trails is not None
    who = "The ant" if ants == 1 else f"Each of the {ants:,} ants"
    text = f"{who} builds a {solution}, pick by pick. {how_ants_choose(settings)}"
    if cycle.ants.failed:
        text += f" {cycle.ants.failed:,} of them found none, and will lay nothing."
    if wears:
        text += " Using a trail wears it back towards its first strength."
    return {"code": f"each ant builds a {solution}", "sentence": text, "changesTrails": wears}


def _local_search(
    depiction: Depiction, problem: Any, settings: Settings, before: Cycle, after: Cycle
) -> dict[str, Any]:
    """The stage of local search, shown for the ant that ends best."""
    assert after.ants
    ant = after.ants.best_ant
    words = depiction.words
    built = [*np.flatnonzero(before.memory.core.packed).tolist(), *depiction.dots(picks_of(after, ant).tolist())]
    improved = depiction.dots(problem.components(after.ants.solution(ant, after.number)))
    old = depiction.value(built, complete=True) or 0
    new = float(after.ants.values[ant])
    dropped, change = depiction.change(built, improved)
    text = f"Local search {change}: the {words.value} goes from {depiction.amount(old)} to {depiction.amount(new)}."
    if not dropped and np.isclose(old, new, rtol=1e-9):
        text = f"Local search does not improve it: its {words.value} stays {depiction.amount(new)}."
    if not depiction.is_solution(new):
        text = f"Local search does not mend it. {depiction.failure}"
    elif not depiction.is_solution(old):
        text = f"Local search {change}. That makes a {words.solution}, with a {words.value} of {depiction.amount(new)}."
    how = "Local search tries small changes."
    if settings.rules.local_search.own:
        how = f"Local search is {settings.rules.local_search.meaning}."
    both = {"complete": True, "unordered": True}
    return {
        "code": "local search improves it",
        "sentence": f"{how} In red is the {words.solution} of ant {ant + 1}. {text}",
        "keys": [_in_red(depiction, ant)],
        "first": both | {"picks": built, "gauges": depiction.gauges(built)},
        "solution": both | {"picks": improved, "gauges": depiction.gauges(improved), "dropped": dropped},
        "seconds": 6,
    }


def _remember(depiction: Depiction, before: Cycle, after: Cycle) -> dict[str, Any]:
    assert after.ants and after.best
    words = depiction.words
    ant = after.ants.best_ant
    if after.ants.failed == len(after.ants.values):
        return {"code": "remember the best so far", "sentence": "Every ant of this cycle has failed.", "keys": []}
    text = f"The best {words.value} of this cycle is {depiction.amount(after.ants.values[ant])}, by ant {ant + 1}. "
    if not depiction.is_solution(after.ants.values[ant]):
        text = f"No ant of this cycle found a {words.solution}. Ant {ant + 1} came closest. {depiction.failure}"
    elif not before.best or not depiction.is_solution(before.best.value):
        text += f"It is the first best {words.solution} so far."
    elif after.best.cycle == after.number:
        text += f"That beats {depiction.amount(before.best.value)}, so it is the new best so far."
    else:
        text += f"That does not beat the best so far, {depiction.amount(after.best.value)}."
    return {"code": "remember the best so far", "sentence": text, "keys": [_in_red(depiction, ant)]}


def _in_red(depiction: Depiction, ant: int) -> Key:
    return depiction.picked_swatch, f"{depiction.words.solution} of ant {ant + 1}"
