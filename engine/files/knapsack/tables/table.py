"""A table of items as it was found, and the instance that it gives under the user's choices."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.errors import InputError, Message, Offer, within
from engine.files.choices import NO_COLUMN, FileChoices, lists_row
from engine.files.knapsack.summary import with_limits
from engine.files.knapsack.tables import units
from engine.files.knapsack.tables.capacities import Capacity, assign, in_column, mismatch
from engine.files.knapsack.tables.roles import choose_roles, guess_kinds
from engine.files.sheets import amounts
from engine.files.sheets.blocks import Block
from engine.files.sheets.rows import no_number
from engine.files.sheets.words import is_summary, meaning, unit
from engine.files.understanding import Mark, Reading, Sketch, column_labels, listed
from engine.limits import check_size
from engine.problems.knapsack.instance import Instance

_KEYWORDS = {"name": "names", "profit": "profit", "weight": "weights", "quantity": "quantity"}  # by role
_MARKED_AS = {"name": "names", "profit": "profits", "weight": "weights", "quantity": "copies", "capacity": "capacities"}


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
    units: Mapping[int, str] = field(default_factory=dict)  # of the columns that held hours and minutes
    limits: Mapping[int, str] = field(default_factory=dict)  # the cells with digits in a row of capacities
    sheet: str = ""
    blocks: Sequence[Sequence[Block]] = ()  # where each column stands in the file, if that is known
    capacity_blocks: Sequence[Block] = ()

    @cached_property
    def headings(self) -> list[str]:
        return column_labels(self.written)

    @cached_property
    def kinds(self) -> list[str]:
        return guess_kinds(self.written, self.columns, self.stated)

    def roles(self, choices: FileChoices) -> tuple[list[str], list[str]]:
        """A role for each column, and the doubts about them."""
        count = len(self.stated) if choices.capacities is None else np.array(choices.capacities, object).size
        return choose_roles(self.headings, self.kinds, choices, count, self.only_limited)

    def sketch(self, choices: FileChoices) -> Sketch:
        """Until the profit is known, the other columns of numbers are not coloured as weights."""
        roles: list[str] = []
        with suppress(InputError):
            roles, _ = self.roles(choices)
        unsure = ("profit", "weight") if roles.count("profit") != 1 and not choices.weights else ()
        marks = [
            Mark(_MARKED_AS[role], block)
            for role, blocks in zip(roles, self.blocks, strict=False)
            for block in blocks
            if role in _MARKED_AS and role not in unsure
        ]
        if choices.capacities is None:
            marks += [Mark("capacities", block) for block in self.capacity_blocks]
        columns = {keyword: [k for k, own in enumerate(roles) if own == role] for role, keyword in _KEYWORDS.items()}
        headings = [
            heading or ("" if any(cells) else None) for heading, cells in zip(self.written, self.columns, strict=True)
        ]
        return Sketch(marks, headings, columns, self.sheet)

    def reading(self, choices: FileChoices) -> Reading:
        with within(f"Sheet {self.name!r}") if self.name else nullcontext():
            roles, doubts = self.roles(choices)
            profit = self._having("profit", roles)
            resources = self._having("weight", roles)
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
        facts += [f"{self.headings[k][:40]!r} is counted in {self.units[k]}." for k in self.units.keys() & resources]
        left_out = {k: heading for k, heading in self._having("ignore", roles).items() if any(self.columns[k])}
        if left_out:
            facts.append(f"Columns left out: {listed(left_out.values())}.")
        if not choices.weights:
            doubts += filter(None, (self._doubt_about(column, choices) for column in left_out))
        return Reading(instance, [*facts, *self.facts], [*doubts, *self.doubts], self.sketch(choices))

    def _doubt_about(self, column: int, choices: FileChoices) -> str:
        """Why a column that was left out may matter, if it may."""
        heading = self.headings[column][:40]
        cells = self.columns[column]
        has_digits = any(map(str.isdigit, "".join(cells[:20])))
        if column in self.limits and has_digits and self.kinds[column] != "aside":
            return Message(
                f"{heading!r} has the capacity {self.limits[column][:40]!r} but was left out, since antlab cannot read "
                "them as numbers. If it is a resource, write plain numbers in it."
            )
        if meaning(heading) == "weight" and has_digits and not is_summary(heading) and self.kinds[column] == "text":
            return Message(
                f"{heading!r} was left out, since {cells[0][:40]!r} is no number. "
                "If it is a resource, write plain numbers in it."
            )
        is_small = all(cell.isdecimal() and len(cell) < 3 for cell in cells)
        if choices.quantity is None and self.kinds[column] in ("numbers", "marks") and is_small:
            return Message(f"If {heading!r} counts the copies of each item, choose ", Offer(quantity=column + 1), ".")
        return ""

    def _check_roles(self, profit: dict[int, str], resources: dict[int, str], choices: FileChoices) -> None:
        if not profit:
            self._check_cells_under("profit", "maybe profit")
        if not resources:
            self._check_cells_under("weight")
        if len(profit) != 1:
            if profit:
                found = f"Each of {listed(profit.values())} could be"
            else:
                shown = [heading for heading, cells in zip(self.headings, self.columns, strict=True) if any(cells)]
                found = f"None of {listed(shown)} is known as"
            said = Message(
                f"{found} the profit. Name its column, by heading or by number, with ", Offer(profit=...), "."
            )
            if choices.capacities is None and not self.stated and "capacity" not in self.kinds:
                said = Message(said, " Give the capacity too, with ", Offer(capacities=...), ".")
            raise InputError(said)
        if not resources:
            raise InputError("No column is left for the weights. Choose ", Offer(weights=...), ".")
        check_size(len(self.places), len(resources))

    def _check_cells_under(self, *meanings: str) -> None:
        """Where such a heading stands above text, the text is the cause and the heading is not."""
        for column, heading in enumerate(self.written):
            if meaning(heading) in meanings and self.kinds[column] in ("text", "aside"):
                for place, cell in zip(self.places, self.columns[column], strict=True):
                    if not amounts.is_amount(cell):
                        raise InputError(f"{place}: {heading[:60]!r} {no_number(cell)}")

    def _having(self, role: str, roles: Sequence[str]) -> dict[int, str]:
        return {column: heading for column, heading in enumerate(self.headings) if roles[column] == role}

    def _item_name(self, item: int, roles: Sequence[str]) -> str:
        name = self.columns[roles.index("name")][item] if "name" in roles else ""
        return name.removeprefix("'") or f"item {item}"

    def _place(self, k: int, roles: Sequence[str]) -> str:
        return f"{self.places[k]} ({self._item_name(k, roles)[:60]})" if k < len(self.places) else "The capacity"

    def _items(
        self, roles: list[str], profits: np.ndarray, choices: FileChoices
    ) -> tuple[list[int], list[str], list[str]]:
        """The rows that become items, each once for every copy, with their names and the facts to tell."""
        names = [self._item_name(k, roles) for k in range(len(profits))]
        facts: list[str] = []
        copies = [0 if choices.skip and lists_row(choices.skip, name=name) else 1 for name in names]
        for column, heading in self._having("quantity", roles).items():
            for k, cell in enumerate(self.columns[column]):
                count = min(found.values.values()) if (found := amounts.amount(cell)) else -1.0
                if count < 0 or not count.is_integer():
                    raise InputError(
                        f"{self._place(k, roles)}: {heading[:60]!r} is {cell[:40]!r}, not a number of copies. "
                        "To take each item at most once, choose ",
                        Offer(quantity=NO_COLUMN),
                        ".",
                    )
                copies[k] *= int(min(count, 10**9))
            said = f"{heading[:40]!r} counts the copies of each item, and every copy is an item. "
            facts.append(Message(said, "To take each at most once, choose ", Offer(quantity=NO_COLUMN), "."))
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
        named = [f"{names[k]} ({copy} of {copies[k]})" if copies[k] > 1 else names[k] for k, copy in each]
        return [k for k, _ in each], named, facts

    def _capacities(self, roles: Sequence[str]) -> dict[int, Capacity]:
        resources = self._having("weight", roles)
        stated = list(self.stated)
        columns = self._having("capacity", roles)
        for column, heading in columns.items():
            stated += in_column(heading, self.columns[column], len(resources) if len(columns) == 1 else 1)
        return dict(zip(resources, assign(stated, resources), strict=True))

    def _numbers(
        self, headings: dict[int, str], roles: Sequence[str], stated: dict[int, Capacity], choices: FileChoices
    ) -> tuple[np.ndarray, np.ndarray, list[float]]:
        """The profits, the weights and the stated capacities. The first of `headings` is the profit's."""
        cells = {c: [*self.columns[c], stated[c].cell] if c in stated else self.columns[c] for c in headings}
        read = {cell: amounts.amount(amounts.signed(cell)) for cell in set().union(*cells.values())}
        doubt = any("," in cell for cell in read) and any(map(amounts.out_of_scale, cells.values()))
        mark = self.decimal or choices.decimal
        mark = mark or amounts.decimal_mark(filter(None, read.values()), "" if doubt else self.usual_decimal)
        values = {}
        faults = dict[str, str]()
        for cell, found in read.items():
            if found is None:
                faults[cell] = ""
                continue
            try:
                values[cell] = amounts.value(cell, found, mark)
            except InputError as fault:
                faults[cell] = fault.message
        negative = {cell: "is negative." for cell, value in values.items() if value < 0}
        for column, heading in headings.items():
            wrong = faults if roles[column] == "profit" and any(self.written) else faults | negative
            for k, cell in enumerate(cells[column] if wrong else ()):
                if cell in wrong:
                    why = wrong[cell] or Message(no_number(cell), self._how_to_skip(k))
                    raise InputError(f"{self._place(k, roles)}: {heading[:60]!r} ", why)
            own = [found for cell in set(self.columns[column]) if (found := read[cell])]
            amounts.check_units(own, [unit(heading)], f"The column {heading[:60]!r}")
            if limit := stated.get(column):
                total = sum(values[cell] for cell in self.columns[column])
                units.check_capacity(heading, {a.unit for a in own}, limit.label, limit.cell, values[limit.cell], total)
        numbers = np.array([[values[cell] for cell in self.columns[column]] for column in headings])
        return numbers[0], numbers[1:], [values[limit.cell] for limit in stated.values()]

    def _how_to_skip(self, k: int) -> str:
        kind, _, number = self.places[k].partition(" ") if k < len(self.places) else ("", "", "")
        return Message(" If the row is no item, choose ", Offer(skip=int(number)), ".") if kind == "Row" else ""
