import numpy as np
import pytest

from dashboard.views.live.numbers import rank_in_words


@pytest.mark.parametrize(
    ("odds", "k", "words"),
    [
        ([1.0], 0, "the only candidate"),
        ([0.5, 0.5], 0, "one of 2 equally likely candidates"),
        ([0.7, 0.3], 0, "the likeliest of 2 candidates"),
        ([0.2, 0.6, 0.2], 2, "number 2 by its odds of 3 candidates, level with 1 more"),
    ],
)
def test_a_picks_rank_tells_of_ties(odds, k, words):
    assert rank_in_words(np.array(odds), k) == words
