"""Watch one ant: each of its picks, with the true odds and a sentence that says why."""

import math
from itertools import islice
from typing import Any

import numpy as np

from dashboard.live.scenes.guidance import has_trails, odds_explained, trail_keys
from dashboard.live.scenes.trails import drawn_trails, full_trail, glows, in_proportion
from dashboard.problems.depiction import Depiction, counted, percent
from dashboard.wording.text import from_log2, short
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.runs.explain import Choice, explain_ant, moves_of, picks_of

_MOST_SLICES = 60
_TABLE_ROWS = 6  # where there are more candidates, the last row sums up those that are not listed
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def one_ant(
    depiction: Depiction, problem: Any, settings: Settings, before: Cycle, after: Cycle, ant: int, first: int
) -> dict[str, Any]:
    """The ant's walk in the cycle `after`, with a stretch of its steps from `first` on. The last step is its end."""
    assert after.ants
    count = min(max(10, 100_000 // depiction.n), 80)
    picks = depiction.dots(picks_of(after, ant).tolist())
    choices = islice(explain_ant(problem, settings, before, after, ant), first, first + count)
    fixed = np.flatnonzero(before.memory.core.packed).tolist()
    # What a trail on pairs or on a path says of a candidate depends on the picks so far, so each step has its glows.
    felt = not settings.rules.trails.on_components and depiction.has_glows and has_trails(settings)
    top = full_trail(before.memory, [before.memory.trails])
    steps = []
    for k, choice in enumerate(map(depiction.in_dots, choices), first):
        state = depiction.partial(choice.solution, fixed)
        if choice.pick is None:
            step = _ending(depiction, settings, [*fixed, *picks], after, ant)
            place = "Done"
        else:
            step = _pick(depiction, settings, choice)
            place = f"Pick {k + 1}"
        # What the pick shuts out turns grey with the next wheel, so that the picture agrees with this one.
        for moment, held in (("before", [*fixed, *picks[:k]]), ("after", [*fixed, *picks[: k + 1]])):
            so_far = depiction.so_far(held, complete=choice.pick is None) if held else ""
            heading = f"{place}: {so_far}" if so_far else place
            step[moment] = state | {"gauges": depiction.gauges(held), "place": heading}
        if felt and k and choice.pick is not None:
            terms = k if settings.rules.trails.on_pairs else 1  # the trails that add up to what the ant feels
            [step["trails"]] = glows(depiction.n, choice.candidates, [choice.tau], in_proportion(terms * top))
        steps.append(step)
    trails: dict[str, Any] = {"notes": next((step["trails"]["notes"] for step in steps if "trails" in step), [])}
    if not felt:
        [trails] = drawn_trails(depiction, settings, before.memory.core, [before.memory.trails], in_proportion(top))
    if len(before.memory.core.items) < depiction.n:
        trails["notes"].append(f"The core has packed {len(fixed):,} items already, and shuts out the grey ones.")
    if after.worn_trails is not None:
        trails["notes"].append("Ants wear the trails as they go: the table has them as this ant finds them.")
    if picks and (taken_back := len(moves_of(after, ant)) - len(picks)):
        trails["notes"].append(
            f"The ant also took back {counted(taken_back, 'pick')} in dead ends, which are not shown."
        )
    ray = ("ray", f"{'score' if settings.rules.choose.own else 'chance'} of each candidate")
    return {
        "picks": picks,
        "steps": steps,
        "winner": int(after.ants.best_ant),
        "trails": trails,
        "keys": [*depiction.partial_keys("this ant"), ray, *trail_keys(depiction, settings)[:1]],
        "terms": odds_explained(depiction, settings),
    }


def _pick(depiction: Depiction, settings: Settings, choice: Choice) -> dict[str, Any]:
    """One pick: the wheel, its table, and the sentences before and after the wheel stops."""
    drawn = choice.candidates.tolist().index(choice.pick)
    chances = choice.probability
    ranked = [k for k in np.argsort(-chances, kind="stable")[:_MOST_SLICES].tolist() if chances[k] > 0]
    listed = _listed(ranked, drawn)
    on_wheel = ranked if drawn in ranked else [*ranked, drawn]
    tau_unit, tau_power = _unit(np.log2(choice.tau))
    eta_unit, eta_power = _unit(choice.log_eta)
    slices: list[dict[str, Any]] = []
    for k in on_wheel:
        component = int(choice.candidates[k])
        slices.append({"component": component, "chance": round(chances[k], 6), "percent": percent(chances[k])})
        if k in listed:
            cells = [
                (_brief(np.log2(choice.tau[k]) - tau_unit), choice.tau[k] / choice.tau.max()),
                (_brief(choice.log_eta[k] - eta_unit), 2 ** (choice.log_eta[k] - choice.log_eta.max())),
                (percent(chances[k]), chances[k] / chances.max()),
            ]
            name = short(depiction.names[component], 24)
            slices[-1] |= {"listed": True, "name": name, "cells": cells if choice.by_rule else cells[-1:]}
    if (rest := np.delete(chances, on_wheel).sum()) > 0:
        slices.append({"component": None, "chance": rest})
    others = np.delete(chances, listed)
    own = choice.by_rule and settings.rules.choose.own
    columns = [f"trail{tau_power}", f"heuristic{eta_power}", "score" if own else "chance"]
    return {
        "pick": choice.pick,
        "slices": slices,
        "columns": ["", *(columns if choice.by_rule else columns[-1:])],
        "rest": f"{np.count_nonzero(others):,} more: {percent(others.sum())} in all" if others.any() else "",
        "weighed": choice.by_rule,
        "spins": not own and not (choice.solution.takes_best and len(chances) > 1),
        "situation": depiction.on_offer(len(chances), choice.solution.picks),
        "outcome": _why(depiction, settings, choice, drawn),
    }


def _listed(ranked: list[int], drawn: int) -> list[int]:
    """The candidates that get a row of the table: the likeliest, and the one that was drawn."""
    rows = _TABLE_ROWS if len({*ranked, drawn}) <= _TABLE_ROWS else _TABLE_ROWS - 1
    if drawn in ranked[:rows]:
        return ranked[:rows]
    return [*ranked[: rows - 1], drawn]


def _unit(logs: np.ndarray) -> tuple[float, str]:
    """A power of ten that makes a column's numbers short, as its log₂ and as a line under the column's name."""
    power = math.floor(logs.max() * math.log10(2))
    if -1 <= power <= 3:
        return 0, ""
    return power / math.log10(2), f"\n× 10{str(power).translate(_RAISED)}"


def _brief(log: float) -> str:
    """The number with this log₂, short enough for the table."""
    if log < math.log2(0.01):
        return "<0.01"
    return f"{2**log:.2f}" if log < 0 else from_log2(log)


def _why(depiction: Depiction, settings: Settings, choice: Choice, k: int) -> str:
    """How the ant came to pick its candidate k."""
    name = short(depiction.names[choice.candidates[k]], 24)
    chances = choice.probability
    if not choice.by_rule:
        return f"The ant starts on {name}. Its first pick is {settings.rules.first_item.meaning}."
    if choice.solution.takes_best and len(chances) > 1 and not settings.rules.choose.own:
        return f"None of its nearest is left, so it takes the best of the rest without the wheel: {name}."
    if len(chances) == 1:
        return f"The ant takes {name}."
    text = f"The wheel stops on {name}, which had a chance of {percent(chances[k])}."
    if settings.rules.choose.own:
        text = f"Your own function picks {name}, which has {percent(chances[k])} of all the scores."
    reasons = []
    if settings.alpha:
        reasons.append("trail is " + _among(choice.tau, k, "the strongest", "stronger", "weaker"))
    if settings.beta:
        heuristics = np.exp2(choice.log_eta - choice.log_eta.max())
        reasons.append("heuristic is " + _among(heuristics, k, "the best", "better", "worse"))
    return f"{text} Its {', and its '.join(reasons)}." if reasons else text


def _among(values: np.ndarray, k: int, top: str, more: str, less: str) -> str:
    """How one candidate's value stands among the others'."""
    equal = np.isclose(values, values[k], rtol=1e-6, atol=0)
    above = (~equal & (values > values[k])).sum()
    below = (~equal & (values < values[k])).sum()
    if equal.all():
        return "like all the others"
    if not above:
        return top if equal.sum() == 1 else f"among {top}"
    if 2 * max(above, below) <= len(values) - 1:
        return "middling"
    return f"{more if below > above else less} than {'most' if len(values) > 2 else 'the other'}"


def _ending(depiction: Depiction, settings: Settings, picks: list[int], cycle: Cycle, ant: int) -> dict[str, Any]:
    """The last step, which says what the ant's solution is worth."""
    assert cycle.ants
    words = depiction.words
    if math.isnan(cycle.ants.values[ant]):
        outcome = "It has failed, so it lays no pheromone."
        return {"slices": [], "columns": [], "situation": f"The ant found no {words.solution}.", "outcome": outcome}
    built = depiction.value(picks, complete=True)
    final = cycle.ants.values[ant]
    assert built is not None
    text = f"The ant's {words.solution} has a {words.value} of {depiction.amount(built)}."
    if not depiction.is_solution(built):
        text = f"The ant came to a dead end. {depiction.failure}"
        if depiction.is_solution(final):
            text += (
                f" Local search then makes a {words.solution} of it, with a {words.value} of {depiction.amount(final)}."
            )
    elif not settings.rules.local_search.does_nothing and not np.isclose(built, final, rtol=1e-9):
        text += f" Local search then makes it {depiction.amount(final)}."
    best = cycle.ants.values[cycle.ants.best_ant]
    if len(cycle.ants.values) > 1 and depiction.is_solution(best):
        text += (
            " No ant of this cycle did better." if final == best else f" The cycle's best is {depiction.amount(best)}."
        )
    return {
        "slices": [],
        "columns": [],
        "situation": f"{depiction.none_left}." if depiction.is_solution(built) else "",
        "outcome": text,
    }
