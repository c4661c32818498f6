"""A study's plan in a few lines."""

from dashboard.wording.text import short
from engine.problems.configuration import unlike_the_paper
from engine.studies.plan import Plan, assignments

_MOST_NAMED = 6


def plan_in_words(plan: Plan) -> list[str]:
    """What is run and how often, each setting, and the values that all share and that are not their papers'."""
    first = plan.seeds[0]
    last = plan.seeds[-1]
    names = ", ".join(_first_few([short(instance.name) for instance in plan.instances], 3))
    seeds = f"seeds {first:,} to {last:,}" if last > first else f"seed {first:,}"
    lines = [f"{names}, with {seeds}", *_first_few(list(dict.fromkeys(case.label for case in plan.cases)), _MOST_NAMED)]
    return lines + ([f"All with {shared}"] if (shared := shared_in_words(plan)) else [])


def shared_in_words(plan: Plan) -> str:
    """Such as "cycles=400 β=2": what the labels leave out, since it tells no setting from another."""
    altered = {name for case in plan.cases for name in unlike_the_paper(case.variant, case.instance, case.settings)}
    used = [case.settings.in_use() for case in plan.cases]
    shared = {
        name: value
        for name, value in used[0].items()
        if name in altered and name not in plan.varied and all(other.get(name) == value for other in used)
    }
    solutions = max(case.settings.cycles * case.settings.ants for case in plan.cases)
    if all(case.open_ended for case in plan.cases):
        del shared["cycles"]
    elif "cycles" in altered - shared.keys() and all(
        case.settings.cycles == solutions // case.settings.ants for case in plan.cases
    ):
        shared["evaluations"] = solutions
    limit = plan.cases[0].time_limit
    return " ".join(filter(None, (assignments(shared), f"{limit:g} s a run" if limit else "")))


def _first_few(texts: list[str], most: int) -> list[str]:
    return texts if len(texts) <= most else [*texts[: most - 1], f"and {len(texts) - most + 1:,} more"]
