"""The rows below a table's headings, sorted into items, capacities, totals and remarks."""

import math
import re
from collections.abc import Callable
from statistics import median_high

from engine.errors import InputError
from engine.files.tables.amounts import amount
from engine.files.tables.capacities import Capacity, announces, in_rows
from engine.files.tables.rows import SPARE, Row
from engine.files.tables.words import is_capacity, is_summary, is_total, meaning, subject, words

_REMARK = re.compile(r"[#*].*|[\w ]+: .*|(?:\S+ ){3}.*\.")
_NO_ITEMS_NAME = {"subtotal", "average", "mean", "median"}
_ALSO_ITEMS_NAMES = {"max", "cap"}
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "min": min,
    "minimum": min,
    "max": max,
    "maximum": max,
    "count": len,
}
_COLUMNS_CHECKED = 8


class Body:
    """A row that is not clearly something else is an item, and so is one whose name starts with an apostrophe."""

    def __init__(self, headings: list[str], body: list[Row], line: str) -> None:
        self.items: list[Row] = []
        self.capacities: list[Capacity] = []
        self.notes: list[str] = []
        self._line = line
        self._profits = [k for k, heading in enumerate(headings) if meaning(heading).endswith("profit")]
        self._indexed = bool(self._profits) and (not headings[0] or meaning(headings[0]) in ("aside", "name"))
        self._topics = subject("weight value profit items").union(*map(subject, headings))
        self._usual = median_high([len(row.amounts()) for row in body[:SPARE] if row.amounts()] or [0])
        self._running: dict[tuple[int, str], tuple[int, float]] = {}  # by column and mark: items summed, their sum
        last = next((k for k in reversed(range(len(body))) if len(body[k].amounts()) > 1), len(body))
        for k, row in enumerate(body):
            label = row.label()
            if k > last and announces(row):
                self.capacities += in_rows(body[k:])
                break
            if row.cells == headings[: len(row.cells)] and len(row.cells) > 1:
                raise InputError(f"{self.place(row)} repeats the headings. Keep one table in a file or sheet.")
            if label.startswith("'") or not (
                self._is_capacity(row, label) or self._is_summary(row, label) or self._is_remark(row, label, k > last)
            ):
                self.items.append(row)
        if not self.items:
            raise InputError("The table has no items.")
        self._check_last_item()

    def place(self, row: Row) -> str:
        return f"{self._line} {row.number}"

    def _is_capacity(self, row: Row, label: str) -> bool:
        if not is_capacity(label):
            return False
        if self._indexed and row.at(0).isdecimal():
            row = Row(row.number, ["", *row.cells[1:]])
        cells = row.amounts()
        no_profit = next(
            (k for k in self._profits if not _value(row.at(k), ".") > 0 and not _value(row.at(k), ",") > 0), None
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
        elif label.casefold().startswith("capacit") and not subject(label):
            raise InputError(f"{self.place(row)} is called {label[:40]!r} but has a profit. Leave that cell empty.")
        else:
            return False
        self.capacities += found
        return bool(found)

    def _is_summary(self, row: Row, label: str) -> bool:
        if not is_summary(label):
            return False
        sums = self._sums(row) if is_total(label) else []
        if not (len(self.items) > 1 and len(sums) > 1 and all(sums)):
            if not subject(label) <= self._topics:
                return False
            if len(row.amounts()) >= self._usual and not any(sums) and _NO_ITEMS_NAME.isdisjoint(words(label)):
                if not is_total(label):
                    return False
                raise self._unclear(row, f"is called {label[:40]!r} but is not the sum of the items before it")
        self.notes.append(f"{self.place(row)} ({label[:40]}) is a summary, not an item.")
        return True

    def _is_remark(self, row: Row, label: str, at_end: bool) -> bool:
        set_apart = not self.items or row.number > self.items[-1].number + 1
        if not (label.startswith("# ") or (at_end and (set_apart or _REMARK.fullmatch(label[:500])))) or row.amounts():
            return False
        self.notes.append(f"{self.place(row)} ({label[:40]}) is a remark, not an item.")
        return True

    def _check_last_item(self) -> None:
        """It may be a total with no label or an unknown one, or a minimum, maximum or count."""
        row = self.items.pop()
        label = row.label()
        if len(self.items) > 1 and not label.startswith("'"):
            sums = self._sums(row)
            if not label and sum(sums) >= max(2, len(sums) - 1) and any(item.label() for item in self.items):
                self.notes.append(f"{self.place(row)} is a total, not an item.")
                return
            if len(self.items) > 2 and len(sums) > 1 and all(sums):
                raise self._unclear(row, "is the sum of the items before it")
            if (statistic := _STATISTICS.get(label.casefold())) and all(
                _value(cell, ".") == statistic([_value(item.at(k), ".") for item in self.items])
                for k, cell in row.amounts().items()
            ):
                raise self._unclear(row, f"is the {label} of the items before it")
        self.items.append(row)

    def _unclear(self, row: Row, why: str) -> InputError:
        return InputError(
            f"{self.place(row)} {why}. Delete it or, if it is an item, give it a name that starts with an apostrophe."
        )

    def _sums(self, row: Row) -> list[bool]:
        """For each number of a row, whether it is the sum of the items so far under either decimal mark."""

        def adds_up(column: int, mark: str) -> bool:
            count, total = self._running.get((column, mark), (0, 0.0))
            total += sum(_value(item.at(column), mark) for item in self.items[count:])
            self._running[column, mark] = len(self.items), total
            return total > 0 and math.isclose(total, _value(row.at(column), mark))

        return [adds_up(column, ".") or adds_up(column, ",") for column in list(row.amounts())[:_COLUMNS_CHECKED]]


def _value(cell: str, mark: str) -> float:
    if cell.isdecimal():
        return float(cell)
    return found.values.get(mark, math.nan) if (found := amount(cell)) else math.nan
