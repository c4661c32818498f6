"""The rows below a table's headings, sorted into items, capacities, totals and remarks."""

import math
import re
from statistics import median_high

from engine.errors import InputError
from engine.formats.tables.amounts import amount
from engine.formats.tables.capacities import Capacity, in_rows
from engine.formats.tables.rows import SPARE, Row
from engine.formats.tables.words import is_capacity, is_summary, is_total, meaning, subject

_REMARK = re.compile(r"[#*].*|[\w ]+: .*|(?:\S+ ){3}.*\.")


class Body:
    """A row that is not clearly something else is an item."""

    def __init__(self, headings: list[str], body: list[Row], line: str) -> None:
        self.items: list[Row] = []
        self.capacities: list[Capacity] = []
        self.notes: list[str] = []
        self._line = line
        self._profits = [k for k, heading in enumerate(headings) if meaning(heading).endswith("profit")]
        self._indexed = bool(self._profits) and (not headings[0] or meaning(headings[0]) in ("aside", "name"))
        self._topics = subject("weight value profit items").union(*map(subject, headings))
        self._usual = median_high([len(row.amounts()) for row in body[:SPARE] if row.amounts()] or [0])
        last = max((k for k, row in enumerate(body) if len(row.amounts()) > 1), default=len(body))
        for k, row in enumerate(body):
            label = row.label()
            if k > last and is_capacity(label) and not row.amounts():
                self.capacities += in_rows(body[k:])
                break
            if row.cells == headings[: len(row.cells)] and len(row.cells) > 1:
                raise InputError(f"{self.place(row)} repeats the headings. Keep one table in a file or sheet.")
            if not (
                self._is_capacity(row, label) or self._is_summary(row, label) or self._is_remark(row, label, k > last)
            ):
                self.items.append(row)
        if not self.items:
            raise InputError("The table has no items.")
        self._drop_unlabelled_total()

    def place(self, row: Row) -> str:
        return f"{self._line} {row.number}"

    def _is_capacity(self, row: Row, label: str) -> bool:
        if label.startswith("'") or not is_capacity(label):
            return False
        if self._indexed and row.at(0).isdecimal():
            row = Row(row.number, ["", *row.cells[1:]])
        cells = row.amounts()
        worthless = [k for k in self._profits if not _values(row.at(k)) - {0}]
        if not cells:
            found = list(in_rows([row]))
        elif worthless and (subject(label) <= self._topics or not row.at(worthless[0])):
            aligned = len(cells) > 1 or not subject(label)
            found = [
                Capacity(cell, label, k if aligned else None) for k, cell in cells.items() if k not in worthless[:1]
            ]
        elif len(cells) < self._usual and subject(label) <= self._topics:
            found = list(in_rows([row]))
        elif label.casefold().startswith("capacit") and not subject(label):
            raise InputError(f"{self.place(row)} is called {label!r} but has a profit. Leave that cell empty.")
        else:
            return False
        self.capacities += found
        return bool(found)

    def _is_summary(self, row: Row, label: str) -> bool:
        if label.startswith("'") or not is_summary(label):
            return False
        sums = self._sums(row, self.items) if is_total(label) else []
        if not (len(self.items) > 1 and len(sums) > 1 and all(sums)):
            if not subject(label) <= self._topics:
                return False
            if len(row.amounts()) >= self._usual and not any(sums) and is_total(label):
                raise InputError(
                    f"{self.place(row)} is called {label[:40]!r} but is not the sum of the items before it. "
                    "Delete it, or put an apostrophe before its name if it is an item."
                )
        self.notes.append(f"{self.place(row)} ({label[:40]}) is a summary, not an item.")
        return True

    def _is_remark(self, row: Row, label: str, at_end: bool) -> bool:
        if row.amounts():
            return False
        set_apart = not self.items or row.number > self.items[-1].number + 1
        if not (label.startswith("# ") or (at_end and (set_apart or _REMARK.fullmatch(label[:500])))):
            return False
        self.notes.append(f"{self.place(row)} ({label[:40]}) is a remark, not an item.")
        return True

    def _drop_unlabelled_total(self) -> None:
        *rest, row = self.items
        sums = self._sums(row, rest)
        if len(rest) < 2 or sum(sums) < max(2, len(sums) - 1) or row.label().startswith("'"):
            return
        if not row.label() and any(item.label() for item in rest):
            self.notes.append(f"{self.place(self.items.pop())} is a total, not an item.")
        elif len(rest) > 2 and all(sums):
            raise InputError(
                f"{self.place(row)} is the sum of the items before it. Delete it if it is a total. "
                "If it is an item, move it or put an apostrophe before its name."
            )

    @staticmethod
    def _sums(row: Row, items: list[Row]) -> list[bool]:
        """For each number of a row, whether it is the sum of its column under either decimal mark."""

        def adds_up(column: int, mark: str) -> bool:
            total = _value(row.at(column), mark)
            return total > 0 and math.isclose(total, sum(_value(item.at(column), mark) for item in items))

        return [adds_up(column, ".") or adds_up(column, ",") for column in list(row.amounts())[:8]]


def _values(cell: str) -> set[float]:
    return set(found.values.values()) if (found := amount(cell)) else set()


def _value(cell: str, mark: str) -> float:
    if cell.isdecimal():
        return float(cell)
    return found.values.get(mark, math.nan) if (found := amount(cell)) else math.nan
