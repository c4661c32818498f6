"""What differs between a winner and a loser, and the loser with one of those differences at a time.

This is called an ablation between two configurations.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.colony.rules.rule import Decision
from engine.display import counted, listed
from engine.errors import InputError
from engine.runs.changes import checked, in_words
from engine.studies.plan import Case, Plan, shown, symbol

_BUDGET = "cycles"


@dataclass(frozen=True)
class Difference:
    """One thing that the winner does differently: a number, its budget, or a rule with its own parameters."""

    parameters: tuple[str, ...]  # those that the loser takes over
    label: str  # for a table or a chart: "β 20"
    in_words: str  # for a sentence about the winner: "its β of 20"


def differences(winner: Case, loser: Case) -> list[Difference]:
    """All that sets the two apart. Differences that cannot run without each other count as one."""
    found = _single_differences(winner, loser)
    while stuck := next((one for one in found if not _can_run(winner, loser, [one])), None):
        others = [one for one in found if one is not stuck]
        groups = ([stuck, *more] for size in range(len(others)) for more in itertools.combinations(others, size + 1))
        group = next((group for group in groups if _can_run(winner, loser, group)), found)
        found = [one for one in found if one not in group] + [_joined(group)]
        if len(found) == 1:
            break
    return found


def given(winner: Case, loser: Case, difference: Difference) -> Case:
    """The loser with that one difference, mid-run changes included. Other ants build the same number of solutions."""
    values = {name: winner.settings.values[name] for name in difference.parameters if name in winner.settings.values}
    if _BUDGET in values or "ants" in values:
        budget = solutions(winner if _BUDGET in values else loser)
        ants = values.get("ants", loser.settings.ants)
        values[_BUDGET] = loser.settings.cycles if loser.open_ended else max(1, budget // ants)
    settings = loser.settings.replace(**values)

    changes: dict[int, dict[str, float]] = {}
    for source in (loser, winner):
        for cycle, news in source.changes.items():
            for name, value in news.items():
                if (name in difference.parameters) == (source is winner):
                    changes.setdefault(cycle, {})[name] = value
    varied = [name for name in dict.fromkeys((*loser.varied, *difference.parameters)) if name in settings.in_use()]
    return replace(loser, settings=settings, changes=checked(settings, changes), varied=tuple(varied))


def trials(winner: Case, loser: Case) -> dict[Difference, Case]:
    """The case that tries each difference. Where there is only one, that case is the winner."""
    found = differences(winner, loser)
    if len(found) == 1:
        return {found[0]: winner}
    return {difference: given(winner, loser, difference) for difference in found}


def why_cases(winner: Case, loser: Case) -> list[Case]:
    """The cases of a study of the winner's lead: the two themselves, then the loser with each difference."""
    return list(dict.fromkeys([winner, loser, *trials(winner, loser).values()]))


def asks_why(plan: Plan) -> bool:
    """Whether the plan is a study of its first case's lead over its second, as one from a file may be."""
    if len(plan.instances) > 1 or len(plan.cases) < 2:
        return False
    winner, loser = plan.cases[:2]
    if winner.time_limit != loser.time_limit or not differences(winner, loser):
        return False
    return why_cases(winner, loser) == list(plan.cases)


def solutions(case: Case) -> int:
    """How many solutions a run may build."""
    return case.settings.ants * case.settings.cycles


def same_budget(first: Case, second: Case) -> bool:
    """Whether the two may build equally many solutions, as nearly as whole cycles allow, or only time ends them."""
    if first.open_ended and second.open_ended:
        return True
    less, more = sorted((first, second), key=solutions)
    return solutions(more) - solutions(less) < less.settings.ants


def _single_differences(winner: Case, loser: Case) -> list[Difference]:
    found = []
    taken = {_BUDGET}
    for decision in winner.settings.kind.decisions:
        if winner.settings.values[decision.name] != loser.settings.values[decision.name]:
            numbers = dict.fromkeys(name for case in (winner, loser) for name in _numbers_of(case, decision))
            found.append(_rule(winner, (decision.name, *numbers)))
            taken.update(found[-1].parameters)
    for name in winner.settings.in_use():
        if name not in taken and _course(winner, name) != _course(loser, name):
            found.append(_number(winner, name))
    if not same_budget(winner, loser):
        budget = counted(solutions(winner), "solution")
        found.append(Difference((_BUDGET,), budget, f"its budget of {budget}"))
    return found


def _numbers_of(case: Case, decision: Decision) -> list[str]:
    """The parameters that come with the case's rule for that decision."""
    settings = case.settings
    rule = settings.rules.of(decision)
    own = [name for name in rule.keywords if name in settings.values and name not in settings.kind.parameters]
    return [*(number.name for number in rule.parameters), *own]


def _course(case: Case, name: str) -> list[object]:
    """A parameter's first value, and each later one with its cycle."""
    later = [(cycle, news[name]) for cycle, news in sorted(case.changes.items()) if name in news]
    return [case.settings.values.get(name), *later]


def _rule(winner: Case, parameters: tuple[str, ...]) -> Difference:
    decision = parameters[0]
    rule = getattr(winner.settings.rules, decision)
    if rule.own:
        label = f"own {decision.replace('_', ' ')} rule"
        return Difference(parameters, label, f"its {label}")
    return Difference(parameters, rule.phrase, f"its rule “{rule.phrase}”")


def _number(winner: Case, name: str) -> Difference:
    value = winner.settings.values[name]
    if course := in_words(winner.settings, winner.changes).get(name):
        return Difference((name,), course, f"its mid-run change ({course})")
    if name == "ants":
        return Difference((name,), counted(value, "ant"), f"its {counted(value, 'ant')} a cycle")
    return Difference((name,), f"{symbol(name)} {shown(value)}", f"its {symbol(name)} of {shown(value)}")


def _joined(group: Sequence[Difference]) -> Difference:
    parameters = tuple(name for one in group for name in one.parameters)
    first, *others = group
    in_words = f"{first.in_words} with {listed(one.in_words for one in others)}" if others else first.in_words
    return Difference(parameters, listed(one.label for one in group), in_words)


def _can_run(winner: Case, loser: Case, group: Sequence[Difference]) -> bool:
    try:
        given(winner, loser, _joined(group))
    except InputError:
        return False
    return True
