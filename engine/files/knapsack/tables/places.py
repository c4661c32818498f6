"""Where in its file a table's numbers stand, so that the page can colour them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from engine.errors import InputError
from engine.files.knapsack.tables.capacities import Capacity
from engine.files.knapsack.tables.table import Table
from engine.files.sheets.amounts import value_of
from engine.files.sheets.blocks import Block, blocks_at
from engine.files.sheets.rows import SPARE, Row
from engine.files.sheets.words import is_capacity
from engine.files.source import Source

_MOST_LOCATED = 2_000  # items


def located(table: Table, source: Source) -> Table:
    """A table that was made of bare numbers, with the blocks of those columns that stand in one line or column."""
    if len(table.places) > _MOST_LOCATED:
        return table
    try:
        rows = list(islice(source.rows(), len(table.places) + SPARE))
    except InputError:
        return table
    blocks = [_run_of(list(map(value_of, column)), rows) for column in table.columns]
    return replace(table, blocks=blocks, capacity_blocks=capacity_blocks(rows, table.stated, blocks))


def _run_of(values: list[float], rows: list[Row]) -> list[Block]:
    for start, row in enumerate(rows[:SPARE]):
        if list(map(value_of, row.amounts().values())) == values:
            return blocks_at([row.number], row.amounts())
        below = rows[start : start + len(values)]
        for column, cell in row.amounts().items():
            if value_of(cell) == values[0] and [value_of(each.at(column)) for each in below] == values:
                return blocks_at([each.number for each in below], [column])
    return []


def capacity_blocks(rows: list[Row], stated: Sequence[Capacity], items: Sequence[Sequence[Block]]) -> list[Block]:
    """The cells outside the `items` that hold a capacity. Where a number stands twice, a row's label decides."""
    if not stated:
        return []
    values = {value_of(capacity.cell) for capacity in stated}
    taken = [block for blocks in items for block in blocks][: 4 * SPARE]
    ends = rows if len(rows) <= 2 * SPARE else rows[:SPARE] + rows[-SPARE:]
    spots = [
        (row, k)
        for row in ends
        for k, cell in enumerate(row.cells[: 3 * SPARE])
        if cell and value_of(cell) in values and not any(block.has(row.number, k) for block in taken)
    ]
    labelled = [(row, k) for row, k in spots if is_capacity(row.label())]
    return [Block(row.number, k, row.number, k) for row, k in labelled or (spots if len(spots) <= len(stated) else [])]
