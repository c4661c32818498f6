"""A rule works by what it does and not by its name: a copy under a new name has the law of its original."""

from dataclasses import fields, replace
from types import FunctionType

import numpy as np
import pytest

from engine.colony.settings import Settings
from engine.errors import InputError
from engine.problems.configuration import published
from engine.problems.kinds import as_instance, kind_of
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.tour.generate import random_cities
from engine.runs.timeline import Timeline
from tests.engine.problems.own.test_problem import Cover, Maze

MANY_ITEMS = chu_beasley(80, 3, tightness=0.1)  # more than a core holds
INSTANCES = (chu_beasley(16, 3, tightness=0.4), random_cities(9), as_instance(Cover()))
BRIEFLY = {"ants": 4, "cycles": 7, "beta": 2, "patience": 2, "q0": 0.5, "xi": 0.5}
RULES = [
    pytest.param(instance, decision, name, id=f"{kind_of(instance).name} {decision.name} {name}")
    for instance in INSTANCES
    for decision in kind_of(instance).decisions
    for name in decision.choices
]


def renamed(rule):
    return replace(rule, name="copy")


def pasted(rule):
    """As if its source had been pasted: the same code in new functions, which no kernel can know."""
    values = {field.name: getattr(rule, field.name) for field in fields(rule)}
    functions = {
        name: FunctionType(value.__code__, value.__globals__, "copy", value.__defaults__, value.__closure__)
        for name, value in values.items()
        if isinstance(value, FunctionType)
    }
    return replace(rule, name="copy", **functions)


def colonies_with(instance, decision, name):
    """The settings of a MAX-MIN, an Ant Colony System and an Ant System with that rule, where it goes with them."""
    for variant in ("mmas", "acs", "ant-system"):
        paper = published(variant, instance)
        try:
            yield Settings(paper.kind, **paper.values | BRIEFLY | {decision.name: name})
        except InputError:
            continue


def run(instance, settings, plain_ants=False):
    """All that each cycle built and learnt."""
    timeline = Timeline(instance, settings, seed=3)
    if plain_ants:
        timeline.problem.compiled_ants = lambda settings: None
    cycles = []
    while not timeline.finished:
        cycle = timeline.advance().state
        cycles.append([cycle.ants.picks, cycle.ants.solutions, cycle.memory.trails, cycle.memory.core.items])
    return cycles


def has_a_kernel(instance, settings):
    return settings.kind.problem(instance, 1).compiled_ants(settings) is not None


@pytest.mark.slow
@pytest.mark.parametrize("copy_of", [renamed, pasted])
@pytest.mark.parametrize(("instance", "decision", "name"), RULES)
def test_a_copy_of_a_rule_runs_as_its_original_does(instance, decision, name, copy_of, monkeypatch):
    """The kernels are held to the plain ants elsewhere, so a copy may run as either of them runs the original."""
    if decision.name == "core":
        instance = MANY_ITEMS
    elif decision.name in kind_of(instance).settled_by(instance):
        instance = as_instance(Maze(trails=name))
    monkeypatch.setitem(decision.choices, "copy", copy_of(decision.choices[name]))
    originals = list(colonies_with(instance, decision, name))
    copies = list(colonies_with(instance, decision, "copy"))
    assert originals
    for original, copy in zip(originals, copies, strict=True):
        assert copy.formulas() == original.formulas()
        compiled = has_a_kernel(instance, copy)
        if copy_of is renamed:
            assert compiled == has_a_kernel(instance, original)
        np.testing.assert_equal(run(instance, copy), run(instance, original, plain_ants=not compiled))
