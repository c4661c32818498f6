"""Be the ant: what the user's picks so far allow next, and what they are worth."""

from typing import Any

from dashboard.problems.depiction import Depiction
from dashboard.wording.text import short
from engine.colony.settings import Settings

_MOST_LISTED = 120


def be_the_ant(depiction: Depiction, problem: Any, settings: Settings, wanted: list[int]) -> dict[str, Any]:
    """The user's solution after the picks in `wanted`, and the candidates for the next.

    A pick that is not a candidate is left out, and the sentence says so. The user has no core and no neighbours.
    """
    plain = settings.replace(**settings.kind.unrestricted)
    solution = problem.empty_solution(plain, problem.choose_core(plain, 0, None))
    refusal = ""
    for dot in wanted:
        pick = depiction.pick_at(solution, dot)
        if pick is not None and solution.candidates[pick]:
            solution = solution.add(pick)
            refusal = ""
        else:
            refusal = f"{short(depiction.names[dot], 24)}: {depiction.why_not(solution, dot)}. "
    picks = depiction.dots(solution.picks.tolist())
    words = depiction.words
    complete = bool(solution.complete)
    candidates = depiction.facts(picks, depiction.candidate_dots(solution))
    value = depiction.value(picks, complete) if complete else None
    if value is not None and not depiction.is_solution(value):
        value = None
        sentence = f"{depiction.failure} Take some picks back, or start again."
    elif value is not None:
        sentence = (
            f"{depiction.none_left}. Your {words.value} is {depiction.amount(value)}. Your best try stands on the "
            f"best {words.value} curve as a red line: press Run, and see whether the colony beats it."
        )
    else:
        sentence = f"{refusal}{depiction.on_offer(len(candidates), picks)} Click one in the picture or in the list."
        if len(candidates) > _MOST_LISTED:
            sentence += f" The list has the first {_MOST_LISTED}."
    so_far = depiction.so_far(picks, complete) if picks else ""
    return depiction.partial(solution) | {
        "picks": picks,
        "complete": complete,
        "value": value,
        "label": "" if value is None else f"you: {depiction.amount(value)}",
        "place": f"You are the ant: {so_far}" if so_far else "You are the ant",
        "sentence": sentence,
        "candidates": [(k, short(depiction.names[k], 24), facts) for k, facts in candidates[:_MOST_LISTED]],
        "keys": [("dot", words.component), *depiction.partial_keys("you")],
    }
