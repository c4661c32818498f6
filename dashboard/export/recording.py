"""Records a race: the live view's frames at chosen positions, and close-ups of a few cycles.

static/recording.js plays what this writes. A *stop* is a position whose frame is kept.
"""

import base64
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from dashboard.export.attempts import all_attempts
from dashboard.export.close_ups import close_up
from dashboard.export.packing import packed_bytes, packed_json
from dashboard.export.replay import Replay
from dashboard.live.config import MODES, config
from dashboard.live.frames import frame
from dashboard.problems import depict
from dashboard.session.snapshot import Snapshot
from engine.progress import LongCall

MOST_BYTES = 5_500_000  # of a recording. With Plotly and the scripts, its file stays under 8 MB
_MOST_STOPS = 200  # evenly spaced ones
_FIRST_STOPS = 10  # a colony changes fastest at the start, so these cycles are all kept
_RECORDED_MODES = ("", "one-ant", "one-cycle")

Frame = dict[str, Any]


@dataclass(frozen=True)
class Recording:
    data: dict[str, Any]  # for the browser, in JSON's types
    notice: str  # says that it is a recording, and what was left out
    last: Snapshot


def record(replay: Replay, names: Mapping[str, str] | None = None, with_attempts: bool = False) -> Recording:
    """`names` are the user's own for the colonies, by letter. `with_attempts` adds Be the ant, where it can."""
    first = replay.snapshot()
    frames = [_frame(first)]
    close_ups: dict[int, dict[str, Any]] = {}
    depiction = depict(replay.instance)
    steps = math.ceil(replay.expected_end / replay.stride)
    spacing = _round_spacing(steps)
    watched = _watched_steps(steps, spacing)
    stops = sorted({*range(1, min(steps, _FIRST_STOPS)), *range(spacing, steps, spacing), steps})
    with LongCall("frames", len(stops), keeps=False) as progress:
        for step in stops:
            replay.advance_to(min(step * replay.stride, replay.end))
            race = replay.snapshot()
            if race.head == frames[-1]["head"]:
                break
            frames.append(_frame(race))
            if step in watched or replay.finished:
                close_ups[race.head] = {letter: close_up(depiction, one) for letter, one in race.colonies.items()}
            progress.advance()

    last = replay.snapshot()
    whole = frame(last, -1, 0)
    curves = {letter: {key: part[key] for key in ("rows", "clouds")} for letter, part in whole["colonies"].items()}
    attempts = all_attempts(first) if with_attempts else {}
    modes = MODES if attempts else _RECORDED_MODES
    fixed = packed_json({"config": _config(first, names or {}, modes), "problem": whole["problem"], "curves": curves})
    data, kept = _within_limit(fixed, frames, close_ups)
    if attempts:
        data["attempts"] = packed_json(attempts)
    return Recording(data, _notice(last, curves, kept, list(data["closeUps"])), last)


def _round_spacing(steps: int) -> int:
    """The least of 1, 2, 5, 10, 20 and so on that leaves few enough stops."""
    spacings = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(spacing for spacing in spacings if steps <= spacing * _MOST_STOPS)


def _watched_steps(steps: int, spacing: int) -> set[int]:
    """The stops that get close-ups, besides the last: before any learning, just after, and under way."""
    return {1, 2, *(round(share * steps / spacing) * spacing for share in (0.1, 0.5))}


def _frame(race: Snapshot) -> Frame:
    """Without the rows of the curves, which are kept once for all frames."""
    return frame(race, race.epoch, race.head) | {"compiling": False}


def _config(race: Snapshot, names: Mapping[str, str], modes: Iterable[str]) -> dict[str, Any]:
    made = config(race, papers=False)
    made["modes"] = {mode: MODES[mode] for mode in modes}
    for letter, name in names.items():
        colony = made["colonies"][letter]
        if colony["name"] != name:
            colony["differences"] = [colony["name"], *colony["differences"]]
        colony["name"] = name
        colony["shortName"] = name
    return made


def _within_limit(fixed: str, frames: list[Frame], close_ups: dict[int, Any]) -> tuple[dict[str, Any], list[Frame]]:
    """The browser's data and the frames that it holds. Close-ups and frames are left out until it is small enough."""
    room = MOST_BYTES - len(fixed)
    close_ups = dict(close_ups)
    while len(str(close_ups)) > room / 2 and len(close_ups) > 1:
        *earlier, last = close_ups
        del close_ups[earlier[-1] if len(earlier) > 1 else last]
    room -= len(str(close_ups))

    needed = {frames[0]["head"], frames[-1]["head"], *close_ups}
    while True:
        packed = _packed_frames(frames)
        fewer = [one for k, one in enumerate(frames) if k % 2 == 0 or one["head"] in needed]
        if sum(map(len, packed.values())) <= room or len(fewer) == len(frames):
            return packed | {"race": fixed, "closeUps": close_ups}, frames
        frames = fewer


def _packed_frames(frames: list[Frame]) -> dict[str, str]:
    """The heatmaps are most of a frame. They go apart, each as its difference from the one before, which is small."""
    lean = []
    differences = []
    before: dict[str, np.ndarray] = {}
    for one in frames:
        colonies = {}
        for letter, colony in one["colonies"].items():
            heat = dict(colony["heat"])
            shades = np.frombuffer(base64.b64decode(heat.pop("shades")), np.uint8).reshape(heat["shape"])
            differences.append(_difference(shades, before.get(letter)).tobytes())
            before[letter] = shades
            colonies[letter] = colony | {"heat": heat}
        lean.append(one | {"colonies": colonies})
    return {"frames": packed_json(lean), "shades": packed_bytes(b"".join(differences))}


def _difference(shades: np.ndarray, before: np.ndarray | None) -> np.ndarray:
    """Modulo 256, in the cells that both have. A heatmap of items gains columns as the run goes on."""
    difference = shades.copy()
    if before is not None:
        rows, columns = np.minimum(shades.shape, before.shape)
        difference[:rows, :columns] -= before[:rows, :columns]
    return difference


def _notice(race: Snapshot, curves: Mapping[str, Any], frames: list[Frame], watched: list[int]) -> str:
    sentences = ["This is a recording, so its settings cannot be changed."]
    longest = max(race.colonies, key=lambda letter: race.colonies[letter].cycle * race.colonies[letter].cost)
    cycles = race.colonies[longest].cycle
    pictures = len({one["colonies"][longest]["cycle"] for one in frames} - {0})
    points = len(base64.b64decode(curves[longest]["rows"])) // race.colonies[longest].rows[0].nbytes
    if pictures < cycles:
        of_curves = "all" if points == cycles else f"{points:,}"
        sentences.append(
            f"It is thinned: of {cycles:,} cycles, the pictures show {pictures:,} and the curves {of_curves}."
        )
    if len(watched) < pictures:
        sentences.append(f"Watch one ant and Watch one cycle work {_places_in_words(race, watched)}.")
    return " ".join(sentences)


def _places_in_words(race: Snapshot, positions: list[int]) -> str:
    """Such as "in cycle 1, 2 and 100"."""
    *first, last = (f"{position:,}" for position in positions)
    listed = f"{', '.join(first)} and {last}" if first else last
    if race.in_step_by == "cycles":
        return f"in cycle {listed}"
    return f"after {listed} {depict(race.instance).words.solution}s"
