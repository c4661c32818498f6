"""The rows below a table's headings, sorted into items, capacities, totals and remarks."""

import math
import re
from statistics import median_high

from engine.errors import InputError, Message, Offer
from engine.files.choices import FileChoices, lists_row
from engine.files.knapsack.tables.capacities import Capacity, announces, in_rows
from engine.files.knapsack.tables.summaries import COLUMNS_CHECKED, is_statistic, largest, sums_the_taken
from engine.files.sheets.amounts import value_of
from engine.files.sheets.rows import SPARE, Row
from engine.files.sheets.words import hints_at_capacity, is_capacity, is_summary, is_total, meaning, subject, words

_REMARK = re.compile(r"[#*].*|[\w ]+: .*|(?:\S+ ){3}.*\.")
_SIGNS = re.compile(r"[<=≤ ]+")
_NO_ITEMS_NAME = {"subtotal", "average", "mean", "median"}
_ALSO_ITEMS_NAMES = {"max", "cap"}
_ROWS_CHECKED = 3  # at the end, for a summary of any name


class Body:
    """A row that is not clearly something else is an item, and so is one whose name starts with an apostrophe."""

    def __init__(self, headings: list[str], body: list[Row], line: str, choices: FileChoices) -> None:
        self.items: list[Row] = []
        self.capacities: list[Capacity] = []
        self.limits: dict[int, str] = {}  # what else a row of capacities holds, by column
        self.facts: list[str] = []
        self.doubts: list[str] = []
        self._line = line
        self._keep = choices.keep
        self._marks = [k for k, heading in enumerate(headings[:SPARE]) if meaning(heading) in ("", "aside", "quantity")]
        self._profits = [k for k, heading in enumerate(headings) if meaning(heading).endswith("profit")]
        self._indexed = bool(self._profits) and (not headings[0] or meaning(headings[0]) in ("aside", "name"))
        self._topics = subject("weight value profit items").union(*map(subject, headings))
        self._usual = median_high([len(row.amounts()) for row in body[:SPARE] if row.amounts()] or [0])
        self._running: dict[tuple[int, str], tuple[int, float]] = {}  # by column and mark: items summed, their sum
        last = next((k for k in reversed(range(len(body))) if len(body[k].amounts()) > 1), len(body))
        for k, row in enumerate(body):
            label = row.label()
            if lists_row(choices.skip, name=label) or (_SIGNS.fullmatch(label) and not row.amounts()):
                continue
            if k > last and announces(row):
                self.capacities += in_rows(body[k:])
                break
            if row.cells == headings[: len(row.cells)] and len(row.cells) > 1:
                said = f"{self.place(row)} repeats the headings. To read one table of several, choose "
                raise InputError(said, Offer(cells=...), ".")
            if self._is_kept(row, label) or not (
                self._is_capacity(row, label) or self._is_summary(row, label) or self._is_remark(row, label, k > last)
            ):
                self.items.append(row)
        if not self.items:
            raise InputError("The table has no items.")
        self._drop_summaries()
        self._check_last_item()

    def place(self, row: Row) -> str:
        return f"{self._line} {row.number}"

    def take_unnamed_capacities(self) -> None:
        """For a table that states none: a last or first row without a profit, which is too heavy for an item."""
        for row in (self.items[-1], self.items[0]) if len(self.items) > 2 else ():
            cells = {k: cell for k, cell in row.amounts().items() if k or not self._indexed}
            blank = (
                [k for k in self._profits if value_of(row.at(k)) > 0] == []
                if self._profits
                else len(cells) < self._usual
            )
            cells = {k: cell for k, cell in cells.items() if k not in self._profits}
            others = [item for item in self.items if item is not row]
            named = hints_at_capacity(row.label().strip("?- ")) and len(row.label()) > 1
            heavy = not any(row.at(k) == "0" for k in self._profits) and any(largest(row, others))
            if (
                cells
                and blank
                and not self._is_kept(row, row.label())
                and (named or heavy or "≤" in "".join(row.cells))
            ):
                self.items = others
                self.capacities = [Capacity(cell, "", k) for k, cell in cells.items()]
                said = f"{self.place(row)} ({row.label()[:40]}) has no profit, so it was taken as the capacity."
                advice = " If it is an item, fill in its profit and give "
                self.doubts.append(Message(said, advice, Offer(capacities=...), "."))
                return

    def _is_kept(self, row: Row, label: str) -> bool:
        return label.startswith("'") or lists_row(self._keep, row.number, label)

    def _leave_out(self, row: Row, what: str) -> None:
        label = f" ({row.label()[:40]})" if row.label() else ""
        said = Message(f"{self.place(row)}{label} is {what}, not an item.")
        if len(row.amounts()) >= self._usual:
            said = Message(said, " If it is one, choose ", Offer(keep=row.number), ".")
        self.facts.append(said)

    def _is_capacity(self, row: Row, label: str) -> bool:
        if not is_capacity(label):
            return False
        if self._indexed and row.at(0).isdecimal():
            row = Row(row.number, ["", *row.cells[1:]])
        cells = row.amounts()
        no_profit = next(
            (k for k in self._profits if not value_of(row.at(k), ".") > 0 and not value_of(row.at(k), ",") > 0), None
        )
        on_topic = subject(label) <= self._topics
        blank = no_profit is not None and no_profit not in cells
        doubtful = not is_capacity(" ".join(set(words(label)) - _ALSO_ITEMS_NAMES))
        if cells and doubtful and not (on_topic and (subject(label) or blank)):
            return False  # a red cap, or Max, with a number missing is a faulty item
        if cells and no_profit is not None and (on_topic or blank):
            aligned = len(cells) > 1 or not subject(label)
            found = [Capacity(cell, label, k if aligned else None) for k, cell in cells.items() if k != no_profit]
        elif not cells or (on_topic and len(cells) < self._usual):
            found = list(in_rows([row]))
            if len(found) == len(cells):
                found = [capacity._replace(under=k) for capacity, k in zip(found, cells, strict=True)]
        elif label.casefold().startswith("capacit") and not subject(label):
            raise InputError(f"{self.place(row)} is called {label[:40]!r} but has a profit. Leave that cell empty.")
        else:
            return False
        self.capacities += found
        self.limits |= {k: cell for k, cell in enumerate(row.cells) if any(map(str.isdigit, cell)) and found}
        return bool(found)

    def _is_summary(self, row: Row, label: str) -> bool:
        if not is_summary(label):
            return False
        sums = self._sums(row) if is_total(label) else []
        if not (len(self.items) > 1 and len(sums) > 1 and all(sums)):
            if not subject(label) <= self._topics:
                return False
            if len(row.amounts()) >= self._usual and not any(sums) and _NO_ITEMS_NAME.isdisjoint(words(label)):
                return False  # to be judged when all the items are known
        self._leave_out(row, "a summary")
        return True

    def _is_remark(self, row: Row, label: str, at_end: bool) -> bool:
        set_apart = not self.items or row.number > self.items[-1].number + 1
        if not (label.startswith("# ") or (at_end and (set_apart or _REMARK.fullmatch(label[:500])))) or row.amounts():
            return False
        self._leave_out(row, "a remark")
        return True

    def _drop_summaries(self) -> None:
        """Rows with all of an item's numbers, that are called as sums are or that sum the items which are taken."""
        labels = [row.label() for row in self.items]
        named = [k for k, label in enumerate(labels) if is_summary(label) and subject(label) <= self._topics][:SPARE]
        marks = [k for k in self._marks if all(capacity.column != k for capacity in self.capacities)]
        rows = self.items
        dropped = set()
        for k in sorted({*named, *range(len(rows))[-_ROWS_CHECKED:]}):
            row = rows[k]
            others = [rows[j] for j in range(len(rows) if k in named else k) if j != k and j not in named]
            if self._is_kept(row, labels[k]) or not others:
                continue
            empty = not any(map(value_of, row.amounts().values()))
            if any(sums_the_taken(row, others, column, 1 if k in named else 2) for column in marks):
                self._leave_out(row, "the sum of the items that are marked")
            elif k not in named or is_statistic(row, others):
                continue
            elif is_total(labels[k]) and not empty and not subject(labels[k]) and len(words(labels[k])) == 1:
                raise self._unclear(row, f"is called {labels[k][:40]!r} but is not the sum of the items before it")
            elif empty or is_total(labels[k]) or any(largest(row, others)):
                self._leave_out(row, "a summary")
            else:
                said = f"{self.place(row)} ({labels[k][:40]}) was taken as an item. If it is none, choose "
                self.doubts.append(Message(said, self._skip(row), "."))
                continue
            dropped.add(k)
        self.items = [row for k, row in enumerate(rows) if k not in dropped]

    def _check_last_item(self) -> None:
        """It may be a total with no label or an unknown one, or a minimum, maximum or count."""
        row = self.items.pop()
        label = row.label()
        if len(self.items) > 1 and not self._is_kept(row, label):
            sums = self._sums(row)
            if not label and sum(sums) >= max(2, len(sums) - 1) and any(item.label() for item in self.items):
                self._leave_out(row, "a total")
                return
            if len(self.items) > 2 and len(sums) > 1 and all(sums):
                raise self._unclear(row, "is the sum of the items before it")
            if is_statistic(row, self.items):
                raise self._unclear(row, f"is the {label} of the items before it")
        self.items.append(row)

    def _unclear(self, row: Row, why: str) -> InputError:
        keep = Offer(keep=row.number)
        return InputError(f"{self.place(row)} {why}. Choose ", self._skip(row), " or, if it is an item, ", keep, ".")

    def _skip(self, row: Row) -> Offer:
        return Offer(skip=row.number if self._line == "Row" else row.label()[:200])

    def _sums(self, row: Row) -> list[bool]:
        """For each number of a row, whether it is the sum of the items so far under either decimal mark."""

        def adds_up(column: int, mark: str) -> bool:
            count, total = self._running.get((column, mark), (0, 0.0))
            total += sum(value_of(item.at(column), mark) for item in self.items[count:])
            self._running[column, mark] = len(self.items), total
            return total > 0 and math.isclose(total, value_of(row.at(column), mark))

        return [adds_up(column, ".") or adds_up(column, ",") for column in list(row.amounts())[:COLUMNS_CHECKED]]
