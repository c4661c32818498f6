"""A whole kind of problem in one file, which only tests register. docs/architecture.md walks through it.

Choose a committee of so many people that the harmony of all its pairs adds up to as much as possible.
"""

import hashlib
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace

import numpy as np

from engine.colony.comparing import compare_ants
from engine.colony.kind import ProblemKind, Words
from engine.colony.parameters import Parameter
from engine.colony.problem import PartialSolution, PreparedProblem
from engine.colony.rules import heuristic
from engine.colony.rules.decisions import decisions_with
from engine.colony.variants import textbook
from engine.problems.kinds import register, unregister


@dataclass(frozen=True)
class People:
    """The instance."""

    harmony: tuple  # n x n and symmetric, above 0 but for the diagonal
    seats: int
    name: str = field(default="people", compare=False)
    best_known: float | None = field(default=None, compare=False)
    minimize = False
    proven = False
    bound = None

    @property
    def n(self):
        return len(self.harmony)

    @property
    def fingerprint(self):
        return hashlib.sha256(repr((self.harmony, self.seats)).encode()).hexdigest()[:16]

    def replace(self, **changes):
        return replace(self, **changes)


def from_dict(data):
    return People(**data | {"harmony": tuple(map(tuple, data["harmony"]))})


def random_people(n=12, seats=4, seed=1):
    upper = np.triu(np.random.default_rng(seed).integers(1, 10, (n, n)), 1)
    return from_dict({"harmony": (upper + upper.T).tolist(), "seats": seats})


class PartialCommittee(PartialSolution):
    def __init__(self, people, picks):
        self.people = people
        self.picks = np.array(picks, int)
        self.complete = len(picks) == people.seats
        self.candidates = np.zeros(people.n, bool) if self.complete else ~self.row()

    def add(self, pick):
        return PartialCommittee(self.people, [*self.picks, pick])

    def row(self):
        return np.isin(np.arange(self.people.n), self.picks)


class CommitteeProblem(PreparedProblem):
    def empty_solution(self, settings, core):
        return PartialCommittee(self.instance, [])

    def evaluate(self, last, picks, solutions):
        values = np.array([self._value(row) for row in solutions])
        return compare_ants(self, last, picks, solutions, values)

    def quality(self, value):
        return value

    def greedy_value(self):
        best_liked = np.argsort(np.sum(self.instance.harmony, axis=0))[-self.instance.seats :]
        return self._value(np.isin(np.arange(self.n), best_liked))

    def flaw(self, row, picks):
        return "" if row.sum() == self.instance.seats else "a committee of the wrong size"

    def _value(self, row):
        return float(row @ np.array(self.instance.harmony) @ row / 2)


GOODWILL = Parameter("goodwill", "Goodwill", "What every person counts for by themselves.", 1.0, 0.01, 100, live=True)
HEURISTIC = heuristic.HEURISTIC.copy(default="harmony")


@HEURISTIC.rule("harmony", "harmony with those chosen so far", parameters=(GOODWILL,))
def harmony(people, settings, committee):
    return np.log2(settings.goodwill + np.array(people.harmony) @ committee.row())


_USUAL = {"trails": "pairs", "ants": 6, "cycles": 30, "beta": 2}
COMMITTEE = ProblemKind(
    name="committee",
    module=__name__,
    words=Words("harmony", "committee", "person", "people", "Quality is the harmony.", picks="members"),
    instance_type=People,
    problem=CommitteeProblem,
    decisions=decisions_with(HEURISTIC),
    variants={name: textbook(name, _USUAL) for name in ("mmas", "acs", "random")},
    to_dict=asdict,
    from_dict=from_dict,
    generators={"random-people": random_people},
)


@contextmanager
def registered():
    register(COMMITTEE)
    try:
        yield COMMITTEE
    finally:
        unregister(COMMITTEE)
