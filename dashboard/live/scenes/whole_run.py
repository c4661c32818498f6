"""The picture at the run's pace: the line under a colony's score, and the key that all colonies share."""

from collections.abc import Mapping
from typing import Any

from dashboard.live.scenes.depiction import Depiction, Key, counted

_PHASES = {
    "exploration": "the ants try many things",
    "convergence": "the ants grow alike",
    "stagnation": "the ants repeat themselves",
}


def story(depiction: Depiction, colony: Mapping[str, Any], alone: bool) -> str:
    """In a race there is room for only the bare facts."""
    if not (best := colony.get("best")):
        return f"No {depiction.words.solution} yet." + " Press Run, or watch one ant first." * alone
    cycle = colony["cycle"]
    phase = next((name for first, name in reversed(colony["phases"]) if first <= cycle), "")
    restarts = sum(reset <= cycle for reset in colony["resets"])
    now = phase and f"now in {phase}" + f": {_PHASES[phase]}" * alone
    parts = [
        f"best {depiction.words.value}, " * alone + f"found in cycle {best['cycle']:,}",
        f"core of {colony['open']}" if colony["open"] < depiction.n else now,
        counted(restarts, "restart") if restarts else "",
    ]
    return " · ".join(filter(None, parts))


def caption(depiction: Depiction, colonies: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """The key and the notes under the pictures. What holds for only some colonies names them."""
    keys: list[Key] = [("dot", depiction.words.component)]
    meanings: dict[str, set[str]] = {}
    notes: dict[str, list[str]] = {}
    for letter, colony in colonies.items():
        for swatch, meaning in colony["keys"]:
            meanings.setdefault(swatch, set()).add(meaning)
        for note in colony["trails"]["notes"]:
            notes.setdefault(note, []).append(letter)
    for swatch, said in meanings.items():
        mixed = "trail of pheromone" if swatch == depiction.trail_swatch else "trail on a pair or a step"
        keys.append((swatch, said.pop() if len(said) == 1 else mixed))
    if any("best" in colony for colony in colonies.values()):
        keys += depiction.best_keys()
    if any(colony["walks"] for colony in colonies.values()):
        keys.append(("ant", "a few of the ants, slowed down"))
    named = [f"{', '.join(some)}: " * (len(some) < len(colonies)) + note for note, some in notes.items()]
    return {"keys": keys, "notes": named}
