"""Every number in the introduction's tables is the engine's own."""

import re
from itertools import compress, product
from pathlib import Path

import numpy as np
import pytest

from engine.colony.memory import fresh_memory
from engine.colony.state import Cycle
from engine.problems.configuration import configure
from engine.problems.knapsack.kind import KNAPSACK
from engine.runs.explain import explain_ant, explain_update
from engine.runs.solve import solve

DOCS = Path(__file__).parents[1] / "docs"
PAGE = (DOCS / "introduction.md").read_text("utf-8")
ITEMS = ["Stove", "Tent", "Food", "Rope", "Book"]


def table(corner, which=0):
    """The rows of the table with that first cell, without their own first cells."""
    blocks = [block for block in PAGE.split("\n\n") if re.match(rf"\| {corner} ?\|", block)]
    return [[cell.strip() for cell in line.split("|")[2:-1]] for line in blocks[which].splitlines()[2:]]


def numbers(corner, which=0):
    return np.array(table(corner, which), float)


def odds(choice, bold=False):
    cells = [""] * len(ITEMS)
    for item, probability in zip(choice.candidates, choice.probability, strict=True):
        cells[item] = f"**{probability:.0%}**" if bold and item == choice.pick else f"{probability:.0%}"
    return cells


class Example:
    """The page's program, and the same run for one more cycle, with each cycle kept."""

    def __init__(self):
        names = {}
        exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
        self.hike, self.result, self.reports = names["hike"], names["result"], []
        solve(self.hike, "vertex-ak", seed=self.result.seed, cycles=3, on_cycle=self.reports.append, **names["rules"])
        self.settings = configure("vertex-ak", self.hike, names["rules"])
        self.problem = KNAPSACK.problem(self.hike, self.result.seed)
        self.cycles = [Cycle(0, fresh_memory(self.problem, self.settings)), *(r.state for r in self.reports)]

    def choices(self, cycle):
        return list(explain_ant(self.problem, self.settings, *self.cycles[cycle - 1 : cycle + 1], ant=0))


@pytest.fixture(scope="module")
def example():
    return Example()


def test_the_items_their_heuristic_the_greedy_profit_and_the_optimum(example):
    hike = example.hike
    assert numbers("").tolist() == [hike.profits.tolist(), *hike.weights.tolist()]
    assert numbers("", 1)[0] == pytest.approx(2 ** example.choices(1)[0].log_eta)
    assert f"ends with a profit of {example.problem.greedy_value():g}." in PAGE
    fitting = [held for held in product([0, 1], repeat=5) if (hike.weights @ held <= hike.capacities).all()]
    best = max(fitting, key=lambda held: hike.profits @ held)
    assert (list(compress(ITEMS, best)), hike.profits @ best) == (["Tent", "Food"], 20)
    assert f"# {example.result.best_profit} {example.result.best_items}," in PAGE


def test_the_odds(example):
    assert table("The first ant") == [odds(choice, bold=True) for choice in example.choices(1)[:-1]]
    assert table("Odds of the first pick") == [odds(example.choices(cycle)[0]) for cycle in (1, 2, 3)]


@pytest.mark.parametrize("cycle", [1, 2])
def test_the_knapsacks_and_the_trails(example, cycle):
    report = example.reports[cycle - 1]
    ants = zip(report.picks, report.profits, strict=True)
    assert table(f"Cycle {cycle}") == [[", ".join(ITEMS[j] for j in picks), f"{profit:g}"] for picks, profit in ants]
    update = explain_update(example.problem, example.settings, *example.cycles[cycle - 1 : cycle + 1])
    stages = np.array([update.before, update.evaporated, update.deposited, update.after])
    assert numbers(f"Trails in cycle {cycle}") == pytest.approx(stages)


def test_the_four_measures(example):
    report = example.reports[1]
    measured = [report.best_profit, report.similarity, report.resampling, report.avg_distance]
    assert [float(row[0]) for row in table("Measure")] == [round(value, 2) for value in measured]


def test_the_page_of_algorithms_names_every_rule():
    page = (DOCS / "algorithms.md").read_text("utf-8")
    rules = {
        name for d in KNAPSACK.decisions if d.name != "core" for name, r in d.choices.items() if not r.does_nothing
    }
    assert {name for name in rules if not re.search(rf'[`"]{name}[`"]', page)} == set()
