"""Chu and Beasley's classes, named resources.items, from OR-Library's files or from their recipe."""

from engine import Instance
from engine.library import benchmark_names, by_name
from engine.problems.knapsack.generate import chu_beasley

CLASS_SIZE = 30


def generated(name: str, index: int = 0) -> Instance:
    """As in OR-Library, each ten instances have a tightness of 0.25, 0.5 and 0.75."""
    resources, items = map(int, name.split("."))
    return chu_beasley(items, resources, tightness=0.25 * (1 + index // 10), seed=100 + index)


def member(name: str, index: int = 0) -> Instance:
    """OR-Library's instance where its file is present, and otherwise a generated one."""
    full = f"{name}.{index:02}"
    return by_name(full) if full in benchmark_names() else generated(name, index)
