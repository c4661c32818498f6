"""What a lesson says will happen, in a form that a run can be checked against."""

import operator
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dashboard.wording.text import number
from engine import InputError
from engine.errors import unknown

_TERM = r"(?:([A-D]|bridge)\.(\w+)(?:@([1-9]\d*))?|(\d+(?:\.\d+)?))"
_SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_IN_WORDS = {
    "cycle_best": "cycle's best",
    "resampling": "re-sampling",
    "avg_distance": "average distance",
    "tau_min": "τmin",
    "tau_max": "τmax",
    "short_wins": "share of trials that settle on the short branch",
    "long_wins": "share of trials that settle on the long branch",
}


@dataclass(frozen=True)
class Term:
    """A measure of one colony at one cycle, by default its last."""

    letter: str
    measure: str
    column: int
    cycle: int | None

    def __str__(self) -> str:
        whose = "the" if self.letter == "bridge" else f"{self.letter}'s"
        when = f" in cycle {self.cycle:,}" if self.cycle else ""
        return f"{whose} {_IN_WORDS.get(self.measure, self.measure.replace('_', ' '))}{when}"


@dataclass(frozen=True)
class Claim:
    """Such as `A.best_profit > B.best_profit` or `A.similarity@50 < 0.6`."""

    left: Term | float
    sign: str
    right: Term | float

    def values(self, histories: Mapping[str, np.ndarray]) -> tuple[float, float]:
        def value(term: Term | float) -> float:
            if not isinstance(term, Term):
                return term
            return float(histories[term.letter][: term.cycle][-1, term.column])

        return value(self.left), value(self.right)

    def holds(self, histories: Mapping[str, np.ndarray]) -> bool:
        return _SIGNS[self.sign](*self.values(histories))

    def found(self, histories: Mapping[str, np.ndarray]) -> str:
        """Both sides as they turned out: "A's similarity is 0.4 and the lesson's threshold is 0.6"."""
        sides = zip((self.left, self.right), self.values(histories), strict=True)
        threshold = "the lesson's threshold"
        return " and ".join(
            f"{term if isinstance(term, Term) else threshold} is {number(round(value, 3))}" for term, value in sides
        )


def read_claim(text: str, columns: Mapping[str, Sequence[str]]) -> Claim:
    """Parse a claim. `columns` has the measures of each colony, or of the bridge."""
    match = re.fullmatch(rf"\s*{_TERM}\s*([<>]=?)\s*{_TERM}\s*", text)
    if not match:
        raise InputError(f"The claim {text!r} should look like 'A.best_profit > B.best_profit'.")

    def term(letter: str, measure: str, cycle: str | None, constant: str | None) -> Term | float:
        if constant:
            return float(constant)
        if letter not in columns:
            raise unknown("colony", letter, columns)
        if measure not in columns[letter]:
            raise unknown("measure", measure, columns[letter])
        return Term(letter, measure, columns[letter].index(measure), int(cycle) if cycle else None)

    return Claim(term(*match.groups()[:4]), match[5], term(*match.groups()[5:]))
