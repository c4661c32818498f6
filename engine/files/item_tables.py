"""Tables of items, in text files and in workbooks."""

import re
from dataclasses import replace
from itertools import islice

from engine.files.choices import lists_row
from engine.files.source import Fit, Source
from engine.files.tables import Table, delimited
from engine.files.tables.rows import SPARE, Row, check_length, collect, profit_headings, upright
from engine.files.tables.sheet import make_table
from engine.limits import MAX_ITEMS

_WITH_A_DIGIT = re.compile(r"\d.*")


def recognise(source: Source) -> Fit:
    grid, numbers = source.numbers.is_grid, source.numbers.head
    if source.names_profits or (
        grid and source.choices.about_items and len(numbers[0]) > 2 and source.choices.about_columns
    ):
        return Fit.CERTAIN
    if grid and source.choices.capacities is not None and source.separator in ",;":
        return Fit.CERTAIN
    worded = any(row.label() and row.amounts() for row in source.sample) or (
        source.numbers.line > 1 and len(set(source.numbers.widths)) == 1 < source.numbers.widths[0]
    )
    uneven = (
        source.separator in ",;\t"
        and len({len(row.cells) for row in source.sample}) == 1
        and max(source.numbers.widths or [0]) > 1
    )
    return Fit.LAST_RESORT if grid or worded or uneven or not numbers or source.choices.about_columns else Fit.NO


def read(source: Source, decimal: str = "", turn: bool = False) -> list[Table]:
    """A table for each sheet that names its profits. The other sheets may hold the capacities."""
    choices, sheets = source.choices, source.sheets
    if not sheets:
        _check_length(source)
        return [
            replace(make_table(collect(source.rows()), choices, separator=source.separator, turn=turn), decimal=decimal)
        ]
    titles = [title for title, rows in sheets.items() if profit_headings(upright(rows)[0]) is not None]
    titles = titles or list(sheets)[:1]
    apart = [row for title in sheets if title not in titles for row in [Row(0, [title]), *sheets[title][:SPARE]]]
    tables = []
    for title in titles:
        rows = collect(row for row in sheets[title] if not lists_row(choices.skip, row.number))
        check_length(rows[:SPARE] + rows[-SPARE:], len(rows))
        table = make_table(rows, choices, apart=apart, name=title if titles[1:] else "", turn=turn)
        tables.append(replace(table, decimal=decimal))
    return tables


def _check_length(source: Source) -> None:
    """Refuse a long table before it is parsed."""
    text = source.text
    spans = [found.span() for found in islice(_WITH_A_DIGIT.finditer(text), MAX_ITEMS + SPARE + 1)]
    if len(spans) > MAX_ITEMS:
        ends = [text[text.rfind("\n", 0, start) + 1 : end][:2000] for start, end in spans[:SPARE] + spans[-SPARE:]]
        check_length(list(delimited.rows("\n".join(ends), source.separator, strict=False)), len(spans))
