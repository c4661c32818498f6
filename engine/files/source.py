"""What a layout is given: a file as text, as rows of cells and as bare numbers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

from engine.errors import InputError, unknown
from engine.files.bare import Numbers, find_numbers
from engine.files.choices import FileChoices, lists_row
from engine.files.sheets import delimited
from engine.files.sheets.blocks import Block, parse_range
from engine.files.sheets.rows import SPARE, Row, check_shape, profit_headings, upright
from engine.limits import MAX_ITEMS, MAX_ROADS

Result = TypeVar("Result")


@dataclass
class Source:
    """Each view of the file is worked out once, when it is asked for."""

    text: str
    choices: FileChoices
    sheets: dict[str, list[Row]] = field(default_factory=dict)  # a workbook's, with the main one first
    whole: "Source | None" = None  # the sheet that this was cut out of
    block: Block | None = None  # where it was cut
    _results: dict[object, Any] = field(default_factory=dict, init=False)

    @classmethod
    def of_sheets(cls, sheets: dict[str, list[Row]], choices: FileChoices) -> "Source":
        """The main sheet is the first that has known headings, or else the one with most numbers."""
        headed = [title for title, rows in sheets.items() if profit_headings(upright(rows)[0]) is not None]
        sizes = {title: len(rows) * len(rows[len(rows) // 2].amounts()) for title, rows in sheets.items()}
        main = headed[0] if headed else max(sizes, key=sizes.__getitem__)
        return cls(_as_text(sheets[main]), choices, {main: sheets[main]} | sheets)

    def narrowed(self, cells: str) -> "Source":
        """Only the cells of a range such as B2:F6 or Sheet2!B2:F6, or only the sheet of that title."""
        if cells in self.sheets:
            return Source.of_sheets({cells: self.sheets[cells]}, self.choices)
        title, _, corners = cells.rpartition("!")
        if title not in self.sheets:
            title = title.strip("'").replace("''", "'")
        if title and title not in self.sheets:
            raise unknown("sheet", title, self.sheets) if self.sheets else InputError("This file has no sheets.")
        whole = self.narrowed(title) if title else self
        block = parse_range(corners)
        rows = list(islice(block.cut(whole.rows()), MAX_ROADS + SPARE))
        if not rows:
            raise InputError(f"The cells {corners[:40]} hold no values.")
        if len(rows) == MAX_ROADS + SPARE:
            check_shape(len(rows), 1)
        return Source(_as_text(rows), self.choices, {whole.title: rows}, whole, block)

    @property
    def title(self) -> str:
        """The main sheet's."""
        return next(iter(self.sheets), "")

    @property
    def is_told(self) -> bool:
        """Whether the user has said what the file holds."""
        return bool(self.choices.layout or self.choices.holds)

    def once(self, find: Callable[["Source"], Result]) -> Result:
        """What `find` makes of this source, so that recognising and reading need not both work it out."""
        if find not in self._results:
            self._results[find] = find(self)
        return self._results[find]

    @cached_property
    def _start(self) -> tuple[str, list[Row]]:
        if not self.sheets:
            return delimited.sample(self.text)
        separator = self.whole.separator if self.whole else ""
        return separator, self.sheets[self.title][:SPARE]

    @property
    def separator(self) -> str:
        """What parts the cells. A workbook has none."""
        return self._start[0]

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, with long ones cut short."""
        return [row for row in self._start[1] if not lists_row(self.choices.skip, row.number)]

    def rows(self) -> Iterator[Row]:
        """Every row that holds anything, parsed only as far as it is asked for."""
        rows = self.sheets[self.title] if self.sheets else delimited.rows(self.text, self.separator)
        return (row for row in rows if not lists_row(self.choices.skip, row.number))

    @cached_property
    def is_headed(self) -> bool:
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


def _as_text(rows: list[Row]) -> str:
    lines = {row.number: "\t".join(row.cells) for row in rows}
    return "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
