"""Tables as people save them. A file becomes rows of cells, the rows a `Table`, and that an instance."""

from engine.files.knapsack.tables.table import Table

__all__ = ["Table"]
