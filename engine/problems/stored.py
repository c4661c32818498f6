"""Instances and settings in JSON's types, as saved runs and studies hold them.

Of a user's code only the name and a fingerprint are stored. It runs again only if `--rules` offers the same code.
"""

from collections.abc import Mapping
from typing import Any

from engine.colony.instance import ProblemInstance
from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import Settings
from engine.errors import InputError
from engine.measures.table import Measure
from engine.own_code.keywords import is_number
from engine.own_code.offered import offered
from engine.own_code.rules import OWN_DECISIONS, own_measure, own_rule
from engine.problems.kinds import DEFAULT_KIND, KINDS, kind_of


def instance_to_json(instance: ProblemInstance) -> dict[str, Any]:
    kind = kind_of(instance)
    return {"problem": kind.name} | kind.to_dict(instance)


def instance_from_json(data: Mapping[str, Any]) -> ProblemInstance:
    name = data.get("problem", DEFAULT_KIND.name)  # the first formats named no kind
    if name not in KINDS:
        raise InputError(f"The file holds a problem of the kind {str(name)[:40]!r}. A newer antlab may open it.")
    return KINDS[name].from_dict({key: value for key, value in data.items() if key != "problem"})


def values_to_json(values: Mapping[str, Any], settings: Settings) -> dict[str, Any]:
    """Some or all of the settings' values, with the user's own measures."""
    stored = dict(values)
    for name, value in values.items():
        if isinstance(value, OwnRuleName):
            stored[name] = {"own": value.removeprefix("own:"), "code": value.fingerprint}
            if value.rule.keywords:
                stored[name]["keywords"] = dict(value.rule.keywords)
    if settings.measures:
        stored["measures"] = {measure.name: measure.fingerprint for measure in settings.measures}
    return stored


def has_keywords(settings: Settings) -> bool:
    """Whether an own rule has keywords, which the formats hold from version 3 on."""
    return any(rule.keywords for rule in settings.rules)


def values_from_json(data: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords for `configure` or `Settings`."""
    values = dict(data.items())
    for decision in OWN_DECISIONS:
        stored = values.get(decision)
        if isinstance(stored, Mapping):
            values[decision] = _stored_rule(decision, stored)
    stored_measures = values.get("measures", {})
    values["measures"] = tuple(_stored_measure(name, str(code)) for name, code in stored_measures.items())
    return values


def _stored_rule(decision: str, stored: Mapping[str, Any]) -> OwnRuleName:
    keywords = dict(stored.get("keywords", {}).items())
    for name, default in keywords.items():
        if not name.isidentifier() or not (default is None or is_number(default)):
            raise ValueError(f"its {decision} rule has a keyword that no function could have")
    without_code = own_rule(decision, None, str(stored["own"])[:60], str(stored["code"]), keywords)
    on_offer = offered().rule(decision, without_code)
    return on_offer if on_offer is not None and on_offer == without_code else without_code


def _stored_measure(name: str, fingerprint: str) -> Measure:
    for measure in offered().measures:
        if measure.name == name and measure.fingerprint == fingerprint:
            return measure
    return own_measure(name, None, fingerprint)


def missing_code(instance: ProblemInstance, settings: Settings) -> list[str]:
    """What a stored run needs before it can go on, such as "the heuristic rule 'dense'". Empty if it can."""
    missing = []
    if settings.kind.lacks_code(instance):
        missing.append(f"the problem {instance.name!r}")
    for decision, value in settings.values.items():
        if isinstance(value, OwnRuleName) and not value.can_run:
            missing.append(f"the {decision} rule {value.removeprefix('own:')!r}")
    return missing
