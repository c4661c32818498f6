"""Calls the methods of a user's problem, and checks what they return."""

import math
from collections.abc import Collection, Sequence
from collections.abc import Set as AnySet
from typing import Any, NoReturn

import numpy as np

from engine.own_code.code import described
from engine.problems.own.instance import OwnInstance


class Methods:
    """Each method takes a list of picks that the user's code may keep or change, so give it a copy."""

    def __init__(self, instance: OwnInstance) -> None:
        self.n = instance.n
        self.repeatable = frozenset(instance.repeatable)
        self.has_complete = instance.has_complete
        self.candidates = instance.methods["candidates"]
        self.complete = instance.methods["complete"]
        self.heuristic = instance.methods["heuristic"]
        self.value = instance.methods["value"]

    def is_complete(self, picks: list[int]) -> bool:
        """What the method `complete` says. False if the problem has none."""
        if not self.has_complete:
            return False
        answer = self.complete(picks)
        if answer is None:
            raise self.complete.mistake("returned None, but must return True or False. Is its return missing", end="?")
        if isinstance(answer, np.ndarray) and answer.size != 1:
            raise self.complete.misuse(f"returned {described(answer)}")
        return bool(answer)

    def lists_indices(self, answer: Any) -> bool:
        """Whether an answer of `candidates` lists components, and is not True or False for each of the n."""
        if isinstance(answer, range | AnySet):
            return True
        if not isinstance(answer, list | tuple | np.ndarray):
            return False
        try:
            array = np.asarray(answer)
        except ValueError:  # rows of unequal lengths
            return False
        if array.ndim != 1 or array.dtype.kind not in "iu":
            return array.shape == (0,)
        is_zeros_and_ones = len(array) > 0 and array.min() >= 0 and array.max() <= 1
        return not (is_zeros_and_ones and (len(array) == self.n or len(array) > 2))

    def open_to(self, answer: Any, picks: Sequence[int] | np.ndarray) -> np.ndarray:
        """From an answer of `candidates`: n booleans, true for what an ant with these picks may take."""
        is_plain = type(answer) is np.ndarray and answer.dtype == bool and answer.shape == (self.n,)
        if not is_plain and self.lists_indices(answer):
            offered = np.zeros(self.n, bool)
            offered[self._indices(answer)] = True
            offered[self._once_only(picks)] = False
            return offered
        offered = answer.copy() if is_plain else self._booleans(answer)
        once_only = self._once_only(picks)
        again = offered[once_only]
        if np.count_nonzero(again):
            raise self.candidates.mistake(
                f"offers {once_only[again][0]}, which is already picked. Only what `repeatable` lists is picked twice"
            )
        return offered

    def _once_only(self, picks: Sequence[int] | np.ndarray) -> np.ndarray:
        return np.asarray([pick for pick in picks if pick not in self.repeatable] if self.repeatable else picks, int)

    def _indices(self, answer: Collection[Any]) -> list[int]:
        for index in answer:
            if not isinstance(index, int | np.integer) or not 0 <= index < self.n:
                raise self.candidates.misuse(f"lists {described(index)}, but the components are 0 to {self.n - 1:,}")
        return [int(index) for index in answer]

    def _booleans(self, answer: Any) -> np.ndarray:
        numbers = self.candidates.numbers(answer, (self.n,))
        offered = numbers == 1
        if np.count_nonzero(offered) != np.count_nonzero(numbers):
            raise self.candidates.misuse(f"returned other numbers than 0 and 1, but must return {self.n} booleans")
        return offered

    def value_of(self, picks: list[int]) -> float:
        value = float(self.value.numbers(self.value(list(picks)), ()))
        if not 0 <= value < math.inf:
            shown = "NaN" if math.isnan(value) else f"{value:g}"
            raise self.value.mistake(f"returned {shown} for the picks {str(picks)[:80]}. A value must be 0 or more")
        return value


class SharedPicks(list[int]):
    """An ant's own list of picks, lent to a user's method, since a copy for each call would slow a long walk."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("picks cannot be changed. Work on a copy, such as list(picks)")

    append = extend = insert = pop = remove = clear = sort = reverse = _refuse
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)  # so that the module `copy` gives a plain list
