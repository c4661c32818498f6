import pytest

from engine import InputError, read_instances
from engine.problems.knapsack.exact_solver import measure


@pytest.fixture
def layouts(shared):
    return shared / "instances" / "layouts"


@pytest.mark.parametrize(
    ("file", "count", "n", "m", "best_known", "name"),
    [
        ("weing1.dat", 1, 28, 2, 141278, "weing1"),
        ("data.DAT", 1, 28, 2, 141278, "weing1"),
        ("pb4.dat", 1, 29, 2, 95168, "pb4"),
        ("gk01.dat", 1, 100, 15, 3766, "gk01"),
        ("OR5x100-0.25_1.dat", 1, 100, 5, 24381, "5.100.00"),
        ("mknapcb1_00.dat", 1, 100, 5, 24381, "5.100.00"),
        ("knapPI_1_100_1000_1", 1, 100, 1, 9147, "knapPI_1_100_1000_1"),
        ("ks_19_0", 1, 19, 1, None, "ks_19_0"),
        ("00Uncorrelated_n00050_R01000_s000.kp", 1, 50, 1, None, "00Uncorrelated_n00050_R01000_s000"),
        ("knapPI_1_50_1000.csv", 100, 50, 1, 8373, "knapPI_1_50_1000_1"),
        ("mknap1-6.dzn", 1, 50, 5, 16537, "mknap1.06"),
    ],
)
def test_sizes_optima_and_names(layouts, file, count, n, m, best_known, name):
    first, *rest = read_instances(layouts / file)
    assert (1 + len(rest), first.n, first.m, first.best_known, first.name) == (count, n, m, best_known, name)


def test_a_title_changes_nothing(layouts):
    assert read_instances(layouts / "mk_gk01.prb") == read_instances(layouts / "gk01.dat")


@pytest.mark.parametrize(("file", "optimum"), [("f5_l-d_kp_15_375", 481.0694), ("knapPI_1_50_1000.csv", 8373)])
def test_the_numbers_give_the_published_optimum(layouts, file, optimum):
    assert round(measure(read_instances(layouts / file)[0], 30).profit, 4) == optimum


@pytest.mark.parametrize(
    ("file", "capacity"), [("jooken_400_1e10.in", 1e10), ("capacity_in_first_row.csv", 57), ("ratio_column.csv", 10)]
)
def test_the_one_capacity_is_found(layouts, file, capacity):
    assert read_instances(layouts / file)[0].capacities.tolist() == [capacity]


@pytest.mark.parametrize(
    ("file", "lack", "capacity", "profit"),
    [("no_capacity.xlsx", "no capacity", 50, 60), ("no_header.csv", "a list of items", 2, 500)],
)
def test_what_is_missing_is_asked_for(layouts, file, lack, capacity, profit):
    with pytest.raises(InputError, match=lack):
        read_instances(layouts / file)
    assert read_instances(layouts / file, capacities=[capacity])[0].profits[0] == profit
