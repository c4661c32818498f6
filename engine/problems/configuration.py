"""From a variant's name and the values that a user gives, to the settings of a run."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from engine.colony.instance import ProblemInstance
from engine.colony.kind import ProblemKind
from engine.colony.own_parameters import RESERVED
from engine.colony.parameters import EVALUATIONS, MAX_CYCLES
from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import Settings
from engine.colony.variants import ONE_PER_COMPONENT
from engine.errors import InputError, unknown
from engine.limits import MAX_ANTS, MAX_PAIR_ITEMS
from engine.own_code.code import described
from engine.own_code.fixed import as_numbers, check_fixed_heuristic, fixed_heuristic
from engine.own_code.offered import offered
from engine.own_code.rules import OWN_DECISIONS, own_measures, own_rule
from engine.problems.kinds import KINDS, PARAMETERS, kind_of

_IN_OTHER_COURSES = {"iterations": "cycles", "generations": "cycles", "evaporation_rate": "rho", "decay": "rho"}


def published(variant: str, instance: ProblemInstance) -> Settings:
    """The variant as its paper runs it."""
    kind = kind_of(instance)
    _check_variant(variant, kind)
    values = {**kind.variants[variant].values, **kind.settled_by(instance)}
    for name, value in values.items():
        if value == ONE_PER_COMPONENT:
            values[name] = min(instance.n, MAX_ANTS)
    return Settings(kind, (), **values)


def _check_variant(variant: object, kind: ProblemKind) -> None:
    if callable(variant):
        raise InputError("A variant is a name. Your function takes the place of one of its rules, as in heuristic=...")
    if isinstance(variant, str) and variant in kind.variants:
        return
    for other in KINDS.values():
        if str(variant) in other.variants:
            here = ", ".join(kind.variants)
            raise InputError(f"The variant {variant} is for {other.words.solution}s. Here choose from {here}.")
    raise unknown("variant", variant, kind.variants)


def configure(variant: str, instance: ProblemInstance, given: Mapping[str, Any]) -> Settings:
    """The variant with the given values in place of its paper's. None keeps the paper's.

    Giving τmin or τmax, and no `bounds`, makes the bounds fixed. Giving τ₀, and no `start`, starts the trails there.
    `evaluations` sets the cycles, and `measures` adds the user's own.
    """
    given = {name: own_value(name, value) for name, value in given.items() if value is not None}
    own_names = own_keywords(given.values())
    for name, value in given.items():
        if name not in own_names:
            check_name(name, value)
    measures = own_measures(given.pop("measures", ()))
    evaluations = given.pop("evaluations", None)
    if given.keys() & {"tau_min", "tau_max"}:
        given.setdefault("bounds", "fixed")
    if "tau_start" in given:
        given.setdefault("start", "given")
    settings = changed(published(variant, instance), given)
    if evaluations is not None:
        cycles = EVALUATIONS.check("evaluations", evaluations) // settings.ants
        if not cycles:
            raise InputError(f"{evaluations} evaluations are too few for one cycle of {settings.ants:,} ants.")
        most = settings.cycles if "cycles" in given else MAX_CYCLES
        settings = settings.replace(cycles=min(cycles, most))
    check_fits(settings, instance)
    return settings.replace(measures=measures) if measures else settings


def own_value(name: str, value: Any) -> Any:
    """A user's function or array, or the name of one that `--rules` offers, as a rule. All else is left as it is."""
    if name not in OWN_DECISIONS or isinstance(value, OwnRuleName):
        return value
    if callable(value):
        return own_rule(name, value)
    takes_an_array = name == "heuristic"
    if takes_an_array and (eta := as_numbers(value)) is not None:
        return fixed_heuristic(eta)
    if not isinstance(value, str):
        takes = "the name of a rule, an array of numbers," if takes_an_array else "the name of a rule,"
        raise InputError(
            f"{name} takes {takes} or a function without brackets after it, and not {described(value)}. "
            f'To compare several in a study, write vary={{"{name}": [...]}}.'
        )
    if value in PARAMETERS[name].choices:
        return value
    if value.startswith("own:") and not offered().rule(name, value):
        raise InputError(f"The {name} rule {value[4:64]!r} is somebody's own. Give --rules the file that has it.")
    return offered().rule(name, value) or value


