"""The line above a race: who leads and by how much, and whether the race is fair."""

from typing import Any, NamedTuple

from dashboard.problems.depiction import Depiction
from dashboard.session.snapshot import Snapshot
from dashboard.session.standing import best_values, solutions_allowed, tied_with_first
from engine.display import listed


class Fairness(NamedTuple):
    fair: bool
    words: str  # which say so, or name the difference
    can_be_mended: bool = False  # by giving all colonies the same number of solutions


def verdict(race: Snapshot, depiction: Depiction) -> dict[str, Any]:
    values = best_values(race)
    ahead = tied_with_first(values)
    work = fairness(race, depiction)
    badge = "wins" if race.finished else "leads"
    if len(ahead) > 1:
        badge = "tied"
    lead = _lead(depiction, values, ahead, badge)
    failing = [letter for letter, colony in race.colonies.items() if colony.cycle and letter not in values]
    if failing:
        none = f"found no {depiction.words.solution}" + ("" if race.finished else " yet")
        lead = f"{lead}; {listed(failing)} {none}" if values else f"{listed(failing)} {none}"
    return {"leaders": ahead, "badge": badge, "lead": lead, "fair": work.fair, "work": work.words}


def _lead(depiction: Depiction, values: dict[str, float], ahead: list[str], badge: str) -> str:
    if not values:
        return f"Who will find the best {depiction.words.solution}?"
    best = values[ahead[0]]
    behind = {letter: value for letter, value in values.items() if letter not in ahead}
    who = f"{listed(ahead)} are tied" if len(ahead) > 1 else f"{ahead[0]} {badge}"
    if not behind:
        return f"{who} at {depiction.amount(best)}" if len(ahead) > 1 else who
    next_best = tied_with_first(behind)
    second = behind[next_best[0]]
    lead = abs(best - second)
    margin = _percent(100 * lead / second) if min(best, second) > 0 else depiction.amount(lead)
    return f"{who}, {margin} ahead of {listed(next_best)}"


def _percent(share: float) -> str:
    """Two significant digits, and never in the exponent's notation."""
    if share < 0.001:
        return "under 0.001%"
    return f"{share:,.0f}%" if share >= 9.95 else f"{share:.2g}%"


def fairness(race: Snapshot, depiction: Depiction) -> Fairness:
    """Whether all colonies do the same work."""
    solutions = f"{depiction.words.solution}s"
    settings = {letter: recipe.settings for letter, recipe in race.recipes.items()}
    ants = {letter: each.ants for letter, each in settings.items()}
    allowed = solutions_allowed(race)
    most = max(allowed, key=allowed.__getitem__)
    least = min(allowed, key=allowed.__getitem__)
    if not _as_good_as_equal(allowed[least], allowed[most]):
        planned = [each.ants * each.cycles for each in settings.values()]
        words = f"Unequal work: {most} builds {allowed[most]:,} {solutions}, {least} {allowed[least]:,}"
        return Fairness(False, words, can_be_mended=max(planned) - min(planned) >= max(ants.values()))

    if race.in_step_by == "cycles" and len(set(ants.values())) > 1 and not race.finished:
        largest = max(ants, key=ants.__getitem__)
        return Fairness(False, f"Unequal until the end: {largest} builds more {solutions} a cycle", can_be_mended=True)

    searches = {letter: each.rules.local_search for letter, each in settings.items()}
    searching = [letter for letter, rule in searches.items() if not rule.does_nothing]
    if 0 < len(searching) < len(searches):
        verb = "adds" if len(searching) == 1 else "add"
        return Fairness(False, f"Unequal work: only {listed(searching)} {verb} local search")
    if len({rule.name for rule in searches.values()}) > 1:
        return Fairness(False, "Unequal work: their local searches differ")

    about = "" if allowed[least] == allowed[most] else "about "
    return Fairness(True, f"Fair race: {about}{allowed[most]:,} {solutions} each")


def _as_good_as_equal(fewer: int, more: int) -> bool:
    """Whole cycles of different sizes seldom add up to the very same number of solutions."""
    return fewer >= 0.98 * more
