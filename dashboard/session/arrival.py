"""Who a page that has just connected is: a visitor who comes back, or a new one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dashboard.lessons import lessons
from dashboard.session import visitors
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import Visit
from dashboard.setups.caps import caps
from dashboard.setups.link import from_link
from engine import InputError

_MOST_KEYS = 20
_ELSEWHERE = "Your run, uploads and studies are open in another tab. This tab starts afresh."


@dataclass(frozen=True)
class Tab:
    """What a browser tab remembers, as tab.js tells it."""

    keys: tuple[str, ...] = ()  # of the visits that it has had, the latest first
    browser_keys: tuple[str, ...] = ()  # and those of the browser's other tabs
    same_address: bool = False  # whether its address is as it was when it last had a visit
    left: bool = False  # whether it was seen to leave that page, as a duplicate of a tab was not

    @classmethod
    def read(cls, told: Any) -> "Tab":
        """Read what the browser told. Anything that is not in the expected form counts as forgotten."""
        told = told if isinstance(told, dict) else {}

        def keys(name: str) -> tuple[str, ...]:
            listed = told[name] if isinstance(told.get(name), list) else []
            return tuple(key for key in listed[:_MOST_KEYS] if isinstance(key, str))

        return cls(keys("keys"), keys("browserKeys"), told.get("sameAddress") is True, told.get("left") is True)


def arrive(tab: Tab, link: dict[str, str], is_connected: Callable[[str], bool]) -> Visit:
    """Give the page its tab's visit again, or a new one set up from the link. Raises InputError on a full server.

    A link that the tab was not showing wins, and the work that it displaces is offered back.
    """
    with visitors.lock:
        if visit := visitors.current_visit():  # two redraws may overlap
            return visit
        last = visitors.find_visit(tab.keys[0]) if tab.keys else None
        if last and (tab.left or not is_connected(last.session_id)):  # a dead connection can look alive for a while
            visitors.leave_visit(last)

        def free(keys: tuple[str, ...]) -> list[Visit]:
            visits = filter(None, map(visitors.find_visit, dict.fromkeys(keys)))
            return [visit for visit in visits if not is_connected(visit.session_id)]

        if tab.same_address or not link:
            wanted = free(tab.keys[:1])
        else:
            wanted = [visit for visit in free(tab.keys) if visit.link == link]  # as after the Back button
        if wanted:
            visit = wanted[0]
            visitors.resume_visit(visit)
        else:
            visit = visitors.new_visit()
            if tab.keys and not visitors.find_visit(tab.keys[0]):
                visit.notice = visitors.why_gone(tab.keys[0])
            elif last and last.has_work and is_connected(last.session_id):
                visit.notice = _ELSEWHERE
        # In a class the next person at the same computer is another visitor, so only this tab's own work is offered.
        others = free(tab.keys + (() if caps().in_class else tab.browser_keys))
        visit.earlier = [other.key for other in others if other is not visit and other.has_work]
    if link and not wanted:
        _open_link(visit.visitor, link)
    return visit


def offers(visit: Visit) -> list[Visit]:
    """The earlier work that this visit's page can bring back."""
    found = filter(None, map(visitors.find_visit, visit.earlier))
    return [other for other in found if not other.visitor.connected]


def bring_back(visit: Visit, other: Visit) -> None:
    """Change to the other visit. The one that is left is offered in its turn."""
    with visitors.lock:
        if other in offers(visit):
            other.earlier = [key for key in visit.earlier if key != other.key]
            if visit.has_work:
                other.earlier.insert(0, visit.key)
            visitors.resume_visit(other)


def _open_link(visitor: Visitor, link: dict[str, str]) -> None:
    name = link.get("lesson")
    lesson = lessons()[0].get(name) if name else None
    if lesson and len(link) == 1:
        setup = lesson.setup
        message = ""
    else:
        setup, message = from_link(link)
    try:
        visitor.open(setup)
    except InputError as error:  # the user's own problem failed at its start
        message = str(error)
    visitor.lesson = None if message else lesson
    if name and not lesson and not message:
        message = f"This server has no lesson named {name[:40]!r}."
    visitor.message = message
