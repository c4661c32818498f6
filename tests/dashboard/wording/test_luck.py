"""The answer to "Was it luck?" says only what the study's test supports."""

from dataclasses import replace

import numpy as np
import pytest

from dashboard.wording import luck
from engine.library import by_name
from engine.studies.plan import make_case
from engine.studies.statistics import Summary, compared

LOW = np.arange(10.0)
HIGH = LOW + 20


def colonies_of(*values):
    cases = (make_case(by_name("cb-5x100"), "edge-ak", {}, one) for one in values)
    return {letter: replace(case, name=letter) for letter, case in zip("ABCD", cases, strict=False)}


@pytest.mark.parametrize(
    ("samples", "winners", "opening", "claim"),
    [
        ([HIGH, LOW, LOW], "A", "It was not luck", "A is clearly better than B and C."),
        ([HIGH + 1, HIGH, LOW], "A", "It may have been partly luck", "than C, but not clearly better than B."),
        ([HIGH + 1, HIGH], "A", "It may have been luck", "A is not clearly better than B."),
        ([HIGH + 1, HIGH], "B", "It may have been luck", "A does at least as well as B"),
        ([HIGH, LOW], "B", "It was luck", "A is clearly better than B."),
        ([HIGH, LOW], "AB", "The tie was luck", "A is clearly better than B."),
        ([HIGH, HIGH, LOW], "AB", "More seeds do not break the tie", "than C, but not clearly better than B"),
        ([[7] * 9, [7] * 9], "AB", "The tie was no luck", "same value"),
        ([[7] * 9, [7] * 9], "A", "It was luck", "same value"),
        ([HIGH[:3], LOW[:3]], "A", "With 3 new seeds it is too early to say", "at least 4"),
    ],
)
def test_the_answer_follows_the_test(samples, winners, opening, claim):
    colonies = colonies_of(*({"alpha": k} for k in range(len(samples))))
    rows = [Summary(case, np.array(one, float), 1) for case, one in zip(colonies.values(), samples, strict=True)]
    answer = luck.answer(colonies, list(winners), compared(rows))
    assert answer.partition(":")[0] == opening
    assert claim in answer


def test_between_twins_it_is_luck_without_any_study():
    assert luck.answer(colonies_of({}, {}), ["B"], []).startswith("It was luck")


def test_a_win_over_a_twin_is_not_called_earned():
    colonies = colonies_of({}, {}, {"alpha": 0})
    rows = compared([Summary(colonies["A"], HIGH, 1), Summary(colonies["C"], LOW, 1)])
    assert luck.answer(colonies, ["B"], rows).endswith("than C, but not clearly better than A.")


def test_unequal_work_is_said_and_equal_work_is_not():
    (remark,) = luck.remarks(colonies_of({"cycles": 100}, {"cycles": 10}), ["A"])
    assert "A may build 3,000 solutions against B's 300" in remark
    assert luck.remarks(colonies_of({"evaluations": 1000}, {"evaluations": 1000, "ants": 7}), ["A"]) == []
