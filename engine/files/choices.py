"""What a user may decide about a file, in place of antlab's own reading of it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

from numpy.typing import ArrayLike

from engine.errors import InputError, unknown

Column = str | int  # a heading, or a number counted from 1
NO_COLUMN = "none"
_SEVERAL = ("weights", "coordinates", "skip", "keep")


@dataclass(frozen=True)
class Choices:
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

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be a point or a comma, not {str(self.decimal)[:20]!r}.")
        for name in _SEVERAL:
            given = getattr(self, name)
            several = isinstance(given, Iterable) and not isinstance(given, str)
            object.__setattr__(self, name, tuple(given) if several else () if given is None else (given,))

    @property
    def about_columns(self) -> bool:
        """Whether a choice gives a role to a column of items."""
        return self.profit is not None or bool(self.weights) or self.quantity is not None

    @property
    def about_items(self) -> bool:
        """Whether a choice shows that the user has a knapsack problem in mind."""
        return self.capacities is not None or self.about_columns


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
    if not wanted.isdecimal():
        raise unknown("column", column, [heading[:40] for heading in headings[:20]])
    if not 1 <= int(wanted[:9]) <= len(headings):
        raise InputError(f"There is no column {wanted[:9]}: the columns are numbered 1 to {len(headings)}.")
    return int(wanted) - 1


def typed(keyword: str, text: str) -> Any:
    """A choice as it is typed after a flag or into a control, with commas between several values."""
    parts = [part.strip() for part in text.split(",")]
    if keyword != "capacities":
        return parts if keyword in _SEVERAL else text.strip()
    try:
        return [float(part) for part in parts]
    except ValueError:
        raise InputError(f"capacities=... takes numbers with commas between them, not {text[:40]!r}.") from None


# Messages name a choice as Python does: profit=2, layout="points", coordinates=[1, 2], or profit=... for any value.
_KEYWORD = re.compile(
    rf"(?<![\w'])({'|'.join(field.name for field in fields(Choices))})="
    r'("[^"]*"|\[[^\]]*\]|\.\.\.|\d+(?:\.\d+)?(?:e[-+]\d+)?)'
)


def _values(found: re.Match[str]) -> list[str]:
    return [text or number for text, number in re.findall(r'"([^"]*)"|(\d[\d.e+-]*)', found[2])]


def offers(message: str) -> list[tuple[str, list[str]]]:
    """The choices that a message spells out, each as its keyword and its values."""
    return [(found[1], _values(found)) for found in _KEYWORD.finditer(message) if _values(found)]


def reworded(message: object, word: Callable[[str, list[str]], str]) -> str:
    """The message with each choice as `word` puts it, given the keyword and its values, if there are any."""

    def one(found: re.Match[str]) -> str:
        ends_sentence = found[2] == "..." and re.match(r" [A-Z(]|$", found.string[found.end() :])
        return word(found[1], _values(found)) + "." * bool(ends_sentence)

    return _KEYWORD.sub(one, str(message))