def own_keywords(values: Iterable[Any]) -> set[str]:
    """The names of the keywords of those values that are own rules."""
    rules = [value.rule for value in values if isinstance(value, OwnRuleName)]
    return {name for rule in rules for name in (*rule.keywords, *rule.other_keywords)}


def warn_of_no_effect(names: Iterable[str], all_settings: Sequence[Settings], stacklevel: int) -> None:
    """Warn of each given value that the user's own functions ignore, under all these settings."""
    for name in names:
        replaced = [name in settings.replaced() for settings in all_settings]
        has_its_own = [
            name in settings.kind.parameters and any(rule.keywords.get(name) is not None for rule in settings.rules)
            for settings in all_settings
        ]
        if any(has_its_own):
            message = f"Your function keeps its own default for {name}. To get the colony's, it must have no default."
        elif replaced and all(replaced):
            message = f"{name} has no effect on the update, since your own function makes all of it."
        else:
            continue
        warnings.warn(message, stacklevel=stacklevel + 1)


def check_name(name: str, value: Any) -> None:
    """Refuse a name for which the nearest of ours would mislead: another course's, or one of a rule not in use."""
    for decision, rules in offered().rules.items():
        for rule_name, offer in rules.items():
            if name in offer.rule.keywords and name not in PARAMETERS and name not in RESERVED:
                raise InputError(f"{name} has no effect unless {decision} is {rule_name}.")
    ours = _IN_OTHER_COURSES.get(name)
    if name == "evaporation" and isinstance(value, int | float):
        ours = "rho"
    if ours is None:
        return
    message = f"For {name}={described(value)}, antlab's name is {ours}."
    if ours == "rho":
        message += " It is the share that evaporates, and not the share that stays."
    raise InputError(message)


def changed(settings: Settings, given: Mapping[str, Any]) -> Settings:
    """A copy with other values, each of which must have an effect."""
    settings = settings.replace(**given)
    idle = sorted(given.keys() - settings.in_use().keys())
    if idle:
        raise InputError(f"{idle[0]} has no effect unless {settings.kind.needs(idle[0])}.")
    return settings


def check_fits(settings: Settings, instance: ProblemInstance) -> None:
    """Raise InputError unless the instance can be solved with these settings."""
    check_fixed_heuristic(settings, instance)
    settled = settings.kind.settled_by(instance)
    for name, value in settled.items():
        if settings.values[name] != value:
            raise InputError(f"{instance.name} chooses its own {name}, so set `{name}` in its class.")
    if not settings.rules.trails.on_components and instance.n > MAX_PAIR_ITEMS:
        components = settings.kind.words.components
        raise InputError(
            f"{instance.n:,} {components} are past the limit of {MAX_PAIR_ITEMS:,} {components} for trails on pairs or "
            f"paths. {_way_to_fewer_trails(instance)}".rstrip()
        )


def _way_to_fewer_trails(instance: ProblemInstance) -> str:
    kind = kind_of(instance)
    if "trails" in kind.settled_by(instance):
        return f'With trails = "items" in its class, {instance.name} can be larger.'
    for variant in kind.variants:
        if published(variant, instance).rules.trails.on_components:
            return f"Choose a variant with trails on {kind.words.components}, such as {variant}."
    return ""


def unlike_the_paper(variant: str, instance: ProblemInstance, settings: Settings) -> dict[str, Any]:
    """The values in use that are not the paper's. It is the inverse of `configure`."""
    defaults = {name: parameter.default for name, parameter in settings.parameters.items()}
    paper = defaults | published(variant, instance).values
    return {name: value for name, value in settings.in_use().items() if value != paper[name]}
