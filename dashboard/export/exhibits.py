"""What a page of the site shows below its words: a race, the double bridge or a trade-off map."""

import html
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import Any

from dashboard.export.animation import playback_data, playback_html
from dashboard.export.packing import packed_json
from dashboard.export.recording import record
from dashboard.export.replay import Replay
from dashboard.figures.trade_off.drawing import describe
from dashboard.lessons import Lesson
from dashboard.live.scenes.bridge import bridge_scene
from dashboard.live.styles import VIEW_STYLES
from dashboard.wording.trade_off import METHOD
from engine.double_bridge import PARAMETERS, Bridge
from engine.studies.plan import Plan
from engine.studies.store import Store
from engine.studies.sweep import budget_stops, sweeps
from engine.studies.trade_off import read_trade_off

PLOTLY_FILE = "plotly.js"
_BRIDGE_VALUES = {"ratio": (1, 2, 3), "evaporation": (0, 0.05), "opens": (0, 200)}
_BRIDGE_TRIALS = 3


@dataclass(frozen=True)
class Exhibit:
    html: str
    styles: tuple[str, ...]
    module: str  # its `start(data)` shows it, and leads through the lesson if the page has one
    data: dict[str, Any]
    limit: str  # says what it cannot do of the things that a lesson may suggest next
    exception: str = ""  # what contradicts the lesson's answer in this run, if anything does
    lacks: str = ""  # a sentence on a step of the lesson that needs the engine


def race_exhibit(lesson: Lesson) -> Exhibit:
    """For a page in a folder below the site's own."""
    setup = lesson.setup
    by_hand = lesson.watch == "be-the-ant"
    recording = record(Replay(setup.instance, setup.colonies, setup.in_step_by), with_attempts=by_hand)
    opens = lesson.watch
    lacks = ""
    if by_hand and "attempts" not in recording.data:
        opens = ""
        lacks = "To be the ant on this instance, you need antlab itself. Here the colony runs without you."
    return Exhibit(
        html=playback_html(recording) + f'<script src="../{PLOTLY_FILE}"></script>',
        styles=VIEW_STYLES,
        module="race_page.js",
        data=playback_data(recording, setup.pace) | {"panels": lesson.panels, "opens": opens},
        limit="Other settings and new runs need antlab itself.",
        exception=lesson.exception({letter: colony.rows for letter, colony in recording.last.colonies.items()}),
        lacks=lacks,
    )


def bridge_exhibit(bridge: Bridge) -> Exhibit:
    """That experiment, and those with a few other values of three of its settings."""
    values = {name: sorted({*usual, getattr(bridge, name)}) for name, usual in _BRIDGE_VALUES.items()}
    scenes = {}
    for places in product(*(range(len(options)) for options in values.values())):
        settings: dict[str, Any] = {name: values[name][place] for name, place in zip(values, places, strict=True)}
        scenes[",".join(map(str, places))] = _trials(replace(bridge, **settings))
    lists = "".join(_bridge_list(name, options, getattr(bridge, name)) for name, options in values.items())
    body = f"""<main class="bridge"></main>
<fieldset class="settings">{lists}<button type="button">Another trial</button></fieldset>
<p class="small">This is a recording of {_BRIDGE_TRIALS} trials of each setting.
An ant crosses the short branch in {bridge.short} seconds.</p>"""
    limit = "Values that the lists below lack need antlab itself."
    return Exhibit(body, ("bridge.css",), "bridge_page.js", {"scenes": scenes}, limit)


@lru_cache(maxsize=100)
def _trials(bridge: Bridge) -> list[str]:
    return [packed_json(bridge_scene(bridge, trial)) for trial in range(_BRIDGE_TRIALS)]


def _bridge_list(name: str, options: list[float], chosen: float) -> str:
    entries = []
    for value in options:
        text = f"{100 * value:g}%" if name == "evaporation" else f"{value:g}"
        selected = " selected" if value == chosen else ""
        entries.append(f"<option{selected}>{text}</option>")
    return f'<label>{PARAMETERS[name].label} <select autocomplete="off">{"".join(entries)}</select></label>'


def map_drawing(plan: Plan, run_study: Callable[[Store], None]) -> dict[str, Any]:
    [sweep] = sweeps(plan.cases)
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder, "map.db"), plan) as store:
        run_study(store)
        return describe(read_trade_off(store, sweep, budget_stops(store, sweep)))


def map_exhibit(drawing: dict[str, Any], opens_at: int | None = None) -> Exhibit:
    """The slider first stands at `opens_at` solutions, or else at the whole run."""
    about = f"This is a recording of {drawing['seeds']} runs of each setting. {METHOD}"
    body = f'<main class="map"></main><p class="small">{html.escape(about)}</p>'
    limit = "To run or race a setting of the map, you need antlab itself."
    return Exhibit(body, ("trade_off.css",), "map_page.js", {"map": drawing | {"opensAt": opens_at}}, limit)
