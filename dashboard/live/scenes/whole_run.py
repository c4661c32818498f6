"""The picture at the run's pace: the line under a colony's score, and the key that all colonies share."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from dashboard.problems.depiction import Depiction, Key, counted, percent
from dashboard.session.snapshot import ColonySnapshot
from engine.measures.table import COLUMNS

RECENT_CYCLES = 20
_RESAMPLING = COLUMNS.index("resampling")


def story(depiction: Depiction, colony: ColonySnapshot, best: Mapping[str, Any] | None) -> str:
    """What has been measured of late, such as "No better tour for 300 cycles; 48% of recent tours are repeats"."""
    solution = depiction.words.solution
    if not best and colony.cycle:
        return f"No {solution} found in {counted(colony.cycle, 'cycle')}: every ant came to a dead end."
    if not best:
        return f"No {solution} yet. {counted(colony.recipe.settings.ants, 'ant')} will try in each cycle."
    if waited := colony.cycle - best["cycle"]:
        facts = [f"No better {solution} for {counted(waited, 'cycle')}"]
    else:
        facts = [f"This cycle found the best {solution} so far"]
    repeats = recent_repeats(colony.rows[: colony.cycle], colony.recipe.settings.ants)
    facts.append(f"{percent(repeats) if repeats else 'none'} of the recent {solution}s are repeats")
    if colony.inside and (restarts := sum(restart <= colony.cycle for restart in colony.inside.restarts)):
        facts.append(counted(restarts, "restart"))
    return _failures(colony) + "; ".join(facts) + "."


def _failures(colony: ColonySnapshot) -> str:
    """A sentence on the cycle's failed ants, if there are any. It comes first, since a long line is cut off."""
    ants = colony.inside.after.ants if colony.inside else None
    if ants is None or not ants.failed:
        return ""
    return f"{ants.failed:,} of {counted(len(ants.values), 'ant')} failed. "


def recent_repeats(rows: np.ndarray, ants: int) -> float:
    """The share of the last cycles' solutions that had been built before. Re-sampling counts them from cycle 1."""

    def repeats_until(cycle: int) -> int:
        return round(rows[cycle - 1, _RESAMPLING] * cycle * ants) if cycle else 0

    last = len(rows)
    earlier = max(0, last - RECENT_CYCLES)
    return (repeats_until(last) - repeats_until(earlier)) / ((last - earlier) * ants)


def caption(depiction: Depiction, colonies: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """The key and the notes under the pictures. `shortKeys` serve where there is little room."""
    keys: list[Key] = [("dot", depiction.words.component), *depiction.ground_keys()]
    if any("outsideCore" in colony for colony in colonies.values()):
        keys.append(("grey", "outside the core, so settled before the ants start"))
    meanings: dict[str, set[str]] = {}
    for colony in colonies.values():
        for swatch, meaning in colony["keys"]:
            meanings.setdefault(swatch, set()).add(meaning)
    for swatch, said in meanings.items():
        in_general = "trail of pheromone" if swatch == depiction.trail_swatch else "trail on a pair or a step"
        keys.append((swatch, said.pop() if len(said) == 1 else in_general))
    if any("best" in colony for colony in colonies.values()):
        keys += depiction.best_keys()
    short = {
        "dot": depiction.words.component,
        "grey": "not in core",
        "road": "open road",
        depiction.trail_swatch: "pheromone",
    }
    short |= {swatch: "best so far" for swatch, _ in depiction.best_keys()}
    short_keys = [(swatch, short[swatch]) for swatch, _ in keys if swatch in short]
    if any(colony["walks"] for colony in colonies.values()):
        keys.append(("ant", "a few of the ants, slowed down"))
    return {"keys": keys, "shortKeys": short_keys, "notes": _notes(colonies)}


def _notes(colonies: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """A note that holds for only some colonies names them."""
    whose: dict[str, list[str]] = {}
    for letter, colony in colonies.items():
        for note in colony["trails"]["notes"]:
            whose.setdefault(note, []).append(letter)
    return [note if len(some) == len(colonies) else f"{', '.join(some)}: {note}" for note, some in whose.items()]
