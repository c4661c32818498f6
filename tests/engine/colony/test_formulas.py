"""The formulas of every variant tell what its cycle does."""

import math

import pytest

from antlab import load_instance
from engine.colony.rules.deposit import DEPOSITOR
from engine.problems.configuration import configure
from engine.problems.kinds import as_instance, kind_of
from engine.runs.timeline import Timeline
from tests.engine.problems.own.test_problem import Cover

INSTANCES = (load_instance("picnic"), load_instance("towns-30"), as_instance(Cover()))
VARIANTS = [
    pytest.param(instance, variant, id=f"{kind_of(instance).name} {variant}")
    for instance in INSTANCES
    for variant in kind_of(instance).variants
]


def first_cycle(instance, variant, **given):
    """The timeline after one cycle, and its formulas by the name of their decision."""
    settings = configure(variant, instance, {"local_search": "none", "ants": 8, **given})
    timeline = Timeline(instance, settings, seed=1)
    timeline.advance()
    names = {decision.label: decision.name for decision in settings.kind.decisions}
    return timeline, {names[words.split(":")[0]]: formula for words, formula in settings.formulas()}


@pytest.mark.parametrize(("instance", "variant"), VARIANTS)
def test_the_formulas_have_a_cut_a_sum_and_an_amount_where_the_cycle_has_them(instance, variant):
    timeline, formulas = first_cycle(instance, variant)
    depositors = timeline.now.deposits.weights
    is_bounded = timeline.now.memory.bounds.high < math.inf
    assert (r"\min(\max(\tau, \tau_{min}), \tau_{max})" in formulas["bounds"]) == is_bounded
    assert (r"\sum" in formulas["depositor"]) == (len(depositors) > 1)
    assert (r"\Delta_{\text{best}}" in formulas["depositor"]) == (len(depositors) > 1 and -1 in depositors)
    assert ("amount" in formulas) == bool(depositors)
    assert all(formula.count("{") == formula.count("}") for formula in formulas.values())


@pytest.mark.parametrize("depositor", [name for name, rule in DEPOSITOR.choices.items() if rule.deposits])
def test_the_formula_for_tau_max_has_a_factor_where_more_or_less_than_one_deposit_is_laid(depositor):
    timeline, formulas = first_cycle(INSTANCES[1], "mmas", depositor=depositor)
    one_deposit = 1 / (timeline.settings.rho * timeline.now.best.value)
    has_no_factor = r"\dfrac{\,\Delta(\text{best})}{\rho}" in formulas["bounds"]
    assert has_no_factor == math.isclose(timeline.now.memory.bounds.high, one_deposit)


def test_the_values_that_come_from_acotsp_are_credited_to_it():
    variants = kind_of(INSTANCES[1]).variants
    credited = {name for name, variant in variants.items() if "ACOTSP" in variant.source}
    assert credited == {"ant-system", "elitist", "rank-based", "mmas"}
