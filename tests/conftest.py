import os
from pathlib import Path

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.notebooks")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"

# The tests keep every core busy, so OpenBLAS's threads would only spin. NumPy reads this when it is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_modifyitems(items):
    """Start with the long files, so that no worker is left with one while the other has finished.

    Those with slow tests go before the browser's, so that the servers find most kernels compiled.
    """
    slow_files = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: (item.path not in slow_files, item.path.parent.name != "browser"))


def require(present, reason):
    """Skip where something is absent, except under .ci/run, which must run everything."""
    if not present:
        (pytest.fail if os.environ.get("ANTLAB_REQUIRE_ALL") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmark files beside the checkout."""
    require((SHARED / "instances").is_dir(), "the public instances are not in ../shared/instances")
    return SHARED


@pytest.fixture
def orlib(shared, monkeypatch):
    """OR-Library's folder, made the library folder."""
    folder = shared / "instances" / "orlib"
    monkeypatch.setenv("ANTLAB_LIBRARY", str(folder))
    return folder
