from dataclasses import replace

import pytest

from engine import InputError, Instance
from engine.colony.parameters import MAX_SEED
from engine.library import by_name
from engine.studies import study
from engine.studies.plan import grid, make_case, make_plan

PICNIC = by_name("picnic")


def test_a_grid_holds_every_combination_once():
    cases = grid([PICNIC, PICNIC], ["edge-ak", "dmmas"], {"alpha": [0, "2", 2.0], "ants": [5]}, {"cycles": 7})
    plan = make_plan(cases, runs=3, seed=10)
    assert [case.label for case in plan.cases] == [
        "edge-ak α=0 ants=5",
        "edge-ak α=2 ants=5",
        "dmmas α=0 ants=5",
        "dmmas α=2 ants=5",
    ]
    assert {case.settings.cycles for case in plan.cases} == {7}
    assert (list(plan.seeds), plan.size) == ([10, 11, 12], 12)


def test_instances_that_share_a_name_are_told_apart():
    names = ["a", "a", "a (2)", "", ""]
    instances = [Instance([k + 1], [1], 1, name=name) for k, name in enumerate(names)]
    plan = make_plan(grid(instances, ["greedy"], {}, {}), 1)
    assert [instance.name for instance in plan.instances] == ["a", "a (2)", "a (2) (2)", "instance", "instance (2)"]


def test_a_case_is_its_run_however_it_was_asked_for():
    assert make_case(PICNIC, "edge-ak", {"alpha": 1}) == make_case(PICNIC, "edge-ak", {})
    assert replace(make_case(PICNIC, "edge-ak", {}), changes={5: {"alpha": 2}}) != make_case(PICNIC, "edge-ak", {})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"runs": 0}, "runs must be a whole number"),
        ({"runs": 2, "seed": MAX_SEED}, "past the last seed"),
        ({"instances": []}, "at least one instance"),
        ({"instances": "picnic"}, "Instance"),
        ({"variants": ["edge"]}, "Unknown variant"),
        ({"vary": {"alfa": [1]}}, "Did you mean 'alpha'"),
        ({"vary": {"alpha": 2}}, "list of its values"),
        ({"vary": {"alpha": []}}, "list of its values"),
        ({"vary": {"alpha": [1, None]}}, "alpha must be a number"),
        ({"vary": ["alpha"]}, "vary must map"),
        ({"vary": {"alpha": [1]}, "alpha": 2}, "both varied and given"),
        ({"vary": {"gamma": [1]}}, "edge-ak: gamma has no effect"),
        ({"vary": {"ants": range(1, 1000), "cycles": range(1, 10**9)}}, "past the limit"),
        ({"workers": 0}, "workers must be"),
        ({"workers": 1, "scheduler": ""}, "not both"),
        ({"scheduler": ""}, "must be an address"),
    ],
)
def test_a_bad_plan_is_refused_before_any_file_is_made(tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        study(**{"instances": PICNIC, "runs": 1, "out": tmp_path / "study.db"} | arguments)
    assert not list(tmp_path.iterdir())
