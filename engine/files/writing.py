"""Instances as files that read back equal."""

import csv
import io
from collections.abc import Iterator

import numpy as np

from engine.files.cells import as_text
from engine.files.tables.amounts import is_amount
from engine.files.tables.words import is_capacity, is_summary, meaning
from engine.problems.knapsack.instance import Instance
from engine.problems.tour.cities import Cities
from engine.problems.tour.distances import METRICS


def to_orlib(instance: Instance) -> bytes:
    """OR-Library's layout, with a count of one. It has no place for names."""
    header = np.array([instance.n, instance.m, instance.best_known or 0])
    lines = ["1"]
    for numbers in (header, instance.profits, *instance.weights, instance.capacities):
        words = _plain(numbers)
        lines += [" ".join(words[k : k + 20]) for k in range(0, len(words), 20)]
    return "\n".join([*lines, ""]).encode()


def to_csv(instance: Instance | Cities) -> bytes:
    """A table with the byte-order mark that Excel needs."""
    out = io.StringIO()
    csv.writer(out).writerows(_city_rows(instance) if isinstance(instance, Cities) else _item_rows(instance))
    return out.getvalue().encode("utf-8-sig", "replace")


def _city_rows(cities: Cities) -> Iterator[list[str]]:
    """The points, under the name of their metric if it is TSPLIB's. Without points, the distances."""
    # An apostrophe also tells the reader that this is a city's name, whatever it looks like.
    names = [f"'{name}" if meaning(name) or is_amount(name) else as_text(name) for name in cities.city_names]
    if cities.metric and cities.points is not None:
        if cities.metric.isupper():
            yield ["metric", cities.metric]
        yield ["city", "latitude", "longitude"] if METRICS[cities.metric].on_globe else ["city", "x", "y"]
        numbers = cities.points
    else:
        yield ["city", *names]
        numbers = cities.distances
    yield from ([name, *_plain(row)] for name, row in zip(names, numbers, strict=True))


def _item_rows(instance: Instance) -> Iterator[list[str]]:
    """A row for each item and a last row of capacities."""
    items = np.vstack([instance.profits, instance.weights]).T
    sums_the_rest = np.isclose(2 * items, items.sum(axis=0)).all(axis=1)
    yield ["item", "profit", *map(as_text, instance.resource_names)]
    for name, numbers, like_total in zip(instance.item_names, items, sums_the_rest, strict=True):
        # An apostrophe also tells the reader that this row is an item, whatever it looks like.
        misleading = like_total or is_capacity(name) or is_summary(name)
        yield [f"'{name}" if misleading else as_text(name), *_plain(numbers)]
    yield ["capacity", "", *_plain(instance.capacities)]


def _plain(numbers: np.ndarray) -> list[str]:
    """The shortest digits that read back as the same numbers."""
    return [repr(number).removesuffix(".0") for number in numbers.tolist()]
