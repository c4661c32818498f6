"""The cells of .xlsx, .ods and .xls workbooks, and of a DataFrame."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple
from xml.parsers import expat

from engine.errors import InputError
from engine.files.sheets import oddities
from engine.files.sheets.amounts import Stored
from engine.files.sheets.blocks import Block
from engine.files.sheets.oddities import Oddities
from engine.files.sheets.rows import SPARE, Row, check_shape, filled, tidy
from engine.limits import MAX_CITIES

Sheets = dict[str, list[Row]]
MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of a zip archive, and of Microsoft's older files
_LAST_ROW = 1 << 20
_LONGEST_DURATION = 60  # days; .xls stores a longer one as it stores a date
_MOST_CELLS = 10_000_000  # counting the empty ones to the left of a stray cell, which the parser must make


class Workbook(NamedTuple):
    sheets: Sheets
    oddities: dict[str, Oddities]  # by title


def read_sheets(data: bytes, max_bytes: int, check_ends: Callable[[Sheets, int], None]) -> Workbook:
    """The rows of each visible sheet that has any.

    Parsing is slow, so `check_ends` may refuse a long sheet first. It is given the two ends, and the count of rows.
    """
    try:
        if data.startswith(MARKS[1]):
            book = _xls(data)
        else:
            parts = _unpacked(data, max_bytes)
            if "content.xml" in parts:
                book = _ods(data, parts["content.xml"])
            else:
                _look_at_ends(parts, check_ends)
                book = _xlsx(data, parts)
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in its library, zipfile, zlib or expat, with any type of error
        raise InputError(
            "The file is damaged, or is no .xlsx, .ods or .xls workbook. Save it as one, or as CSV."
        ) from None
    if not any(book.sheets.values()):
        for name in (name for odd in book.oddities.values() for name in odd.formulas(None)):
            raise InputError(f"The workbook has no values. {name} is {oddities.FORMULA.holds}.")
        raise InputError("The workbook is empty.")
    sheets = {title: book.oddities.get(title, Oddities()).noted_on(rows) for title, rows in book.sheets.items() if rows}
    return Workbook(sheets, book.oddities)


def read_frame(frame: Any) -> Sheets:
    """A pandas DataFrame. Its index counts as a column unless it only numbers the rows."""
    check_shape(len(frame), 1)
    if frame.empty:
        raise InputError("The DataFrame is empty.")
    if frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(names=frame.index.name or "name", allow_duplicates=True)
    # By way of text, so that a float32 0.1 stays the decimal 0.1.
    columns = [column.astype(str).astype(float) if column.dtype == "float32" else column for _, column in frame.items()]
    values = zip(*(column.astype(object).where(column.notna(), None).tolist() for column in columns), strict=True)
    headings = [] if all(isinstance(name, int) for name in frame.columns) else [tuple(frame.columns)]
    return {"": _rows([*headings, *values])}


def _unpacked(data: bytes, max_bytes: int) -> dict[str, bytes]:
    """zipfile never unpacks more than a part's declared size, so the declared sizes can be trusted."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > max_bytes:
        raise InputError(f"Unpacked, the workbook is past the limit of {max_bytes // 10**6} MB. Save it as CSV.")
    parts = {name: archive.read(name) for name in archive.namelist()}
    if any(b"<!ENTITY" in xml.replace(b"\0", b"") for xml in parts.values()):
        raise InputError("The workbook defines XML entities, which can unpack past the limit. Save it as CSV.")
    return parts


def _look_at_ends(parts: dict[str, bytes], check_ends: Callable[[Sheets, int], None]) -> None:
    sheets = {name: xml for name, xml in parts.items() if name.startswith("xl/worksheets/")}
    longest = max(sheets, key=lambda name: len(sheets[name]), default="")
    if sheets.get(longest, b"").count(b"</row>") <= MAX_CITIES:
        return
    *rows, rest = sheets[longest].split(b"</row>")
    full = [row for row in rows[1:] if b"<v>" in row]
    check_shape(len(full), 1)
    if len(full) >= MAX_CITIES:
        short = b"</row>".join([rows[0], *full[:SPARE], *full[-SPARE:], rest])
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
            for name, xml in (parts | {longest: short}).items():
                archive.writestr(name, xml)
        ends = {
            title: found for title, found in _xlsx(copy.getvalue(), {}).sheets.items() if len(found) > 2 * SPARE - 1
        }
        if len(ends) == 1:
            check_ends(ends, len(full) + 1)


def _xlsx(data: bytes, parts: dict[str, bytes]) -> Workbook:
    from openpyxl import load_workbook

    found = Workbook({}, {})
    with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which hold no numbers
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # the size that a sheet declares is often wrong
                found.sheets[sheet.title] = _rows(islice(sheet.values, _LAST_ROW))
                # A sheet that is read row by row does not tell what is hidden or merged, but its XML does.
                found.oddities[sheet.title] = oddities.in_xlsx(parts.get(sheet._worksheet_path, b""))
    return found


def _xls(data: bytes) -> Workbook:
    import xlrd

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return datetime.timedelta(days=cell.value) if cell.value < _LONGEST_DURATION else "a date"
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "an error")
        return cell.value

    book = xlrd.open_workbook(file_contents=data, ragged_rows=True, formatting_info=True, logfile=io.StringIO())
    found = Workbook({}, {})
    for sheet in book.sheets():
        if sheet.visibility:
            continue
        found.sheets[sheet.name] = _rows([value(cell) for cell in row] for row in sheet)
        found.oddities[sheet.name] = Oddities(
            [range(k + 1, k + 2) for k, row in sheet.rowinfo_map.items() if row.hidden],
            [range(k, k + 1) for k, column in sheet.colinfo_map.items() if column.hidden],
        )
        merged = (Block(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells)
        found.oddities[sheet.name].merge(merged)
    return found


def _ods(data: bytes, content: bytes) -> Workbook:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    _check_ods_size(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    titles = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    sheets = {title: _rows(book.get_sheet_by_name(title).to_python(skip_empty_area=False)) for title in titles}
    return Workbook(sheets, oddities.in_ods(content))


def _check_ods_size(content: bytes) -> None:
    """A few bytes can repeat a cell a billion times, and the library would make every one."""
    row = column = height = width = area = full_rows = repeats = 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, height, width, area, full_rows, repeats
        if tag == "table:table":
            area += height * width
            row = height = width = full_rows = 0
        elif tag == "table:table-row":
            repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            row = row + repeats
            column = 0
        elif tag.endswith("table-cell"):
            column += max(1, int(attributes.get("table:number-columns-repeated", 1)))
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                full_rows = full_rows + repeats * (row > height)
                height = row
                width = max(width, column)
                check_shape(full_rows, 1)
                _check_cells(area + height * width)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.Parse(content, True)


def _check_cells(count: int) -> None:
    if count > _MOST_CELLS:
        raise InputError(f"A sheet is past the limit of {_MOST_CELLS:,} cells, empty ones included.")


def _rows(rows: Iterable[Sequence[object]]) -> list[Row]:
    return list(filled(_cells(rows)))


def _cells(rows: Iterable[Sequence[object]]) -> Iterator[list[str]]:
    seen = 0
    for row in rows:
        _check_cells(seen := seen + len(row))
        cells = [_text(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _text(value: object) -> str:
    if isinstance(value, float):
        return Stored(repr(float(value)).removesuffix(".0"))
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else tidy(str(value)).strip()
