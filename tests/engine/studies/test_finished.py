"""summary(): the table of a study that is over, from its DataFrame or its file."""

import pickle

import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

import antlab
from engine.studies.finished import runs_frame
from tests.studies import filled, small_plan


def frame_of(path, variants, kept=False, instances=("cb-5x100",), **more):
    """What study() returns, without starting a worker."""
    with filled(path, small_plan(6, 1, instances, variants, **more)) as store:
        return runs_frame(store, path if kept else None)


def test_the_table_is_that_of_the_runs_whether_they_come_as_a_frame_or_a_file(tmp_path):
    runs = frame_of(tmp_path / "s.db", ["random", "greedy"])
    table, profits = antlab.summary(runs), runs.groupby("variant", sort=False).best_profit
    for column, statistic in (("best", "max"), ("worst", "min"), ("median", "median"), ("mean", "mean"), ("sd", "std")):
        assert table[column].tolist() == pytest.approx(profits.agg(statistic).tolist())
    assert table.p_value[0] == pytest.approx(
        mannwhitneyu(profits.get_group("random"), profits.get_group("greedy")).pvalue
    )
    assert table.p_value.isna()[1] and table.verdict[1].startswith("winner")
    pd.testing.assert_frame_equal(table, antlab.summary(tmp_path / "s.db"))
    assert type(runs) is pd.DataFrame and pickle.loads(pickle.dumps(runs)).equals(runs)


def test_several_studies_are_tested_against_each_other(tmp_path):
    blind, greedy = (frame_of(tmp_path / f"{beta}.db", ["greedy"], beta=beta) for beta in (0, 5))
    table = antlab.summary({"blind": blind, "ours": greedy})
    assert table.setting.tolist() == ["blind: greedy β=0", "ours: greedy β=5"]
    assert table.p_value[0] == pytest.approx(mannwhitneyu(blind.best_profit, greedy.best_profit).pvalue)
    with pytest.raises(antlab.InputError, match="hold the same setting"):
        antlab.summary([blind, blind])


def test_what_is_no_study_is_refused(tmp_path):
    runs = frame_of(tmp_path / "s.db", ["greedy"], kept=True)
    for given, cause in ((runs[runs.seed < 0], "is empty"), ([], "is empty"), (3, "not a study")):
        with pytest.raises(antlab.InputError, match=cause):
            antlab.summary(given)
    (tmp_path / "s.db").unlink()
    with pytest.raises(antlab.InputError, match="no longer there"):
        antlab.summary(runs)
    assert "<table" in runs._repr_html_()


def test_in_a_notebook_a_study_shows_its_verdicts_and_names_stay_text(tmp_path):
    instance = antlab.load_instance("cb-5x100").replace(name="<b>x")
    shown = frame_of(tmp_path / "s.db", ["random", "greedy"], instances=[instance])._repr_html_()
    assert "A study of 12 runs" in shown and "clearly worse" in shown
    assert "&lt;b&gt;x" in shown and "<b>x" not in shown


def halve(trails, report):
    return trails / 2 + 0.1


@pytest.mark.filterwarnings("ignore:rho has no effect")
@pytest.mark.parametrize("cause", [{"update": halve}, {"alpha": 0}], ids=["own update", "no trails"])
def test_the_table_says_which_varied_parameter_had_no_effect(tmp_path, cause):
    table = antlab.summary(frame_of(tmp_path / "s.db", ["vertex-ak"], vary={"rho": [0.1, 0.5, 0.9]}, **cause))
    assert all(verdict.startswith("ρ had no effect: the same runs as vertex-ak ρ=") for verdict in table.verdict)


def test_a_parameter_is_said_to_have_had_no_effect_only_in_the_rows_where_it_had_none(tmp_path):
    table = antlab.summary(frame_of(tmp_path / "s.db", ["vertex-ak"], vary={"alpha": [0, 1], "rho": [0.1, 0.5]}))
    assert ["ρ had no effect" in verdict for verdict in table.verdict] == [True, True, False, False]


def test_the_table_says_what_each_gap_is_measured_from(tmp_path):
    known = antlab.load_instance("cb-5x100")
    unknown = antlab.load_instance("cb-30x500").replace(best_known=None)
    runs = frame_of(tmp_path / "s.db", ["greedy"], instances=[known, unknown])
    table = antlab.summary(runs)
    assert table.gap_from.tolist() == ["optimum", "best of this study"]
    assert table.gap_from_value.tolist() == [known.best_known, table.best[1]]
    assert table.gap.tolist() == pytest.approx(100 * (1 - table["mean"] / table.gap_from_value))


@pytest.mark.parametrize("instance", ["cb-5x100", "towns-50"])
def test_the_table_at_a_budget_is_that_of_a_study_that_stopped_there(tmp_path, instance):
    plan = {"instances": [instance], "vary": {"ants": [3, 4]}, "ants": None}
    whole = frame_of(tmp_path / "whole.db", ["mmas"], cycles=20, **plan)
    stopped = frame_of(tmp_path / "stopped.db", ["mmas"], cycles=None, evaluations=22, **plan)
    then = antlab.summary(whole, evaluations=22)
    pd.testing.assert_frame_equal(then.drop(columns="seconds"), antlab.summary(stopped).drop(columns="seconds"))
    assert then.seconds.isna().all()
    pd.testing.assert_frame_equal(antlab.summary(whole, evaluations=10**6), antlab.summary(whole))
    for bad, cause in ((3, "too few for one cycle"), ("many", "whole number")):
        with pytest.raises(antlab.InputError, match=cause):
            antlab.summary(whole, evaluations=bad)


@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_where_rho_still_sets_the_first_trails_the_table_says_that_an_own_update_ignores_it(tmp_path):
    def reward(trails, report):
        return trails + report.best_solution

    plan = {"vary": {"rho": [0.01, 0.9]}, "update": reward, "start": "high", "bounds": "none"}
    table = antlab.summary(frame_of(tmp_path / "s.db", ["vertex-ak"], **plan))
    assert table["mean"].nunique() == 2
    assert all(verdict.endswith("ρ had no effect on your own update") for verdict in table.verdict)
