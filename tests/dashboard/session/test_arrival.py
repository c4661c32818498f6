"""Who gets which visit. A session's name stands for one load of a page."""

import pytest

from dashboard.session import arrival, visitors
from dashboard.session.arrival import Tab, bring_back, offers
from dashboard.session.race import find
from dashboard.setups.caps import CLASS_VARIABLE, Caps, grace_seconds
from engine import InputError
from engine.library import by_name


class Server:
    """With room for three visitors, of whom two may be away."""

    def __init__(self, monkeypatch):
        self.connected, self.session = set(), ""
        for name, empty in (("_visits", {}), ("_reasons", {}), ("_ended_sessions", set())):
            monkeypatch.setattr(visitors, name, empty)
        monkeypatch.setattr(visitors, "caps", lambda: Caps(visitors=3, closed_tabs=2))
        monkeypatch.setattr("dashboard.streamlit_glue.sessions.session_id", lambda: self.session)

    def load(self, session, *visits, link=None, **tab):
        self.session = session
        self.connected.add(session)
        return arrival.arrive(Tab(tuple(visit.key for visit in visits), **tab), link or {}, self.connected.__contains__)

    def work(self, session):
        visit = self.load(session)
        visit.visitor.add_instances([by_name("picnic")])
        return visit

    def close(self, session, grace=60):
        self.connected.discard(session)
        return visitors.release_departed(self.connected.__contains__, grace)


@pytest.fixture
def server(monkeypatch):
    return Server(monkeypatch)


def test_a_reload_gets_its_visit_though_the_old_connection_looks_alive(server):
    visit = server.work("a")
    assert server.load("b", visit, link={"alpha": "2"}, left=True, same_address=True) is visit
    assert not visitors.ended_sessions(server.connected.__contains__)
    assert not server.close("a", grace=0)
    assert visitors.ended_sessions(server.connected.__contains__) == {"a"}


def test_a_duplicated_tab_leaves_the_work_to_the_first_and_says_so(server):
    visit = server.work("a")
    copy = server.load("b", visit, same_address=True)
    assert copy is not visit and visit.session_id == "a" and not offers(copy)
    assert "open in another tab" in copy.notice


def test_another_link_wins_and_the_work_is_one_click_or_the_back_button_away(server):
    old = server.work("a")
    old.link = {"seed": "1"}
    new = server.load("b", old, link={"lesson": "bounds"}, left=True)
    assert new.visitor.lesson.name == "bounds" and offers(new) == [old]
    new.visitor.add_instances([by_name("picnic")])
    bring_back(new, old)
    assert visitors.current() is old.visitor and offers(old) == [new]
    bring_back(old, new)
    assert server.load("c", new, old, link={"seed": "1"}, left=True) is old


def test_a_link_alone_opens_no_visit(server):
    visit = server.work("a")
    visit.link = {"seed": "1"}
    server.close("a")
    other = server.load("b", link={"seed": "1"}, same_address=True, left=True)
    assert other is not visit and not offers(other) and not other.notice


@pytest.mark.parametrize(("in_class", "offered", "seconds"), [("0", 1, 24 * 3600), ("1", 0, 30 * 60)])
def test_a_closed_tab_is_offered_to_a_new_one_except_in_a_class(server, monkeypatch, in_class, offered, seconds):
    monkeypatch.setenv(CLASS_VARIABLE, in_class)
    visit = server.work("a")
    server.close("a")
    assert len(offers(server.load("b", browser_keys=(visit.key,)))) == offered
    assert grace_seconds() == seconds


def test_only_work_that_was_lost_is_reported(server):
    busy, idle = server.work("a"), server.load("b")
    assert server.close("a", grace=0) + server.close("b", grace=0) == [busy.visitor, idle.visitor]
    assert "expired, because you were away" in server.load("c", busy).notice
    assert not server.load("d", idle).notice
    assert "restarted" in server.load("e", visitors.Visit()).notice


def test_a_full_server_refuses_a_newcomer_but_not_a_reload(server):
    visits = [server.load(name) for name in "abc"]
    with pytest.raises(InputError, match="full: it takes 3 visitors"):
        server.load("d")
    assert server.load("e", visits[0], left=True) is visits[0]


def test_on_a_full_server_those_with_nothing_to_lose_give_way_first(server):
    first, idle = server.work("a"), server.load("b")
    server.load("c"), server.close("a"), server.close("b"), server.load("d")
    assert [find(visit.visitor.race.token) for visit in (first, idle)] == [first.visitor.race, None]
    server.load("e"), server.close("e")
    assert "the server was full" in server.load("f", first).notice


def test_only_the_last_closed_tabs_are_kept(server):
    visits = [server.work(name) for name in "abc"]
    assert [server.close(name) for name in "bac"] == [[], [], [visits[1].visitor]]
    assert "last 2 closed tabs" in server.load("d", visits[1]).notice


@pytest.mark.parametrize("told", [None, "key", {"keys": "key"}, {"keys": [1, None, []], "left": "yes"}])
def test_a_damaged_memory_counts_as_none(told):
    assert Tab.read(told) == Tab()
