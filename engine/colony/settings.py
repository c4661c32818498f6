"""The settings of a run: one rule for each decision that its kind of problem offers, and the numbers."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from engine.colony.kind import ProblemKind
from engine.colony.own_parameters import keywords_for, own_parameters, why_no_parameter
from engine.colony.parameters import Parameter
from engine.colony.rules.rule import Decision, Rule, RuleType
from engine.errors import InputError

if TYPE_CHECKING:  # the rules read the settings in turn
    from engine.colony.rules.bounds import BoundsRule
    from engine.colony.rules.choice import ChoiceRule
    from engine.colony.rules.deposit import AmountRule, DepositorRule
    from engine.colony.rules.evaporation import EvaporationRule
    from engine.colony.rules.first_pick import FirstPickRule
    from engine.colony.rules.heuristic import HeuristicRule
    from engine.colony.rules.local_search import LocalSearchRule
    from engine.colony.rules.restart import RestartRule
    from engine.colony.rules.start import StartRule
    from engine.colony.rules.stopping import StopRule
    from engine.colony.rules.trails import TrailRule
    from engine.colony.rules.update import UpdateRule

_STAGES_OF_THE_UPDATE = ("evaporation", "depositor", "amount", "bounds")


class Rules:
    """The chosen rule of each decision, under the decision's name. Every kind of problem has these thirteen."""

    start: "StartRule"
    first_item: "FirstPickRule"
    choose: "ChoiceRule"
    trails: "TrailRule"
    heuristic: "HeuristicRule"
    local_search: "LocalSearchRule"
    update: "UpdateRule"
    evaporation: "EvaporationRule"
    depositor: "DepositorRule"
    amount: "AmountRule"
    bounds: "BoundsRule"
    reset: "RestartRule"
    stop: "StopRule"

    def __init__(self, by_decision: Mapping[str, Rule]) -> None:
        vars(self).update(by_decision)

    def of(self, decision: Decision[RuleType]) -> RuleType:
        """The rule of any decision, also of one that only some kinds of problem have."""
        return getattr(self, decision.name)

    def __iter__(self) -> Iterator[Rule]:
        return iter(vars(self).values())


class Settings:
    """All that shapes a run, but for the instance and the seed. It never changes; `replace` makes a copy.

    Each of the kind's values is an attribute: `settings.alpha` is a number, `settings.bounds` the name of a rule, and
    `settings.rules.bounds` that rule. Code asks the rule what it does. The name is for users and files. The
    parameters of a user's rules may have any name, so they stand only in `values`.
    """

    kind: ProblemKind
    parameters: dict[str, Parameter]  # the kind's, and then those of the user's own rules
    values: dict[str, Any]  # by the name of each of these
    keywords: dict[str, dict[str, Any]]  # by decision, for each own rule: what its function is called with
    rules: Rules
    measures: tuple[Any, ...]  # the user's own
    alpha: float
    beta: float
    rho: float
    ants: int
    cycles: int

    if TYPE_CHECKING:  # for the other values. A real __getattr__ would slow the reading of every attribute

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, kind: ProblemKind, /, measures: tuple[Any, ...] = (), **given: Any) -> None:
        chosen = _chosen_rules(kind, given)
        own = own_parameters(chosen.values(), kind.parameters)
        parameters = kind.parameters | own if own else kind.parameters
        for name in given:
            if name not in parameters:
                raise why_no_parameter(name, chosen.values(), parameters)
        values = {}
        for name, parameter in parameters.items():
            values[name] = parameter.check(name, given[name]) if name in given else parameter.default
        keywords = {decision: keywords_for(rule, values, own) for decision, rule in chosen.items() if rule.own}
        vars(self).update({name: values[name] for name in kind.parameters} if own else values)
        vars(self).update(
            kind=kind, parameters=parameters, values=values, keywords=keywords, measures=measures, rules=Rules(chosen)
        )
        self._check()

    def _check(self) -> None:
        for rule in self.rules:
            reason = rule.conflict(self)
            if reason:
                raise InputError(reason)
        words = self.kind.words
        for measure in self.measures:
            if measure.name in (words.best_value, f"mean_{words.value}"):
                raise InputError(f"A measure needs a name that the history lacks, not {measure.name!r}.")

    def replace(self, /, **values: Any) -> "Settings":
        """A copy with other values. The parameters of an own rule go when that rule does."""
        kept = self._defining_values()
        if len(kept) > len(self.kind.parameters):
            rules = _chosen_rules(self.kind, {**kept, **values})
            staying = self.kind.parameters.keys() | own_parameters(rules.values(), self.kind.parameters).keys()
            kept = {name: value for name, value in kept.items() if name in staying}
        return Settings(self.kind, **{"measures": self.measures, **kept, **values})

    def _defining_values(self) -> dict[str, Any]:
        """All but the own parameters that stand at their defaults, which are a part of their rules' code."""
        if len(self.values) == len(self.kind.parameters):
            return self.values
        return {
            name: value
            for name, value in self.values.items()
            if name in self.kind.parameters or value != self.parameters[name].default
        }

    def _read_by_own_rules(self) -> set[str]:
        """The numbers that the user's functions ask for by name."""
        return {name for keywords in self.keywords.values() for name in keywords}

    def in_use(self) -> dict[str, Any]:
        """The values that have an effect, by name. A number that belongs to rules has none unless one is chosen."""
        offered = (rule for decision in self.kind.decisions for rule in decision.choices.values())
        idle = {number.name for rule in offered for number in rule.parameters}
        idle -= {number.name for rule in self.rules for number in rule.parameters}
        idle -= self._read_by_own_rules()
        return {name: value for name, value in self.values.items() if name not in idle}

    def replaced(self) -> set[str]:
        """The decisions and numbers that do not act on the update, because one function makes all of it."""
        if self.rules.update.in_stages:
            return set()
        replaced = {"rho", *_STAGES_OF_THE_UPDATE}
        for stage in _STAGES_OF_THE_UPDATE:
            replaced.update(number.name for number in getattr(self.rules, stage).parameters)
        return replaced - self._read_by_own_rules()

    def formulas(self) -> list[tuple[str, str]]:
        """The steps of a cycle in order, each as its words and its formula in LaTeX, which may be empty."""
        idle = self.replaced()
        if not self.rules.depositor.deposits:
            idle.add("amount")
        steps = []
        for decision in self.kind.decisions:
            rule = self.rules.of(decision)
            if decision.name not in idle and not rule.does_nothing:
                steps.append((f"{decision.label}: {rule.meaning}", rule.latex(self)))
        return steps

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("Settings never change. replace() makes a changed copy.")

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Settings) and self._identity() == other._identity())

    def _identity(self) -> tuple[Any, ...]:
        measures = [(measure.name, measure.fingerprint) for measure in self.measures]
        return self.kind, self._defining_values(), measures

    def __hash__(self) -> int:
        return hash(tuple(self._defining_values().values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (self.kind, {"measures": self.measures, **self.values})

    def __repr__(self) -> str:
        return f"Settings({self.in_use()})"


def _chosen_rules(kind: ProblemKind, given: Mapping[str, Any]) -> dict[str, Rule]:
    """The rule of each decision, by the decision's name."""
    chosen = {}
    for decision in kind.decisions:
        name = decision.check(decision.name, given[decision.name]) if decision.name in given else decision.default
        chosen[decision.name] = decision.rule_named(name)
    return chosen


def _rebuilt(kind: ProblemKind, values: dict[str, Any]) -> Settings:
    return Settings(kind, **values)
