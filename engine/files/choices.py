"""What a user may decide about a file, in place of antlab's own reading of it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

from numpy.typing import ArrayLike

from engine.errors import InputError, Offer, unknown
from engine.files.sheets.blocks import column_of

Column = str | int  # a heading, a letter, or a number counted from 1
NO_COLUMN = "none"
SEVERAL = ("weights", "coordinates", "ends", "skip", "keep")


@dataclass(frozen=True)
class FileChoices:
    """The keywords of `read_instances`. What is left out is antlab's to decide."""

    layout: str | None = None
    capacities: ArrayLike | None = None
    profit: Column | None = None
    weights: Sequence[Column] = ()
    names: Column | None = None
    quantity: Column | None = None
    coordinates: Sequence[Column] = ()
    decimal: str | None = None
    skip: Sequence[str | int] = ()  # rows, by number or by name
    keep: Sequence[str | int] = ()
    holds: str | None = None  # the answer to the question of what the file holds
    cells: str | None = None
    ends: Sequence[Column] = ()
    distance: Column | None = None
    closed: str | float | None = None
    ways: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be a point or a comma, not {str(self.decimal)[:20]!r}.")
        if self.ways not in (None, "one", "both"):
            raise InputError("Choose ", Offer(ways="one"), " or ", Offer(ways="both"), ".")
        for name in SEVERAL:
            given = getattr(self, name)
            if given is None:
                given = ()
            elif isinstance(given, str) or not isinstance(given, Iterable):
                given = (given,)
            object.__setattr__(self, name, tuple(given))

    @property
    def given(self) -> set[str]:
        """The keywords that the user has used."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name for name, value in values.items() if (value if name in SEVERAL else value is not None)}


def lists_row(rows: Sequence[str | int], number: int | None = None, name: str = "") -> bool:
    """Whether `skip` or `keep` lists a row."""
    return any(str(row).strip().casefold() in (str(number), name.casefold() or None) for row in rows)


def find_column(column: Column, headings: Sequence[str]) -> int:
    """Where a column is, counted from 0. A heading may lack its unit and have any case."""
    wanted = str(column).strip().casefold()
    for names in (headings, [heading.partition("(")[0] for heading in headings]):
        found = [k for k, name in enumerate(names) if name.strip().casefold() == wanted]
        if len(found) == 1 and isinstance(column, str):
            return found[0]
    if re.fullmatch(r"[A-Z]{1,3}", str(column)) and column_of(str(column)) < len(headings):
        return column_of(str(column))
    if not wanted.isdecimal():
        raise unknown("column", column, [heading[:40] for heading in headings[:20]])
    if not 1 <= int(wanted[:9]) <= len(headings):
        raise InputError(f"There is no column {wanted[:9]}: the columns are numbered 1 to {len(headings)}.")
    return int(wanted) - 1


def typed(keyword: str, text: str) -> Any:
    """A choice as it is typed after a flag or into a control, with commas between several values."""
    parts = [part.strip() for part in text.split(",")]
    if keyword != "capacities":
        return parts if keyword in SEVERAL else text.strip()
    try:
        return [float(part) for part in parts]
    except ValueError:
        advice = f" takes numbers with commas between them, not {text[:40]!r}."
        raise InputError(Offer(capacities=...), advice) from None
