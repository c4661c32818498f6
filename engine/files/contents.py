"""A file once it is unpacked, and the problems that it gives under the user's choices."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

from engine.errors import InputError, LimitError, Message, Offer
from engine.files.choices import FileChoices
from engine.files.detection import Detected, detect
from engine.files.foreign import refuse_foreign
from engine.files.kinds import FILE_KINDS, answers, files_of
from engine.files.layout import Draft, Found
from engine.files.question import Question, ask
from engine.files.saved_run import is_saved_run
from engine.files.sheets import workbook
from engine.files.sheets.blocks import letters, main_block
from engine.files.sheets.oddities import Oddities
from engine.files.source import Source
from engine.files.text import decode
from engine.files.understanding import Reading, Sketch, listed

_SMALL_TEXT = 500_000  # characters; a file up to this size is tried once more, on its main block alone
_MOST_OFFERED = 20  # hidden rows


@dataclass(frozen=True)
class Document:
    """A file's text or sheets, before any layout is tried."""

    name: str
    source: Source
    code_page: str = ""  # if the file is not Unicode, the guess by which its names were read
    oddities: Mapping[str, Oddities] = field(default_factory=dict)  # by sheet

    @classmethod
    def of(cls, data: bytes, name: str, choices: FileChoices, max_bytes: int) -> "Document":
        if len(data) > max_bytes:
            raise InputError(f"The file is past the limit of {max_bytes // 10**6} MB.")
        if is_saved_run(data):
            raise InputError(
                "This is a saved run, not an instance. It opens with `antlab replay`, or on the Live page."
            )
        stem = re.sub(r"(?<=.)\.[A-Za-z]\w{0,4}$", "", re.split(r"[/\\]", name)[-1]) or "instance"
        if data.startswith(workbook.MARKS):
            book = workbook.read_sheets(data, max_bytes, partial(_check_long_sheet, choices))
            return cls(stem, Source.of_sheets(book.sheets, choices), oddities=book.oddities)
        text, code_page = decode(data)
        if not (choices.layout or choices.cells):
            refuse_foreign(text)
        return cls(stem, Source(text, choices), code_page)

    def narrowed(self, choices: FileChoices) -> Source:
        """The part of the file that the user has picked."""
        source = replace(self.source, choices=choices)
        return source if choices.cells is None else source.narrowed(str(choices.cells))

    def contents(self, choices: FileChoices) -> "Contents":
        source = self.narrowed(choices)
        try:
            return Contents(self, source, detect(source))
        except InputError as error:
            raise self.with_help(error, source) from None

    def with_help(self, error: InputError, source: Source) -> InputError:
        """The error, with what else may explain it: formulas that have no value, and cells round the problem."""
        if isinstance(error, LimitError):
            return error
        more: list[str] = []
        if "stored value" not in str(error):
            more += self.formulas_left_out(source, source.title)
        more += self._readable_block(source)
        parts = [part for sentence in more for part in (" ", sentence)]
        if isinstance(error, Question):
            return ask(Message(error.seen, *parts))
        return InputError(error, *parts)

    def formulas_left_out(self, source: Source, sheet: str) -> list[str]:
        names = self.oddities.get(sheet, Oddities()).formulas(source.block)
        if not names:
            return []
        cells = listed(names).replace("'", "")
        return [
            f"A formula with no stored value gives no number, and the sheet has such in {cells}. "
            "To store the values, open the file in a spreadsheet program and save it again."
        ]

    def _readable_block(self, source: Source) -> list[Message]:
        if source.block or len(source.text) > _SMALL_TEXT:
            return []
        with suppress(InputError):
            if block := main_block(list(islice(source.rows(), _SMALL_TEXT))):
                cells = block.name if source.choices.cells is None else f"{source.title}!{block.name}"
                part = self.narrowed(replace(source.choices, cells=cells))
                detected = detect(part)
                Contents(self, part, detected).reading(0)
                if detected.layout.in_cells:
                    said = f"Without what stands round them, the cells {block.name} can be read: choose "
                    return [Message(said, Offer(cells=cells), ".")]
        return []


