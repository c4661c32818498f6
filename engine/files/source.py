"""What a layout is given, how sure it is that the file is its own, and what it hands back."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from engine.files.bare import Numbers, find_numbers
from engine.files.choices import Choices, lists_row
from engine.files.tables import delimited
from engine.files.tables.rows import SPARE, Row, profit_headings, upright
from engine.limits import MAX_ITEMS


class Fit(Enum):
    """A recogniser's answer."""

    CERTAIN = auto()  # a word or an unmistakable shape says so; no other layout is tried
    LIKELY = auto()  # the lines have this layout's shape, so its complaint is the cause if nothing else fits
    POSSIBLE = auto()  # worth a try, but a failure says nothing about the file
    SECOND_CHOICE = auto()  # the same, but only if no layout above reads the file
    LAST_RESORT = auto()  # taken only if no other layout has a claim
    NO = auto()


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
        lines = {row.number: "\t".join(row.cells) for row in sheets[main]}
        text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
        return cls(text, choices, {main: sheets[main]} | sheets)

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
        return [row for row in self._start[1] if not lists_row(self.choices.skip, row.number)]

    def rows(self) -> Iterator[Row]:
        """Every row that holds anything, parsed only as far as it is asked for."""
        rows = next(iter(self.sheets.values())) if self.sheets else delimited.rows(self.text, self.separator)
        return (row for row in rows if not lists_row(self.choices.skip, row.number))

    @cached_property
    def names_profits(self) -> bool:
        """Whether the file starts as a table that names its profits, and not as a title above bare numbers."""
        rows, _ = upright(self.sample)
        k = profit_headings(rows)
        return k is not None and (self.separator != " " or len(rows[k].cells) == len(rows[k + 1].cells))

    @cached_property
    def numbers(self) -> Numbers:
        if not self.choices.skip:
            return find_numbers(self.text)
        lines = enumerate(self.text.split("\n", 2 * MAX_ITEMS), 1)
        return find_numbers("\n".join("" if lists_row(self.choices.skip, number) else line for number, line in lines))
