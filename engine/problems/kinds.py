"""Which kind of problem an instance is, and the settings of a variant on it."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from engine.colony.parameters import EVALUATIONS, MAX_CYCLES, Parameter
from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import KINDS, ProblemKind, Settings
from engine.colony.variants import ONE_PER_COMPONENT
from engine.errors import InputError, unknown
from engine.limits import MAX_ANTS, MAX_PAIR_ITEMS
from engine.problems.knapsack.kind import KNAPSACK
from engine.problems.own.code import described
from engine.problems.own.kind import OWN
from engine.problems.own.rules import OWN_DECISIONS, own_measures, own_rule
from engine.problems.own.rules_file import offered
from engine.problems.tour.kind import TOUR

_KINDS = (KNAPSACK, TOUR, OWN)
_IN_OTHER_COURSES = {"iterations": "cycles", "generations": "cycles", "evaporation_rate": "rho", "decay": "rho"}


def _of_any_kind() -> dict[str, Parameter]:
    merged: dict[str, Parameter] = {}
    for kind in _KINDS:
        for name, parameter in kind.parameters.items():
            first = merged.get(name, parameter)
            merged[name] = replace(first, choices=parameter.choices | first.choices)
    return merged


# For flags, labels and the reference, which come before any instance. Otherwise use `kind_of(instance).parameters`.
PARAMETERS = _of_any_kind()
VARIANT_NAMES = tuple(dict.fromkeys(name for kind in _KINDS for name in kind.variants))


def kind_of(instance: object) -> ProblemKind:
    for kind in KINDS.values():
        if isinstance(instance, kind.instance_type):
            return kind
    hint = "A problem of your own is a subclass of antlab.Problem."
    if isinstance(instance, str | os.PathLike):
        hint = "load_instance() takes a name, and read_instances() a file."
    elif isinstance(instance, list):
        hint = "read_instances() gives a list, so take its first with [0]."
    raise InputError(f"A run needs an Instance, Cities or a Problem, not a {type(instance).__name__}. {hint}")


def with_optimum(instance: Any) -> Any:
    """The instance with its proven optimum, if that is known or quickly found."""
    return kind_of(instance).with_optimum(instance)


def default_variant(instance: object) -> str:
    return next(iter(kind_of(instance).variants))


def published(variant: str, instance: Any) -> Settings:
    """The variant as its paper runs it."""
    kind = kind_of(instance)
    if callable(variant):
        raise InputError("A variant is a name. Your function takes the place of one of its rules, as in heuristic=...")
    if not isinstance(variant, str) or variant not in kind.variants:
        homes = [f"{other.words.solution}s" for other in (KNAPSACK, TOUR) if str(variant) in other.variants]
        if homes:
            raise InputError(f"The variant {variant} is for {homes[0]}. Here choose from {', '.join(kind.variants)}.")
        raise unknown("variant", variant, kind.variants)
    values = kind.variants[variant].values | ({"trails": instance.trails} if kind is OWN else {})
    sized = {name: min(instance.n, MAX_ANTS) for name, value in values.items() if value == ONE_PER_COMPONENT}
    return Settings(kind, (), **values | sized)


def configure(variant: str, instance: Any, given: Mapping[str, Any]) -> Settings:
    """The variant with the given values in place of its paper's. None keeps the paper's.

    Giving τmin or τmax, and no `bounds`, makes the bounds fixed. Giving τ₀, and no `start`, starts the trails there.
    `evaluations` sets the cycles, and `measures` adds the user's own.
    """
    given = {name: own_value(name, value) for name, value in given.items() if value is not None}
    measures, evaluations = own_measures(given.pop("measures", ())), given.pop("evaluations", None)
    if given.keys() & {"tau_min", "tau_max"}:
        given.setdefault("bounds", "fixed")
    if "tau_start" in given:
        given.setdefault("start", "given")
    settings = changed(published(variant, instance), given)
    if evaluations is not None:
        cycles = EVALUATIONS.check("evaluations", evaluations) // settings.ants
        if not cycles:
            raise InputError(f"{evaluations} evaluations are too few for one cycle of {settings.ants:,} ants.")
        settings = settings.replace(cycles=min(cycles, settings.cycles if "cycles" in given else MAX_CYCLES))
    check_fits(settings, instance)
    return settings.replace(measures=measures) if measures else settings


def own_value(name: str, value: Any) -> Any:
    """A user's function, or the name of one that `--rules` offers, as a rule. Any other value is left as it is."""
    _check_name(name, value)
    if name not in OWN_DECISIONS or isinstance(value, OwnRuleName):
        return value
    if callable(value):
        return own_rule(name, value)
    if not isinstance(value, str):
        raise InputError(
            f"{name} takes the name of a rule, or a function without brackets after it, and not {described(value)}. "
            f'To compare several in a study, write vary={{"{name}": [...]}}.'
        )
    if value in PARAMETERS[name].choices:
        return value
    if value.startswith("own:") and not offered().rule(name, value):
        raise InputError(f"The {name} rule {value[4:64]!r} is somebody's own. Give --rules the file that has it.")
    return offered().rule(name, value) or value


def _check_name(name: str, value: Any) -> None:
    """Refuse what other courses call a parameter, since the nearest of our names would mislead."""
    ours = "rho" if name == "evaporation" and isinstance(value, int | float) else _IN_OTHER_COURSES.get(name)
    if ours:
        note = " It is the share that evaporates, and not the share that stays." * (ours == "rho")
        raise InputError(f"For {name}={described(value)}, antlab's name is {ours}.{note}")


def changed(settings: Settings, given: Mapping[str, Any]) -> Settings:
    """A copy with other values, each of which must have an effect."""
    settings = settings.replace(**given)
    for name in sorted(given.keys() - settings.in_use().keys()):
        raise InputError(f"{name} has no effect unless {settings.kind.needs(name)}.")
    return settings


def check_fits(settings: Settings, instance: Any) -> None:
    if settings.kind is OWN and settings.trails != instance.trails:
        raise InputError(f"{instance.name} says where its trails lie, so set `trails` in its class.")
    if settings.rules.trails.dimensions == 2 and instance.n > MAX_PAIR_ITEMS:
        raise InputError(
            f"{instance.n:,} items are past the limit of {MAX_PAIR_ITEMS:,} items for trails on pairs or paths. "
            "Choose a variant with trails on items, such as vertex-ak or dmmas."
        )


def departures(variant: str, instance: Any, settings: Settings) -> dict[str, Any]:
    """The inverse of `configure`: the values in use that are not the paper's."""
    paper = published(variant, instance).values
    return {name: value for name, value in settings.in_use().items() if value != paper[name]}
