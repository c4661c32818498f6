"""A file on the Instances page: its cells, what the visitor has said about them, and what came of that."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from dashboard.setups.caps import caps
from engine.errors import InputError, Offer
from engine.files.choices import NO_COLUMN, SEVERAL, FileChoices
from engine.files.contents import Contents, Document
from engine.files.detection import answer_in
from engine.files.kinds import layouts
from engine.files.sheets.blocks import Block
from engine.files.sheets.rows import Row
from engine.files.source import Source
from engine.files.understanding import Reading, Sketch

COLUMN_CHOICES = ("profit", "weights", "quantity", "coordinates", "ends", "distance", "names")
SHOWN_ROWS = 150
SHOWN_COLUMNS = 60
_MOST_NAMED = 300  # problems of a file that are read for their names alone


class OpenFile:
    """Only the first cells are kept, since cells take much more memory than a file. Each choice reads it anew."""

    def __init__(self, name: str, data: bytes, index: int = 0) -> None:
        self.name = name
        self.index = index  # which of its problems
        self.choices = FileChoices()
        self.capacities: dict[int, float | None] = {}  # typed in one by one, by column
        self.sheets: list[str] = []
        self.sheet = ""
        self.rows: list[Row] = []  # the first ones of that sheet, and one more if there is one
        self.block: Block | None = None  # the cells that the visitor has picked
        self.layout: str | None = None
        self.problems: list[str] = []  # by name
        self.sketch = Sketch()
        self.reading: Reading | None = None  # None while the file gives no instance
        self._holds: tuple[str, ...] = ()
        self._data = data

    @property
    def holds(self) -> str | None:
        """The answer to the question of what the file holds, whether the visitor or the file gave it."""
        chosen = layouts().get(self.choices.layout or "")
        found = self._holds or (chosen.holds if chosen else ())
        return answer_in(self.choices) or next(iter(found), None)

    def read(self) -> Reading:
        """Read the file under the choices. If that fails, all that was found before the failure is still kept."""
        self.reading = self.layout = self.block = None
        self.sketch = Sketch()
        self.problems = []
        self._holds = ()
        document = Document.of(self._data, self.name, self.choices, caps().upload_megabytes * 10**6)
        self.sheets = list(document.source.sheets)
        self._keep_cells(document.source)
        picked = document.narrowed(self.choices)
        self.block = picked.block
        self._keep_cells(picked.whole or picked)
        contents = document.contents(self.choices)
        self.layout = contents.layout
        self._holds = contents.detected.holds
        self.problems = [_name(contents, k) for k in range(len(contents.problems))]
        self.index = min(self.index, len(self.problems) - 1)
        self.sketch = contents.sketch(self.index)
        if self.sketch.sheet:
            self._keep_cells(document.source.narrowed(self.sketch.sheet))
        reading = contents.reading(self.index)
        caps().check_instance(reading.instance)
        self.sketch = reading.sketch
        self.reading = reading
        return reading

    def _keep_cells(self, source: Source) -> None:
        self.sheet = source.title
        self.rows = []
        with suppress(InputError):  # the reading tells of it
            for row in islice(replace(source, choices=FileChoices()).rows(), SHOWN_ROWS + 1):
                self.rows.append(row._replace(cells=row.cells[: SHOWN_COLUMNS + 1]))

    def choose(self, **choices: Any) -> None:
        """Change these keywords of `read_instances`, and drop the choices that they make pointless."""
        old = self.choices
        if choices.keys() & {"holds", "layout"}:
            self.choices = FileChoices(cells=old.cells, decimal=old.decimal, skip=old.skip)
            self.capacities = {}
        elif "cells" in choices:
            self.choices = FileChoices(holds=old.holds, layout=old.layout, decimal=old.decimal)
            self.capacities = {}
        self.choices = replace(self.choices, **choices)

    def undo_choices(self) -> None:
        self.choices = FileChoices()
        self.capacities = {}

    def take(self, offer: Offer) -> None:
        """Make the choices that a message offers. Rows add to those that were listed before."""
        for keyword, value in offer.choices.items():
            values = value if isinstance(value, list) else [value]
            if keyword in ("skip", "keep"):
                self.choose(**{keyword: (*getattr(self.choices, keyword), *values)})
            elif keyword in COLUMN_CHOICES and value != NO_COLUMN:
                self.assign(keyword, [number - 1 for number in values])
            else:
                self.choose(**{keyword: value})

    def columns(self, keyword: str) -> list[int]:
        """The columns that have a role, counted from 0."""
        if keyword in self.sketch.columns:
            return list(self.sketch.columns[keyword])
        chosen = getattr(self.choices, keyword)
        return [number - 1 for number in (chosen if keyword in SEVERAL else [chosen]) if isinstance(number, int)]

    def assign(self, keyword: str, columns: list[int]) -> None:
        """Give a role to these columns, which lose any other that the visitor gave them."""
        numbers = [k + 1 for k in columns]
        chosen: dict[str, Any] = {}
        for other in COLUMN_CHOICES:
            value = getattr(self.choices, other)
            if other in SEVERAL:
                chosen[other] = [number for number in value if number not in numbers]
            elif value in numbers:
                chosen[other] = None
        if keyword in SEVERAL:
            chosen[keyword] = numbers
        elif numbers:
            chosen[keyword] = numbers[0]
        else:
            chosen[keyword] = NO_COLUMN if keyword in ("names", "quantity") else None
        if self.capacities and keyword in ("profit", "weights"):  # they were typed for other columns
            self.capacities = {}
            chosen["capacities"] = None
        self.choose(**chosen)

    def set_capacity(self, column: int, capacity: float | None) -> None:
        self.capacities[column] = capacity
        given = [self.capacities.get(k) for k in self.columns("weights")]
        self.choose(capacities=None if None in given else given)


def _name(contents: Contents, index: int) -> str:
    """A benchmark goes by its own name, which only its reading shows."""
    if 1 < len(contents.problems) <= _MOST_NAMED:
        with suppress(InputError):
            return contents.reading(index).name
    return contents.problems[index].name or contents.name
