"""When `execute` writes, on a clock of the test's own."""

from contextlib import suppress
from inspect import getmodule
from types import SimpleNamespace

import pytest

from engine import InputError
from engine.studies.execute import execute

RUNS = 10_000


class InstanceEditor:
    """Plays the workers, which finish a run every millisecond, and a store on a slow disk."""

    def __init__(self, monkeypatch, write_seconds, ending=None):
        self.now, self.writes, self.saved, self.told = 0.0, [], [], []
        self.write_seconds, self.ending = write_seconds, ending
        monkeypatch.setattr(getmodule(execute), "time", SimpleNamespace(perf_counter=lambda: self.now))

    def missing(self):
        return ()

    def add(self, batch):
        self.writes.append(self.now)
        self.now += self.write_seconds
        self.saved += batch

    def outcomes(self, trials, stop):
        for run in range(RUNS):
            self.now += 0.001
            yield [SimpleNamespace(case_id=0, seed=run)]
        if self.ending:
            raise self.ending


@pytest.mark.parametrize("write_seconds", [0.001, 0.01, 0.3])
def test_readers_find_the_file_free_most_of_the_time(monkeypatch, write_seconds):
    editor = InstanceEditor(monkeypatch, write_seconds)
    execute(editor, editor)
    assert 0.1 < len(editor.writes) * write_seconds / editor.now < 0.25


def test_one_long_write_does_not_keep_runs_off_the_disk_for_long(monkeypatch):
    editor = InstanceEditor(monkeypatch, 50)
    execute(editor, editor)
    assert editor.writes[1] - editor.writes[0] == pytest.approx(50 + 2, abs=0.01)


@pytest.mark.parametrize("ending", [None, InputError("lost"), KeyboardInterrupt()])
def test_however_it_ends_each_finished_run_is_saved_and_counted_once(monkeypatch, ending):
    editor = InstanceEditor(monkeypatch, 0.3, ending)
    with suppress(InputError, KeyboardInterrupt):
        execute(editor, editor, editor.told.append)
    assert [run.seed for run in editor.saved] == list(range(RUNS))
    assert sum(editor.told) == RUNS
