"""Tables of items, in text files and in workbooks."""

from engine.files.source import Fit, Source
from engine.files.tables import Table
from engine.files.tables.rows import SPARE, Row, collect, profit_headings, upright
from engine.files.tables.sheet import make_table


def recognise(source: Source) -> Fit:
    if source.names_profits:
        return Fit.CERTAIN
    if source.numbers.is_grid and source.choices.about_items and source.separator in ",;":
        return Fit.CERTAIN
    return Fit.LAST_RESORT if source.numbers.is_grid or not source.numbers.head or source.separator != " " else Fit.NO


def read(source: Source, decimal: str = "") -> list[Table]:
    """A table for each sheet that names its profits. The other sheets may hold the capacities."""
    decimal, sheets = decimal or source.choices.decimal or "", source.sheets
    if not sheets:
        return [make_table(collect(source.rows()), decimal=decimal, separator=source.separator)]
    titles = [title for title, rows in sheets.items() if profit_headings(upright(rows)[0]) is not None]
    titles = titles or list(sheets)[:1]
    apart = [row for title in sheets if title not in titles for row in [Row(0, [title]), *sheets[title][:SPARE]]]
    return [
        make_table(collect(sheets[title]), decimal=decimal, apart=apart, name=title if titles[1:] else "")
        for title in titles
    ]
