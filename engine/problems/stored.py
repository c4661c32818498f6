"""Instances and settings in JSON's types, as saved runs and studies hold them.

Of a user's code only the name and a fingerprint are stored. It runs again only if `--rules` offers the same code.
"""

from collections.abc import Mapping
from typing import Any

from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import KINDS, Settings
from engine.errors import InputError
from engine.problems.kinds import kind_of
from engine.problems.own.instance import OwnInstance
from engine.problems.own.rules import OWN_DECISIONS, own_measure, own_rule
from engine.problems.own.rules_file import offered


def instance_to_json(instance: Any) -> dict[str, Any]:
    kind = kind_of(instance)
    return {"problem": kind.name} | kind.to_dict(instance)


def instance_from_json(data: Mapping[str, Any]) -> Any:
    name = data.get("problem", "knapsack")  # the first formats had no other
    if name not in KINDS:
        raise InputError(f"The file holds a problem of the kind {str(name)[:40]!r}. A newer antlab may open it.")
    instance = KINDS[name].from_dict({key: value for key, value in data.items() if key != "problem"})
    same = (own for own in offered().problems.values() if isinstance(instance, OwnInstance) and own == instance)
    return next((own.replace(name=instance.name) for own in same), instance)


def values_to_json(values: Mapping[str, Any], settings: Settings) -> dict[str, Any]:
    """`values` are some or all of those of the settings. The user's own measures go with them."""
    own = {
        name: {"own": value.removeprefix("own:"), "code": value.fingerprint}
        for name, value in values.items()
        if isinstance(value, OwnRuleName)
    }
    measures = {measure.name: measure.fingerprint for measure in settings.measures}
    return {**values, **own} | ({"measures": measures} if measures else {})


def values_from_json(data: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords for `configure` or `Settings`."""
    values = dict(data.items())
    for decision in OWN_DECISIONS:
        if isinstance(stored := values.get(decision), Mapping):
            absent = own_rule(decision, None, str(stored["own"])[:60], str(stored["code"]))
            values[decision] = rule if (rule := offered().rule(decision, absent)) == absent else absent
    present = {(measure.name, measure.fingerprint): measure for measure in offered().measures}
    stored_measures = [(name, str(code)) for name, code in values.get("measures", {}).items()]
    values["measures"] = tuple(present.get(key) or own_measure(key[0], None, key[1]) for key in stored_measures)
    return values


def missing_code(instance: Any, settings: Settings) -> list[str]:
    """What a stored run needs before it can go on, such as "the heuristic 'dense'". Empty if it can."""
    missing = [f"the problem {instance.name!r}"] if isinstance(instance, OwnInstance) and not instance.own else []
    return missing + [
        f"the {decision} rule {value.removeprefix('own:')!r}"
        for decision, value in settings.values.items()
        if isinstance(value, OwnRuleName) and not value.can_run
    ]
