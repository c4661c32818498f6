"""Set-ups that move to another problem, and races of equal length."""

import pytest

from dashboard.session.visitor import Visitor
from dashboard.setups.caps import CLASS_VARIABLE
from dashboard.setups.link import from_link, to_link
from engine import Cities, InputError, load_instance
from tests.dashboard.session.test_race import setup_of

KNAPSACK, TOWNS = load_instance("cb-5x100"), load_instance("towns-30")


def variants(setup):
    return [colony.variant for colony in setup.colonies.values()]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["edge-ak"], ["mmas"]),
        (["edge-ak", "edge-ak"], ["mmas", "mmas"]),
        (["edge-ak", "dmmas", "ant-system"], ["mmas", "elitist", "ant-system"]),
        (["edge-ak", "mmas"], ["ant-system", "mmas"]),
    ],
)
def test_on_another_problem_colonies_stay_alike_or_apart(before, after):
    setup = setup_of(*({"variant": name} for name in before), instance=KNAPSACK).on(TOWNS)
    assert variants(setup) == after and len(set(setup.solutions.values())) == 1


def test_only_what_means_the_same_on_both_problems_goes_along():
    there = setup_of({"alpha": 0, "seed": 7, "tau_min": 1, "heuristic": "static"}, instance=KNAPSACK).on(TOWNS)
    assert to_link(there) == {"instance": "towns-30", "variant": "mmas", "seed": "7", "alpha": "0", "pace": "0"}
    assert variants(there.on(KNAPSACK)) == ["edge-ak"]


@pytest.mark.parametrize(("rival", "unit"), [("dmmas", "solutions"), ("vertex-ak", "cycles")])
def test_a_variant_that_joins_a_race_builds_as_many_solutions_as_the_others(rival, unit):
    alone = setup_of({}, instance=KNAPSACK)
    race = alone.with_variant("B", {"variant": rival})
    assert (race.solutions, race.in_step_by) == ({"A": 1800, "B": 1800}, unit)
    assert from_link(to_link(race)) == (race, "")
    assert race.without("B") == alone
    assert alone.with_variant("A", {"variant": "dmmas"}).colonies["A"].settings.cycles == 200


def test_a_race_stays_fair_when_a_colony_gets_more_ants_and_a_copy_keeps_its_changes():
    visitor = Visitor(from_link({"cycles": "60", "alpha_from_20": "3"})[0])
    visitor.experiment.add_colony(visitor.setup.with_rival("B", visitor.setup.colonies["A"]), "B")
    visitor.experiment.set_values("B", {"ants": 60})
    assert (visitor.setup.solutions, visitor.setup.in_step_by) == ({"A": 1800, "B": 1800}, "solutions")
    assert visitor.setup.colonies["B"].changes == {20: {"alpha": 3}}


def test_an_old_link_keeps_its_unequal_work():
    setup = from_link({"instance": "towns-50", "variant": "mmas", "b.variant": "acs"})[0]
    assert (setup.solutions, setup.in_step_by) == ({"A": 50_000, "B": 10_000}, "cycles")


def test_a_link_holds_a_race_on_cities_and_keeps_its_colonies_without_them():
    setup = setup_of({"variant": "acs", "q0": 0.5}, {"neighbours": 5}, instance=TOWNS)
    assert from_link(to_link(setup)) == (setup, "")
    stand_in, message = from_link(to_link(setup.on(Cities([(0, 0), (1, 1), (2, 0)]))))
    assert "cannot hold" in message and variants(stand_in) == ["acs", "mmas"]


def test_a_class_has_a_cap_on_cities(monkeypatch):
    monkeypatch.setenv(CLASS_VARIABLE, "1")
    setup = setup_of({}, instance=KNAPSACK)
    assert setup.on(load_instance("towns-500")).instance.n == 500
    with pytest.raises(InputError, match="allows each visitor 500 cities, and this asks for 501"):
        setup.on(Cities([(x, 0) for x in range(501)]))