def _check_long_sheet(choices: FileChoices, ends: workbook.Sheets, rows: int) -> None:
    for kind in reversed(FILE_KINDS) if choices.cells is None else ():
        kind.check_long_sheet(Source.of_sheets(ends, choices), rows)


@dataclass(frozen=True)
class Contents:
    """What a file holds. Only the file decides the kind of problem, so an instance is typed as Any."""

    document: Document
    source: Source
    detected: Detected

    @property
    def name(self) -> str:
        return self.document.name

    @property
    def layout(self) -> str:
        return self.detected.layout.name

    @property
    def problems(self) -> Sequence[Found]:
        return self.detected.problems

    def instance(self, index: int) -> Any:
        return self.reading(index).instance

    def sketch(self, index: int) -> Sketch:
        """Where a problem lies, even if it gives no instance yet."""
        problem = self.problems[index]
        return problem.sketch(self.source.choices) if isinstance(problem, Draft) else problem.sketch

    def reading(self, index: int) -> Reading:
        choices = self.source.choices
        self._check_choices()
        reading = self.problems[index]
        if isinstance(reading, Draft):
            try:
                reading = reading.reading(choices)
            except InputError as error:
                raise self.document.with_help(error, self.source) from None
        kind = files_of(reading.instance)
        assert kind
        name = reading.name or (f"{self.name}.{index:02}" if len(self.problems) > 1 else self.name)
        reading = kind.finish(replace(reading, instance=reading.instance.replace(name=name)), choices)
        sheet = reading.sketch.sheet or self.source.title
        where = f", from the sheet {sheet[:40]!r}" if len(self.document.source.sheets) > 1 else ""
        facts = [f"Read {kind.size(reading.instance)[0]} in the layout {self.layout!r}{where}.", *reading.facts]
        if self.document.code_page:
            facts.append(f"Names were read as {self.document.code_page}. If they look wrong, save the file as UTF-8.")
        doubts = [
            *reading.doubts,
            *self.detected.doubts,
            *self._hidden(sheet, reading.sketch),
            *self.document.formulas_left_out(self.source, sheet),
        ]
        return replace(reading, facts=facts, doubts=doubts)

    def _check_choices(self) -> None:
        """Refuse a choice that would have no effect on what this file holds."""
        if not self.detected.holds:
            return
        every = {keyword for answer in answers().values() for keyword in answer.keywords}
        own = {keyword for name in self.detected.holds for keyword in answers()[name].keywords}
        for keyword in sorted(self.source.choices.given & every - own):
            raise InputError(f"The layout {self.layout!r} has no {keyword} to choose.")

    def _hidden(self, sheet: str, sketch: Sketch) -> list[Message]:
        """A doubt for what was read although the sheet does not show it."""
        odd = self.document.oddities.get(sheet, Oddities())
        if not (odd.hidden_rows or odd.hidden_columns):
            return []
        rows = self.source.sheets[sheet]
        if sketch.marks:
            blocks = [mark.block for mark in sketch.marks]
            numbers = {number for block in blocks for number in range(block.top, block.bottom + 1)}
            columns = {column for block in blocks for column in range(block.left, block.right + 1)}
        else:
            numbers = {row.number for row in self.source.rows() if row.amounts()}
            columns = {column for row in rows for column in row.amounts()}
        doubts = []
        if hidden := sorted(number for span in odd.hidden_rows for number in numbers.intersection(span)):
            offer = Offer(skip=hidden if len(hidden) <= _MOST_OFFERED else ...)
            said = f"Rows that the sheet hides were read too: {listed(hidden)}. To leave them out, choose "
            doubts.append(Message(said, offer, "."))
        if hidden := sorted(k for k in columns if any(k in span for span in odd.hidden_columns)):
            doubts.append(Message(f"Columns that the sheet hides were read too: {', '.join(map(letters, hidden))}."))
        return doubts
