"""A rule is one object: its name, meaning, formula, parameters and function. A decision offers several."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

from engine.colony.parameters import Parameter
from engine.errors import unknown

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    meaning: str
    function: Callable[..., Any]
    formula: str | Callable[[Any], str] = ""  # LaTeX, or a function from the settings to it
    parameters: tuple[Parameter, ...] = ()  # the numbers that only this rule and its like use
    conflict: Callable[[Any], object] = lambda settings: ""  # why it cannot run with those settings, if it cannot
    does_nothing: bool = False  # so the Formulas tab leaves it out

    def latex(self, settings: Any) -> str:
        return self.formula if isinstance(self.formula, str) else self.formula(settings)


@dataclass(frozen=True, eq=False)
class Decision(Parameter):
    """A parameter whose values are the names of rules."""

    rule_type: Callable[..., Rule] = Rule

    def rule(self, name: str, meaning: str, formula: Any = "", **details: Any) -> Callable[[Function], Function]:
        """A decorator that offers a function as a rule of this decision. The details are those of `Rule`."""

        def offer(function: Function) -> Function:
            self.choices[name] = self.rule_type(name, meaning, function, formula, **details)
            return function

        return offer

    def copy(self, *names: str, **changes: Any) -> Self:
        """For a problem that adds rules of its own. With `names`, only those rules are kept."""
        return replace(self, choices={name: self.choices[name] for name in names or self.choices}, **changes)

    def check(self, name: str, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.choices:
            raise unknown(name, value, self.choices)
        return value
