"""What sets each colony of a race apart from the others, in plain words that come from its rules."""

import re
from collections.abc import Mapping
from typing import Any

from dashboard.setups.setup import changes_in_words, labels, words
from engine.colony.instance import ProblemInstance
from engine.problems.configuration import unlike_the_paper
from engine.runs.saved import Recipe

# What a number does, where it is the highest of the race and where it is the lowest.
_EXTREMES = {
    "alpha": ("trusts its trails more", "trusts its trails less"),
    "beta": ("trusts its heuristic more", "trusts its heuristic less"),
    "rho": ("forgets faster", "forgets more slowly"),
}
_AT_ZERO = {"alpha": "ignores its trails", "beta": "ignores its heuristic", "rho": "never forgets"}
# A card has room for a few differences, so those that shape a colony most come first.
_FIRST = ("local_search", "core", "trails", "alpha", "beta", "choose", "depositor", "heuristic", "bounds", "rho")
_OF_THE_TRAILS = ("trails", "start", "evaporation", "depositor", "amount", "bounds", "rho")


def names(instance: ProblemInstance, colonies: Mapping[str, Recipe], in_brief: bool = False) -> dict[str, str]:
    """Each colony's label in plain words, with the variant called as the literature calls it.

    How long a colony runs is no part of its name, since the race says whether the work is equal.
    """
    untold = {"cycles", *_numbers_of_differing_rules(colonies)}
    named = {}
    for letter, label in labels(instance, colonies, untold).items():
        colony = colonies[letter]
        title = colony.settings.kind.variants[colony.variant].title
        plain = {colony.variant: _shortened(title) if in_brief else title}
        for decision in colony.settings.kind.decisions:
            rule = getattr(colony.settings.rules, decision.name)
            if not rule.own:
                plain[words(decision.name, rule.name)] = rule.phrase
        named[letter] = ", ".join(plain.get(part, part) for part in label.split(", "))
    return named


def _shortened(title: str) -> str:
    """The abbreviation that a title ends with, or the title without the words that so many share."""
    abbreviation = re.search(r"\((.+)\)$", title)
    return abbreviation[1] if abbreviation else title.removesuffix(" Ant System")


def _numbers_of_differing_rules(colonies: Mapping[str, Recipe]) -> set[str]:
    """Where each colony has another rule for a decision, the rule's name says enough without its numbers."""
    numbers = set()
    for decision in next(iter(colonies.values())).settings.kind.decisions:
        rules = [getattr(colony.settings.rules, decision.name) for colony in colonies.values()]
        if len({rule.name for rule in rules}) == len(rules):
            numbers |= {number.name for rule in rules for number in rule.parameters}
    return numbers


def differences(instance: ProblemInstance, colonies: Mapping[str, Recipe]) -> dict[str, list[str]]:
    """For each colony, a phrase for each rule or value that it does not share with most of the others."""
    acting = {letter: _acting(colony) for letter, colony in colonies.items()}
    found = {}
    for letter, colony in colonies.items():
        twins = [other for other in colonies if other < letter and colonies[other] == colony]
        if twins:
            found[letter] = [f"the same as {twins[0]}"]
            continue
        rivals = {name: [other[name] for other in acting.values() if name in other] for name in acting[letter]}
        differing = [name for name, values in rivals.items() if len(set(values)) > 1]
        unusual = [name for name in differing if 2 * rivals[name].count(acting[letter][name]) <= len(rivals[name])]
        chosen = unlike_the_paper(colony.variant, instance, colony.settings)
        sharers = {name: rivals[name].count(acting[letter][name]) for name in differing}
        ordered = sorted(unusual or differing, key=lambda name: (name not in chosen, sharers[name], _place(name)))
        found[letter] = [_phrase(colony, name, acting[letter][name], rivals[name]) for name in ordered]
        if colony.changes:
            found[letter].insert(0, changes_in_words(colony))
    return found


def _acting(colony: Recipe) -> dict[str, Any]:
    """The rules and values that can change what the colony builds. Its budget is a matter of fairness instead."""
    settings = colony.settings
    idle = {"cycles", *settings.replaced()}
    changed = {name for values in colony.changes.values() for name in values}
    if settings.alpha == 0 and "alpha" not in changed:
        idle.update(_OF_THE_TRAILS)
    if settings.beta == 0 and "beta" not in changed:
        idle.add("heuristic")
    for decision in settings.kind.decisions:
        if decision.name in idle:
            idle.update(number.name for number in getattr(settings.rules, decision.name).parameters)
    values = settings.in_use() | {"seed": colony.seed}
    return {name: value for name, value in values.items() if name not in idle}


def _place(name: str) -> int:
    return _FIRST.index(name) if name in _FIRST else len(_FIRST)


def _phrase(colony: Recipe, name: str, value: Any, in_race: list[Any]) -> str:
    if isinstance(value, str):
        rule = getattr(colony.settings.rules, name)
        return words(name, value) if rule.own else rule.phrase
    figure = words(name, value)
    if name not in _EXTREMES:
        return figure
    if value == 0:
        return f"{_AT_ZERO[name]} ({figure})"
    highest, lowest = _EXTREMES[name]
    if 2 * in_race.count(value) > len(in_race) or min(in_race) < value < max(in_race):
        return figure
    return f"{highest if value == max(in_race) else lowest} ({figure})"
