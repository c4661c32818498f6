"""A knapsack's reading in words, and what is done to it whatever its layout."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from engine.display import counted
from engine.errors import InputError, Offer
from engine.files.choices import FileChoices
from engine.files.understanding import Reading, quoted
from engine.problems.knapsack.instance import Instance
from engine.published import benchmarks

_MOST_TOLD = 6  # resources


def size(instance: Instance) -> list[str]:
    return [counted(instance.n, "item"), counted(instance.m, "resource")]


def finish(reading: Reading, choices: FileChoices) -> Reading:
    """The reading with the user's capacities, and with a benchmark's name and best profit if it is one."""
    instance = reading.instance
    if not reading.sketch.headings:  # a table has taken the choices into account
        if choices.given & {"profit", "weights", "quantity"}:
            raise InputError("This layout has no columns to choose. For a grid, choose ", Offer(layout="table"), ".")
        instance = _with_capacities(instance, choices.capacities)
    if (instance.best_known or 0) > instance.profits.sum() * (1 + 1e-9):
        instance = instance.replace(best_known=None)  # above all the profits together, it is some other number
    facts = reading.facts or [with_limits(instance.resource_names, instance.capacities)]
    return replace(reading, instance=benchmarks.recognised(instance), facts=facts)


def _with_capacities(instance: Instance, capacities: ArrayLike | None) -> Instance:
    """Under other capacities it is another problem, of which no best profit is known."""
    if capacities is None:
        return instance
    other = instance.replace(capacities=capacities, name=instance.name and f"{instance.name} (other capacities)")
    return instance if other == instance else other


def with_limits(names: Sequence[str], capacities: Iterable[float]) -> str:
    """The sentence on the resources."""
    shown = zip(names[:_MOST_TOLD], capacities, strict=False)
    each = [f"{quoted(name)} with capacity {limit:,.15g}" for name, limit in shown]
    if len(names) > _MOST_TOLD:
        each.append(f"and {len(names) - _MOST_TOLD} more")
    return f"The resource{'s are' if names[1:] else ' is'} {'; '.join(each)}."
