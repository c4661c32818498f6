"""The samples, saved again as Windows and spreadsheets save them."""

import csv
import io
import re
import zipfile
from importlib.resources import files
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pytest
import xlwt

from engine import InputError, Instance, read_instances
from engine.files import read_bytes
from engine.files.stream import is_number
from engine.library import by_name
from engine.problems.tour.cities import Cities
from tests.engine.files.test_tables import workbook


def delimited(rows, separator, comma=False, pad=False, **options):
    width = max(map(len, rows)) * pad
    rows = [[cell.replace(".", ",") if comma and is_number(cell) else cell for cell in row] for row in rows]
    csv.writer(out := io.StringIO(), delimiter=separator, **options).writerows(
        row + [""] * (width - len(row)) for row in rows
    )
    return out.getvalue()


def typed(rows):
    return [[float(cell) if is_number(cell) else cell or None for cell in row] for row in rows]


def ods(rows, after="", hidden=None):
    def cell(value):
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value!r}"/>'
        text = f' office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>' if value else "/>"
        return f"<table:table-cell{text}"

    # LibreOffice fills each row and the sheet up with repeated empty cells.
    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    starts = [' table:visibility="collapse"' if k == hidden else "" for k in range(len(rows))]
    body = "".join(f"<table:table-row{starts[k]}>{''.join(map(cell, row))}{rest}" for k, row in enumerate(typed(rows)))
    body += f'<table:table-row table:number-rows-repeated="1048000">{after}{rest}'
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<office:spreadsheet><table:table table:name="Sheet1">{body}</table:table></office:spreadsheet>'
        archive.writestr(
            "content.xml", f"<office:document-content><office:body>{table}</office:body></office:document-content>"
        )
    return out.getvalue()


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for r, row in enumerate(typed(rows)):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    book.save(out := io.BytesIO())
    return out.getvalue()


WAYS = {
    "Excel's CSV": lambda rows: delimited(rows, ",", pad=True).encode("cp1252"),
    "a German Excel's CSV": lambda rows: delimited(rows, ";", comma=True, pad=True).encode("utf-8-sig"),
    "with a sep line": lambda rows: ("sep=;\r\n" + delimited(rows, ";")).encode(),
    "Unicode text": lambda rows: delimited(rows, "\t", comma=True, pad=True).encode("utf-16"),
    "all in quotes": lambda rows: delimited(rows, ",", quoting=csv.QUOTE_ALL).encode(),
    "quoted decimal commas": lambda rows: delimited(rows, ",", comma=True).encode(),
    "xlsx": lambda rows: workbook(Sheet1=typed(rows)),
    "xlsx, off the corner": lambda rows: workbook(Sheet1=[[], *([None, *row] for row in typed(rows))]),
    "ods": ods,
    "xls": xls,
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "file",
    ["picnic.csv", "expedition.csv", "cb-5x100.txt", "villages.csv", "towns-30.csv", "capitals.csv", "windy-20.csv"],
)
def test_a_sample_reads_the_same(file, way):
    lines = (files("sample_instances") / file).read_text("utf-8-sig").splitlines()
    rows = list(csv.reader(lines)) if file.endswith(".csv") else [line.split() for line in lines]
    assert read_bytes(WAYS[way](rows), "a") == [by_name(re.sub(r"\.\w+$", "", file))]


def test_an_ods_cell_that_is_repeated_without_end_is_refused():
    with pytest.raises(InputError, match="limit"):
        read_bytes(
            ods([["profit", "weight"]], after='<table:table-cell office:value-type="float" office:value="1"/>'), "a"
        )


def test_a_dataframe():
    frame = pd.DataFrame({"fun": [10, 7], "kg": np.float32([0.1, 0.2]), "note": [None, "lent"]}, index=["tent", "rope"])
    (kit,) = read_instances(frame, profit="fun", capacities=0.25)
    assert (kit, kit.item_names) == (Instance([10, 7], [0.1, 0.2], 0.25), ("tent", "rope"))
    with pytest.raises(InputError, match="'kg' is empty"):
        read_instances(frame.assign(kg=[1, np.nan]), profit="fun", capacities=1)
    corner = Cities([(0, 0), (3, 0), (3, 4)])
    assert read_instances(pd.DataFrame(corner.points, columns=["x", "y"])) == [corner]
    assert read_instances(pd.DataFrame(corner.distances, list("abc"), list("abc"))) == [corner]
    assert read_instances(pd.DataFrame(corner.distances)) == [corner]
