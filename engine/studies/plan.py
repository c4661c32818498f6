"""What a study runs: instances x variants x parameter values x seeds."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from engine.colony.instance import ProblemInstance
from engine.colony.parameters import MAX_CYCLES, MAX_SEED, SEED, TIME_LIMIT, Parameter
from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import Settings
from engine.errors import InputError, unknown
from engine.own_code.code import name_of
from engine.own_code.fixed import UNNAMED, as_numbers, fixed_heuristic
from engine.own_code.rules import own_measures, own_rule
from engine.problems.configuration import (
    check_name,
    configure,
    own_keywords,
    own_value,
    unlike_the_paper,
    warn_of_no_effect,
)
from engine.problems.kinds import PARAMETERS, default_variant, kind_of
from engine.runs.changes import Changes, in_words

MAX_CASES = 20_000
RUNS = Parameter("runs", "Runs", "How many seeds each setting is run with.", None, 1, 1_000_000, whole=True)


@dataclass(frozen=True)
class Case:
    """One setting on one instance. Cases are equal when a seed gives the same run in both."""

    instance: ProblemInstance
    variant: str
    settings: Settings
    changes: Changes = field(default_factory=dict, hash=False)
    varied: tuple[str, ...] = field(default=(), compare=False)  # the parameters that its label shows
    time_limit: float | None = None  # seconds of processor time, counted from the end of a run's first cycle
    name: str = field(default="", compare=False)  # what its label begins with, such as its letter in a race

    @property
    def open_ended(self) -> bool:
        """Whether only time ends a run, so that runs differ in their number of cycles."""
        return self.time_limit is not None and self.settings.cycles == MAX_CYCLES

    @property
    def label(self) -> str:
        """Such as "edge-ak α=2 ρ=0.02", or "edge-ak ρ=0.02 (α 3, then 0.5 from cycle 200)"."""
        courses = in_words(self.settings, self.changes)
        values = {name: self.settings.values.get(name) for name in self.varied if name not in courses}
        changes = f"({'; '.join(courses.values())})" if courses else ""
        return " ".join(filter(None, (self.name and f"{self.name}:", self.variant, assignments(values), changes)))

    @property
    def turns(self) -> str:
        """The mid-run changes as the CSV's column has them, such as "(α=2 from cycle 300)"."""
        return " ".join(f"({assignments(values)} from cycle {cycle})" for cycle, values in self.changes.items())


def assignments(values: Mapping[str, Any]) -> str:
    return " ".join(f"{symbol(name)}={shown(value)}" for name, value in values.items())


def symbol(name: str) -> str:
    """α for alpha. A parameter that has no symbol goes by its name."""
    return PARAMETERS[name].symbol if name in PARAMETERS and "," in PARAMETERS[name].label else name


