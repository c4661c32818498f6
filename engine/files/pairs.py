"""Layouts with one resource that list each item's profit and weight together."""

import re

import numpy as np

from engine.errors import InputError, within
from engine.files.stream import Stream, blocks, stated
from engine.problems.knapsack.instance import Instance, replace, whole_numbers

PISINGER_TITLE = re.compile(r"^(\S+)[ \t]*\n(?=n[ \t]+\d+[ \t]*\nc[ \t]+\d)", re.MULTILINE)
_PISINGER_WORDS = re.compile(r",|^(?:[ncz][ \t]|time[ \t].*|-{3,})", re.MULTILINE)


def read_pairs(numbers: Stream) -> list[Instance]:
    """n b, then n times p w, and perhaps a solution as n zeros and ones."""
    n, capacity = numbers.items(), numbers.number("the capacity")
    profits, weights = numbers.take(2 * n, "the profits and weights").reshape(n, 2).T
    instance = Instance(profits, weights, capacity)
    if numbers.exhausted():
        return [instance]
    with within(f"After the {n:,} items"):
        solution = numbers.take(n, "what could only be a solution")
        if not np.isin(solution, (0, 1)).all():
            raise InputError("Only a solution of zeros and ones may follow.")
    numbers.finish("the solution")
    whole, chosen = whole_numbers(instance), solution == 1
    if sum(whole.weights[0, chosen].tolist()) > whole.capacities[0]:
        return [instance]
    return [replace(instance, best_known=stated(whole.profits[chosen].sum() / whole.profit_scale))]


def read_numbered(numbers: Stream) -> list[Instance]:
    """n, then n times id p w, then b."""
    profits, weights = _numbered_rows(numbers, numbers.items(), 3)
    capacity = numbers.number("the capacity")
    numbers.finish("the capacity")
    return [Instance(profits, weights, capacity)]


def read_pisinger(text: str) -> list[Instance]:
    """For each problem: its name, lines `n`, `c`, `z` and `time`, then n rows i,p,w,x."""
    instances = []
    for name, block, line in blocks(text, PISINGER_TITLE, "a name, then the lines 'n 50' and 'c 995'"):
        with within(f"Problem {name[:40]}"):
            numbers = Stream(block, line, ignore=_PISINGER_WORDS)
            n, capacity, optimum = numbers.items(), numbers.number("c"), numbers.number("z")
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
