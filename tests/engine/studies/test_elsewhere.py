"""summary() and the plots on lists of best values, and on parts of a study's DataFrame."""

import io
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

import antlab
from engine.studies.finished import runs_frame
from engine.studies.parts import parts_grid
from engine.studies.plan import make_plan
from tests.studies import filled, small_plan

MINE = [21000, 21500, 20800]


def frame_of(folder, plan):
    with filled(folder / "s.db", plan) as store:
        return runs_frame(store, None)


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    plan = small_plan(6, 1, ["cb-5x100"], ["vertex-ak"], {"alpha": [0, 1, 3], "rho": [0.1, 0.5]})
    return frame_of(tmp_path_factory.mktemp("whole"), plan)


@pytest.fixture(scope="module")
def one_setting(runs):
    return runs[(runs.alpha == 1) & (runs.rho == 0.1)]


@pytest.fixture(scope="module")
def two_instances(tmp_path_factory):
    return frame_of(tmp_path_factory.mktemp("two"), small_plan(4, 1, ["villages", "expedition"], ["mmas"]))


@pytest.mark.parametrize("form", [list, tuple, np.array, pd.Series, iter])
def test_a_list_is_tested_against_a_study_without_pairing_the_runs(one_setting, form):
    table = antlab.summary({"my GA": form(MINE), "ants": one_setting})
    assert table.setting.tolist() == ["my GA", "ants: vertex-ak α=1 ρ=0.1"]
    assert table.runs.tolist() == [3, 6]
    assert table.p_value[0] == pytest.approx(mannwhitneyu(MINE, one_setting.best_profit).pvalue)
    assert table.gap[0] == pytest.approx(100 * (1 - np.mean(MINE) / table.gap_from_value[0]))
    assert table.gap_from[0] == "optimum"
    assert math.isnan(table.seconds[0]) and math.isnan(table.cycles_to_best[0])


@pytest.mark.parametrize(("minimize", "winner"), [(True, 0), (False, 1)])
def test_lists_alone_go_the_way_that_minimize_says(minimize, winner):
    lists = {"low": [-4, -3, -2, 0], "high": [5, 6, 7, 8, 9]}
    table = antlab.summary(lists, minimize=minimize)
    assert table.verdict[winner].startswith("winner")
    assert table.best.tolist() == ([-4, 5] if minimize else [0, 9])
    assert [list(box.x) for box in antlab.plot_study(lists, minimize=minimize).data] == list(lists.values())


def test_verdicts_hold_for_ties_and_for_unequal_counts():
    def verdict(first, second):
        return antlab.summary([first, second], minimize=False).verdict[0]

    assert verdict([7, 7], [7] * 9) == "no clear difference with 2 runs"
    assert verdict([1, 2, 3], range(4, 9)).startswith("clearly worse")  # though 3 against 3 could not be
    assert verdict([1, 5, 6], range(4, 9)) == "no clear difference with 3 runs against 5"
    assert verdict([1, 2], [4, 5, 6]).endswith("2 runs against 3 are too few to be sure; give each at least 4")


def test_a_value_beyond_the_optimum_is_doubted(one_setting):
    with pytest.warns(UserWarning, match="beats the proven optimum"):
        table = antlab.summary({"mine": [99_000] * 5, "ants": one_setting})
    assert "beats the proven optimum" in table.verdict[0]


def test_a_list_does_not_hide_that_a_parameter_had_no_effect(runs):
    table = antlab.summary({"mine": MINE, "ants": runs[runs.alpha == 0]})
    assert "ρ had no effect" in table.verdict[2]


@pytest.mark.parametrize(
    "take",
    [
        lambda runs: runs[(runs.alpha > 0) & (runs.seed > 2)],
        lambda runs: runs.query("alpha > 0 and seed > 2").sort_values("best_profit").reset_index(drop=True).copy(),
        lambda runs: runs.query("alpha > 0 and seed > 2")[["alpha", "rho", "seed", "best_profit"]],
        lambda runs: runs.query("alpha > 0 and seed > 2").set_index(["alpha", "rho"]).assign(note=1),
        lambda runs: pd.concat([runs[runs.alpha == 3], runs[runs.alpha == 1]]).query("seed > 2"),
    ],
)
def test_a_part_gives_the_table_of_a_study_of_just_those_runs(runs, tmp_path, take):
    alone = frame_of(tmp_path, small_plan(4, 3, ["cb-5x100"], ["vertex-ak"], {"alpha": [1, 3], "rho": [0.1, 0.5]}))
    part = take(runs)
    for budget in (None, 12):
        tables = [antlab.summary(one, evaluations=budget).drop(columns="seconds") for one in (part, alone)]
        pd.testing.assert_frame_equal(*tables)


