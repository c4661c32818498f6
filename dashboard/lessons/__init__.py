"""Lessons are TOML files: those in this folder, and a teacher's own in `teachers_folder()`."""

import math
import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_data_path

from dashboard.lessons.claims import Claim, read_claim
from dashboard.lessons.terms import explanations
from dashboard.setups.setup import LETTERS, Setup, first_setup, recipe
from engine import InputError, double_bridge, library
from engine.double_bridge import Bridge
from engine.errors import unknown
from engine.measures.table import columns_of
from engine.problems.kinds import kind_of

_TEXTS = ("title", "summary", "question", "answer", "notice", "try_next")
_OPTIONAL_TEXTS = ("introduction", "instruction", "watch")
_OF_THE_SETUP = ("in_step_by", "pace")
_OF_COLONIES = ("instance", "colony", "watch", "map_opens_at", "panels", *_OF_THE_SETUP)
_KEYS = (*_TEXTS, "introduction", "instruction", "choices", "claims", "bridge", *_OF_COLONIES)
WATCHES = ("one-ant", "one-cycle", "be-the-ant")  # the live view's modes
MAP = "map"  # the other thing that a lesson can watch: the trade-off map of its colony
PANELS = ("picture", "best", "similarity", "resampling", "distance", "pheromone", "cloud")


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    summary: str
    question: str
    answer: str
    notice: str
    try_next: str
    choices: tuple[str, ...]
    claims: tuple[Claim, ...]
    setup: Setup
    introduction: str = ""
    instruction: str = ""
    watch: str = ""  # MAP or one of WATCHES, which the prediction opens in place of a run
    map_opens_at: int | None = None  # the cycle at which the map's slider first stands
    panels: tuple[str, ...] = ()  # those of PANELS that the live view shows; with none, it shows the ordinary page
    bridge: Bridge | None = None  # with one, the lesson is on the Bridge page and `setup` is only the default

    @property
    def terms(self) -> list[str]:
        """A sentence in Markdown for each of the field's words that the lesson uses."""
        texts = [getattr(self, key) for key in (*_TEXTS, "introduction", "instruction")]
        return explanations(" ".join([*texts, *self.choices]))

    def exception(self, histories: Mapping[str, np.ndarray]) -> str:
        """What was found for the first claim that does not hold; nothing if they all do."""
        return next((claim.found(histories) for claim in self.claims if not claim.holds(histories)), "")

    def bridge_outcome(self, seed: int = double_bridge.SEED) -> dict[str, np.ndarray]:
        """What claims on the bridge are checked against: the shares of trials in the histogram's two outer bins."""
        assert self.bridge
        bins = double_bridge.histogram(double_bridge.short_shares(self.bridge, seed)) / 100
        return {"bridge": bins[None, [-1, 0]]}


def teachers_folder() -> Path:
    return Path(os.environ.get("ANTLAB_LESSONS") or user_data_path("antlab", appauthor=False) / "lessons").expanduser()


def lessons() -> tuple[dict[str, Lesson], list[str]]:
    """The lessons by name, and a message for each file that could not be read."""
    found = {}
    faults = []
    for folder in (Path(__file__).parent, teachers_folder()):
        for path in sorted(folder.glob("*.toml"), key=_place):
            name = re.sub(r"^\d+-", "", path.stem)  # a leading number only sets the order
            try:
                found[name] = read_lesson(name, path.read_text("utf-8-sig"))
            except UnicodeDecodeError:
                faults.append(f"{path.name}: save it as UTF-8.")
            except OSError as error:
                faults.append(f"{path.name}: {error.strerror}.")
            except InputError as error:
                faults.append(f"{path.name}: {error}")
    return found, faults


def _place(path: Path) -> tuple[float, str]:
    """The key that sorts lesson files: 2 comes before 10, and a file without a number comes last."""
    leading = re.match(r"(\d+)-", path.stem)
    return int(leading[1]) if leading else math.inf, path.name


