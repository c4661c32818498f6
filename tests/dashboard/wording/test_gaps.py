from dashboard.wording.gaps import gap_in_words
from engine import Instance
from engine.problems.knapsack.generate import chu_beasley


def test_a_small_instance_is_measured_against_its_optimum_unasked():
    instance = Instance([60, 100, 120], [10, 20, 30], 50)
    assert gap_in_words(220, instance) == "equal to the optimum, 220"
    assert gap_in_words(160, instance) == "27.27% below the optimum, 220"


def test_a_large_one_is_measured_against_the_lp_bound():
    assert "below the LP bound" in gap_in_words(1, chu_beasley(250, 5, seed=99))
