"""Random instances, written in every layout, come back as they were or with a question, and never as others."""

import csv
import io
import json
import re

import numpy as np
import pytest

from engine import InputError, Instance
from engine.errors import Message
from engine.files.choices import FileChoices
from engine.files.kinds import layouts
from engine.files.knapsack.writing import to_orlib
from engine.files.question import Question
from engine.files.reading import examine
from engine.files.sheets.blocks import Block
from engine.files.writing import to_csv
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


def roads(c):
    return [[f"t{i}", f"t{j}", c.distances[i, j]] for i in range(c.n) for j in range(c.n) if i != j]


def named_square(c):
    names = [f"t{k}" for k in range(c.n)]
    return [["", *names], *([name, *row] for name, row in zip(names, c.distances, strict=True))]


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
    ("matrix", "ways", lambda c: lines(*named_square(c), between=";")),
    ("roads", "ways", lambda c: lines(["a", "b", "km"], *roads(c), between=",")),
    ("roads", "ways", lambda c: lines(*roads(c)).replace("t", "")),
    ("tsplib", "ways", lambda c: f"TYPE: ATSP\nDIMENSION: {c.n}\nEDGE_WEIGHT_SECTION\n" + lines(*c.distances)),
    ("tsplib-xml", "ways", xml),
]
TRIES = 40
CLUTTERED_TRIES = 12


def is_twofold(text, instance):
    """Whether the same text is a whole file in another layout: two short rows, or a city that counts the rest."""
    widths = [len(line.split()) for line in text.splitlines()]
    counts = str(instance.n - 1) in text.split()[:2]
    return (instance.n == 2 and widths[-2:] in ([2, 2], [3, 3])) or (set(widths) == {2} and counts)


def test_every_layout_is_written():
    assert {layout for layout, *_ in WRITERS} == layouts().keys()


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


TITLES = ["Homework 3", "Data for the lab, spring 2024", "Distances and loads", "Source: the county's survey"]
NOTES = ["checked by the tutor", "see the next sheet", "TODO: ask about row 4", "n.b. draft", "ok?"]
STRAYS = [*NOTES, "7", "2024", "0.5", "0", "-3"]
# What a message must never say of a file that is whole and has no faulty cell.
UNTRUE = re.compile(r"cut off|is missing|left over|damaged|no capacity|is known as the profit|quotation mark out")
IN_CELLS = [writer for writer in WRITERS if layouts()[writer[0]].in_cells]


def cells_of(text):
    separator = next(each for each in ";\t, " if each in text)
    return list(csv.reader(io.StringIO(text.removeprefix("\ufeff")), delimiter=separator))


def among_clutter(random, rows):
    """A sheet with the rows somewhere in it, and their block. An empty row or column parts the clutter from them."""
    top, left = (int(random.choice([0, 0, 2, 3, 6])) for _ in range(2))
    block = Block(top + 1, left, top + len(rows), left + max(map(len, rows)) - 1)
    sheet = [[""] * (block.right + 5) for _ in range(block.bottom + 4)]
    for k, row in enumerate(rows):
        sheet[top + k][left : left + len(row)] = row
    margin = Block(block.top - 1, left - 1, block.bottom + 1, block.right + 1)
    free = [(r, c) for r, row in enumerate(sheet) for c in range(len(row)) if not margin.has(r + 1, c)]
    for r, c in random.permutation(free)[: random.integers(1, 5)]:
        sheet[r][c] = random.choice(STRAYS)
    if top:
        sheet[0][0] = random.choice(TITLES)
    return "".join(";".join(row) + "\n" for row in sheet), block


def outcome(text, instance, **choices):
    """'right' or 'asked'. Any other outcome fails the test."""
    try:
        reading = examine(text.encode(), "a", FileChoices(**choices)).reading(0)
    except InputError as error:
        assert isinstance(error, Question) or not UNTRUE.search(str(error)), f"{error}\n{text[:600]}"
        assert error.offers or "Line" in str(error), f"{error}\n{text[:600]}"
        return "asked"
    if reading.instance == instance:
        return "right"
    # The same cells can be two things. A doubt must then ask which, and its answer must settle it.
    answers = [offer.choices for doubt in reading.doubts for offer in Message(doubt).offers if "holds" in offer.choices]
    assert answers and not choices, f"{reading.facts} {reading.doubts}\n{text[:600]}"
    outcome(text, instance, **answers[0])
    return "asked"


def three_or_more(kind, random):
    """Two items or cities can be too many other things."""
    while (instance := MAKERS[kind](random)).n < 3:
        pass
    return instance


@pytest.mark.parametrize(("layout", "kind", "write"), WRITERS, ids=[f"{k}-{each[0]}" for k, each in enumerate(WRITERS)])
def test_between_a_title_and_a_note_an_instance_comes_back_or_brings_a_question(layout, kind, write):
    for seed in range(CLUTTERED_TRIES):
        random = np.random.default_rng(seed)
        instance = three_or_more(kind, random)
        text = write(instance).removeprefix("\ufeff")
        if not is_twofold(text, instance):
            outcome(f"{random.choice(TITLES)}\n\n{text}\n\n{random.choice([*NOTES, ''])}\n", instance)


@pytest.mark.parametrize(
    ("layout", "kind", "write"), IN_CELLS, ids=[f"{k}-{each[0]}" for k, each in enumerate(IN_CELLS)]
)
def test_among_stray_cells_an_instance_comes_back_or_brings_a_question_and_pointing_always_works(layout, kind, write):
    for seed in range(CLUTTERED_TRIES):
        random = np.random.default_rng(seed)
        instance = three_or_more(kind, random)
        text = write(instance)
        if is_twofold(text, instance):
            continue
        sheet, block = among_clutter(random, cells_of(text))
        outcome(sheet, instance)
        mark = "," if layout == "table-comma" else "."
        assert outcome(sheet, instance, holds=layouts()[layout].holds[0], cells=block.name, decimal=mark) == "right"
