import numpy as np
import pytest

from dashboard.figures import study, study_curves
from dashboard.setups.presets import PRESETS, preset_plan, repeat_plan
from dashboard.setups.setup import Setup, recipe
from dashboard.wording.study_plan import plan_in_words
from engine import load_instance
from engine.studies.curves import mean_curves
from engine.studies.statistics import Summary
from engine.studies.store import Store
from tests.studies import filled, small_plan


def race(**colonies):
    instance = load_instance("picnic")
    recipes = {letter: recipe(instance, {"cycles": 4, "ants": 2} | values) for letter, values in colonies.items()}
    return repeat_plan(Setup(instance, recipes))


def test_a_race_keeps_its_letters_in_the_file_and_shared_values_are_said_once(tmp_path):
    plan = race(A={"bounds": "none"}, C={})
    assert plan_in_words(plan) == [
        "picnic, with seeds 1 to 20",
        "A: edge-ak bounds=none",
        "C: edge-ak bounds=fixed",
        "All with ants=2 cycles=4",
    ]
    for held in (plan, race(A={}, B={"bounds": "none"})):  # the same runs under other letters
        with Store(tmp_path / "race.db", held), Store(tmp_path / "race.db") as store:
            assert [case.label for case in store.plan.cases] == [case.label for case in held.cases]


def test_a_budget_of_solutions_is_named():
    assert plan_in_words(preset_plan(PRESETS["Ke, figure 3"])[0])[-2:] == ["and 19 more", "All with evaluations=10000"]


@pytest.mark.parametrize("name", ["expedition", "villages"])
def test_the_axis_holds_the_end_of_every_curve_and_can_count_solutions(tmp_path, name):
    plan = small_plan(2, 1, [name], ["random"], {"ants": [1, 3]}, ants=None)
    with filled(tmp_path / "study.db", plan) as store:
        shown = [(case, mean_curves(store, case)) for case in plan.cases]
    best = plan.instances[0].best_known
    figure = study_curves.curves(shown, ["best_value"], (best, "optimum"), study_curves.fair_axis(plan.cases))
    lines, (low, high) = [trace for trace in figure.data if not trace.fill], figure.layout.yaxis.range
    assert [line.x[-1] for line in lines] == [10, 30]
    assert all(low < value < high for value in (best, *(line.y[-1] for line in lines)))


def test_a_panel_says_over_what_its_boxes_are_pooled_and_only_if_they_are():
    def titles(cases):
        rows = [Summary(case, np.ones(2), 1) for case in cases]
        figure = study.boxes(rows, ["alpha", "rho"], (1, "optimum"))
        return [note.text for note in figure.layout.annotations]

    grid = small_plan(vary={"alpha": range(5), "rho": [0.1, 0.2, 0.3, 0.4, 0.5]}).cases
    for_alpha, for_rho = titles(grid)
    assert "pooled over ρ" in for_alpha
    assert "pooled over α" in for_rho
    one_at_a_time = [case for case in grid if case.settings.alpha == 0 or case.settings.rho == 0.1]
    assert ["pooled" in title for title in titles(one_at_a_time)] == [False, False]
