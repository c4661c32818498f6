"""A rule is one object: its name, meaning, formula, parameters and function. A decision offers several."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from engine.colony.parameters import Parameter
from engine.errors import unknown

if TYPE_CHECKING:
    from engine.colony.settings import Settings

Function = TypeVar("Function", bound=Callable[..., Any])
Formula = str | Callable[["Settings"], str]  # LaTeX, or a function from the settings to it


@dataclass(frozen=True, eq=False)
class Rule(Generic[Function]):
    """What every rule has. Each decision has a subclass, which gives the function's signature and says what it does."""

    name: str
    meaning: str
    function: Function
    formula: Formula = ""
    parameters: tuple[Parameter, ...] = ()  # the numbers that only this rule and its like use
    conflict: Callable[["Settings"], str] = lambda settings: ""  # why it cannot run with those settings, if it cannot
    does_nothing: bool = False  # nothing of its own, so the Formulas tab leaves it out
    own: bool = False  # written by a user
    phrase: str = ""  # a few words that stand alone and tell it from its siblings, such as "trails on items"
    keywords: Mapping[str, float | None] = field(default_factory=dict)  # a user's, each with its default if it has one
    other_keywords: Mapping[str, str] = field(default_factory=dict)  # those that cannot be set, each with the reason

    def latex(self, settings: "Settings") -> str:
        return self.formula if isinstance(self.formula, str) else self.formula(settings)


RuleType = TypeVar("RuleType", bound=Rule, covariant=True)


class OwnRuleName(str):
    """The value of a decision that a user's function takes. It reads "own:name", and carries the rule along."""

    rule: Rule
    fingerprint: str  # of the code, since the same name may stand for an edited function
    can_run: bool  # false if only a stored file tells of it

    def __new__(cls, rule: Rule, fingerprint: str, can_run: bool) -> Self:
        name = super().__new__(cls, rule.name)
        name.rule = rule
        name.fingerprint = fingerprint
        name.can_run = can_run
        return name

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.rule, self.fingerprint, self.can_run

    def __eq__(self, other: object) -> bool:
        """Equal to its plain name, and to another own rule only if the code is the same too."""
        if isinstance(other, OwnRuleName) and self.fingerprint != other.fingerprint:
            return False
        return str.__eq__(self, other) is True

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


@dataclass(frozen=True, eq=False, kw_only=True)
class Decision(Parameter, Generic[RuleType]):
    """A parameter whose values are the names of rules."""

    rule_type: type[RuleType]

    def rule(
        self: "Decision[Rule[Function]]", name: str, meaning: str, formula: Formula = "", **details: Any
    ) -> Callable[[Function], Function]:
        """A decorator that offers a function as a rule of this decision. The details are fields of its `rule_type`."""
        details.setdefault("phrase", f"{self.name} {name}".replace("_", " "))

        def offer(function: Function) -> Function:
            self.choices[name] = self.rule_type(name, meaning, function, formula, **details)
            return function

        return offer

    def alter(self, name: str, **changes: Any) -> None:
        """Change some fields of a rule. It is for a problem's own copy of a decision."""
        self.choices[name] = replace(self.choices[name], **changes)

    def copy(self, *names: str, **changes: Any) -> Self:
        """A copy, to which a problem can add rules of its own. With `names`, only those rules are kept."""
        return replace(self, choices={name: self.choices[name] for name in names or self.choices}, **changes)

    def check(self, name: str, value: Any) -> Any:
        if isinstance(value, OwnRuleName) or (isinstance(value, str) and value in self.choices):
            return value
        raise unknown(name, value, self.choices)

    def rule_named(self, value: str) -> Rule:
        return value.rule if isinstance(value, OwnRuleName) else self.choices[value]


def in_lines(*formulas: str) -> str:
    """Several formulas in LaTeX, one below the other."""
    lines = r"\\ ".join(formulas)
    return rf"\begin{{gathered}}{lines}\end{{gathered}}"
