"""The parameters of a user's rules: the keywords after the * of their functions.

A keyword with a number as its default is a parameter like any other. One with the name of one of the colony's numbers
and no default gets the colony's value. With a default it keeps that, since the author meant a number of their own.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from engine.colony.parameters import Parameter
from engine.colony.rules.rule import Rule
from engine.errors import InputError, unknown

LARGEST = 10**15

# Words that solve(), study(), links or a study's table already use.
RESERVED = frozenset({
    "changes", "evaluations", "in_step_by", "instance", "instances", "lesson", "measures", "name", "on_cycle", "out",
    "pace", "runs", "scheduler", "seconds", "seed", "target", "time_limit", "variant", "variants", "vary", "workers",
    "best_cycle", "best_value", "cycles_run", "resampling",
})  # fmt: skip

_SHARES = (0, 0.01, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1)
_FACTORS = (0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10)


@dataclass(frozen=True, eq=False)
class OwnParameter(Parameter):
    """Its `default` is None where the function has none."""

    def check(self, name: str, value: Any) -> Any:
        """True and False count as 1 and 0. A whole number stays one, unless the default is a float."""
        truths = {"True": 1, "False": 0}
        number = super().check(name, truths.get(str(value), value))
        is_whole = number == int(number) and not isinstance(self.default, float)
        return int(number) if is_whole else number


def own_parameters(rules: Iterable[Rule], ours: Mapping[str, Parameter]) -> dict[str, Parameter]:
    """The parameters that these rules add to ours. Rules share a name, unless they give it different defaults."""
    defaults: dict[str, list[float | None]] = {}
    for rule in rules:
        for name, default in rule.keywords.items():
            if name not in ours and name not in RESERVED:
                defaults.setdefault(name, []).append(default)
    return {name: _parameter(name, given[0]) for name, given in defaults.items() if len(set(given)) == 1}


def _parameter(name: str, default: float | None) -> OwnParameter:
    meaning = "A parameter of your own rule."
    if isinstance(default, bool):
        return OwnParameter(
            name, name, f"{meaning} 1 is True.", int(default), 0, 1, whole=True, stops=(0, 1), live=True
        )
    return OwnParameter(name, name, meaning, default, -LARGEST, LARGEST, stops=_stops(default), live=True)


def _stops(default: float | None) -> tuple[float, ...]:
    """What a slider offers. Only the default hints at what suits: a share, a count, or some other amount."""
    if default is None:
        return (*_SHARES, 2, 3, 5, 10, 20, 50, 100)
    if isinstance(default, int):
        counts = {round(factor * (default or 1)) for factor in _FACTORS}
        return tuple(sorted(counts - {0} | {default}))
    if 0 <= default < 1:
        return tuple(sorted({*_SHARES, default}))
    return tuple(sorted({float(f"{factor * default:.3g}") for factor in _FACTORS} | {default}))


def keywords_for(rule: Rule, values: Mapping[str, Any], own: Mapping[str, Parameter]) -> dict[str, Any]:
    """What the rule's function is called with. A keyword that stands at its default is left to the function."""
    keywords = {}
    for name, default in rule.keywords.items():
        if default is None:
            if values.get(name) is None:
                raise InputError(_lacks_a_value(rule, name, own))
            keywords[name] = values[name]
        elif name in own and values[name] != default:
            keywords[name] = bool(values[name]) if isinstance(default, bool) else values[name]
    return keywords


def why_no_parameter(name: str, rules: Iterable[Rule], parameters: Mapping[str, Parameter]) -> InputError:
    """The error for a value whose name no parameter has. One of the user's functions may still have that keyword."""
    for rule in rules:
        reason = rule.other_keywords.get(name)
        if name in rule.keywords:
            reason = "antlab uses that name" if name in RESERVED else "another of your rules gives it another default"
        if reason:
            return InputError(f"{name} of your rule {rule.name.removeprefix('own:')!r} cannot be set, since {reason}.")
    return unknown("parameter", name, parameters)


def _lacks_a_value(rule: Rule, name: str, own: Mapping[str, Parameter]) -> str:
    function = rule.name.removeprefix("own:")
    if name in own:
        return f"Your rule {function!r} needs a value for {name}. Give it one, or a default such as {name}=1."
    if name in RESERVED:
        return f"Your rule {function!r} has the keyword {name}, which antlab uses for something else. Rename it."
    return f"Your rule {function!r} has the keyword {name}, which another of your rules gives a default. Do the same."
