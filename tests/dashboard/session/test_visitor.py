import pytest

from dashboard.session import visitors
from dashboard.session.race import find
from dashboard.setups.caps import Caps
from engine import InputError


@pytest.fixture
def arrive(monkeypatch):
    """`arrive(name)` gives the visitor of that session, on a server with room for three."""
    monkeypatch.setattr(visitors, "_visitors", {})
    monkeypatch.setattr(visitors, "caps", lambda: Caps(visitors=3))

    def arrive(name):
        monkeypatch.setattr(visitors, "_session_id", lambda: name)
        return visitors.current()

    return arrive


def test_a_full_server_refuses_a_newcomer_and_keeps_those_it_has(arrive):
    present = [arrive(name) for name in "abc"]
    with pytest.raises(InputError, match="full: it takes 3 visitors"):
        arrive("d")
    assert [arrive(name) for name in "abc"] == present


def test_on_a_full_server_the_visitor_longest_gone_gives_way(arrive):
    a, b, c = map(arrive, "abc")
    assert not visitors.release_departed(lambda name: name != "b", grace=60)
    assert not visitors.release_departed(lambda name: name == "c", grace=60)
    arrive("d")
    assert [find(visitor.race.token) for visitor in (a, b, c)] == [a.race, None, c.race]
