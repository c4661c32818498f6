"""What a layout is given, how sure it is that the file is its own, and what it hands back."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any

from engine.files.bare import Numbers, find_numbers
from engine.files.choices import Choices
from engine.files.tables import delimited
from engine.files.tables.rows import SPARE, Row, profit_headings, upright


class Fit(Enum):
    """A recogniser's answer."""

    CERTAIN = auto()  # a word or an unmistakable shape says so; no other layout is tried
    LIKELY = auto()  # the lines have this layout's shape, so its complaint is the cause if nothing else fits
    POSSIBLE = auto()  # worth a try, but a failure says nothing about the file
    LAST_RESORT = auto()  # taken only if no other layout has a claim
    NO = auto()


@dataclass(frozen=True)
class Reading:
    """An `Instance` or `Cities`, and how the file was understood."""

    instance: Any
    facts: list[str] = field(default_factory=list)  # what was taken for what, and what was left out
    doubts: list[str] = field(default_factory=list)  # where another reading was possible, and how to get it

    @property
    def name(self) -> str:
        return self.instance.name


@dataclass
class Source:
    """A file as text, as rows of cells and as bare numbers. Each view is worked out once, when it is asked for."""

    text: str
    choices: Choices
    sheets: dict[str, list[Row]] = field(default_factory=dict)  # a workbook's, with the main one first

    @classmethod
    def of_sheets(cls, sheets: dict[str, list[Row]], choices: Choices) -> "Source":
        """The main sheet is the first that names its profits, or else the one with most numbers."""
        headed = [title for title, rows in sheets.items() if profit_headings(upright(rows)[0]) is not None]
        sizes = {title: len(rows) * len(rows[len(rows) // 2].amounts()) for title, rows in sheets.items()}
        main = headed[0] if headed else max(sizes, key=sizes.__getitem__)
        return cls("\n".join("\t".join(row.cells) for row in sheets[main]), choices, {main: sheets[main]} | sheets)

    @cached_property
    def _start(self) -> tuple[str, list[Row]]:
        return ("", next(iter(self.sheets.values()))[:SPARE]) if self.sheets else delimited.sample(self.text)

    @property
    def separator(self) -> str:
        """What parts the cells. A workbook has none."""
        return self._start[0]

    @property
    def sample(self) -> list[Row]:
        """The first rows, with long ones cut short."""
        return self._start[1]

    def rows(self) -> Iterator[Row]:
        """Every row that holds anything, parsed only as far as it is asked for."""
        return iter(next(iter(self.sheets.values()))) if self.sheets else delimited.rows(self.text, self.separator)

    @cached_property
    def names_profits(self) -> bool:
        """Whether the file starts as a table that names its profits, and not as a title above bare numbers."""
        rows, _ = upright(self.sample)
        k = profit_headings(rows)
        return k is not None and (self.separator != " " or len(rows[k].cells) == len(rows[k + 1].cells))

    @cached_property
    def numbers(self) -> Numbers:
        return find_numbers(self.text)