def shown(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Plan:
    """Every case is run once with every seed."""

    cases: tuple[Case, ...]
    seeds: range

    @property
    def size(self) -> int:
        return len(self.cases) * len(self.seeds)

    @cached_property
    def instances(self) -> list[Any]:
        return list(dict.fromkeys(case.instance for case in self.cases))

    @cached_property
    def varied(self) -> list[str]:
        return list(dict.fromkeys(name for case in self.cases for name in case.varied))

    def on(self, instance: ProblemInstance) -> list[Case]:
        return [case for case in self.cases if case.instance == instance]

    def covers(self, other: "Plan") -> bool:
        return other.seeds[0] in self.seeds and other.seeds[-1] in self.seeds and set(other.cases) <= set(self.cases)


def make_case(
    instance: ProblemInstance, variant: str | None, varied: Mapping[str, Any], fixed: Mapping[str, Any] | None = None
) -> Case:
    values = {**(fixed or {}), **varied}
    variant = default_variant(instance) if variant is None else variant
    if (time_limit := values.pop("time_limit", None)) is not None:
        time_limit = TIME_LIMIT.check("time_limit", time_limit)
        values["cycles"] = MAX_CYCLES if values.get("cycles") is None else values["cycles"]
    try:
        return Case(instance, variant, configure(variant, instance, values), {}, tuple(varied), time_limit)
    except InputError as error:
        raise InputError(f"{variant}: {error}" if variant in kind_of(instance).variants else str(error)) from None


def told_apart(cases: Sequence[Case]) -> list[Case]:
    """The cases with labels that show only what differs between them, and is not already said by a variant's name."""
    altered = set().union(*(unlike_the_paper(case.variant, case.instance, case.settings) for case in cases))
    used = [case.settings.in_use() for case in cases]
    names = dict.fromkeys(itertools.chain(PARAMETERS, *used))
    differing = [name for name in names if name in altered and len({one.get(name) for one in used}) > 1]
    return [
        replace(case, varied=tuple(name for name in differing if name in one))
        for case, one in zip(cases, used, strict=True)
    ]


def make_plan(cases: Iterable[Case], runs: int, seed: int = 1) -> Plan:
    """A case that is given twice is run once."""
    runs = RUNS.check("runs", runs)
    seed = SEED.check("seed", seed)
    if seed + runs - 1 > MAX_SEED:
        raise InputError(f"{runs:,} runs from seed {seed} go past the last seed, {MAX_SEED}.")
    distinct = tuple(dict.fromkeys(cases))
    if not distinct:
        raise InputError("A study needs at least one instance and one variant.")
    return Plan(distinct, range(seed, seed + runs))


def grid(
    instances: Iterable[ProblemInstance],
    variants: Iterable[str | None],
    vary: Mapping[str, Iterable[Any]],
    fixed: Mapping[str, Any],
) -> list[Case]:
    """Every combination of an instance, a variant and a value of each varied parameter."""
    if not isinstance(vary, Mapping):
        raise InputError('vary must map parameters to their values, such as {"alpha": [0, 1, 2]}.')
    # Once, and not for each case, since taking a function's fingerprint takes time.
    fixed = {name: own_value(name, value) for name, value in fixed.items() if value is not None}
    fixed["measures"] = own_measures(fixed.get("measures", ()))
    tried = {name: _axis(name, vary[name], fixed) for name in vary}
    own_names = own_keywords(itertools.chain(fixed.values(), *tried.values()))
    for name in tried.keys() - own_names:
        tried[name] = _checked_axis(name, tried[name])
    axes: list[list[Any]] = [_named_apart(instances), list(variants), *tried.values()]
    if (count := math.prod(map(len, axes))) > MAX_CASES:
        raise InputError(f"{count:,} combinations are past the limit of {MAX_CASES:,} for a study.")
    cases = [
        make_case(instance, variant, dict(zip(vary, values, strict=True)), fixed)
        for instance, variant, *values in itertools.product(*axes)
    ]
    warn_of_no_effect([*vary, *fixed], [case.settings for case in cases], stacklevel=3)
    return cases


def _axis(name: str, values: Iterable[Any], fixed: Mapping[str, Any]) -> list[Any]:
    if name in ("evaluations", "time_limit"):
        raise InputError(f"A study has one value of {name} for all its runs. Its curves show how they stood earlier.")
    if fixed.get(name) is not None:
        raise InputError(f"{name} is both varied and given one value. Choose one or the other.")
    listed = [] if isinstance(values, str) or not isinstance(values, Iterable) else values
    axis: list[Any] = []
    for given in itertools.islice(listed, MAX_CASES + 1):
        value = own_value(name, given)
        if isinstance(value, OwnRuleName) and any(str(other) == str(value) and other != value for other in axis):
            value = _numbered(name, given, len(axis) + 1)
        axis.append(value)
    if not axis:
        raise InputError(f"To vary {name}, give a list of its values.")
    return axis


def _numbered(decision: str, given: Any, number: int) -> Any:
    """An own rule with a number after its name, to tell it from a namesake. Two lambdas need that, or two arrays."""
    if callable(given):
        return own_rule(decision, given, f"{name_of(given, decision)} {number}")
    eta = as_numbers(given)
    return own_value(decision, given) if eta is None else fixed_heuristic(eta, f"{UNNAMED} {number}")


def _checked_axis(name: str, values: list[Any]) -> list[Any]:
    """The values of one of our parameters. Those of an own rule's are checked with that rule."""
    check_name(name, values[0])
    if name not in PARAMETERS:
        raise unknown("parameter", name, PARAMETERS)
    return [PARAMETERS[name].check(name, value) for value in values]


def _named_apart(instances: Iterable[ProblemInstance]) -> list[ProblemInstance]:
    """Tables tell instances apart by name, so each gets its own."""
    taken: Counter[str] = Counter()
    named = []
    for instance in dict.fromkeys(instances):
        name = stem = instance.name or "instance"
        while name in taken:
            taken[stem] += 1
            name = f"{stem} ({taken[stem]})"
        taken[name] = 1
        named.append(instance if name == instance.name else instance.replace(name=name))
    return named
