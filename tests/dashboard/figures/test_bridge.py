import numpy as np
import pytest

from dashboard.figures.bridge import branches


@pytest.mark.parametrize("ratio", [1, 1.5, 2, 3])
def test_the_branches_join_the_forks_and_are_drawn_in_their_true_ratio(ratio):
    short, long = branches(ratio)
    np.testing.assert_allclose([short[[0, -1]], long[[0, -1]]], [[(-0.5, 0), (0.5, 0)]] * 2, atol=1e-9)
    lengths = [np.hypot(*np.diff(path, axis=0).T).sum() for path in (short, long)]
    assert lengths[1] / lengths[0] == pytest.approx(ratio, rel=0.005)
