"""Saved runs: versioned JSON that holds the instance, each colony's recipe, and what it found."""

import json
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.parameters import SEED
from engine.colony.settings import Settings
from engine.errors import InputError
from engine.limits import MAX_FILE_BYTES
from engine.measures.table import MEASURES
from engine.problems.configuration import configure
from engine.problems.stored import (
    has_keywords,
    instance_from_json,
    instance_to_json,
    missing_code,
    values_from_json,
    values_to_json,
)
from engine.runs.changes import Changes, checked, in_force
from engine.runs.result import Origin, Result, result_of
from engine.runs.timeline import Timeline

FORMAT = "antlab-run"
VERSION = 3
_WITHOUT_KEYWORDS = 2  # the version of a run whose own rules have no keywords, so that earlier releases open it
_FIRST_MEASURES = ("cycle", "best_value", "cycle_best", "mean_value", "similarity", "resampling", "avg_distance")


@dataclass(frozen=True)
class Recipe:
    """With an instance, all that it takes to repeat a run."""

    variant: str
    settings: Settings
    seed: int
    changes: Changes = field(default_factory=dict)

    def settings_at(self, cycle: float) -> Settings:
        return in_force(self.settings, self.changes, cycle)

    def throughout(self, values: Mapping[str, Any]) -> "Recipe":
        """A copy with these values from the first cycle to the last. Changes that could no longer act are left out."""
        settings = self.settings.replace(**values)
        free = settings.in_use().keys() - values.keys()
        changes = {
            cycle: {name: value for name, value in new_values.items() if name in free}
            for cycle, new_values in self.changes.items()
            if cycle <= settings.cycles
        }
        return replace(self, settings=settings, changes=checked(settings, changes))

    def changed_from(self, cycle: int, values: Mapping[str, Any]) -> "Recipe":
        """A copy with these values from that cycle to the last. Later changes stay, unless they clash with them."""
        so_far = {first: new_values for first, new_values in self.changes.items() if first < cycle}
        so_far[cycle] = {**self.changes.get(cycle, {}), **values}
        later = {
            first: {name: value for name, value in new_values.items() if name not in values}
            for first, new_values in self.changes.items()
            if first > cycle
        }
        try:
            return replace(self, changes=checked(self.settings, so_far | later))
        except InputError:  # such as a later τmax under the new τmin
            return replace(self, changes=checked(self.settings, so_far))


@dataclass(frozen=True)
class SavedRun:
    instance: ProblemInstance
    colonies: Sequence[tuple[Recipe, Result]]
    in_step_by: str = "cycles"


def dumps(run: SavedRun) -> str:
    """Every setting is written out, so that a file does not depend on the table of variants."""
    colonies = [
        {
            "variant": recipe.variant,
            "seed": recipe.seed,
            "settings": values_to_json(recipe.settings.in_use(), recipe.settings),
            "changes": recipe.changes,
            **result._best_as_json,
            "seconds": None if math.isnan(result.seconds) else result.seconds,
            "best_cycle": result.best_cycle,
            "history": {
                name: [None if math.isnan(value) else value for value in column.tolist()]
                for name, column in result.history.items()
            },
        }
        for recipe, result in run.colonies
    ]
    version = VERSION if any(has_keywords(recipe.settings) for recipe, _ in run.colonies) else _WITHOUT_KEYWORDS
    document = {"format": FORMAT, "version": version, "in_step_by": run.in_step_by, "colonies": colonies}
    return json.dumps(document | {"instance": instance_to_json(run.instance)}, separators=(",", ":"), allow_nan=False)


def open_run(source: str | os.PathLike[str] | IO[bytes] | IO[str]) -> list[Result]:
    """Read a saved run as it was stored. Nothing is run, so every machine gives the same results.

    Args:
        source: the path of a file from `antlab solve --save` or the page's "Save as JSON", or that file opened.

    Returns:
        A `Result` for each colony, in the order of their letters.

    Raises:
        InputError: if the file cannot be read, is no saved run, is damaged, or is of a newer format.

    Example:
        >>> [result.best_profit for result in open_run("run.json")]  # doctest: +SKIP
    """
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise InputError(f"open_run() needs a path or an open file, not a {type(source).__name__}.")
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                data: bytes | str = file.read(MAX_FILE_BYTES + 1)
        else:
            data = source.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {source}: {getattr(error, 'strerror', None) or error}.") from None
    run = loads(data.encode(errors="replace") if isinstance(data, str) else data)
    return [result for _, result in run.colonies]


