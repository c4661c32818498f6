"""A kind of problem lists the rules and variants that it offers, and `Settings` is one choice among them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple

from engine.colony.parameters import ALPHA, ANTS, BETA, CYCLES, RHO, Parameter
from engine.colony.rules.rule import Decision
from engine.colony.variants import Variant
from engine.errors import InputError, unknown

KINDS: dict[str, "ProblemKind"] = {}


class Words(NamedTuple):
    """What a problem calls its things."""

    value: str  # "profit"
    solution: str  # "knapsack"
    component: str  # "item"
    components: str  # "items"
    symbols: str  # a sentence that explains the letters in its formulas
    compared: str = "picks"  # what similarity and distance count: "items", or "edges" on a tour


@dataclass(frozen=True, eq=False)
class ProblemKind:
    name: str
    words: Words
    instance_type: type
    problem: Callable[[Any, int], Any]  # makes a `Problem` from an instance and a seed
    decisions: Sequence[Decision]  # in the order in which a cycle takes them
    variants: Mapping[str, Variant]  # the first is the default
    to_dict: Callable[[Any], dict[str, Any]]  # an instance in JSON's types, as saved runs and studies hold it
    from_dict: Callable[[Any], Any]
    with_optimum: Callable[[Any], Any] = lambda instance: instance  # the instance, solved exactly if it is small

    def __post_init__(self) -> None:
        KINDS[self.name] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return _kind_named, (self.name,)

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """The colony's numbers, then each decision followed by the numbers of its rules."""
        listed = [ALPHA, BETA, RHO, ANTS, CYCLES]
        for decision in self.decisions:
            listed += [decision, *(number for rule in decision.choices.values() for number in rule.parameters)]
        return {parameter.name: parameter for parameter in listed}

    def needs(self, name: str) -> str:
        """The rules that use a number, such as "bounds is fixed". Empty if it always has an effect."""
        users = {
            decision.name: [key for key, rule in decision.choices.items() if self.parameters[name] in rule.parameters]
            for decision in self.decisions
        }
        return " or ".join(f"{decision} is {' or '.join(rules)}" for decision, rules in users.items() if rules)


def _kind_named(name: str) -> ProblemKind:
    return KINDS[name]


class Settings:
    """All that shapes a run, but for the instance and the seed. It never changes; `replace` makes a copy.

    Each value is an attribute: `settings.alpha` is a number, `settings.bounds` the name of a rule, and
    `settings.rules.bounds` that rule. `measures` are the user's own.
    """

    def __init__(self, kind: ProblemKind, /, measures: tuple[Any, ...] = (), **given: Any) -> None:
        parameters = kind.parameters
        for name in given.keys() - parameters.keys():
            raise unknown("parameter", name, parameters)
        values = {name: p.check(name, given[name]) if name in given else p.default for name, p in parameters.items()}
        rules = {decision.name: decision.rule_named(values[decision.name]) for decision in kind.decisions}
        vars(self).update(values, kind=kind, values=values, measures=measures, rules=SimpleNamespace(**rules))
        # MAX-MIN starts its trails arbitrarily high, so that its first bounds put them all at τmax.
        vars(self)["starts_at_tau_max"] = self.rules.bounds.follows_the_best and self.rules.start.at_tau_max
        for rule in rules.values():
            if reason := rule.conflict(self):
                raise InputError(reason)

    def replace(self, /, **values: Any) -> "Settings":
        return Settings(self.kind, **{"measures": self.measures, **self.values, **values})

    def in_use(self) -> dict[str, Any]:
        """The values that have an effect, by name."""
        offered = (rule for decision in self.kind.decisions for rule in decision.choices.values())
        idle = {number.name for rule in offered for number in rule.parameters}
        idle -= {number.name for rule in vars(self.rules).values() for number in rule.parameters}
        return {name: value for name, value in self.values.items() if name not in idle}

    def replaced(self) -> set[str]:
        """The decisions and numbers that no longer act on the update, because a user's own function makes it."""
        decisions = ("evaporation", "depositor", "amount", "bounds") if self.rules.update.own else ()
        numbers = (number.name for name in decisions for number in getattr(self.rules, name).parameters)
        return {*decisions, *numbers, "rho"} if decisions else set()

    def formulas(self) -> list[tuple[str, str]]:
        """The steps of a cycle in order, each as its words and its formula in LaTeX, which may be empty."""
        idle = self.replaced()
        if not self.rules.depositor.deposits:
            idle.add("amount")
        rules = ((d, getattr(self.rules, d.name)) for d in self.kind.decisions if d.name not in idle)
        return [(f"{d.label}: {rule.meaning}", rule.latex(self)) for d, rule in rules if not rule.does_nothing]

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"These settings have no {name}.")

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("Settings never change. replace() makes a changed copy.")

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Settings) and self._identity() == other._identity())

    def _identity(self) -> tuple[Any, ...]:
        return self.kind, self.values, [(measure.name, measure.fingerprint) for measure in self.measures]

    def __hash__(self) -> int:
        return hash(tuple(self.values.values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (self.kind, {"measures": self.measures, **self.values})

    def __repr__(self) -> str:
        return f"Settings({self.in_use()})"


def _rebuilt(kind: ProblemKind, values: dict[str, Any]) -> Settings:
    return Settings(kind, **values)
