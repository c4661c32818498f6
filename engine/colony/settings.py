"""The settings of a run: one rule for each decision that its kind of problem offers, and the numbers."""

from types import SimpleNamespace
from typing import Any

from engine.colony.kind import ProblemKind
from engine.errors import InputError, unknown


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
        for measure in measures:
            if measure.name in (kind.words.best_value, f"mean_{kind.words.value}"):
                raise InputError(f"A measure needs a name that the history lacks, not {measure.name!r}.")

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