def loads(data: bytes) -> SavedRun:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is past the limit of {MAX_FILE_BYTES // 10**6} MB.")
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not a saved run, or it is cut off: it is not valid JSON ({error}).") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'This is not a saved run: it lacks "format": "{FORMAT}".')
    version = document.get("version")
    if not isinstance(version, int):
        raise InputError("The saved run is damaged: its version is not a whole number.")
    if not 1 <= version <= VERSION:
        raise InputError(
            f"This run was saved in version {str(version)[:20]} of the format, and this antlab "
            f"reads up to version {VERSION}. A newer antlab may open it."
        )
    try:
        instance = instance_from_json(document["instance"])
        colonies = [_colony(instance, entry) for entry in document["colonies"]]
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"The saved run is damaged: it lacks {error}.") from None
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"The saved run is damaged: {error}.") from None
    if not colonies:
        raise InputError("The saved run holds no colony.")
    return SavedRun(instance, colonies, str(document.get("in_step_by", "cycles")))


def _colony(instance: ProblemInstance, entry: dict[str, Any]) -> tuple[Recipe, Result]:
    settings = configure(entry["variant"], instance, values_from_json(entry["settings"]))
    seed = SEED.check("seed", entry["seed"])
    recipe = Recipe(entry["variant"], settings, seed, checked(settings, entry["changes"] or {}))
    return recipe, _result(entry, seed, Origin(instance, recipe.variant, settings, recipe.changes))


def _result(entry: dict[str, Any], seed: int, origin: Origin) -> Result:
    """What a stored colony found. It is shown without a replay, so all that a page relies on is checked here."""
    instance = origin.instance
    settings = origin.settings
    history = entry["history"]
    measures = (*MEASURES, *settings.measures)
    words = settings.kind.words
    columns = tuple(measure.column(words) for measure in measures)
    may_be_newer = [measure.column(words) for measure in measures if measure.name not in _FIRST_MEASURES]
    history = {name: [None] * len(history["cycle"]) for name in may_be_newer} | history
    rows = np.array([history[name] for name in columns], float).T
    counts_from_one = rows.ndim == 2 and np.array_equal(rows[:, 0], np.arange(1, len(rows) + 1))
    if not counts_from_one or not 1 <= len(rows) <= settings.cycles:
        raise ValueError("its history does not match its number of cycles")
    found_none = entry[words.best_value] is None and entry[words.best_picks] == [] and instance.minimize
    value = math.inf if found_none else float(entry[words.best_value])
    cycle = int(entry["best_cycle"])
    if np.isinf(rows).any() or not (found_none or math.isfinite(value)):
        raise ValueError("it holds a number that is not finite")
    picks = [int(pick) for pick in entry[words.best_picks]]
    wrong = [pick for pick in picks if not 0 <= pick < settings.kind.pick_range(instance)]
    if wrong:
        raise ValueError(f"its best {words.solution} holds {words.component} {wrong[0]}, which its instance lacks")
    seconds = math.nan if entry.get("seconds") is None else float(entry["seconds"])
    if seconds < 0 or seconds == math.inf:
        raise ValueError("its seconds are no length of time")
    return Result(value, picks, cycle, seed, seconds, rows, columns, origin)


def replay(instance: ProblemInstance, recipe: Recipe, cycles: int) -> Result:
    """Run a recipe again, as far as the saved run had come."""
    missing = missing_code(instance, recipe.settings)
    if missing:
        raise InputError(f"A saved run holds no code. To run again, it needs {' and '.join(missing)} from --rules.")
    timeline = Timeline(instance, recipe.settings.replace(cycles=cycles), recipe.seed, recipe.changes)
    while not timeline.finished:
        timeline.advance()
    return result_of(timeline, recipe.variant)


def disagreement(saved: Result, again: Result) -> str:
    """A note for the user if the replay differs from the saved run, and otherwise nothing."""
    if saved.best_picks == again.best_picks and saved.history.cycle_best.equals(again.history.cycle_best):
        return ""
    return (
        f"The replay differs from the saved run, whose best was {saved.best_value:.15g}. The file was "
        "edited, or another processor or release rounds one of the ants' choices the other way."
    )
