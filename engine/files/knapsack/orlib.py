"""OR-Library's layouts: p is the profits, W the m rows of n weights, b the capacities."""

import re
from collections.abc import Callable
from itertools import accumulate

from engine.errors import InputError, within
from engine.files.knapsack.tables.headless import near_bound
from engine.files.layout import Fit
from engine.files.source import Source
from engine.files.stream import Stream, blocks, check_problems, stated
from engine.limits import MAX_RESOURCES, check_size
from engine.problems.knapsack.instance import Instance

BLOCK_TITLE = re.compile(r"^[ \t]*problem[ \t]+(\S+)\.dat[ \t]*$", re.IGNORECASE | re.MULTILINE)
_RULE = re.compile(r"\+{3,}|//.*")


def recognise_counted(source: Source) -> Fit:
    widths = source.numbers.widths
    if not widths or (source.numbers.is_grid and widths[0] < 4):
        return Fit.NO
    # Three numbers on every line are more likely numbered rows.
    if widths[:2] != [1, 3] or (len(widths) > 3 and not _lists_end_with_lines(source, 1, 0)):
        return Fit.POSSIBLE
    return Fit.CERTAIN if _starts_with_a_whole_problem(source) else Fit.LIKELY


def _starts_with_a_whole_problem(source: Source) -> bool:
    """Whether the first of several problems is there, with a fitting optimum and the next one's sizes after it."""
    numbers = source.numbers.stream()
    try:
        if numbers.count("problems") < 2:
            return False
        first = _items_first(numbers)
        numbers.count("items")
        return numbers.count("constraints") <= MAX_RESOURCES and first.n > 2 and near_bound(first)
    except InputError:
        return False


def recognise_single(source: Source) -> Fit:
    if source.numbers.widths[:1] == [3] and _lists_end_with_lines(source, 0, 0):
        return Fit.LIKELY
    return _by_optimum(source, read_single, own_line=source.numbers.widths[:1] == [3])


def recognise_sac94(source: Source) -> Fit:
    widths = source.numbers.widths
    own_line = widths[:1] == [2] and widths[1:2] != [2]
    if widths == [2, 2] and all(map(str.isdecimal, sizes := source.numbers.head[0])):
        own_line = 1 < float(sizes[0]) < float(sizes[1])  # sooner a file cut short than a tour of two cities
    if (
        own_line
        and _lists_end_with_lines(source, 0, 1)
        and (source.numbers.ends_with_one or not _reads(source, read_sac94))
    ):
        return Fit.LIKELY
    return _by_optimum(source, read_sac94, own_line=False)


def read_counted(source: Source) -> list[Instance]:
    """A count, then for each problem: n m optimum p W b."""
    numbers = source.numbers.stream()
    count = numbers.count("problems")
    check_problems(count)
    instances = []
    for k in range(count):
        with within(f"Problem {k + 1} of {count}"):
            instances.append(_items_first(numbers))
    numbers.finish(f"problem {count}, the last")
    return instances


def read_single(source: Source) -> list[Instance]:
    """n m optimum p W b."""
    numbers = source.numbers.stream()
    instance = _items_first(numbers)
    numbers.finish("the capacities")
    return [instance]


def read_sac94(source: Source) -> list[Instance]:
    """m n p b W optimum."""
    return [_resources_first(source.numbers.stream())]


def read_blocks(source: Source) -> list[Instance]:
    """mknap2: prose, then for each problem a line `problem NAME.DAT` and m n p b W optimum."""
    instances = []
    for name, block, line in blocks(source.text, BLOCK_TITLE, "a line such as 'problem WEING1.DAT'"):
        with within(f"Problem {name[:40]}"):
            instances.append(_resources_first(Stream(block, line, ignore=_RULE), name.lower()))
    return instances


def _items_first(numbers: Stream) -> Instance:
    n = numbers.count("items")
    m = numbers.count("constraints")
    check_size(n, m)
    optimum = numbers.number("the optimum")
    profits = numbers.take(n, "the profits")
    weights = numbers.take(m * n, "the weights").reshape(m, n)
    return Instance(profits, weights, numbers.take(m, "the capacities"), best_known=stated(optimum))


def _resources_first(numbers: Stream, name: str = "") -> Instance:
    m = numbers.count("constraints")
    n = numbers.count("items")
    check_size(n, m)
    profits = numbers.take(n, "the profits")
    capacities = numbers.take(m, "the capacities")
    weights = numbers.take(m * n, "the weights").reshape(m, n)
    optimum = numbers.number("the optimum")
    numbers.finish("the optimum")
    return Instance(profits, weights, capacities, name=name, best_known=stated(optimum))


def _lists_end_with_lines(source: Source, line: int, place: int) -> bool:
    """Whether the lines bear out that the number at `place` of `line` counts a list that starts on the next line."""
    sizes = source.numbers.head[line]
    widths = source.numbers.widths[line + 1 :]
    if not all(size.isdecimal() and size.strip("0") for size in sizes[:2]):
        return False
    n = int(sizes[place][:18])
    if len(widths) > 2 and len(set(widths)) == 1 and widths[0] != n and widths[0] < 5:
        return False  # a row for each item or city
    if str(len(widths)) in sizes[:2] and len(widths) > 3 and len(set(widths)) == 1 and widths[0] != n:
        return False  # the first line counts the rows
    return n in accumulate(widths) or n > sum(widths)


def _by_optimum(source: Source, read: Callable[[Source], list[Instance]], own_line: bool) -> Fit:
    """A file that was cut off, or is in another order, can have the right count of numbers by chance."""
    widths = source.numbers.widths
    if not widths or widths[:2] == [1, 3] or not (found := _reads(source, read)):
        return Fit.NO
    return Fit.POSSIBLE if (own_line and not source.numbers.is_grid) or near_bound(found[0]) else Fit.NO


def _reads(source: Source, read: Callable[[Source], list[Instance]]) -> list[Instance]:
    try:
        return read(source)
    except InputError:
        return []
