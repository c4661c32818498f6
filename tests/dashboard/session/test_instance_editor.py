import pytest

from dashboard.session import instance_editor
from dashboard.session.instance_editor import InstanceEditor
from engine import InputError
from engine.library import by_name
from engine.problems.knapsack.generate import chu_beasley


def test_new_numbers_lose_the_optimum_but_new_names_do_not():
    editor = InstanceEditor(by_name("picnic"))
    editor.edit(item_names="abcdef")
    assert (editor.instance.name, editor.instance.proven) == ("picnic", True)
    for capacity in (11, 12):
        editor.edit(capacities=[capacity])
    assert (editor.instance.name, editor.instance.best_known, editor.instance.bound) == ("picnic (edited)", None, None)


def test_roles_can_be_swapped_one_step_at_a_time():
    editor = InstanceEditor(by_name("picnic"))
    editor.open("kit.csv", b"profit,weight,capacity\n1,7,5\n2,8,\n")
    editor.attempt(editor.assign, "profit", [1])
    assert "no column of weights" in editor.error and editor.instance.profits.tolist() == [1, 2]
    editor.attempt(editor.assign, "weight", [0])
    assert not editor.error and editor.instance.profits.tolist() == [7, 8]


def test_a_table_without_headings_shows_the_roles_that_were_inferred():
    editor = InstanceEditor(by_name("picnic"))
    editor.open("kit.csv", b"capacity: 2\na,1,60\nb,2,90\n")
    assert (editor.roles, editor.instance.profits.tolist()) == (["name", "weight", "profit"], [60, 90])


def test_a_class_shares_the_searches(monkeypatch):
    monkeypatch.setenv("ANTLAB_CLASS", "1")
    monkeypatch.setattr(instance_editor, "_SEARCHES_IN_CLASS", 1)
    first, second = InstanceEditor(chu_beasley(500, 30)), InstanceEditor(chu_beasley(500, 30))
    first.start_search(600)
    with pytest.raises(InputError, match="busy"):
        second.start_search(600)
    first.close()
    second.start_search(600)
    assert second.search.running
    second.close()
