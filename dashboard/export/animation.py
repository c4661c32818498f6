"""A race as one HTML file: from results, from a saved run, or from the live page."""

import html
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dashboard.export.page import page, plotly_inside
from dashboard.export.recording import Recording, record
from dashboard.export.replay import Replay
from dashboard.live.styles import VIEW_STYLES
from dashboard.session.snapshot import Snapshot
from dashboard.session.stored import StoredColony, stored_colonies
from dashboard.setups.setup import IN_STEP_BY, LETTERS, PACES, Setup
from dashboard.wording.text import short
from engine import InputError, Result
from engine.errors import unknown
from engine.runs.saved import Recipe, SavedRun
from engine.studies.finished import named

# A notebook's cell is narrower than a window, so the page is laid out larger and then scaled down.
_IN_A_CELL = """<div style="height: 560px; overflow: hidden">
<iframe title="antlab: a recorded run" sandbox="allow-scripts allow-downloads" srcdoc="{page}"
style="width: 140%; max-width: none; height: 784px; border: 0; transform: scale(0.714); transform-origin: 0 0"></iframe>
</div>"""


class Animation:
    """A recorded race. A notebook plays it, and `write_html` saves it."""

    def __init__(self, recording: Recording, pace: str = Setup.pace) -> None:
        self._name = recording.last.instance.name or "Your instance"
        body = playback_html(recording, heading=self._name) + plotly_inside()
        self.html = page(f"antlab: {self._name}", body, VIEW_STYLES, "playback.js", playback_data(recording, pace))

    def write_html(self, path: str | os.PathLike[str]) -> None:
        """Save it as one file, which needs no server and no network. Raises InputError if it cannot be written."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"write_html() needs a path, not a {type(path).__name__}.")
        write_file(Path(path), self.html)

    def _repr_html_(self) -> str:
        return _IN_A_CELL.format(page=html.escape(self.html))

    def __repr__(self) -> str:
        return f"<Animation of {self._name!r}: a notebook plays it, and write_html(path) saves it>"


def animation_of_results(given: Any) -> Animation:
    """See `antlab.animate`."""
    results = named(given)
    for result in results.values():
        if not isinstance(result, Result):
            raise InputError(f"animate() needs what solve() or open_run() returns, not a {type(result).__name__}.")
    _check_count(len(results))
    colonies = {}
    for letter, result in zip(LETTERS, results.values(), strict=False):
        origin = result._origin
        colonies[letter] = StoredColony(Recipe(origin.variant, origin.settings, result.seed, origin.changes), result)
    instance, *others = [result._origin.instance for result in results.values()]
    if any(other != instance for other in others):
        raise InputError("These results are of different instances, so they cannot race each other.")
    sizes = {colony.recipe.settings.ants for colony in colonies.values()}
    in_step_by = "cycles" if len(sizes) == 1 else "solutions"
    names = dict(zip(LETTERS, map(short, results), strict=False)) if isinstance(given, Mapping) else {}
    return Animation(record(Replay(instance, colonies, in_step_by), names))


def animation_of_saved_run(run: SavedRun) -> Animation:
    _check_count(len(run.colonies))
    if run.in_step_by not in IN_STEP_BY:
        raise unknown("in_step_by", run.in_step_by, IN_STEP_BY)
    return Animation(record(Replay(run.instance, stored_colonies(run), run.in_step_by)))


def animation_of_race(race: Snapshot, pace: str = Setup.pace) -> Animation:
    """`pace` is a key of `PACES`."""
    return Animation(recording_of_race(race), pace)


def recording_of_race(race: Snapshot) -> Recording:
    """As far as the race has run."""
    colonies = {letter: StoredColony(race.recipes[letter], result) for letter, result in race.results.items()}
    if not colonies:
        raise InputError("No cycle has run yet, so there is nothing to record.")
    return record(Replay(race.instance, colonies, race.in_step_by))


def playback_html(recording: Recording, heading: str = "") -> str:
    """The element that static/playback.js fills."""
    title = f"<b>{html.escape(short(heading))}.</b> " if heading else ""
    return f"""<main class="playback">
<div class="transport"><p class="notice">{title}{html.escape(recording.notice)}</p></div>
</main>"""


def playback_data(recording: Recording, pace: str) -> dict[str, Any]:
    """A recording has no full speed, so it takes the quickest of the other paces for that."""
    paces = [(int(seconds), label) for seconds, label in PACES.items() if int(seconds)]
    return {"recording": recording.data, "paces": paces, "pace": int(pace) or min(paces)[0]}


def write_file(path: Path, text: str) -> None:
    """By way of a second file, so that a full disk does not cost the file that was there."""
    partial = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        try:
            partial.write_bytes(text.encode("utf-8"))
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _check_count(colonies: int) -> None:
    if colonies > len(LETTERS):
        raise InputError(f"A race has room for {len(LETTERS)} colonies, and not for {colonies:,}.")
