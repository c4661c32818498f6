"""OR-Library's layouts: p is the profits, W the m rows of n weights, b the capacities."""

import re

from engine.errors import within
from engine.files.stream import Stream, blocks, check_problems, stated
from engine.limits import check_size
from engine.problems.knapsack.instance import Instance

BLOCK_TITLE = re.compile(r"^[ \t]*problem[ \t]+(\S+)\.dat[ \t]*$", re.IGNORECASE | re.MULTILINE)
_RULE = re.compile(r"\+{3,}|//.*")


def read_counted(numbers: Stream) -> list[Instance]:
    """A count, then for each problem: n m optimum p W b."""
    count = numbers.count("problems")
    check_problems(count)
    instances = []
    for k in range(count):
        with within(f"Problem {k + 1} of {count}"):
            instances.append(_items_first(numbers))
    numbers.finish(f"problem {count}, the last")
    return instances


def read_single(numbers: Stream) -> list[Instance]:
    """n m optimum p W b."""
    instance = _items_first(numbers)
    numbers.finish("the capacities")
    return [instance]


def read_sac94(numbers: Stream, name: str = "") -> list[Instance]:
    """m n p b W optimum."""
    m, n = numbers.count("constraints"), numbers.count("items")
    check_size(n, m)
    profits, capacities = numbers.take(n, "the profits"), numbers.take(m, "the capacities")
    weights = numbers.take(m * n, "the weights").reshape(m, n)
    optimum = numbers.number("the optimum")
    numbers.finish("the optimum")
    return [Instance(profits, weights, capacities, name=name, best_known=stated(optimum))]


def read_blocks(text: str) -> list[Instance]:
    """mknap2: prose, then for each problem a line `problem NAME.DAT` and m n p b W optimum."""
    instances = []
    for name, block, line in blocks(text, BLOCK_TITLE, "a line such as 'problem WEING1.DAT'"):
        with within(f"Problem {name[:40]}"):
            instances += read_sac94(Stream(block, line, ignore=_RULE), name.lower())
    return instances


def _items_first(numbers: Stream) -> Instance:
    n, m = numbers.count("items"), numbers.count("constraints")
    check_size(n, m)
    optimum, profits = numbers.number("the optimum"), numbers.take(n, "the profits")
    weights = numbers.take(m * n, "the weights").reshape(m, n)
    return Instance(profits, weights, numbers.take(m, "the capacities"), best_known=stated(optimum))
