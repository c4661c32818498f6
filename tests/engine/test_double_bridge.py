import numpy as np
import pytest

from engine import InputError
from engine.double_bridge import SHORT, Bridge, histogram, one_trial, short_shares


@pytest.mark.parametrize(
    ("ratio", "read_off_the_book", "from_its_text"),
    [(1, [36, 12, 9, 7, 36], [38, 9, 8, 10, 36]), (2, [12, 7, 6, 8, 67], [16, 6, 7, 9, 62])],
)
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_histogram_is_that_of_dorigo_and_stutzle(ratio, read_off_the_book, from_its_text, seed):
    ours = histogram(short_shares(Bridge(ratio=ratio), seed))
    assert np.abs(ours - [read_off_the_book, from_its_text]).max() <= 8


def test_a_trials_marks_and_chances_follow_from_what_its_ants_did():
    bridge = Bridge(short=5, ratio=1.6, evaporation=0.01, opens=7)
    trial = one_trial(bridge, seed=4, trial=2)
    for second in (0, 6, 7, 13, 400, 999):
        marks = np.zeros((2, 2))
        for ant, branch in enumerate(trial.branches[:second]):
            marks[ant % 2, branch] += 0.99 ** (second - ant)
            if (arrival := ant + (5 if branch == SHORT else 8)) <= second:
                marks[1 - ant % 2, branch] += 0.99 ** (second - arrival)
        np.testing.assert_allclose(trial.marks[second], marks)
        chances = [(20 + s) ** 2 / ((20 + s) ** 2 + (20 + long) ** 2) if second >= 7 else 0 for s, long in marks]
        np.testing.assert_allclose(trial.chances[second], chances)


def test_the_trial_on_show_is_one_of_those_in_the_histogram():
    shares = short_shares(Bridge(), seed=5, trials=8)
    assert [(one_trial(Bridge(), 5, k).branches[500:] == SHORT).mean() for k in (0, 7)] == [shares[0], shares[7]]


@pytest.mark.parametrize("wrong", [{"short": 0}, {"ratio": 0.5}, {"evaporation": "lots"}, {"opens": 2.5}])
def test_a_bad_setting_is_named(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        Bridge(**wrong)
