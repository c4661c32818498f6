"""A table as it was understood, and the instance that it gives under a choice of roles."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.errors import InputError, within
from engine.files.tables import amounts
from engine.files.tables.capacities import Capacity, assign, in_column, listed, mismatch
from engine.files.tables.words import unit
from engine.limits import check_size
from engine.problems.knapsack.instance import Instance, replace

ROLES = ("name", "profit", "weight", "capacity", "ignore")


@dataclass(frozen=True)
class Table:
    name: str
    headings: list[str]
    columns: list[Sequence[str]]  # the items' cells, without titles, totals and capacities
    places: list[str]  # where each item is in the file
    roles: list[str]  # for each column, the likeliest of ROLES
    stated: list[Capacity]  # those outside the columns
    notes: list[str]  # what was left out
    headed: bool
    decimal: str  # the decimal mark, if the user chose one
    usual_decimal: str  # the mark to assume when no number shows it

    def instance(self, capacities: ArrayLike | None = None, roles: Sequence[str] | None = None) -> Instance:
        """`roles` corrects the guessed ones, and `capacities` supplies or replaces the table's."""
        with within(f"Sheet {self.name!r}") if self.name else nullcontext():
            if roles is None and not self.headed:
                return self._without_headings(capacities)
            return self._instance(capacities, roles or self.roles)

    def _instance(self, capacities: ArrayLike | None, roles: Sequence[str]) -> Instance:
        profit, resources = self._having("profit", roles), self._having("weight", roles)
        if len(profit) != 1:
            found = (
                f"Each of {listed(profit.values())} could be"
                if profit
                else f"None of {listed(self.headings)} is known as"
            )
            raise InputError(f"{found} the profit. Exactly one column must be called profit, or have that role.")
        if not resources:
            raise InputError(f"The table has no column of weights among {listed(self.headings)}.")
        n = len(self.places)
        check_size(n, len(resources))
        stated = self._capacities(roles) if capacities is None else {}
        profits, *weights = self._numbers(profit | resources, roles, stated)
        if capacities is None:
            capacities = [numbers.pop() for numbers in weights]
        elif len(given := np.array(capacities, object).ravel().tolist()) != len(resources):
            raise mismatch(given, resources)
        return Instance(
            profits,
            weights,
            capacities,
            name=self.name,
            item_names=[self._item_name(k, roles) for k in range(n)],
            resource_names=[heading.removeprefix("'") for heading in resources.values()],
        )

    def _without_headings(self, capacities: ArrayLike | None) -> Instance:
        """The profit is the one column that leaves weights of which some fit, but not all together."""
        numeric = list(self._having("weight", self.roles))
        advice = "Add a first row such as name,profit,weight, or choose the columns' roles"
        if capacities is None and not self.stated:
            raise InputError(
                f"The table has no header row and no capacity. {advice}, and give the capacity. "
                'If its rows are cities, choose layout="points".'
            )
        roles = ["profit" if column == numeric[0] else role for column, role in enumerate(self.roles)]
        first = self._instance(capacities, roles)
        rows, b = np.vstack([first.profits, first.weights]), first.capacities
        least, total = rows.min(axis=1), rows.sum(axis=1)
        sensible = [k for k in range(len(rows)) if ((np.delete(least, k) <= b) & (b < np.delete(total, k))).all()]
        if len(sensible) != 1:
            raise InputError(f"The table has no header row to say which column is the profit. {advice}.")
        k = sensible[0]
        names = [self.headings[column] for column in numeric if column != numeric[k]]
        return replace(first, profits=rows[k], weights=np.delete(rows, k, axis=0), resource_names=names)

    def _having(self, role: str, roles: Sequence[str]) -> dict[int, str]:
        return {column: heading for column, heading in enumerate(self.headings) if roles[column] == role}

    def _item_name(self, item: int, roles: Sequence[str]) -> str:
        name = self.columns[roles.index("name")][item] if "name" in roles else ""
        return name.removeprefix("'") or f"item {item}"

    def _place(self, k: int, roles: Sequence[str]) -> str:
        return f"{self.places[k]} ({self._item_name(k, roles)[:60]})" if k < len(self.places) else "The capacity"

    def _capacities(self, roles: Sequence[str]) -> dict[int, Capacity]:
        resources, stated = self._having("weight", roles), list(self.stated)
        columns = self._having("capacity", roles)
        for column, heading in columns.items():
            stated += in_column(heading, self.columns[column], len(resources) if len(columns) == 1 else 1)
        return dict(zip(resources, assign(stated, resources), strict=True))

    def _numbers(
        self, headings: dict[int, str], roles: Sequence[str], stated: dict[int, Capacity]
    ) -> list[list[float]]:
        """The numbers of some columns, each followed by its capacity if it is in `stated`."""
        cells = {c: [*self.columns[c], stated[c].cell] if c in stated else self.columns[c] for c in headings}
        read = {cell: amounts.amount(cell) for cell in set().union(*cells.values())}
        doubt = any("," in cell for cell in read) and any(map(amounts.out_of_scale, cells.values()))
        mark = self.decimal or amounts.decimal_mark(filter(None, read.values()), "" if doubt else self.usual_decimal)
        values, faults = {}, {}
        for cell, found in read.items():
            try:
                values[cell] = amounts.value(cell, found, mark)
            except InputError as fault:
                faults[cell] = fault
        for column, heading in headings.items():
            for k, cell in enumerate(cells[column] if faults else ()):
                if cell in faults:
                    raise InputError(f"{self._place(k, roles)}: {heading[:60]!r} {faults[cell]}")
            declared = [unit(heading), unit(stated[column].label) if column in stated else ""]
            amounts.check_units(
                filter(None, map(read.get, set(cells[column]))), declared, f"The column {heading[:60]!r}"
            )
        return [[values[cell] for cell in cells[column]] for column in headings]
