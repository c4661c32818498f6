import pytest

from dashboard import workbench
from dashboard.workbench import Bench
from engine import InputError
from engine.generate import chu_beasley
from engine.library import by_name


def test_new_numbers_lose_the_optimum_but_new_names_do_not():
    bench = Bench(by_name("picnic"))
    bench.edit(item_names="abcdef")
    assert (bench.instance.name, bench.instance.proven) == ("picnic", True)
    for capacity in (11, 12):
        bench.edit(capacities=[capacity])
    assert (bench.instance.name, bench.instance.best_known, bench.instance.bound) == ("picnic (edited)", None, None)


def test_roles_can_be_swapped_one_step_at_a_time():
    bench = Bench(by_name("picnic"))
    bench.open("kit.csv", b"profit,weight,capacity\n1,7,5\n2,8,\n")
    bench.attempt(bench.assign, "profit", [1])
    assert "no column of weights" in bench.error and bench.instance.profits.tolist() == [1, 2]
    bench.attempt(bench.assign, "weight", [0])
    assert not bench.error and bench.instance.profits.tolist() == [7, 8]


def test_a_table_without_headings_shows_the_roles_that_were_inferred():
    bench = Bench(by_name("picnic"))
    bench.open("kit.csv", b"capacity: 2\na,1,60\nb,2,90\n")
    assert (bench.roles, bench.instance.profits.tolist()) == (["name", "weight", "profit"], [60, 90])


def test_a_class_shares_the_searches(monkeypatch):
    monkeypatch.setenv("ANTLAB_CLASS", "1")
    monkeypatch.setattr(workbench, "_SEARCHES_IN_CLASS", 1)
    first, second = Bench(chu_beasley(500, 30)), Bench(chu_beasley(500, 30))
    first.start_search(600)
    with pytest.raises(InputError, match="busy"):
        second.start_search(600)
    first.close()
    second.start_search(600)
    assert second.search.running
    second.close()
