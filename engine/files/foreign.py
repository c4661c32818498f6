"""Formats that antlab knows by sight and does not read."""

import re

from engine.errors import InputError
from engine.files.text import HEAD

_FORMATS = {
    "a model in the LP format": r"(?i)^\s*(?:(?:max|min)(?:imi[sz]e)?\s*$(?s:.*)"
    r"^\s*(?:subject to|such that|s\.?t\.?)\s*$|(?:max|min):.*\+.*;)",
    "a model in the MPS format": r"^ROWS\s*$(?s:.*)^COLUMNS\s*$",
    "an AMPL or MathProg file": r"^\s*(?:param[ :][^;]*:=|param \w+ ?\{|set \w+ ?:=)",
    "a web page": r"(?i)\A\s*<(?:!doctype html|html)",
    "an XML file": r"\A(?!(?s:.*)<travellingSalesman)\s*<\??\w+[^>]*>\s*<",
    "a PDF document": r"\A%PDF-",
    "a document in Rich Text": r"\A\{\\rtf",
    "a Jupyter notebook": r'\A\{\s*"cells":',
}


def refuse_foreign(text: str) -> None:
    """Raise an error that names the format, if the text is in one of them."""
    for name, mark in _FORMATS.items():
        if re.search(mark, text[: HEAD // 8], re.MULTILINE):
            raise InputError(
                f"This is {name}, which is in no known layout. antlab reads tables (CSV, xlsx, ods, xls), JSON, "
                "named lists, OR-Library and TSPLIB."
            )
