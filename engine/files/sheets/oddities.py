"""What a workbook's values do not show: hidden rows and columns, merged cells, and formulas that have no value."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

from engine.files.sheets.blocks import Block, cell_name, column_of, parse_range
from engine.files.sheets.rows import Row, Unread

FORMULA = Unread.holding("a formula with no stored value. Open the file in a spreadsheet program and save it again")
ERROR = Unread.holding("an error, not a number")
MERGED = Unread.holding("merged with another cell, and has no value of its own")
_SIGNS = re.compile(rb'hidden="(?:1|true)"|<(?:\w+:)?(?:mergeCell|f)\b')
_CELL = re.compile(r"([A-Z]{1,3})(\d+)")
_WIDEST = 3_100  # columns that are looked at
_MOST_MERGED = 100_000  # cells


@dataclass
class Oddities:
    """Those of one sheet. Rows count from 1 and columns from 0."""

    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    unread: dict[int, dict[int, Unread]] = field(default_factory=dict)  # by row and column

    def note(self, row: int, column: int, cell: Unread) -> None:
        self.unread.setdefault(row, {})[column] = cell

    def merge(self, blocks: Iterable[Block]) -> None:
        """All but the first cell of each block are covered by it."""
        room = _MOST_MERGED
        for block in blocks:
            rows = range(block.top, block.bottom + 1)
            columns = range(block.left, block.right + 1)
            room -= len(rows) * len(columns)
            if room < 0:
                return
            for row, column in [(row, column) for row in rows for column in columns][1:]:
                self.note(row, column, MERGED)

    def noted_on(self, rows: list[Row]) -> list[Row]:
        return [row._replace(unread=self.unread.get(row.number, {})) for row in rows] if self.unread else rows

    def formulas(self, block: Block | None) -> list[str]:
        """The names of the cells with a formula but no value, in the block if there is one."""
        spots = [(row, k) for row, cells in self.unread.items() for k, cell in cells.items() if cell is FORMULA]
        return [cell_name(*spot) for spot in spots if block is None or block.has(*spot)]


def in_xlsx(xml: bytes) -> Oddities:
    """From one sheet's XML."""
    found = Oddities()
    if not _SIGNS.search(xml):
        return found
    merged: list[Block] = []
    cell: Mapping[str, str] = {}
    inside = ""
    lacks_value = False

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal cell, inside, lacks_value
        inside = tag.rpartition(":")[2]
        hidden = attributes.get("hidden") in ("1", "true")
        if inside == "c":
            cell = attributes
        elif inside == "f":
            lacks_value = cell.get("t") not in ("str", "inlineStr")  # such a formula may give an empty text
        elif inside == "mergeCell" and ":" in attributes["ref"]:
            merged.append(parse_range(attributes["ref"]))
        elif inside == "row" and hidden and "r" in attributes:
            found.hidden_rows.append(range(int(attributes["r"]), int(attributes["r"]) + 1))
        elif inside == "col" and hidden:
            found.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    def characters(text: str) -> None:
        nonlocal lacks_value
        if inside == "v" and text.strip():
            lacks_value = False

    def closed(tag: str) -> None:
        nonlocal lacks_value
        if tag.rpartition(":")[2] != "c":
            return
        if lacks_value and (place := _CELL.fullmatch(cell.get("r", ""))):
            found.note(int(place[2]), column_of(place[1]), FORMULA)
        lacks_value = False

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.CharacterDataHandler = characters
    parser.EndElementHandler = closed
    parser.Parse(xml, True)
    found.merge(merged)
    return found


def in_ods(content: bytes) -> dict[str, Oddities]:
    """From the XML of all the sheets, by title."""
    sheets: dict[str, Oddities] = {}
    found = Oddities()
    rows = range(1)
    column = 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal found, rows, column
        hidden = attributes.get("table:visibility", "visible") != "visible"
        if tag == "table:table":
            found = sheets.setdefault(attributes.get("table:name", ""), Oddities())
            rows = range(1)
            column = 0
        elif tag == "table:table-row":
            rows = range(rows.stop, rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            column = 0
            if hidden:
                found.hidden_rows.append(rows)
        elif tag == "table:table-column" or tag.endswith("table-cell"):
            columns = range(column, column + int(attributes.get("table:number-columns-repeated", 1)))
            column = columns.stop
            if hidden:
                found.hidden_columns.append(columns)
            if (cell := _unread_in_ods(tag, attributes)) is not None:
                for k in range(columns.start, min(columns.stop, _WIDEST)):
                    found.note(rows.start, k, cell)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.Parse(content, True)
    return sheets


def _unread_in_ods(tag: str, attributes: Mapping[str, str]) -> Unread | None:
    if tag == "table:covered-table-cell":
        return MERGED
    if attributes.get("calcext:value-type") == "error":
        return ERROR
    if "table:formula" in attributes and "office:value-type" not in attributes:
        return FORMULA
    return None
