"""Mid-run changes: checking them, the values that they put in force, and how they are worded."""

from collections.abc import Mapping
from typing import Any

from engine.colony.settings import Settings
from engine.errors import InputError
from engine.problems.configuration import changed
from engine.problems.kinds import PARAMETERS

Changes = Mapping[int, Mapping[str, Any]]  # the first cycle that feels a change: the new values


def checked(settings: Settings, changes: Changes) -> dict[int, dict[str, Any]]:
    """The changes in order of their cycles, without those that change nothing. Raises InputError for a bad one."""
    if not isinstance(changes, Mapping) or not all(isinstance(values, Mapping) for values in changes.values()):
        raise InputError('changes must map cycles to new values, such as {300: {"alpha": 2}}.')
    by_cycle: dict[int, dict[str, Any]] = {}
    for cycle, values in changes.items():
        by_cycle.setdefault(PARAMETERS["cycles"].check("The cycle of a change", cycle), {}).update(values)
    real = {}
    for cycle, values in sorted(by_cycle.items()):
        before = settings
        settings = changed(settings, values)
        for name in values:
            if not settings.parameters[name].live:
                raise InputError(f"{name} cannot change in mid-run.")
        new_values = {name: value for name, value in settings.in_use().items() if value != before.values[name]}
        if new_values:
            real[cycle] = new_values
    return real


def in_force(settings: Settings, changes: Changes, cycle: float) -> Settings:
    """The settings with which that cycle runs."""
    values = {name: value for first in sorted(changes) if first <= cycle for name, value in changes[first].items()}
    return settings.replace(**values) if values else settings


def in_words(settings: Settings, changes: Changes) -> dict[str, str]:
    """For each parameter that changes, its values in turn: {"alpha": "α 3, then 0.5 from cycle 200"}."""
    sentences: dict[str, str] = {}
    for cycle, values in sorted(changes.items()):
        for name, value in values.items():
            sentences.setdefault(name, f"{settings.parameters[name].symbol} {settings.values[name]:.12g}")
            sentences[name] += f", then {value:.12g} from cycle {cycle:,}"
    return sentences
