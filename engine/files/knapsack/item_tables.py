"""Tables of items, in text files and in workbooks."""

import re
from dataclasses import replace
from itertools import islice

from engine.files.choices import lists_row
from engine.files.knapsack.tables import Table
from engine.files.knapsack.tables.finding import make_table
from engine.files.layout import Fit
from engine.files.sheets import delimited
from engine.files.sheets.rows import SPARE, Row, check_length, collect, profit_headings, upright
from engine.files.sheets.words import is_capacity, meaning
from engine.files.source import Source
from engine.limits import MAX_ITEMS

KEYWORDS = ("profit", "weights", "quantity", "capacities")  # the choices that apply to items alone
_WITH_A_DIGIT = re.compile(r"\d.*")


def recognise(source: Source) -> Fit:
    if _is_marked(source) or _is_meant(source):
        return Fit.CERTAIN
    if source.is_headed:
        return Fit.LIKELY
    widths = source.numbers.widths
    has_names = any(row.label() and row.amounts() for row in source.sample)
    has_title = source.numbers.line > 1 and len(set(widths)) == 1 and widths[0] > 1
    same_width = len({len(row.cells) for row in source.sample}) == 1
    has_gaps = source.separator in ",;\t" and same_width and max(widths, default=0) > 1
    if source.numbers.is_grid or has_names or has_title or has_gaps or not widths or _has_column_choices(source):
        return Fit.LAST_RESORT
    return Fit.NO


def _is_marked(source: Source) -> bool:
    """Whether the words name two of the three: profits, weights and a capacity. One alone may mean anything."""
    rows, _ = upright(source.sample)
    headings = [cell for row in rows if not row.amounts() and row.cells[1:] for cell in row.cells[:SPARE]]
    names_weights = "weight" in map(meaning, headings)
    names_capacity = any(is_capacity(row.label()) for row in rows)
    if source.is_headed:
        return names_weights or names_capacity
    return names_weights and names_capacity and source.separator != " "


def _is_meant(source: Source) -> bool:
    """Whether the user's choices make a table of what might be bare numbers in another layout."""
    has_capacities = source.choices.capacities is not None
    if source.block and (has_capacities or _has_column_choices(source)):
        return True
    if not source.numbers.is_grid:
        return False
    return (_has_column_choices(source) and source.numbers.widths[0] > 2) or (
        has_capacities and source.separator in ",;"
    )


def _has_column_choices(source: Source) -> bool:
    return bool(source.choices.given & {"profit", "weights", "quantity"})


def read(source: Source, decimal: str = "", turn: bool = False) -> list[Table]:
    """A table for each sheet that names its profits. The other sheets may hold the capacities."""
    choices = source.choices
    sheets = source.sheets
    if not sheets:
        _check_length(source)
        table = make_table(collect(source.rows()), choices, separator=source.separator, turn=turn)
        return [replace(table, decimal=decimal)]
    titles = [title for title, rows in sheets.items() if profit_headings(upright(rows)[0]) is not None]
    titles = titles or list(sheets)[:1]
    apart = [row for title in sheets if title not in titles for row in [Row(0, [title]), *sheets[title][:SPARE]]]
    tables = []
    for title in titles:
        rows = collect(row for row in sheets[title] if not lists_row(choices.skip, row.number))
        check_length(rows[:SPARE] + rows[-SPARE:], len(rows))
        table = make_table(rows, choices, separator=source.separator, apart=apart, turn=turn)
        tables.append(replace(table, decimal=decimal, sheet=title, name=title if titles[1:] else ""))
    return tables


def check_long_sheet(ends: Source, rows: int) -> None:
    """Refuse a sheet of so many rows, of which only the first and the last are given, if it has too many items."""
    check_length(list(ends.rows()), rows)


def _check_length(source: Source) -> None:
    """Refuse a long table before it is parsed."""
    text = source.text
    spans = [found.span() for found in islice(_WITH_A_DIGIT.finditer(text), MAX_ITEMS + SPARE + 1)]
    if len(spans) > MAX_ITEMS:
        ends = [text[text.rfind("\n", 0, start) + 1 : end][:2000] for start, end in spans[:SPARE] + spans[-SPARE:]]
        check_length(list(delimited.rows("\n".join(ends), source.separator, strict=False)), len(spans))
