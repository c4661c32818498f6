import numpy as np
import pytest

from dashboard.wording.study_table import caption, headline, table_rows, title
from engine import Instance
from engine.studies.statistics import summarise
from tests.engine.studies.test_statistics import rows_of
from tests.studies import filled, small_plan

LOW, HIGH = np.arange(10), np.arange(20, 30)


@pytest.mark.parametrize(
    ("samples", "words", "leaders_verdict"),
    [
        ([[7] * 30] * 3, "No winner: every run ended on 7.", "no clear difference with 30 runs"),
        ([HIGH, HIGH[::-1]], "No clear winner among the 2 settings.", "joint best mean, but no clear winner"),
        ([HIGH + 1, HIGH], "No clear winner among the 2 settings.", "best mean, but no clear winner"),
        (
            [[2], [1]],
            "No clear winner among the 2 settings. It takes at least 4 runs of each to find one.",
            "best mean, but no clear winner",
        ),
        ([[0] * 19 + [99], [1] * 20], "No clear winner among the 2 settings.", "best mean, but no clear winner"),
        (
            [HIGH + 1, HIGH, LOW],
            "No single winner, but 1 of the 3 settings is clearly worse.",
            "best mean, but no clear winner",
        ),
        (
            [HIGH, LOW, LOW],
            "Winner: edge-ak ants=1. The other 2 settings are clearly worse.",
            "winner: clearly better than every other",
        ),
    ],
)
def test_a_winner_is_named_only_where_the_test_names_one(samples, words, leaders_verdict):
    rows = rows_of(*samples)
    assert (headline(rows), table_rows(rows)[0]["verdict"]) == (words, leaders_verdict)


def test_a_study_that_misses_a_small_instances_optimum_shows_the_gap(tmp_path):
    trap = Instance([60, 100, 120], [10, 20, 30], 50, name="trap")
    with filled(tmp_path / "s.db", small_plan(1, 1, [trap], ["ant-system"], ants=1, cycles=1, beta=100)) as store:
        rows = summarise(store, trap)
    assert title(rows) == "trap: gaps are measured from the optimum, 220"
    assert rows[0].gap == pytest.approx(100 * (1 - rows[0].mean / 220)) and rows[0].gap > 0


def test_the_headline_names_a_parameter_that_had_no_effect_on_any_setting(tmp_path):
    plan = small_plan(2, 1, ["cb-5x100"], vary={"rho": [0.1, 0.5], "beta": [1, 5]}, alpha=0)
    with filled(tmp_path / "s.db", plan) as store:
        assert headline(summarise(store, plan.instances[0])).endswith(". ρ had no effect.")


def test_a_caption_counts_the_runs():
    assert caption(rows_of([1])) == "cb-5x100, 1 run"
    assert caption(rows_of([1, 2], [1, 2, 3])) == "cb-5x100, 2 to 3 runs of each setting"
