"""Which column is the profit when no heading says so: the one that leaves weights which make sense."""

from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError, Message, Offer
from engine.files.choices import FileChoices
from engine.files.knapsack.tables.table import Table
from engine.files.layout import Draft
from engine.files.understanding import Reading, Sketch
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax


@dataclass
class ItemsDraft(Draft):
    """A table that stays a table, so that its roles and capacities can still be corrected."""

    table: Table
    name: str

    def sketch(self, choices: FileChoices) -> Sketch:
        return self.table.sketch(choices)

    def reading(self, choices: FileChoices) -> Reading:
        reading = read_table(self.table, choices)
        return replace(reading, doubts=[*reading.doubts, *_idle_capacities(reading.instance)])


def _idle_capacities(instance: Instance) -> list[str]:
    """A capacity in another unit than its column usually leaves nothing to decide."""
    everything = (instance.weights.sum(axis=1) <= instance.capacities).all()
    if not everything and (instance.capacities >= instance.weights.T).all(axis=1).any():
        return []
    seen = "All the items fit together" if everything else "No item fits"
    return [Message(f"{seen}. If the capacity is in another unit than the weights, give ", Offer(capacities=...), ".")]


def read_table(table: Table, choices: FileChoices) -> Reading:
    """A table's reading, with headings or without."""
    roles, _ = table.roles(choices)
    if any(table.written) or "profit" in roles:
        return _with_optimum(table, choices)
    numeric = [k for k, role in enumerate(roles) if role == "weight"]
    if choices.capacities is None and not table.stated:
        raise InputError(
            "The items have no header row and no capacity. Name the profit's column with ",
            Offer(profit=...),
            ", and give the capacity with ",
            Offer(capacities=...),
            ".",
        )
    if choices.weights or len(numeric) < 2:
        return table.reading(choices)  # which asks for what is missing
    first = _with_optimum(table, replace(choices, profit=numeric[0] + 1))
    rows = np.vstack([first.instance.profits, first.instance.weights])
    b = first.instance.capacities
    sensible = [column for k, column in enumerate(numeric) if makes_sense(np.delete(rows, k, axis=0), b)]
    if not table.profit_first:
        if len(sensible) != 1:
            offers = [part for k in (sensible or numeric)[:4] for part in (" or ", Offer(profit=k + 1))]
            raise InputError("The table has no header row to say which column is the profit. Choose ", *offers[1:], ".")
        why = "No heading says which column is the profit. With any other, all items or none would fit."
        only = _with_optimum(table, replace(choices, profit=sensible[0] + 1))
        return _doubting(only, f"{why} To overrule this, choose ", Offer(profit=...))
    usual, other = (column + 1 for column in numeric)
    if choices.layout or numeric[1] not in sensible or _bears_out(first.instance):
        return first
    second = _with_optimum(table, replace(choices, profit=other))
    if table.optimum and _bears_out(second.instance):
        why = "the stated optimum would be wrong"
    elif (rows[1] <= b).any():
        usual_order = "The profit was taken to come before the weight, as is usual."
        return _doubting(first, f"{usual_order} If the weight comes first, choose ", Offer(profit=other))
    elif len(rows[0]) > 3 and (rows[0] <= b).all() and (rows[1] > 2 * b).all():
        why = "nothing would come near to fitting"
    else:
        raise InputError(
            "If the profit comes before the weight, as is usual, no item fits. Choose ",
            Offer(profit=other),
            " if the weight comes first, or else ",
            Offer(profit=usual),
            ".",
        )
    swapped = f"The weight was taken to come before the profit, or {why}."
    return _doubting(second, f"{swapped} For the usual order, choose ", Offer(profit=usual))


def makes_sense(weights: np.ndarray, capacities: np.ndarray | float) -> bool:
    """Whether, in each resource, some item fits but not all of them together."""
    return bool(((weights.min(axis=-1) <= capacities) & (capacities < weights.sum(axis=-1))).all())


def near_bound(instance: Instance) -> bool:
    """Whether the stated optimum is absent, or 80 to 100% of the LP bound as true ones nearly always are."""
    return instance.best_known is None or 0.8 <= instance.best_known / (relax(instance).bound + 1e-6) <= 1


def _bears_out(instance: Instance) -> bool:
    return instance.best_known is not None and near_bound(instance)


def _doubting(reading: Reading, doubt: str, offer: Offer) -> Reading:
    return replace(reading, doubts=[Message(doubt, offer, "."), *reading.doubts])


def _with_optimum(table: Table, choices: FileChoices) -> Reading:
    """The reading, with the file's optimum or solution as the best known profit if that is possible."""
    reading = table.reading(choices)
    instance = reading.instance
    best = table.optimum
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
        whole = whole_numbers(instance)
        chosen = np.array(table.solution)
        if sum(whole.weights[0, chosen].tolist()) <= whole.capacities[0]:
            best = whole.profits[chosen].sum() / whole.profit_scale
    return replace(reading, instance=instance.replace(best_known=best or None))
