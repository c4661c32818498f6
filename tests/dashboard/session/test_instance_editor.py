from functools import partial

import pytest

from dashboard.session import instance_editor
from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.open_file import OpenFile
from dashboard.wording.gaps import known_reference
from engine import InputError, Instance
from engine.library import by_name
from engine.problems.knapsack.exact_solver import measure
from engine.problems.knapsack.generate import chu_beasley
from tests.studies import eventually


def test_new_numbers_get_their_own_optimum_but_new_names_do_not():
    editor = InstanceEditor(by_name("picnic"))
    editor.edit(item_names="abcdef")
    assert (editor.instance.name, editor.instance.proven) == ("picnic", True)
    for capacity in (11, 20):
        editor.edit(capacities=[capacity])
    assert editor.instance.name == "picnic (edited)" and editor.instance.proven
    assert editor.instance.best_known == measure(editor.instance, 60).profit != by_name("picnic").best_known
    editor.show(by_name("cb-5x250"))
    editor.edit(capacities=editor.instance.capacities + 1)
    assert (editor.instance.best_known, editor.instance.bound) == (None, None)


def test_a_proof_by_highs_reaches_the_other_pages_without_a_visit_to_this_one():
    instance = Instance(range(1, 1002), [1] * 1001, 2.5)  # too large to be solved unasked
    assert known_reference(instance)[1] == "LP bound"
    InstanceEditor(instance).start_search(60)
    eventually(lambda: known_reference(instance) == (2001, "optimum"))


def test_a_column_that_gets_a_role_loses_its_old_one():
    editor = InstanceEditor(by_name("picnic"))
    editor.open("kit.csv", b"profit,weight,capacity\n1,7,5\n2,8,\n")
    editor.reread(lambda file: file.assign("profit", [1]))
    assert (editor.file.columns("weights"), editor.instance.profits.tolist()) == ([0], [7, 8])
    editor.reread(lambda file: file.assign("weights", [1]))
    assert (editor.file.columns("profit"), editor.instance.profits.tolist()) == ([0], [1, 2])


def test_each_offer_of_a_message_can_be_taken_and_undone():
    editor = InstanceEditor(by_name("picnic"))
    editor.attempt(editor.open, "kit.csv", b"item,profit,weight\na,1,7\nb,2,8\nTotal,5,5\ncapacity,,9\n")
    for offer, items in zip(editor.error.offers, (2, 3), strict=True):
        editor.reread(partial(OpenFile.take, offer=offer))
        assert (editor.error, editor.instance.n) == (None, items)
        editor.reread(OpenFile.undo_choices)
        assert editor.unread


def test_a_table_without_headings_shows_the_roles_that_were_inferred():
    editor = InstanceEditor(by_name("picnic"))
    editor.open("kit.csv", b"capacity: 2\na,1,60\nb,2,90\n")
    assert [editor.file.columns(keyword) for keyword in ("names", "weights", "profit")] == [[0], [1], [2]]
    assert editor.instance.profits.tolist() == [60, 90]


def test_a_class_shares_the_searches(monkeypatch):
    monkeypatch.setenv("ANTLAB_CLASS", "1")
    monkeypatch.setattr(instance_editor, "_SEARCHES_IN_CLASS", 1)
    monkeypatch.setattr(instance_editor, "_searches", set())  # an earlier test's search may still be ending
    first, second = InstanceEditor(chu_beasley(500, 30)), InstanceEditor(chu_beasley(500, 30))
    first.start_search(600)
    with pytest.raises(InputError, match="busy"):
        second.start_search(600)
    first.close()
    second.start_search(600)
    assert second.search.running
    second.close()