def test_a_part_has_its_own_curves_and_map(runs):
    part = runs[(runs.alpha > 0) & (runs.seed > 2)]
    means = part.groupby(["alpha", "rho"]).best_profit.mean().to_numpy()
    curves = [line for line in antlab.plot_curves(part, "best_profit").data if not line.fill]
    assert [line.y[-1] for line in curves] == pytest.approx(means)
    best = antlab.load_instance("cb-5x100").best_known
    assert np.ravel(antlab.plot_map(part).data[0].z) == pytest.approx(100 * (1 - means / best))


def test_parts_are_switched_off_seed_for_seed_when_runs_are_left_out(tmp_path):
    cases = parts_grid([antlab.load_instance("cb-5x100")], ["vertex-ak"], {}, {"cycles": 5, "ants": 3})
    runs = frame_of(tmp_path, make_plan(cases, 4))
    ragged = antlab.summary(runs.iloc[1:], by_part=True)
    pd.testing.assert_frame_equal(ragged, antlab.summary(runs[runs.seed > 1], by_part=True))


@pytest.mark.parametrize(
    "detach", [lambda runs: pd.read_csv(io.StringIO(runs.to_csv())), lambda runs: pickle.loads(pickle.dumps(runs))]
)
def test_a_table_that_has_lost_its_study_is_read_from_its_columns(runs, detach):
    part = runs[runs.alpha > 0]
    columns = ["instance", "setting", "runs", "mean", "cycles_to_best", "seconds", "p_value", "verdict"]
    pd.testing.assert_frame_equal(antlab.summary(detach(part))[columns], antlab.summary(part)[columns])


def test_the_name_of_a_tables_column_says_which_way_is_better():
    assert antlab.summary(pd.DataFrame({"best_length": [1, 2]})).best[0] == 1
    assert antlab.summary(pd.DataFrame({"best_profit": [1, 2]})).best[0] == 2
    with pytest.raises(antlab.InputError, match="which way is better"):
        antlab.summary(pd.DataFrame({"best_value": [1, 2]}))


def test_edited_values_are_taken_as_they_stand(one_setting):
    table = antlab.summary(one_setting.assign(best_profit=one_setting.best_profit / 2))
    assert table["mean"][0] == pytest.approx(one_setting.best_profit.mean() / 2)


def test_a_list_joins_the_one_instance_that_is_meant(two_instances):
    with pytest.raises(antlab.InputError, match="runs on one instance"):
        antlab.summary({"mine": [9000, 9100], "ants": two_instances})
    tours = two_instances[two_instances.instance == "villages"]
    assert antlab.summary({"mine": [9000, 9100], "ants": tours}).best[0] == 9000
    figure = antlab.plot_study({"<b>mine": [9000, 9100], "ants": two_instances}, instance="villages")
    assert figure.data[0].name == "&lt;b&gt;mine"


def test_beside_curves_a_list_is_a_level_line_within_the_axis(one_setting):
    figure = antlab.plot_curves({"my GA": MINE, "ants": one_setting}, "best_profit")
    (level,) = [shape for shape in figure.layout.shapes if shape.showlegend]
    assert level.y0 == level.y1 == np.mean(MINE)
    assert figure.layout.yaxis.range[0] < level.y0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda runs: antlab.summary({"a": MINE, "b": MINE}), "which way is better"),
        (lambda runs: antlab.summary({"a": MINE, "b": runs}, minimize=True), "higher is better"),
        (lambda runs: antlab.summary({"a": MINE}, minimize="no"), "True or False"),
        (lambda runs: antlab.summary({"a": [], "b": runs}), "'a' is empty"),
        (lambda runs: antlab.summary({"a": [1, math.nan], "b": runs}), "Run 2 of 'a' is nan"),
        (lambda runs: antlab.summary({"a": ["1"], "b": runs}), "not a finite number"),
        (lambda runs: antlab.summary({"a": 5, "b": runs}), "best value of each run"),
        (lambda runs: antlab.summary({"a": MINE, "b": runs}, evaluations=20), "only the best values of 'a'"),
        (lambda runs: antlab.summary(pd.concat([runs, runs])), "a run twice"),
        (lambda runs: antlab.summary(runs[["seed"]].head(3)), "not clear which runs"),
        (lambda runs: antlab.summary(runs.drop(columns="rho").assign(variant="x")), "tells the settings apart"),
        (lambda runs: antlab.summary(pd.DataFrame({"fitness": MINE})), "needs just one of the columns"),
        (lambda runs: antlab.plot_curves({"a": MINE}), "has no curve"),
        (lambda runs: antlab.plot_map({"a": MINE, "b": runs}), "A map needs the course"),
        (lambda runs: antlab.plot_map(runs[(runs.alpha > 0) == (runs.seed > 3)]), "same seeds"),
    ],
)
def test_what_cannot_be_judged_is_refused_with_its_cause(runs, call, cause):
    with pytest.raises(antlab.InputError, match=cause):
        call(runs)
