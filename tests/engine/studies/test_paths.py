"""Where a study's file may lie."""

import os
import tempfile
from pathlib import Path

import pytest

from engine import InputError
from engine.studies.store import Store
from tests.studies import filled, small_plan

pytestmark = pytest.mark.portability


def saves_and_reopens(path):
    with pytest.raises(InputError, match="it is missing"):
        Store(path)
    assert not list(path.parent.iterdir())
    with filled(path, small_plan()), Store(path) as again:
        assert again.count() == 3
    assert [file.name for file in path.parent.iterdir()] == [path.name]


@pytest.mark.parametrize("name", ["Zoë's 水 α.db", "100%41 #1 &mode=ro.db"])
def test_a_name_is_taken_as_it_is(tmp_path, name):
    saves_and_reopens(tmp_path / name)


def test_a_path_may_start_with_two_slashes(tmp_path):
    saves_and_reopens(Path(rf"\\?\{tmp_path}" if os.name == "nt" else f"/{tmp_path}", "s.db"))


@pytest.mark.skipif("ANTLAB_TEST_SHARE" not in os.environ, reason=r"ANTLAB_TEST_SHARE names no \\server\share")
def test_a_study_is_saved_to_a_network_drive():
    with tempfile.TemporaryDirectory(dir=os.environ["ANTLAB_TEST_SHARE"] + "\\") as folder:
        saves_and_reopens(Path(folder, "s.db"))
