"""Rows of cells, as every source of tables gives them, and where their headings are."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.errors import LimitError
from engine.files.sheets.amounts import is_amount
from engine.files.sheets.words import is_capacity, is_summary, meaning
from engine.limits import MAX_CITIES, MAX_ITEMS, MAX_RESOURCES, check_size

SPARE = 100  # rows or columns beyond the limits, for titles, totals, names and notes
_RULE = re.compile(r"[-=:+_ ]*")


class Unread(str):
    """A cell that gives no text although it is not empty. It counts as empty, but a message says what it `holds`."""

    holds: str

    @classmethod
    def holding(cls, what: str) -> "Unread":
        cell = cls()
        cell.holds = what
        return cell


def no_number(cell: str) -> str:
    """Why a cell gives no number. It completes a sentence that starts with the cell's place."""
    if isinstance(cell, Unread):
        return f"is {cell.holds}."
    return f"is {cell[:40]!r}, not a number." if cell else "is empty."


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet counts
    cells: list[str]
    unread: Mapping[int, Unread] = {}  # by column

    def at(self, column: int) -> str:
        cell = self.cells[column] if 0 <= column < len(self.cells) else ""
        return cell or self.unread.get(column, "")

    def amounts(self) -> dict[int, str]:
        return {column: cell for column, cell in enumerate(self.cells) if cell and is_amount(cell)}

    def label(self) -> str:
        return " ".join(cell for cell in self.cells if cell and not is_amount(cell))


def filled(lines: Iterable[Sequence[str]]) -> Iterator[Row]:
    """The rows that hold anything."""
    for number, cells in enumerate(lines, 1):
        if any(cells) and not all(map(_RULE.fullmatch, cells)):
            yield Row(number, list(cells))


def collect(rows: Iterable[Row]) -> list[Row]:
    """The rows of a table of items. Stops as soon as they are past the limits."""
    kept = []
    width = 0
    for row in rows:
        kept.append(row)
        width = max(width, len(row.cells))
        check_shape(len(kept), width)
    return kept


def check_shape(height: int, width: int) -> None:
    if max(height, width) > MAX_ITEMS + SPARE or min(height, width) > MAX_RESOURCES + SPARE:
        raise LimitError(
            "The table has too many rows or columns. It is past the limit of "
            f"{MAX_ITEMS:,} items, {MAX_RESOURCES} constraints or {MAX_CITIES:,} cities."
        )


def check_length(ends: Sequence[Row], rows: int) -> None:
    """Refuse a table of so many rows by its first and last ones, where headings, totals and capacities lie."""
    check_shape(rows, 1)
    if rows > MAX_ITEMS:
        others = [row for row in ends if len(row.amounts()) < 2 or is_capacity(row.label()) or is_summary(row.label())]
        unlabelled_total = not ends[-1].label() and bool(ends[len(ends) // 2].label())
        check_size(rows - len(others) - unlabelled_total, 1)


def tidy(text: str) -> str:
    """One form for accents, and no characters of zero width."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\u200b", "").replace("\ufeff", "")


def profit_headings(rows: Sequence[Row]) -> int | None:
    """Which row is the likeliest to head the columns, among those that name a profit above a number."""
    best = None
    best_score = (0, 0)
    best_profits = list[int]()
    for k, row in enumerate(rows[:SPARE]):
        if any(is_amount(row.at(column)) for column in best_profits) and not is_capacity(row.label()):
            break  # the items have begun
        cells = enumerate(row.cells[: MAX_RESOURCES + SPARE])
        kinds = {column: meaning(cell) for column, cell in cells if cell and not is_amount(cell)}
        profits = [column for column, kind in kinds.items() if kind.endswith("profit")]
        above_number = any(is_amount(below.at(column)) for column in profits for below in rows[k + 1 : k + 6])
        score = (len(set(kinds.values()) - {""}), len(kinds))
        if above_number and sum(map(bool, row.cells)) > 1 and score >= best_score:
            best = k
            best_score = score
            best_profits = profits
    return best


def upright(rows: list[Row], turn: bool = False) -> tuple[list[Row], bool]:
    """The rows with an item in each, and whether that took turning columns into rows, as textbooks need."""
    named = (row for row in rows[:SPARE] if meaning(next(filter(None, row.cells))).endswith("profit"))
    count = max((len(row.amounts()) for row in named), default=0)
    if turn:
        count = max(len(row.amounts()) for row in rows[:SPARE])
    elif count < 2 or profit_headings(rows) is not None:
        return rows, False
    first = next(k for k, row in enumerate(rows) if sum(map(bool, row.cells)) >= count)
    apart = rows[:first]
    table = [rows[first]]
    for row in rows[first + 1 :]:
        summary = is_summary(row.label())
        fewest = count - 1 if summary else count
        too_long = not summary and len(row.amounts()) > count
        if (summary or is_capacity(row.label())) and (len(row.amounts()) < fewest or too_long):
            apart.append(row)
        else:
            table.append(row)
    turned = [Row(k + 1, [row.at(k) for row in table]) for k in range(max(len(row.cells) for row in table))]
    return apart + [row for row in turned if any(row.cells)], True
