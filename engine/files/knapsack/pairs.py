"""Layouts with one resource that list each item's profit and weight together."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.errors import InputError, within
from engine.files.knapsack.tables import Table
from engine.files.knapsack.tables.capacities import Capacity
from engine.files.knapsack.tables.places import located
from engine.files.layout import Fit
from engine.files.sheets.amounts import Stored
from engine.files.source import Source
from engine.files.stream import Stream, blocks, is_number, stated
from engine.limits import MAX_CITIES, MAX_ITEMS
from engine.problems.knapsack.instance import Instance

PISINGER_TITLE = re.compile(r"^(\S+)[ \t]*\n(?=n[ \t]+\d+[ \t]*\nc[ \t]+\d)", re.MULTILINE)
_PISINGER_WORDS = re.compile(r",|^(?:[ncz][ \t]|time[ \t].*|-{3,})", re.MULTILINE)


def recognise_pairs(source: Source) -> Fit:
    head = source.numbers.head
    widths = source.numbers.widths
    if not head or not head[0][0].isdecimal():
        return Fit.NO
    n = int(head[0][0][:18])
    rows_too_wide = widths[0] <= 3 and max(widths[: n + 1]) > 2
    lacks_capacity = widths[:2] == [1, 2]
    header_too_wide = widths[0] > 3 and widths[1:3] == [2, 2]
    if rows_too_wide or lacks_capacity or header_too_wide:
        return Fit.NO
    counts_lines = n > MAX_CITIES and 0 <= source.numbers.text.count("\n") - n < 4
    has_capacity = widths[:2] == [2, 2] and not source.numbers.has_notes and _starts_with_capacity(head, n)
    if widths[:3] == [1, 1, 2] or (widths[:2] == [2, 2] and counts_lines) or has_capacity:
        return Fit.LIKELY
    return Fit.POSSIBLE


def _starts_with_capacity(head: list[list[str]], n: int) -> bool:
    """Whether the first pair is unlike the others. If not, a list of the wrong length is probably one of cities."""
    if not all(is_number(word) and float(word) > 0 for line in head for word in line[:2]):
        return False
    heaviest = max(float(line[1]) for line in head[1:] if line[1:])
    return float(head[0][1]) >= heaviest * (0.99 if n >= len(head) else 2)


def recognise_numbered(source: Source) -> Fit:
    head = source.numbers.head
    if source.numbers.widths[:3] != [1, 3, 3] or (head[1][0], head[2][0]) not in (("0", "1"), ("1", "2")):
        return Fit.POSSIBLE if head and not source.numbers.is_grid else Fit.NO
    # Without a capacity on the last line, this is how cities are listed too.
    too_many = head[0][0].isdecimal() and int(head[0][0][:18]) > MAX_ITEMS
    return Fit.LIKELY if too_many or source.numbers.ends_with_one else Fit.POSSIBLE


def read_pairs(source: Source) -> list[Table]:
    """n b, then n times p w, and perhaps a solution as n zeros and ones."""
    numbers = source.numbers.stream()
    n = numbers.items()
    capacity = numbers.number("the capacity")
    profits, weights = numbers.take(2 * n, "the profits and weights").reshape(n, 2).T
    table = as_table([profits, weights], capacity)
    if numbers.exhausted():
        return [located(table, source)]
    with within(f"After the {n:,} items"):
        solution = numbers.take(n, "what could only be a solution")
        if not np.isin(solution, (0, 1)).all():
            raise InputError("Only a solution of zeros and ones may follow.")
    numbers.finish("the solution")
    return [located(replace(table, solution=(solution == 1).tolist()), source)]


def read_numbered(source: Source) -> list[Table]:
    """n, then n times id p w, then b."""
    numbers = source.numbers.stream()
    profits, weights = _numbered_rows(numbers, numbers.items(), 3)
    capacity = numbers.number("the capacity")
    numbers.finish("the capacity")
    return [located(as_table([np.arange(len(profits)), profits, weights], capacity), source)]


def as_table(columns: Sequence[np.ndarray], capacity: float | None) -> Table:
    """A table whose last two columns are usually the profits and the weights, though some write them the other way."""
    Instance(columns[-2], columns[-1], capacity or 0)  # which refuses what is negative or no number
    return Table(
        [""] * len(columns),
        [[Stored(repr(float(number)).removesuffix(".0")) for number in column] for column in columns],
        [f"Item {k + 1}" for k in range(len(columns[0]))],
        [] if capacity is None else [Capacity(Stored(repr(capacity)))],
        profit_first=True,
    )


def read_pisinger(source: Source) -> list[Instance]:
    """For each problem: its name, lines `n`, `c`, `z` and `time`, then n rows i,p,w,x."""
    instances = []
    for name, block, line in blocks(source.text, PISINGER_TITLE, "a name, then the lines 'n 50' and 'c 995'"):
        with within(f"Problem {name[:40]}"):
            numbers = Stream(block, line, ignore=_PISINGER_WORDS)
            n = numbers.items()
            capacity = numbers.number("c")
            optimum = numbers.number("z")
            profits, weights = _numbered_rows(numbers, n, 4)
            numbers.finish(f"the {n:,} items")
            instances.append(Instance(profits, weights, capacity, name=name, best_known=stated(optimum)))
    return instances


def _numbered_rows(numbers: Stream, n: int, width: int) -> np.ndarray:
    rows = numbers.take(n * width, "the items").reshape(n, width)
    wrong = rows[:, 0] != np.arange(n) + (rows[0, 0] == 1)
    if wrong.any():
        k = wrong.argmax()
        raise InputError(f"The items must be numbered in order, but row {k + 1} has the number {rows[k, 0]:g}.")
    return rows[:, 1:3].T
