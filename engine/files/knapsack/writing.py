"""Knapsacks as files that read back equal."""

from collections.abc import Iterator

import numpy as np

from engine.files.cells import as_digits, as_text, csv_file
from engine.files.sheets.words import is_capacity, is_summary
from engine.problems.knapsack.instance import Instance


def to_orlib(instance: Instance) -> bytes:
    """OR-Library's layout, with a count of one. It has no place for names."""
    header = np.array([instance.n, instance.m, instance.best_known or 0])
    lines = ["1"]
    for numbers in (header, instance.profits, *instance.weights, instance.capacities):
        words = as_digits(numbers)
        lines += [" ".join(words[k : k + 20]) for k in range(0, len(words), 20)]
    return "\n".join([*lines, ""]).encode()


def to_csv(instance: Instance) -> bytes:
    return csv_file(_item_rows(instance))


def _item_rows(instance: Instance) -> Iterator[list[str]]:
    """A row for each item and a last row of capacities."""
    items = np.vstack([instance.profits, instance.weights]).T
    sums_the_rest = np.isclose(2 * items, items.sum(axis=0)).all(axis=1)
    yield ["item", "profit", *map(as_text, instance.resource_names)]
    for name, numbers, like_total in zip(instance.item_names, items, sums_the_rest, strict=True):
        # An apostrophe also tells the reader that this row is an item, whatever it looks like.
        misleading = like_total or is_capacity(name) or is_summary(name)
        yield [f"'{name}" if misleading else as_text(name), *as_digits(numbers)]
    yield ["capacity", "", *as_digits(instance.capacities)]
