"""What a user may decide about a file, in place of antlab's own reading of it."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from engine.errors import InputError, unknown

Column = str | int  # a heading, or a number counted from 1


@dataclass(frozen=True)
class Choices:
    """None leaves the choice to antlab. Messages name a choice as its keyword: `layout="points"`."""

    layout: str | None = None
    capacities: ArrayLike | None = None
    coordinates: Sequence[Column] | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be a point or a comma, not {str(self.decimal)[:20]!r}.")

    @property
    def about_items(self) -> bool:
        """Whether a choice shows that the user has a knapsack problem in mind."""
        return self.capacities is not None


def find_column(column: Column, headings: Sequence[str]) -> int:
    """Where a column is, counted from 0. A heading may lack its unit and have any case."""
    wanted = str(column).strip().casefold()
    for names in (headings, [heading.partition("(")[0] for heading in headings]):
        found = [k for k, name in enumerate(names) if name.strip().casefold() == wanted]
        if len(found) == 1 and isinstance(column, str):
            return found[0]
    if not wanted.isdecimal():
        raise unknown("column", column, [heading[:40] for heading in headings[:20]])
    if not 1 <= int(wanted[:9]) <= len(headings):
        raise InputError(f"There is no column {wanted[:9]}: the columns are numbered 1 to {len(headings)}.")
    return int(wanted) - 1
