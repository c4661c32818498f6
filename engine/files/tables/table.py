"""A table of items as it was found, and the instance that it gives under the user's choices."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.errors import InputError, within
from engine.files.choices import NO_COLUMN, Choices, lists_row
from engine.files.tables import amounts, units
from engine.files.tables.capacities import Capacity, assign, in_column, mismatch
from engine.files.tables.roles import choose_roles, guess_kinds
from engine.files.tables.words import unit
from engine.files.understanding import Reading, listed, with_limits
from engine.limits import check_size
from engine.problems.knapsack.instance import Instance


@dataclass(frozen=True)
class Table:
    written: Sequence[str]  # each column's heading, or '' where it has none
    columns: Sequence[Sequence[str]]  # the items' cells, without titles, totals and capacities
    places: Sequence[str]  # where each item is in the file, such as 'Row 4'
    stated: Sequence[Capacity]  # the capacities outside the columns
    name: str = ""
    facts: Sequence[str] = ()
    doubts: Sequence[str] = ()
    only_limited: bool = False  # whether a row of capacities shows which columns are resources
    decimal: str = ""  # the decimal mark, if it is certain
    usual_decimal: str = "."  # the mark to assume when no number shows it
    profit_first: bool = False  # without headings: whether the layout usually has the profit before the weight
    optimum: float | None = None  # a best profit that the file states
    solution: Sequence[bool] = ()  # the items that the file says to take

    @cached_property
    def headings(self) -> list[str]:
        return [heading or f"column {k + 1}" for k, heading in enumerate(self.written)]

    @cached_property
    def kinds(self) -> list[str]:
        return guess_kinds(self.written, self.columns, self.stated)

    def roles(self, choices: Choices) -> tuple[list[str], list[str]]:
        """A role for each column, and the doubts about them."""
        count = len(self.stated) if choices.capacities is None else np.array(choices.capacities, object).size
        return choose_roles(self.headings, self.kinds, choices, count, self.only_limited)

    def reading(self, choices: Choices) -> Reading:
        with within(f"Sheet {self.name!r}") if self.name else nullcontext():
            roles, doubts = self.roles(choices)
            profit, resources = self._having("profit", roles), self._having("weight", roles)
            self._check_roles(profit, resources, choices)
            stated = self._capacities(roles) if choices.capacities is None else {}
            profits, weights, capacities = self._numbers(profit | resources, roles, stated, choices)
            if choices.capacities is not None:
                capacities = np.array(choices.capacities, object).ravel().tolist()
                if len(capacities) != len(resources):
                    raise mismatch(capacities, resources)
            items, names, facts = self._items(roles, profits, choices)
            headings = [heading.removeprefix("'") for heading in resources.values()]
            instance = Instance(
                profits[items],
                weights[:, items],
                capacities,
                name=self.name,
                item_names=names,
                resource_names=None if self.profit_first else headings,
            )
        facts = [f"The profit is {listed(profit.values())}.", with_limits(headings, instance.capacities), *facts]
        left_out = {k: heading for k, heading in self._having("ignore", roles).items() if any(self.columns[k])}
        facts += [f"Columns left out: {listed(left_out.values())}."] if left_out else []
        for k in left_out if choices.quantity is None and not choices.weights else ():
            if self.kinds[k] in ("numbers", "marks") and all(c.isdecimal() and len(c) < 3 for c in self.columns[k]):
                doubts.append(f"If {left_out[k][:40]!r} counts the copies of each item, choose quantity={k + 1}.")
        return Reading(instance, [*facts, *self.facts], [*doubts, *self.doubts], roles)

    def _check_roles(self, profit: dict[int, str], resources: dict[int, str], choices: Choices) -> None:
        if len(profit) != 1:
            lacks = choices.capacities is None and not self.stated and "capacity" not in self.kinds
            found = (
                f"Each of {listed(profit.values())} could be"
                if profit
                else f"None of {listed(self.headings)} is known as"
            )
            raise InputError(
                f"{found} the profit. Name its column, by heading or by number, with profit=..."
                + " The table has no capacity either: give it with capacities=..." * lacks
            )
        if not resources:
            raise InputError(f"The table has no column of weights among {listed(self.headings)}. Choose weights=...")
        check_size(len(self.places), len(resources))

    def _having(self, role: str, roles: Sequence[str]) -> dict[int, str]:
        return {column: heading for column, heading in enumerate(self.headings) if roles[column] == role}

    def _item_name(self, item: int, roles: Sequence[str]) -> str:
        name = self.columns[roles.index("name")][item] if "name" in roles else ""
        return name.removeprefix("'") or f"item {item}"

    def _place(self, k: int, roles: Sequence[str]) -> str:
        return f"{self.places[k]} ({self._item_name(k, roles)[:60]})" if k < len(self.places) else "The capacity"

    def _items(self, roles: list[str], profits: np.ndarray, choices: Choices) -> tuple[list[int], list[str], list[str]]:
        """The rows that become items, each once for every copy, with their names and the facts to tell."""
        names, facts = [self._item_name(k, roles) for k in range(len(profits))], []
        copies = [0 if choices.skip and lists_row(choices.skip, name=name) else 1 for name in names]
        for column, heading in self._having("quantity", roles).items():
            for k, cell in enumerate(self.columns[column]):
                count = min(found.values.values()) if (found := amounts.amount(cell)) else -1.0
                if count < 0 or not count.is_integer():
                    raise InputError(
                        f"{self._place(k, roles)}: {heading[:60]!r} is {cell[:40]!r}, not a number of copies. "
                        f'To take each item at most once, choose quantity="{NO_COLUMN}".'
                    )
                copies[k] *= int(min(count, 10**9))
            facts.append(
                f"{heading[:40]!r} counts the copies of each item, and every copy is an item. "
                f'To take each at most once, choose quantity="{NO_COLUMN}".'
            )
        if losing := np.flatnonzero(profits < 0).tolist():
            profit = self.headings[roles.index("profit")][:40]
            if len(losing) == len(profits):
                raise InputError(f"{self._place(0, roles)}: {profit!r} is negative, as it is for every item.")
            facts.append(
                f"Left out, since {profit!r} is negative and no best knapsack has them: "
                f"{listed(names[k] for k in losing)}."
            )
            copies = (copies * (profits >= 0)).tolist()
        check_size(sum(copies), 1)
        each = [(k, copy) for k, count in enumerate(copies) for copy in range(1, count + 1)]
        return (
            [k for k, _ in each],
            [names[k] + f" ({copy} of {copies[k]})" * (copies[k] > 1) for k, copy in each],
            facts,
        )

    def _capacities(self, roles: Sequence[str]) -> dict[int, Capacity]:
        resources, stated = self._having("weight", roles), list(self.stated)
        columns = self._having("capacity", roles)
        for column, heading in columns.items():
            stated += in_column(heading, self.columns[column], len(resources) if len(columns) == 1 else 1)
        return dict(zip(resources, assign(stated, resources), strict=True))

    def _numbers(
        self, headings: dict[int, str], roles: Sequence[str], stated: dict[int, Capacity], choices: Choices
    ) -> tuple[np.ndarray, np.ndarray, list[float]]:
        """The profits, the weights and the stated capacities. The first of `headings` is the profit's."""
        cells = {c: [*self.columns[c], stated[c].cell] if c in stated else self.columns[c] for c in headings}
        read = {cell: amounts.amount(amounts.signed(cell)) for cell in set().union(*cells.values())}
        doubt = any("," in cell for cell in read) and any(map(amounts.out_of_scale, cells.values()))
        mark = self.decimal or choices.decimal
        mark = mark or amounts.decimal_mark(filter(None, read.values()), "" if doubt else self.usual_decimal)
        values, faults = {}, {}
        for cell, found in read.items():
            try:
                values[cell] = amounts.value(cell, found, mark)
            except InputError as fault:
                faults[cell] = str(fault)
        negative = {cell: "is negative." for cell, value in values.items() if value < 0}
        for column, heading in headings.items():
            wrong = faults if roles[column] == "profit" and any(self.written) else faults | negative
            for k, cell in enumerate(cells[column] if wrong else ()):
                if cell in wrong:
                    advice = "" if read[cell] else self._how_to_skip(k)
                    raise InputError(f"{self._place(k, roles)}: {heading[:60]!r} {wrong[cell]}{advice}")
            own = [found for cell in set(self.columns[column]) if (found := read[cell])]
            amounts.check_units(own, [unit(heading)], f"The column {heading[:60]!r}")
            if limit := stated.get(column):
                total = sum(values[cell] for cell in self.columns[column])
                units.check_capacity(heading, {a.unit for a in own}, limit.label, limit.cell, values[limit.cell], total)
        numbers = np.array([[values[cell] for cell in self.columns[column]] for column in headings])
        return numbers[0], numbers[1:], [values[limit.cell] for limit in stated.values()]

    def _how_to_skip(self, k: int) -> str:
        kind, _, number = self.places[k].partition(" ") if k < len(self.places) else ("", "", "")
        return f" If the row is no item, choose skip={number}." if kind == "Row" else ""
