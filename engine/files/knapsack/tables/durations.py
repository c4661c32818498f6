"""Resources that are written as hours and minutes."""

import re

from engine.files.sheets.amounts import Stored
from engine.files.sheets.rows import Row
from engine.files.sheets.words import is_capacity

_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")


def in_minutes(rows: list[Row], everywhere: bool) -> dict[int, str]:
    """Turn cells such as 1:30 into numbers, and give the unit of each column that had some.

    A time of day looks the same, so this is done only if a capacity is written so, or if told to do it `everywhere`.
    """
    timed = [row for row in rows if ":" in "".join(row.cells)]
    clocks = [(row, k, found) for row in timed for k, cell in enumerate(row.cells) if (found := _CLOCK.fullmatch(cell))]
    limits = [k for row, k, _ in clocks if is_capacity(row.label())]
    if not (limits or everywhere):
        return {}
    has_seconds = any(int(found[3] or 0) for _, _, found in clocks)
    for row, k, found in clocks:
        minutes = 60 * int(found[1]) + int(found[2])
        row.cells[k] = Stored(60 * minutes + int(found[3] or 0) if has_seconds else minutes)
    return {k: "seconds" if has_seconds else "minutes" for _, k, _ in clocks}
