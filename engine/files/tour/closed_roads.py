"""Which roads of a file are closed, and whether a road that is given once leads both ways."""

import re

import numpy as np

from engine.display import counted
from engine.errors import Message, Offer
from engine.files.choices import FileChoices
from engine.files.sheets.amounts import is_amount, value_of

_USUAL = re.compile(r"[-–—]+|∞|\+?inf(?:inity)?|[-−]1(?:[.,]0*)?", re.IGNORECASE)
_UNUSUAL = re.compile(r"[x*m]|nan|n/?a", re.IGNORECASE)


def is_closed(cell: str) -> bool:
    """Whether a cell that is not empty stands for no road."""
    return bool(_USUAL.fullmatch(cell) or _UNUSUAL.fullmatch(cell))


def is_unusual(cell: str) -> bool:
    """Whether a cell that is taken for no road may as well mean a distance that nobody knows."""
    return bool(_UNUSUAL.fullmatch(cell))


def is_entry(cell: str) -> bool:
    """Whether a cell says something about a road."""
    return bool(cell) and (is_amount(cell) or is_closed(cell))


def closes(cell: str, choices: FileChoices) -> bool:
    """`is_closed`, or the word that the user has added."""
    return is_closed(cell) or cell.casefold() == str(choices.closed or "").casefold()


def close_roads(distances: np.ndarray, choices: FileChoices) -> tuple[np.ndarray, list[str], list[str]]:
    """The distances with inf for each closed road, then the facts and the doubts.

    NaN stands for a road of which the file says nothing. It is closed, unless it is the way back of a two-way road.
    """
    distances = np.where(distances == -1, np.inf, distances)
    if choices.closed is not None:
        distances[distances == value_of(str(choices.closed))] = np.inf
    np.fill_diagonal(distances, 0)
    unsaid = np.isnan(distances)
    once = unsaid & np.isfinite(distances.T)
    facts = []
    doubts: list[str] = []
    if choices.ways == "both":
        distances[once] = distances.T[once]
    elif once.any() and choices.ways is None:
        said = f"Of {counted(int(once.sum()), 'road')}, the way back is not given, so it is closed. "
        doubts.append(Message(said, "If each road leads both ways, choose ", Offer(ways="both"), "."))
    distances[np.isnan(distances)] = np.inf
    is_symmetric = np.array_equal(distances, distances.T)
    if closed := int(np.isinf(distances).sum()):
        ways = len(distances) * (len(distances) - 1)
        share = f"{closed // 2:,} of the {ways // 2:,} roads" if is_symmetric else f"{closed:,} of the {ways:,} ways"
        facts.append(f"Closed: {share} between the cities.")
    return distances, facts, doubts
