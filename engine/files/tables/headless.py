"""Which column is the profit when no heading says so: the one that leaves weights which make sense."""

from dataclasses import replace

import numpy as np

from engine.errors import InputError
from engine.files.choices import Choices
from engine.files.tables.table import Table
from engine.files.understanding import Reading, counted
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax


def read_table(table: Table, choices: Choices) -> Reading:
    """A table's reading, with headings or without."""
    roles, _ = table.roles(choices)
    if any(table.written) or "profit" in roles:
        return _with_optimum(table, choices)
    numeric = [k for k, role in enumerate(roles) if role == "weight"]
    if choices.capacities is None and not table.stated:
        raise InputError(
            f"The file is in no known layout. It has {counted(len(table.places), 'row')} of "
            f"{counted(len(numeric), 'number')}, with no header row and no capacity. If the rows are items, name the "
            "profit's column with profit=... and give the capacity with capacities=..., or add a first row such as "
            "'name,profit,weight' and a last such as 'capacity,,15'. If they are cities, choose layout=\"points\"."
        )
    if choices.weights or len(numeric) < 2:
        return table.reading(choices)  # which asks for what is missing
    first = _with_optimum(table, replace(choices, profit=numeric[0] + 1))
    rows, b = np.vstack([first.instance.profits, first.instance.weights]), first.instance.capacities
    sensible = [column for k, column in enumerate(numeric) if makes_sense(np.delete(rows, k, axis=0), b)]
    if not table.profit_first:
        if len(sensible) != 1:
            ways = " or ".join(f"profit={k + 1}" for k in (sensible or numeric)[:4])
            raise InputError(f"The table has no header row to say which column is the profit. Choose {ways}.")
        why = "No heading says which column is the profit. With any other, all items or none would fit."
        return _doubting(
            _with_optimum(table, replace(choices, profit=sensible[0] + 1)), f"{why} To overrule this, choose profit=..."
        )
    usual, other = (column + 1 for column in numeric)
    if choices.layout or numeric[1] not in sensible or _bears_out(first.instance):
        return first
    second = _with_optimum(table, replace(choices, profit=other))
    if table.optimum and _bears_out(second.instance):
        why = "the stated optimum would be wrong"
    elif (rows[1] <= b).any():
        usual_order = "The profit was taken to come before the weight, as is usual."
        return _doubting(first, f"{usual_order} If the weight comes first, choose profit={other}.")
    elif len(rows[0]) > 3 and (rows[0] <= b).all() and (rows[1] > 2 * b).all():
        why = "nothing would come near to fitting"
    else:
        raise InputError(
            f"If the profit comes before the weight, as is usual, no item fits. Choose profit={other} if the weight "
            f"comes first, or else profit={usual}."
        )
    swapped = f"The weight was taken to come before the profit, or {why}."
    return _doubting(second, f"{swapped} For the usual order, choose profit={usual}.")


def makes_sense(weights: np.ndarray, capacities: np.ndarray | float) -> bool:
    """Whether, in each resource, some item fits but not all of them together."""
    return bool(((weights.min(axis=-1) <= capacities) & (capacities < weights.sum(axis=-1))).all())


def near_bound(instance: Instance) -> bool:
    """Whether the stated optimum is absent, or 80 to 100% of the LP bound as true ones nearly always are."""
    return instance.best_known is None or 0.8 <= instance.best_known / (relax(instance).bound + 1e-6) <= 1


def _bears_out(instance: Instance) -> bool:
    return instance.best_known is not None and near_bound(instance)


def _doubting(reading: Reading, doubt: str) -> Reading:
    return replace(reading, doubts=[doubt, *reading.doubts])


def _with_optimum(table: Table, choices: Choices) -> Reading:
    """The reading, with the file's optimum or solution as the best known profit if that is possible."""
    reading = table.reading(choices)
    instance, best = reading.instance, table.optimum
    if (
        not (best or len(table.solution) == instance.n)
        or instance != table.reading(replace(choices, capacities=None if table.stated else choices.capacities)).instance
    ):
        return reading
    if best and best > relax(instance).bound + 1e-6:
        return replace(
            reading, facts=[*reading.facts, f"The number {best:,.15g} was left out: it cannot be the optimum."]
        )
    if not best:
        whole, chosen = whole_numbers(instance), np.array(table.solution)
        if sum(whole.weights[0, chosen].tolist()) <= whole.capacities[0]:
            best = whole.profits[chosen].sum() / whole.profit_scale
    return replace(reading, instance=instance.replace(best_known=best or None))
