"""Bare numbers in any order: a block of items, with a count, a capacity and perhaps an optimum before or after it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from engine.errors import InputError
from engine.files.bare import spread_alike
from engine.files.knapsack.item_tables import KEYWORDS
from engine.files.knapsack.pairs import as_table
from engine.files.knapsack.tables import Table
from engine.files.knapsack.tables.headless import makes_sense, near_bound
from engine.files.knapsack.tables.places import located
from engine.files.layout import Fit
from engine.files.source import Source
from engine.files.stream import is_number
from engine.limits import MAX_ITEMS, check_size
from engine.problems.knapsack.instance import Instance

_MOST_CHARACTERS = 100 * MAX_ITEMS


def recognise(source: Source) -> Fit:
    return Fit.SECOND_CHOICE if source.numbers.head and len(source.numbers.text) < _MOST_CHARACTERS else Fit.NO


def read(source: Source) -> list[Table]:
    # Names may stand beside the numbers, so the search for the first line of bare numbers may have passed items.
    if any(len(row.amounts()) > 1 for row in source.sample if row.number < source.numbers.line):
        raise InputError("Rows with names come before the first line of numbers.")
    lines = [words for words in map(str.split, source.numbers.text.split("\n")) if words]
    numbers = [[float(word) for word in words if is_number(word)] for words in lines]
    for top, bottom in product(range(3, -1, -1), range(3)):
        end = len(lines) - bottom
        block = numbers[top:end]
        around = [number for line in numbers[:top] + numbers[end:] for number in line]
        bare = all(is_number(word) for words in lines[:top] + lines[end:] for word in words)
        if len(block) < 2 or not 0 < len(around) < 4 or len(set(map(len, block))) > 1 or not bare:
            continue
        if len(block[0]) in map(len, numbers[end:] + numbers[1:top]):
            continue  # only the first line may look like an item and be none
        for columns, names in _turnings(np.array(block), lines[top:end]):
            if table := _table(source, columns, around, before=sum(map(len, numbers[:top]))):
                if any(names):
                    table = replace(table, written=[*table.written, ""], columns=[*table.columns, names])
                return [located(table, source)]
    raise InputError("The numbers are no block of profits and weights with a count or a capacity before or after it.")


def _turnings(block: np.ndarray, lines: list[list[str]]) -> Iterator[tuple[np.ndarray, list[str]]]:
    """A line for each item, perhaps numbered or named. Or a line of profits and a line of weights."""
    names = [" ".join(word for word in words if not is_number(word)) for words in lines]
    height, width = block.shape
    if width == 2 or (width == 3 and block[0, 0] in (0, 1) and (np.diff(block[:, 0]) == 1).all()):
        yield block.T, names
    elif height == 2 and width > 2 and not any(names):
        yield block, []


def _table(source: Source, columns: np.ndarray, around: list[float], before: int) -> Table | None:
    """The table, if the numbers `around` the block can be its count, its capacity and its optimum.

    So many of them stand `before` it.
    """
    n = columns.shape[1]
    rest = list(around)
    told = source.is_told or bool(source.choices.given & set(KEYWORDS))
    may_be_places = not told and _may_be_places(source, columns, around)
    if n in rest[:before]:
        rest.remove(n)
    elif len(rest) > 1 or source.numbers.is_grid:
        return None
    elif n < 4 <= source.numbers.widths[1] + 1:
        return None  # sooner the start of another layout
    elif not before and source.numbers.head[0][0] == str(n - 1):
        return None  # the first row counts the others
    elif may_be_places and (rest[0] > n if before else rest[0] <= columns[-2].max()):
        return None  # the lone number may be a count of places, or half of one
    if not rest and source.choices.capacities is None:
        return None
    check_size(n, 1)
    table = as_table(list(columns), rest[0] if rest else None)
    # The first row of a list of cities may hold the count by chance, but it is not then above all the others.
    highest = columns[-2:].max(axis=1)
    least = 0
    if source.numbers.is_grid and (source.block or not source.choices.holds):
        least = highest.max() if may_be_places else highest.min()
    credible = not rest or (rest[0] >= least and any(makes_sense(weights, rest[0]) for weights in columns[-2:]))
    if not (credible or source.choices.layout):
        return None
    if len(rest) < 2:
        return table
    optimum = max(rest[1], 0) or None
    orders = (Instance(p, w, rest[0], best_known=optimum) for p, w in (columns[-2:], columns[:-3:-1]))
    follows_the_items = around[:2] == [n, rest[0]] and source.numbers.widths[0] <= 2
    if (follows_the_items and rest[1] > 1) or any(map(near_bound, orders)):
        return replace(table, optimum=optimum)
    return None


def _may_be_places(source: Source, columns: np.ndarray, around: list[float]) -> bool:
    """Whether the lines could as well hold an x and a y each, with no headings above them."""
    rows = [row for row in source.sample if row.amounts() or sum(map(bool, row.cells)) != len(columns)]
    if len(rows) < len(source.sample) or max(source.numbers.widths) > 3:
        return False
    pairs = columns[-2:].T
    return spread_alike(np.vstack([around[-2:], pairs]) if source.numbers.is_grid and around[1:] else pairs)
