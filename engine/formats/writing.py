"""Instances as files that read back equal."""

import textwrap
from collections.abc import Iterable

import numpy as np

from engine.instance import Instance


def to_orlib(instance: Instance) -> bytes:
    """OR-Library's layout, with a count of one. It has no place for names."""
    header = [instance.n, instance.m, instance.best_known or 0]
    lists = [[1], header, instance.profits, *instance.weights, instance.capacities]
    return "".join(f"{line}\n" for numbers in lists for line in _lines(numbers)).encode()


def _lines(numbers: Iterable[float]) -> list[str]:
    return textwrap.wrap(" ".join(map(plain, numbers)), 100, break_long_words=False)


def plain(number: float) -> str:
    """The shortest digits that read back as `number`, without an exponent."""
    return np.format_float_positional(number, trim="-")
