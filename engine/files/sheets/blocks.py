"""Rectangles of cells, named as a spreadsheet names them: B2:F6."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from engine.errors import InputError
from engine.files.sheets.amounts import is_amount
from engine.files.sheets.rows import Row

_RANGE = re.compile(r"\$?([A-Z]{1,3})?\$?([1-9]\d{0,8})? ?: ?\$?([A-Z]{1,3})?\$?([1-9]\d{0,8})?")
_END = 10**9  # of a range that names no last row or column


class Block(NamedTuple):
    """Both ends are included. Rows count from 1, as `Row.number` does, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def name(self) -> str:
        return f"{cell_name(self.top, self.left)}:{cell_name(self.bottom, self.right)}"

    def has(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def cut(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows with only this block's cells, each still in its own column."""
        for row in takewhile(lambda row: row.number <= self.bottom, rows):
            cells = row.cells[self.left : self.right + 1]
            if row.number >= self.top and any(cells):
                yield row._replace(cells=[""] * self.left + cells)


def letters(column: int) -> str:
    """A for column 0, Z for 25 and AA for 26."""
    before, last = divmod(column, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)


def column_of(name: str) -> int:
    """The inverse of `letters`."""
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(name))) - 1


def cell_name(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


def parse_range(text: str) -> Block:
    """B2:F6, whole columns such as B:F, or whole rows such as 2:6."""
    found = _RANGE.fullmatch(text.strip().upper())
    if not found or not (found[1] or found[2]) or not (found[3] or found[4]):
        raise InputError(f"{text[:40]!r} is no range of cells. Write its two corners, as in B2:F6.")
    top, bottom = sorted([int(found[2] or 1), int(found[4] or _END)])
    left, right = sorted([column_of(found[1] or "A"), column_of(found[3]) if found[3] else _END])
    return Block(top, left, bottom, right)


def blocks_at(rows: Iterable[int], columns: Iterable[int]) -> list[Block]:
    """The cells where these rows and columns cross, in as few blocks as cover them."""
    spans = _spans(columns)
    return [Block(top, left, bottom, right) for top, bottom in _spans(rows) for left, right in spans]


def _spans(numbers: Iterable[int]) -> list[tuple[int, int]]:
    runs = groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    lists = [[number for _, number in run] for _, run in runs]
    return [(run[0], run[-1]) for run in lists]


def main_block(rows: Sequence[Row]) -> Block | None:
    """The rectangle round the touching cells with most numbers, if anything lies outside it."""
    unseen = {(row.number, k): cell for row in rows for k, cell in enumerate(row.cells) if cell}
    islands = []
    while unseen:
        island = [unseen.popitem()]
        for (row, column), _ in island:
            beside = [(row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)]
            island += [(spot, unseen.pop(spot)) for spot in beside if spot in unseen]
        islands.append(island)
    if len(islands) < 2:
        return None
    largest = max(islands, key=lambda island: sum(is_amount(cell) for _, cell in island))
    numbers, columns = zip(*(spot for spot, _ in largest), strict=True)
    return Block(min(numbers), min(columns), max(numbers), max(columns))
