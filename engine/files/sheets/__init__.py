"""Rows of cells, from text files and workbooks: their numbers, their headings and blocks of them."""
