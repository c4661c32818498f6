"""The lessons, the double bridge and a trade-off map as a folder of static pages."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from plotly.offline import get_plotlyjs

from dashboard.export.animation import write_file
from dashboard.export.banner import banner, way_to_run
from dashboard.export.exhibits import PLOTLY_FILE, Exhibit, bridge_exhibit, map_drawing, map_exhibit, race_exhibit
from dashboard.export.page import page
from dashboard.lessons import MAP, Lesson
from dashboard.live.scenes.bridge import INTRODUCTION, TITLE
from dashboard.setups.sweeps import first_sweep, sweep_plan
from engine import InputError
from engine.double_bridge import Bridge
from engine.studies.plan import Case, Plan
from engine.studies.store import Store

_LESSONS = "lessons"  # a folder of their own, so that no lesson's name can be that of another page
_BACK = '<a href="index.html">All lessons</a>'


class Site:
    """`run_study` fills a map's store with its runs, and `tell` hears the title of each page as work on it begins."""

    def __init__(
        self, lessons: Sequence[Lesson], run_study: Callable[[Store], None], tell: Callable[[str], None]
    ) -> None:
        self._lessons = lessons
        self._run_study = run_study
        self._tell = tell
        self._drawings: dict[tuple[Case, ...], dict[str, Any]] = {}

    def write(self, folder: Path) -> list[Path]:
        """Returns the files, the index last. Other files in the folder are left alone."""
        try:
            (folder / _LESSONS).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot make the folder {folder / _LESSONS}: {error.strerror}.") from None
        texts = {PLOTLY_FILE: get_plotlyjs()}
        for place, lesson in enumerate(self._lessons):
            self._tell(f"Lesson {place + 1} of {len(self._lessons)}: {lesson.title}")
            following = self._lessons[place + 1 :]
            texts[f"{_LESSONS}/{lesson.name}.html"] = self._lesson_page(
                lesson, _address(following[0]) if following else ""
            )
        self._tell("The bridge and the map")
        texts["bridge.html"] = _bridge_page()
        texts["map.html"] = self._map_page()
        texts["index.html"] = self._index()
        for name, text in texts.items():
            write_file(folder / name, text)
        return [folder / name for name in texts]

    def _lesson_page(self, lesson: Lesson, next_page: str) -> str:
        if lesson.bridge:
            exhibit = replace(bridge_exhibit(lesson.bridge), exception=lesson.exception(lesson.bridge_outcome()))
        elif lesson.watch == MAP:
            ants = lesson.setup.colonies["A"].settings.ants
            opens_at = lesson.map_opens_at * ants if lesson.map_opens_at else None
            exhibit = map_exhibit(self._drawing(_plan_of(lesson)), opens_at)
        else:
            exhibit = race_exhibit(lesson)
        return _page(lesson.title, banner(lesson, exhibit, next_page), exhibit)

    def _map_page(self) -> str:
        """The map of the first lesson that has one, since its runs are made anyway."""
        plans = (_plan_of(lesson) for lesson in self._lessons if lesson.watch == MAP)
        plan = next(plans, None) or first_sweep()
        case = plan.cases[0]
        variant = case.settings.kind.variants[case.variant].title
        about = f"Each cell is one setting of {variant}, run on {case.instance.name}."
        return _page("The trade-off map", _heading("The trade-off map.", about), map_exhibit(self._drawing(plan)))

    def _drawing(self, plan: Plan) -> dict[str, Any]:
        if plan.cases not in self._drawings:
            self._drawings[plan.cases] = map_drawing(plan, self._run_study)
        return self._drawings[plan.cases]

    def _index(self) -> str:
        lessons = "".join(
            _card(f"{_LESSONS}/{_address(lesson)}", f"{place}. {lesson.title}", lesson.summary)
            for place, lesson in enumerate(self._lessons, 1)
        )
        bridge = _card("bridge.html", "The bridge", "Watch real ants choose a way, and change the experiment.")
        trade_off = _card(
            "map.html", "The trade-off map", "See which settings are best, in short runs and in long ones."
        )
        body = f"""<main class="index">
<h1>How ant colonies solve problems</h1>
<p><b>New to ant colonies? Take the first four in order.</b> Each lesson asks for your prediction before it runs.</p>
<div class="cards">{lessons}</div>
<h2>Explore</h2>
<div class="cards">{bridge}{trade_off}</div>
{way_to_run({})}
</main>"""
        return page("antlab: lessons", body, ["site.css"])


def _bridge_page() -> str:
    return _page("The double bridge", _heading(TITLE, INTRODUCTION), bridge_exhibit(Bridge()))


def _page(title: str, words: str, exhibit: Exhibit) -> str:
    return page(f"antlab: {title}", words + exhibit.html, (*exhibit.styles, "site.css"), exhibit.module, exhibit.data)


def _heading(title: str, about: str) -> str:
    return f'<header class="heading"><p><b>{escape(title)}</b> {escape(about)}</p>{_BACK}</header>'


def _card(address: str, title: str, summary: str) -> str:
    return f'<a href="{escape(address)}"><b>{escape(title)}</b> {escape(summary)}</a>'


def _address(lesson: Lesson) -> str:
    return f"{quote(lesson.name, safe='')}.html"


def _plan_of(lesson: Lesson) -> Plan:
    colony = lesson.setup.colonies["A"]
    return sweep_plan(lesson.setup.instance, colony.variant, colony.settings)
