"""Instances as files that read back equal."""

import csv
import io

import numpy as np

from engine.files.cells import as_text
from engine.files.tables.words import is_capacity, is_summary
from engine.problems.knapsack.instance import Instance


def to_orlib(instance: Instance) -> bytes:
    """OR-Library's layout, with a count of one. It has no place for names."""
    header = np.array([instance.n, instance.m, instance.best_known or 0])
    lines = ["1"]
    for numbers in (header, instance.profits, *instance.weights, instance.capacities):
        words = _plain(numbers)
        lines += [" ".join(words[k : k + 20]) for k in range(0, len(words), 20)]
    return "\n".join([*lines, ""]).encode()


def to_csv(instance: Instance) -> bytes:
    """A row for each item and a last row of capacities, with the byte-order mark that Excel needs."""
    items = np.vstack([instance.profits, instance.weights]).T
    sums_the_rest = np.isclose(2 * items, items.sum(axis=0)).all(axis=1)
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(["item", "profit", *map(as_text, instance.resource_names)])
    for name, numbers, like_total in zip(instance.item_names, items, sums_the_rest, strict=True):
        # An apostrophe also tells the reader that this row is an item, whatever it looks like.
        misleading = like_total or is_capacity(name) or is_summary(name)
        writer.writerow([f"'{name}" if misleading else as_text(name), *_plain(numbers)])
    writer.writerow(["capacity", "", *_plain(instance.capacities)])
    return out.getvalue().encode("utf-8-sig", "replace")


def _plain(numbers: np.ndarray) -> list[str]:
    """The shortest digits that read back as the same numbers."""
    return [repr(number).removesuffix(".0") for number in numbers.tolist()]
