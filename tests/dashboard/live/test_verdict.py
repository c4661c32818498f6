"""Who leads a race, whether it is fair, and what sets its colonies apart."""

import numpy as np
import pytest

from dashboard.live import exports
from dashboard.live.frames import frame
from dashboard.live.verdict import fairness
from dashboard.problems import depict
from dashboard.session.race import Race
from dashboard.session.standing import best_values
from dashboard.setups.differences import differences, names
from engine import load_instance, solve
from tests.dashboard.session.test_race import INSTANCE, settled, setup_of

TOWNS = load_instance("towns-30")


def verdict(race):
    return frame(race.snapshot(), -1, 0)["verdict"]


@pytest.mark.parametrize("instance", [load_instance("cb-5x100"), TOWNS], ids=["knapsack", "tour"])
def test_the_leader_is_that_of_the_cycle_on_show_and_its_margin_is_over_the_second(instance):
    colonies = {"A": {"alpha": 0, "beta": 0}, "B": {"alpha": 1}, "C": {"alpha": 0, "beta": 1}}
    race = settled(Race(setup_of(*colonies.values(), instance=instance)), "run")
    for cycle, badge in ((60, "wins"), (3, "leads")):
        values = {letter: solve(instance, seed=1, cycles=cycle, **v).best_value for letter, v in colonies.items()}
        first, second, _ = sorted(values, key=values.get, reverse=not instance.minimize)
        said = verdict(settled(race, "look", cycle))
        assert best_values(race.snapshot()) == values
        assert (said["leaders"], said["badge"]) == ([first], badge)
        margin = float(said["lead"].split(", ")[1].split("%")[0])
        assert margin == pytest.approx(100 * abs(values[first] / values[second] - 1), rel=0.05)
        assert said["lead"].endswith(second)


def test_a_tie_is_a_tie_and_nobody_leads_before_the_start():
    race = Race(setup_of({}, {"alpha": 0, "beta": 0, "ants": 1, "cycles": 1}, {}))
    assert verdict(race)["leaders"] == []
    said = verdict(settled(race, "run"))
    assert (said["leaders"], said["badge"]) == (["A", "C"], "tied")


@pytest.mark.parametrize(
    ("rival", "in_step_by", "fair", "can_be_mended"),
    [
        ({"alpha": 2}, "cycles", True, False),
        ({"ants": 60, "cycles": 30}, "solutions", True, False),
        ({"ants": 7, "cycles": 257}, "solutions", True, False),
        ({"ants": 60, "cycles": 30}, "cycles", False, True),
        ({"cycles": 30}, "cycles", False, True),
        ({"ants": 60}, "cycles", False, True),
        ({"variant": "dmmas-ls", "ants": 30}, "cycles", False, False),
    ],
)
def test_a_race_is_called_fair_only_if_all_do_the_same_work(rival, in_step_by, fair, can_be_mended):
    setup = setup_of({}, rival, in_step_by=in_step_by)
    found = fairness(Race(setup).snapshot(), depict(INSTANCE))
    assert (found.fair, found.can_be_mended) == (fair, can_be_mended)
    if can_be_mended:
        assert fairness(Race(setup.fair()).snapshot(), depict(INSTANCE)).fair


def apart(*colonies):
    return differences(INSTANCE, setup_of(*colonies).colonies)


def test_each_colony_is_told_by_what_it_does_not_share():
    found = apart({}, {"variant": "vertex-ak"}, {"variant": "path-ak"}, {"beta": 20})
    assert (found["B"], found["C"]) == (["trails on items"], ["trails on the path"])
    assert "β 20" in found["D"][0]
    assert not any("β" in phrase for phrase in found["A"])


def test_a_value_that_cannot_act_is_no_difference_and_twins_say_so():
    assert not any("ρ" in phrase for phrases in apart({"alpha": 0, "rho": 0.5}, {}).values() for phrase in phrases)
    assert apart({}, {})["B"] == ["the same as A"]


def test_a_name_is_the_literatures_and_leaves_the_budget_out():
    setup = setup_of({}, {"variant": "vertex-ak", "cycles": 10})
    assert names(INSTANCE, setup.colonies) == {"A": "Edge-AK", "B": "Vertex-AK"}


def test_exported_curves_carry_their_names_and_the_axis_follows_the_finishers():
    race = settled(Race(setup_of({}, {"variant": "acs"}, instance=TOWNS)), "run").snapshot()
    figure = exports.figure_of(race)
    for letter in "AB":
        assert sum(note.text.startswith(f"<b>{letter}: ") for note in figure.layout.annotations) == 4
    low, high = figure.layout.yaxis.range
    assert all(low < value < high for value in best_values(race).values())
    assert high - low < 4 * np.ptp([*best_values(race).values(), TOWNS.best_known])
