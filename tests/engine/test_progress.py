"""A long call shows that it is alive, and an interrupt keeps what it has done."""

import sys

import pytest

import antlab
from engine import progress
from engine.progress import LongCall

PICNIC = antlab.load_instance("picnic")


@pytest.fixture(autouse=True)
def no_earlier_interrupt(monkeypatch):
    monkeypatch.setattr(LongCall, "_last_interrupt", {})
    monkeypatch.setattr(progress, "_AGAIN_SECONDS", 1e6)


def interrupt_in(cycle):
    def measure(report):
        if report.cycle == cycle:
            raise KeyboardInterrupt
        return 0

    return {"measures": {"zero": measure}}


def test_an_interrupted_run_is_the_run_of_its_finished_cycles_and_a_second_interrupt_gets_through(capsys):
    kept = antlab.solve(PICNIC, seed=1, **interrupt_in(6))
    assert kept.history.equals(antlab.solve(PICNIC, seed=1, cycles=5, **interrupt_in(6)).history)
    assert "the cycles that were finished: 5." in capsys.readouterr().err
    with pytest.raises(KeyboardInterrupt):
        antlab.solve(PICNIC, seed=1, **interrupt_in(6))


def test_with_nothing_to_keep_an_interrupt_gets_through():
    with pytest.raises(KeyboardInterrupt):
        antlab.solve(PICNIC, **interrupt_in(1))


def test_an_interrupted_study_returns_its_finished_runs(monkeypatch):
    advance = LongCall.advance

    def impatient(self, count):
        advance(self, count)
        if count:
            raise KeyboardInterrupt

    monkeypatch.setattr(LongCall, "advance", impatient)
    runs = antlab.study(PICNIC, runs=1000, cycles=2, workers=1)
    assert 0 < len(runs) == antlab.summary(runs).runs[0] < 1000


@pytest.mark.parametrize("notebook", [True, False])
def test_progress_shows_in_a_notebook_but_not_in_a_log(monkeypatch, capsys, notebook):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_REDRAW_SECONDS", 0)
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    if not notebook:
        monkeypatch.delitem(sys.modules, "ipykernel")
    antlab.solve(PICNIC, cycles=4)
    printed = capsys.readouterr()
    assert not printed.out
    assert "[##########----------] 2 of 4 cycles" in printed.err if notebook else not printed.err
