"""Random instances, written in every layout, come back as they were or with a question, and never as others."""

import json

import numpy as np
import pytest

from engine import InputError, Instance
from engine.files import LAYOUTS
from engine.files.reading import examine
from engine.files.writing import to_csv, to_orlib
from engine.problems.tour.cities import Cities


def lines(*rows, between=" "):
    return "".join(between.join(c if isinstance(c, str) else f"{c:.15g}" for c in row) + "\n" for row in rows)


def numbered(*columns):
    return zip(range(1, len(columns[0]) + 1), *columns, strict=True)


def sac94(a):
    return lines([a.m, a.n], a.profits, a.capacities, *a.weights, [0])


def pairs(a):
    return list(zip(a.profits, a.weights[0], strict=True))


def records(a):
    return [{"value": p, "weight": w} for p, w in pairs(a)]


def turned(a):
    return [
        ["profit", *a.profits],
        *([f"weight {i}", *row] for i, row in enumerate(a.weights)),
        ["capacity", *a.capacities],
    ]


def xml(c):
    edges = [
        "".join(f'<edge cost="{d}">{j}</edge>' for j, d in enumerate(row) if j != i)
        for i, row in enumerate(c.distances)
    ]
    vertices = "".join(f"<vertex>{each}</vertex>" for each in edges)
    return f"<travellingSalesmanProblemInstance>{vertices}</travellingSalesmanProblemInstance>"


def knapsack(random, m):
    n, digits = random.choice([1, 2, 3, 4, 5, 6, 9, 30]), random.choice([0, 0, 0, 2])
    profits = random.uniform(1, random.choice([5, 30, 1000]), n).round(digits)
    weights = random.uniform(1, random.choice([5, 30, 1000]), (m, n)).round(digits)
    return Instance(profits, weights, (weights.sum(axis=1) * random.uniform(0.2, 0.9) + 1).round(digits))


def spots(random, low, high):
    return random.uniform(low, high, (random.choice([2, 3, 4, 5, 9, 30]), 2)).round(random.choice([0, 0, 2]))


def ways(random):
    n = random.choice([2, 3, 4, 9, 15])
    distances = random.integers(1, random.choice([5, 900]), (n, n))
    return Cities(distances=distances + distances.T * random.integers(2))


MAKERS = {
    "one": lambda random: knapsack(random, 1),
    "many": lambda random: knapsack(random, random.integers(1, 5)),
    "plane": lambda random: Cities(spots(random, random.choice([1, -50]), random.choice([10, 100, 5000]))),
    "globe": lambda random: Cities(spots(random, -80, 80), metric="great-circle"),
    "ways": ways,
}
WRITERS = [
    ("table", "many", lambda a: to_csv(a).decode()),
    ("table", "many", lambda a: lines(*turned(a), between=",")),
    ("table-turned", "many", lambda a: lines(*turned(a), between="\t")),
    ("table-point", "many", lambda a: to_csv(a).decode().replace(",", ";")),
    ("table-comma", "many", lambda a: to_csv(a).decode().replace(",", ";").replace(".", ",")),
    ("orlib", "many", lambda a: to_orlib(a).decode()),
    ("single", "many", lambda a: to_orlib(a).decode()[2:]),
    ("sac94", "many", sac94),
    ("mknap2", "many", lambda a: "problem A.DAT\n" + sac94(a)),
    (
        "minizinc",
        "many",
        lambda a: f"N={a.n};M={a.m};c={a.profits.tolist()};b={a.capacities.tolist()};a={a.weights.ravel().tolist()};",
    ),
    (
        "pisinger",
        "one",
        lambda a: (
            f"a\nn {a.n}\nc {a.capacities[0]}\nz 0\n"
            + lines(*numbered(a.profits, a.weights[0], 0 * a.profits), between=",")
        ),
    ),
    ("pairs", "one", lambda a: lines([a.n, *a.capacities], *pairs(a))),
    ("pairs", "one", lambda a: lines([a.n], a.capacities, *pairs(a), between=",")),
    ("numbered", "one", lambda a: lines([a.n], *numbered(a.profits, a.weights[0]), a.capacities)),
    ("lines", "one", lambda a: lines([*a.capacities, a.n], *pairs(a))),
    ("lines", "one", lambda a: lines([a.n], *pairs(a), a.capacities)),
    ("lines", "one", lambda a: lines(a.capacities, *pairs(a))),
    ("lines", "one", lambda a: lines([a.n], a.capacities, a.profits, *a.weights)),
    (
        "named",
        "many",
        lambda a: (
            f"profits = {a.profits.tolist()}\nweights = {a.weights.tolist()}\ncapacities = {a.capacities.tolist()}"
        ),
    ),
    ("named", "one", lambda a: json.dumps({"capacity": a.capacities[0], "items": records(a)})),
    (
        "named",
        "one",
        lambda a: f"capacity: {a.capacities[0]}\n" + "".join(f"value: {p}\nweight: {w}\n" for p, w in pairs(a)),
    ),
    ("points", "plane", lambda c: to_csv(c).decode()),
    ("points", "plane", lambda c: lines(*c.points)),
    ("points", "plane", lambda c: lines([c.n], *c.points)),
    ("points", "plane", lambda c: lines(*numbered(*c.points.T))),
    ("latlon", "globe", lambda c: to_csv(c).decode()),
    ("matrix", "ways", lambda c: to_csv(c).decode()),
    ("matrix", "ways", lambda c: lines(*c.distances)),
    ("tsplib", "ways", lambda c: f"TYPE: ATSP\nDIMENSION: {c.n}\nEDGE_WEIGHT_SECTION\n" + lines(*c.distances)),
    ("tsplib-xml", "ways", xml),
]
TRIES = 40


def is_twofold(text, instance):
    """Whether the same text is a whole file in another layout: a square of four, or a city that counts the rest."""
    widths = [len(line.split()) for line in text.splitlines()]
    counts = str(instance.n - 1) in text.split()[:2]
    return (instance.n == 2 and widths[-2:] == [2, 2]) or (set(widths) == {2} and counts)


def test_every_layout_is_written():
    assert {layout for layout, *_ in WRITERS} == LAYOUTS.keys()


@pytest.mark.slow
@pytest.mark.parametrize(("layout", "kind", "write"), WRITERS, ids=[f"{k}-{each[0]}" for k, each in enumerate(WRITERS)])
def test_a_random_instance_comes_back_or_brings_a_question(layout, kind, write):
    right = 0
    for seed in range(TRIES):
        instance = MAKERS[kind](np.random.default_rng(seed))
        text = write(instance)
        try:
            contents = examine(text.encode(), "a")
            reading = contents.reading(0)
        except InputError:
            continue
        if contents.layout != layout and is_twofold(text, instance):
            continue
        assert reading.instance == instance, f"{contents.layout}: {text[:120]!r} {reading.doubts}"
        right += 1
    assert right > TRIES / 2
