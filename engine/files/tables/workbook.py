"""The cells of .xlsx workbooks."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice

from engine.errors import InputError
from engine.files.tables.amounts import Stored
from engine.files.tables.rows import Row, check_shape, filled, tidy

_LAST_ROW = 1 << 20
_MOST_CELLS = 10_000_000  # counting the empty ones to the left of a stray cell, which the parser must make


def read_sheets(data: bytes, max_bytes: int) -> dict[str, list[Row]]:
    """The rows of each visible sheet that has any."""
    try:
        _check_size(zipfile.ZipFile(io.BytesIO(data)), max_bytes)
        sheets = _sheets(data)
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in openpyxl, zipfile, zlib or expat, with any type of error
        raise InputError("The file is damaged, or is no .xlsx workbook. Save it as .xlsx or CSV.") from None
    if not sheets:
        raise InputError("The workbook is empty.")
    return sheets


def _sheets(data: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    sheets = {}
    with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which hold no numbers
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # the size that a sheet declares is often wrong
                sheets[sheet.title] = list(filled(_cells(islice(sheet.values, _LAST_ROW))))
    return {title: rows for title, rows in sheets.items() if rows}


def _check_size(archive: zipfile.ZipFile, max_bytes: int) -> None:
    """zipfile never unpacks more than a part's declared size, so the declared sizes can be trusted."""
    if sum(part.file_size for part in archive.infolist()) > max_bytes:
        raise InputError(f"Unpacked, the workbook is past the limit of {max_bytes // 10**6} MB. Save it as CSV.")
    for part in archive.namelist():
        xml = archive.read(part)
        if part.startswith("xl/worksheets/"):
            check_shape(xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>"), 1)
        if b"<!ENTITY" in xml.replace(b"\0", b""):
            raise InputError("The workbook defines XML entities, which can unpack past the limit. Save it as CSV.")


def _cells(rows: Iterable[tuple[object, ...]]) -> Iterator[list[str]]:
    seen = 0
    for row in rows:
        if (seen := seen + len(row)) > _MOST_CELLS:
            raise InputError(f"A sheet is past the limit of {_MOST_CELLS:,} cells, empty ones included.")
        cells = [_text(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _text(value: object) -> str:
    if type(value) is float:
        # A formula's 0.1 + 0.2 is stored as 0.30000000000000004, and is shown and meant as 0.3.
        short = float(f"{value:.12g}")
        noisy = not value.is_integer() and short == float(f"{value:.15g}")
        return Stored(repr(short if noisy else value).removesuffix(".0"))
    return "" if value is None else tidy(str(value)).strip()
