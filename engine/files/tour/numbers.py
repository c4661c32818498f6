"""The numbers in a table of cities, which may be negative and have a decimal comma or a unit."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from engine.errors import InputError
from engine.files.sheets.amounts import CHOOSE_A_MARK, amount, decimal_mark
from engine.files.sheets.rows import no_number
from engine.files.source import Source


def numbers(
    source: Source,
    cells: Sequence[Sequence[str]],
    place: Callable[[int, int], str],
    is_infinite: Callable[[str], object] = lambda cell: False,
) -> np.ndarray:
    """Rows of equal length as an array, with NaN for an empty cell. `place(row, column)` words a cell."""
    chosen = source.choices.decimal
    if chosen != "," and source.separator != ";":
        with suppress(ValueError):
            return np.array(cells, float)
    read = {cell: amount(cell) for cell in set().union(*cells) if cell}
    found = [each for cell, each in read.items() if each and not is_infinite(cell)]
    # Nobody groups thousands with points among commas or spaces, but a semicolon is the sign of those who do.
    usual = "" if source.separator == ";" or any("," in cell for cell in read) else "."
    mark = chosen or decimal_mark(found, usual)
    if len(units := sorted({each.unit for each in found} - {""})) > 1:
        raise InputError(f"The table mixes units: {units[0]!r} and {units[1]!r}. Write its numbers in one unit.")
    values = {"": np.nan}
    for cell, each in read.items():
        if is_infinite(cell):
            values[cell] = np.inf
        elif each and (mark or len(set(each.values.values())) == 1):
            values[cell] = each.values.get(mark, next(iter(each.values.values())))
    for r, row in enumerate(cells if len(values) <= len(read) else ()):
        for c, cell in enumerate(row):
            if cell not in values:
                if not read[cell]:
                    raise InputError(f"{place(r, c)} {no_number(cell)}")
                raise InputError(
                    f"{place(r, c)} is {cell!r}, whose mark may part thousands or decimals. ", CHOOSE_A_MARK
                )
    return np.array([[values[cell] for cell in row] for row in cells])


def stated_count(cells: Sequence[str]) -> int | None:
    """The number of cities, from a line that holds nothing else."""
    filled = list(filter(None, cells))
    return int(filled[0]) if len(filled) == 1 and filled[0].isdecimal() and len(filled[0]) < 12 else None


def city_name(cell: str) -> str:
    return f"city {cell}" if cell.isdecimal() else cell.removeprefix("'").removesuffix(":")
