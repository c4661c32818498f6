"""Saved runs: versioned JSON that holds the instance, each colony's recipe, and what it found."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.colony.parameters import SEED, Settings
from engine.errors import InputError
from engine.limits import MAX_FILE_BYTES
from engine.problems.knapsack.instance import Instance, from_dict, to_dict
from engine.problems.knapsack.variants import configure
from engine.runs.history import COLUMNS
from engine.runs.solve import Result, solve
from engine.runs.timeline import Changes, Timeline

FORMAT, VERSION = "antlab-run", 1


@dataclass(frozen=True)
class Recipe:
    """With an instance, all that it takes to repeat a run."""

    variant: str
    settings: Settings
    seed: int
    changes: Changes = field(default_factory=dict)


@dataclass(frozen=True)
class SavedRun:
    instance: Instance
    colonies: Sequence[tuple[Recipe, Result]]
    in_step_by: str = "cycles"


def dumps(run: SavedRun) -> str:
    """Every setting is written out, so that a file does not depend on the table of variants."""
    colonies = [
        {
            "variant": recipe.variant,
            "seed": recipe.seed,
            "settings": recipe.settings.in_use(),
            "changes": recipe.changes,
            "best_profit": result.best_profit,
            "best_items": result.best_items,
            "best_cycle": result.best_cycle,
            "history": {
                name: [None if math.isnan(value) else value for value in result.history[name].tolist()]
                for name in COLUMNS
            },
        }
        for recipe, result in run.colonies
    ]
    document = {"format": FORMAT, "version": VERSION, "in_step_by": run.in_step_by, "colonies": colonies}
    return json.dumps(document | {"instance": to_dict(run.instance)}, separators=(",", ":"), allow_nan=False)


def loads(data: bytes) -> SavedRun:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is past the limit of {MAX_FILE_BYTES // 10**6} MB.")
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not a saved run, or it is cut off: it is not valid JSON ({error}).") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'This is not a saved run: it lacks "format": "{FORMAT}".')
    if not isinstance(version := document.get("version"), int):
        raise InputError("The saved run is damaged: its version is not a whole number.")
    if version != VERSION:
        raise InputError(
            f"This run was saved in version {str(version)[:20]} of the format, and this antlab "
            f"reads version {VERSION}. A newer antlab may open it."
        )
    try:
        instance = from_dict(document["instance"])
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


def _colony(instance: Instance, entry: dict[str, Any]) -> tuple[Recipe, Result]:
    settings, seed = configure(entry["variant"], instance, entry["settings"]), SEED.check("seed", entry["seed"])
    changes = Timeline(instance, settings, seed, entry["changes"]).changes
    rows = np.array([entry["history"][name] for name in COLUMNS], float).T
    if rows.ndim != 2 or not 1 <= len(rows) <= settings.cycles:
        raise ValueError("its history does not match its number of cycles")
    items = [int(item) for item in entry["best_items"]]
    result = Result(float(entry["best_profit"]), items, int(entry["best_cycle"]), seed, rows)
    return Recipe(entry["variant"], settings, seed, changes), result


def replay(instance: Instance, recipe: Recipe, cycles: int) -> Result:
    """Run a recipe again, as far as the saved run had come."""
    values: dict[str, Any] = recipe.settings.in_use() | {"cycles": cycles}
    return solve(instance, recipe.variant, seed=recipe.seed, changes=recipe.changes, **values)


def disagreement(saved: Result, again: Result) -> str:
    """A note for the user if the replay took another course, else nothing."""
    if saved.best_items == again.best_items and saved.history.cycle_best.equals(again.history.cycle_best):
        return ""
    return (
        f"The replay differs from the saved run, whose best profit was {saved.best_profit:.15g}. The file was "
        "edited, or another processor or release rounds one of the ants' choices the other way."
    )
