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
    does_nothing: bool = False  # nothing of its own, so the Formulas tab leaves it out
    own: bool = False  # written by a user, so that no kernel knows it
    phrase: str = ""  # two to five words that stand alone and tell it from its siblings, such as "trails on items"

    def latex(self, settings: Any) -> str:
        return self.formula if isinstance(self.formula, str) else self.formula(settings)


class OwnRuleName(str):
    """The value of a decision that a user's function takes. It reads "own:name", and carries the rule along."""

    rule: Rule
    fingerprint: str  # of the code, since the same name may stand for an edited function
    can_run: bool  # false if only a stored file tells of it

    def __new__(cls, rule: Rule, fingerprint: str, can_run: bool) -> Self:
        name = super().__new__(cls, rule.name)
        name.rule, name.fingerprint, name.can_run = rule, fingerprint, can_run
        return name

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.rule, self.fingerprint, self.can_run

    def __eq__(self, other: object) -> bool:
        return str.__eq__(self, other) is True and self.fingerprint == getattr(other, "fingerprint", self.fingerprint)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


@dataclass(frozen=True, eq=False)
class Decision(Parameter):
    """A parameter whose values are the names of rules."""

    rule_type: Callable[..., Rule] = Rule

    def rule(self, name: str, meaning: str, formula: Any = "", **details: Any) -> Callable[[Function], Function]:
        """A decorator that offers a function as a rule of this decision. The details are those of `Rule`."""
        details.setdefault("phrase", f"{self.name} {name}".replace("_", " "))

        def offer(function: Function) -> Function:
            self.choices[name] = self.rule_type(name, meaning, function, formula, **details)
            return function

        return offer

    def copy(self, *names: str, **changes: Any) -> Self:
        """For a problem that adds rules of its own. With `names`, only those rules are kept."""
        return replace(self, choices={name: self.choices[name] for name in names or self.choices}, **changes)

    def check(self, name: str, value: Any) -> Any:
        if not isinstance(value, OwnRuleName) and (not isinstance(value, str) or value not in self.choices):
            raise unknown(name, value, self.choices)
        return value

    def rule_named(self, value: str) -> Rule:
        return value.rule if isinstance(value, OwnRuleName) else self.choices[value]


def in_lines(*formulas: str) -> str:
    """Several formulas in LaTeX, one below the other."""
    lines = r"\\ ".join(formulas)
    return rf"\begin{{gathered}}{lines}\end{{gathered}}"
