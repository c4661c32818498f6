"""What every instance has, whatever its kind of problem. Shared code may rely on this much and no more."""

from typing import Any, Protocol, Self, TypeVar


class ProblemInstance(Protocol):
    """One problem to solve, such as a set of items or of cities. It never changes.

    Two instances are equal, and have the same hash, when their fingerprints are equal.
    """

    @property
    def n(self) -> int:
        """How many components an ant can pick from."""

    @property
    def name(self) -> str:
        """What tables and figures call it. It may be empty."""

    @property
    def minimize(self) -> bool:
        """Whether a lower value is better."""

    @property
    def best_known(self) -> float | None:
        """The best value that anyone has found."""

    @property
    def proven(self) -> bool:
        """Whether `best_known` is the optimum."""

    @property
    def bound(self) -> float | None:
        """A value that no solution can beat."""

    @property
    def fingerprint(self) -> str:
        """A hash of all that defines the problem, by which a renamed copy is recognised."""

    def replace(self, **changes: Any) -> Self:
        """A changed copy. Every instance takes `name`, and one with an exact solver `best_known`, `proven`, `bound`."""

    def __hash__(self) -> int: ...


# For a function that gives back an instance of the class that it got.
SameInstance = TypeVar("SameInstance", bound=ProblemInstance)
