"""Finds an order in which an ant could have picked a set of components.

A user's local search returns a set, but the problem's `candidates` and `value` take picks in order.
"""

from collections.abc import Iterator, Sequence

from engine.colony.problem import PartialSolution

# An order can take exponential time to find, so the search gives up after this many picks beyond those that it needs.
_SPARE_PICKS = 2000


def find_order(start: PartialSolution, components: Sequence[int]) -> tuple[int, ...] | None:
    """The components in an order that ends in a complete solution, or None if the search finds none.

    It is a depth-first search that tries them in the order given, so that order is the result if it is allowed.
    """
    branches = [_next_steps(start, components)]
    for _ in range(len(components) + _SPARE_PICKS):
        while (solution := next(branches[-1], None)) is None:
            branches.pop()
            if not branches:
                return None
        if solution.complete and len(set(solution.picks.tolist())) == len(components):
            return tuple(solution.picks.tolist())
        branches.append(_next_steps(solution, components))
    return None


def _next_steps(solution: PartialSolution, components: Sequence[int]) -> Iterator[PartialSolution]:
    return (solution.add(component) for component in components if solution.candidates[component])
