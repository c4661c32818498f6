import pytest

from tests.browser import harness
from tests.conftest import require


@pytest.fixture(scope="session")
def browser():
    require(harness.chromium(), "there is no Chromium on PATH or in ANTLAB_CHROMIUM")
    with harness.browsing() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """One dashboard for all tests, with an empty library folder and no teacher's lessons."""
    empty = str(tmp_path_factory.mktemp("empty"))
    with harness.serving(env={"ANTLAB_LIBRARY": empty, "ANTLAB_LESSONS": empty}) as server:
        yield server


@pytest.fixture
def visit(browser):
    """Opens tabs, `visit(url)`, and afterwards holds them to no exception, script error or outside request."""
    labs = []

    def visit(url, **options):
        labs.append(harness.Lab(browser, url, **options))
        return labs[-1]

    yield visit
    faults = [fault for lab in labs for fault in lab.faults]
    for lab in labs:
        if not lab.page.is_closed():
            faults += lab.page.get_by_test_id("stException").all_inner_texts()
        lab.context.close()
    assert not faults


@pytest.fixture
def lab(visit, server):
    return visit(server.url)