def read_lesson(name: str, text: str) -> Lesson:
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"This is not valid TOML: {error}.") from None
    for key in data.keys() - set(_KEYS):
        raise unknown("key", key, _KEYS)
    data = dict.fromkeys(_OPTIONAL_TEXTS, "") | data
    for key in (*_TEXTS, *_OPTIONAL_TEXTS):
        if not isinstance(data.get(key), str):
            raise InputError(f"{key} must be given, as text in quotes.")
    choices = _listed(data, "choices", str)
    if data["answer"] not in choices:
        raise InputError("answer must be one of the choices.")
    if data["watch"] not in ("", *WATCHES, MAP):
        raise unknown("watch", data["watch"], (*WATCHES, MAP))
    bridge = _bridge(data) if "bridge" in data else None
    setup = first_setup() if bridge else _setup(data)
    measures = dict.fromkeys(setup.colonies, columns_of(kind_of(setup.instance).words))
    columns = {"bridge": ("short_wins", "long_wins")} if bridge else measures
    claims = tuple(read_claim(claim, columns) for claim in _listed(data, "claims", str))
    texts = {key: " ".join(data[key].split()) for key in (*_TEXTS, *_OPTIONAL_TEXTS)} | {"answer": data["answer"]}
    _check_map(data, setup)
    return Lesson(
        name,
        **texts,
        choices=tuple(choices),
        claims=claims,
        setup=setup,
        map_opens_at=data.get("map_opens_at"),
        panels=_panels(data),
        bridge=bridge,
    )


def _check_map(data: Mapping[str, Any], setup: Setup) -> None:
    if data["watch"] != MAP:
        if "map_opens_at" in data:
            raise InputError(f'map_opens_at needs watch = "{MAP}".')
        return
    if len(setup.colonies) > 1:
        raise InputError("A lesson on the map takes one [[colony]], whose α and ρ the map varies.")
    if data.get("claims"):
        raise InputError("A lesson on the map takes no claims, since the map itself says what its runs show.")
    cycles = setup.colonies["A"].settings.cycles
    opens_at = data.get("map_opens_at", cycles)
    if type(opens_at) is not int or not 1 <= opens_at <= cycles:
        raise InputError(f"map_opens_at must be a whole number from 1 to {cycles:,}, the colony's cycles.")


def _panels(data: Mapping[str, Any]) -> tuple[str, ...]:
    panels = _listed(data, "panels", str)
    for panel in panels:
        if panel not in PANELS:
            raise unknown("panel", panel, PANELS)
        if panels.count(panel) > 1:
            raise InputError(f"panels names {panel!r} twice.")
    return tuple(panels)


def _setup(data: Mapping[str, Any]) -> Setup:
    if not isinstance(data.get("instance"), str):
        raise InputError("instance must be given, as text in quotes.")
    colonies = _listed(data, "colony", dict)
    if not 1 <= len(colonies) <= len(LETTERS):
        raise InputError(f"A lesson needs one to {len(LETTERS)} [[colony]] tables.")
    instance = library.by_name(data["instance"])
    recipes = {letter: recipe(instance, values) for letter, values in zip(LETTERS, colonies, strict=False)}
    return Setup(instance, recipes, **{key: str(data[key]) for key in _OF_THE_SETUP if key in data})


def _bridge(data: Mapping[str, Any]) -> Bridge:
    if not isinstance(data["bridge"], dict):
        raise InputError("bridge must be given as [bridge].")
    for key in filter(data.get, _OF_COLONIES):
        raise InputError(f"A lesson with a [bridge] takes no {key}.")
    for key in data["bridge"].keys() - double_bridge.PARAMETERS.keys():
        raise unknown("setting of the bridge", key, double_bridge.PARAMETERS)
    return Bridge(**data["bridge"])


def _listed(data: Mapping[str, Any], key: str, kind: type) -> list[Any]:
    entries = data.get(key, [])
    if not isinstance(entries, list) or not all(isinstance(entry, kind) for entry in entries):
        raise InputError(f"{key} must be {'a list of texts in quotes' if kind is str else f'given as [[{key}]]'}.")
    return entries
