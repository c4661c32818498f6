"""Rows that have an item's numbers but sum up other items, as the rows under a spreadsheet solver's model do."""

import math
from collections.abc import Callable, Sequence

from engine.files.sheets.amounts import value_of
from engine.files.sheets.rows import Row

_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "min": min,
    "minimum": min,
    "max": max,
    "maximum": max,
    "count": len,
}
_TAKEN = {"": 0, "no": 0, "false": 0, "x": 1, "yes": 1, "true": 1} | {str(count): count for count in range(10)}
COLUMNS_CHECKED = 8


def is_statistic(row: Row, items: Sequence[Row]) -> bool:
    """Whether a row called Min, Max or Count is just that."""
    statistic = _STATISTICS.get(row.label().casefold())
    return bool(statistic) and all(
        statistic and value_of(cell) == statistic([value_of(item.at(k)) for item in items])
        for k, cell in row.amounts().items()
    )


def sums_the_taken(row: Row, items: Sequence[Row], marks: int, least: int) -> bool:
    """Whether a row sums the items that the column `marks` takes, of which there must be `least` or more."""
    if not all(item.at(marks).casefold() in _TAKEN for item in items):
        return False
    taken = [(item, count) for item in items if (count := _TAKEN[item.at(marks).casefold()])]
    columns = [k for k in row.amounts() if k != marks][:COLUMNS_CHECKED]
    sums = (sum(count * value_of(item.at(k)) for item, count in taken) for k in columns)
    return (
        len(taken) >= least
        and sum(math.isclose(total, value_of(row.at(k))) for k, total in zip(columns, sums, strict=True)) > 1
    )


def largest(row: Row, items: Sequence[Row]) -> list[bool]:
    """For each number of a row, whether no item has one as large."""
    cells = list(row.amounts().items())[:COLUMNS_CHECKED]
    return [not any(value_of(item.at(k)) >= value_of(cell) for item in items) for k, cell in cells]
