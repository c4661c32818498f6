"""Tables as people save them. A file becomes rows of cells, the rows a `Table`, and that an instance."""

from engine.files.tables.delimited import has_headings, read_delimited
from engine.files.tables.table import ROLES, Table
from engine.files.tables.workbook import read_workbook

__all__ = ["ROLES", "Table", "has_headings", "read_delimited", "read_workbook"]
