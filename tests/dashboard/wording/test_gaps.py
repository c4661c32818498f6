from dashboard.wording.gaps import gap, gap_in_words
from engine import Instance
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.tour.cities import Cities


def test_a_small_instance_is_measured_against_its_optimum_unasked():
    instance = Instance([60, 100, 120], [10, 20, 30], 50)
    assert gap_in_words(220, instance) == "equal to the optimum, 220"
    assert gap_in_words(160, instance) == "27.27% below the optimum, 220"


def test_a_gap_from_zero_is_a_difference_and_no_share():
    assert [gap(value, 0) for value in (0, 3)] == ["equal to", "3 above"]


def test_a_large_one_is_measured_against_the_lp_bound():
    assert "below the LP bound" in gap_in_words(1, chu_beasley(250, 5, seed=99))


def test_a_tour_lies_above_its_optimum_or_its_bound():
    assert gap_in_words(16, Cities([(0, 0), (3, 0), (3, 4), (0, 4)])) == "14.29% above the optimum, 14"
    line = Cities([(x, 0) for x in range(100)])
    assert gap_in_words(200, line) == ""
    assert gap_in_words(200, line.replace(bound=100)) == "100.00% above the lower bound, 100"
