import numpy as np
import pytest

from dashboard.wording.parts_table import table_rows, title
from engine.library import by_name
from engine.studies.parts import Part, paired_effects
from engine.studies.plan import make_case


@pytest.mark.parametrize(
    ("losses", "verdict"),
    [
        ([1, 2, 3, 4, 5, 6], "pays: clearly worse without it"),
        ([-1, -2, -3, -4, -5, -6], "harms: clearly better without it"),
        ([*range(1, 20), -500], "mostly worse without it, but not on average"),
        ([1, 2, 3], "no clear difference with 3 runs; it takes at least 6"),
        ([9], "no clear difference with 1 run; it takes at least 6"),
        ([1, -2, 3, -4, 5, -6], "no clear difference with 6 runs"),
        ([0, 0, 0], "no effect: each seed ended on the same value without it"),
    ],
)
def test_a_verdict_says_only_what_the_runs_show(losses, verdict):
    gaps = np.full(len(losses), 500.0)
    whole, row = table_rows(paired_effects({None: gaps, Part("trails", "alpha", 0): gaps + losses}))
    assert (whole["verdict"], row["setting"], row["verdict"]) == ("", "without the trails", verdict)
    assert "nan" not in row["change"]


@pytest.mark.parametrize(
    ("budget", "words"),
    [
        ({"time_limit": 0.5}, "at equal time: 0.5 s a run"),
        ({"evaluations": 500}, "at equal evaluations"),
        ({"time_limit": 2, "cycles": 9}, "9 cycles or 2 s"),
    ],
)
def test_the_title_names_the_budget(budget, words):
    said = title(make_case(by_name("picnic"), "mmas", {}, budget), paired_effects({None: [0]}, "optimum"))
    assert words in said
    assert said.endswith("from the optimum")
