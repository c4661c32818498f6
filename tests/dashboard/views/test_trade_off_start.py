from contextlib import ExitStack, closing

import pytest

from dashboard.session import study_runner
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import CLASS_VARIABLE
from dashboard.setups.setup import Setup, recipe
from dashboard.setups.sweeps import first_sweep
from dashboard.views.study import trade_off
from engine import InputError, Instance
from engine.library import by_name
from engine.studies.plan import make_plan


@pytest.fixture
def mapped(monkeypatch):
    """Adds a visitor to a class, presses "Map the trade-off" for them, and gives their studies."""
    monkeypatch.setenv(CLASS_VARIABLE, "1")
    monkeypatch.setattr(study_runner, "execute", lambda *arguments: None)
    with ExitStack() as visitors:

        def mapped(instance, **values):
            colony = recipe(instance, {"variant": "vertex-ak", "cycles": 1000} | values)
            visitor = visitors.enter_context(closing(Visitor(Setup(instance, {"A": colony}))))
            trade_off.start(visitor)
            return visitor.keep("study", StudyRunner)

        yield mapped


def test_a_class_shares_the_map_of_a_sample_whatever_the_seed_and_the_swept_values(mapped):
    sample = by_name("cb-5x100")
    first = mapped(sample)
    assert first.plan == first_sweep()
    assert mapped(sample, seed=7, alpha=2, rho=0.2).present.file is first.present.file
    assert mapped(sample, beta=1).present.file is not first.present.file


def test_the_map_of_an_upload_is_private(mapped):
    upload = Instance([3, 2, 2], [[2, 1, 1]], [2])
    assert mapped(upload).present.file is not mapped(upload).present.file


def test_a_map_keeps_its_added_seeds_up_to_the_cap(mapped):
    runner = mapped(by_name("cb-5x100"))
    trade_off.start_plan(runner, make_plan(runner.plan.cases, 20))
    trade_off.start_plan(runner, first_sweep())
    with pytest.raises(InputError, match="1,200 runs"):
        trade_off.start_plan(runner, make_plan(runner.plan.cases, 30))
    assert len(runner.plan.seeds) == 20
