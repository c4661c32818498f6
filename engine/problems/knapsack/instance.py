"""One validated multidimensional knapsack problem."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.display import MOST_ROWS, best_known_in_words, counted, first_rows, summary_html
from engine.errors import InputError
from engine.immutable import Immutable
from engine.limits import check_size
from engine.problems.knapsack.whole_numbers import LARGEST_TOTAL, WholeNumbers, to_whole_numbers

_DESCRIPTION = ("name", "item_names", "resource_names", "best_known", "proven", "bound")
_NUMBERS = ("profits", "weights", "capacities")


class Instance(Immutable):
    """Choose items to maximise the sum of `profits` while each row of `weights` stays within its capacity.

    Instances are equal when their numbers are. An instance never changes; `replace` gives a changed copy.

    Args:
        profits: one for each of the n items.
        weights: a row of n for each of the m resources. With one resource, a flat list will do.
        capacities: one for each resource. With one resource, a single number will do.
        name, item_names, resource_names: what the page and the command call them.
        best_known: the best profit that anyone has found. `proven` says that it is the optimum.
        bound: a profit that no solution exceeds.

    Raises:
        InputError: if the sizes do not match, or a number is negative, missing or too large.

    Example:
        >>> instance = Instance([10, 7, 6], [[5, 4, 3], [1, 3, 3]], [7, 6])
        >>> instance.n, instance.m
        (3, 2)
    """

    minimize = False  # a higher profit is better

    def __init__(
        self,
        profits: ArrayLike,
        weights: ArrayLike,
        capacities: ArrayLike,
        *,
        name: str = "",
        item_names: Iterable[str] | None = None,
        resource_names: Iterable[str] | None = None,
        best_known: float | None = None,
        proven: bool = False,
        bound: float | None = None,
    ) -> None:
        p = _shaped(profits, "profits", 1)
        w = _shaped(weights, "weights", 2)
        b = _shaped(capacities, "capacities", 1)
        self.n = len(p)
        self.m = len(b)
        check_size(self.n, self.m)
        if w.shape != (self.m, self.n):
            raise InputError(
                f"With {self.n} profits and {self.m} capacities the weights must be {self.m} rows of "
                f"{self.n}, but they are {w.shape[0]} rows of {w.shape[1]}."
            )
        self.name = "" if name is None else str(name)
        self.item_names = items = _names(item_names, self.n, "item")
        self.resource_names = resources = _names(resource_names, self.m, "resource")
        self.profits = _summable(p, lambda j: f"The profit of {_called('item', items[j])}")
        self.weights = _summable(
            w,
            lambda i, j: f"The weight of {_called('item', items[j])} in {_called('resource', resources[i])}",
        )
        self.capacities = _numbers(b, lambda i: f"The capacity of {_called('resource', resources[i])}")
        self.best_known = _optional_profit(best_known, "best_known")
        self.proven = bool(proven) and self.best_known is not None
        self.bound = _optional_profit(bound, "bound")

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some of the constructor's arguments changed.

        Args:
            **changes: Any arguments of `Instance`.

        Returns:
            The copy. Other numbers make another problem, so it then has no `best_known`, `proven` or `bound`
            unless you give them. Another `best_known` is not `proven` unless you say so.

        Raises:
            InputError: If the changed values do not make an instance.

        Example:
            >>> instance = Instance([10, 7, 6], [5, 4, 3], 7, best_known=13)
            >>> roomy = instance.replace(capacities=12)
            >>> roomy.capacities.tolist(), roomy.best_known
            ([12.0], None)
        """
        kept = {field: getattr(self, field) for field in (*_NUMBERS, "name")}
        for kind, names in (("item", self.item_names), ("resource", self.resource_names)):
            if names != _names(None, len(names), kind):  # default names follow the new size
                kept[f"{kind}_names"] = names
        if changes.keys() & _NUMBERS:
            other = Instance(**kept | changes)
            if other != self:
                return other
        proven = self.proven and changes.get("best_known", self.best_known) == self.best_known
        kept |= {"best_known": self.best_known, "proven": proven, "bound": self.bound}
        return Instance(**kept | changes)

    @cached_property
    def _whole_numbers(self) -> WholeNumbers:
        return to_whole_numbers(self.profits, self.weights, self.capacities)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.n} items, {counted(self.m, 'resource')}>"

    def _repr_html_(self) -> str:
        """A summary for a notebook, with the first items and resources."""
        some = slice(MOST_ROWS)
        title = f"{self.name or 'A knapsack problem'}: {self.n:,} items, {counted(self.m, 'resource')}"
        about = f"Find the items with the highest total profit that fit every capacity.{best_known_in_words(self)}"
        if self.m > MOST_ROWS:
            about += f" The first {MOST_ROWS} resources are shown."
        items = first_rows(zip(self.item_names, self.profits, *self.weights[some], strict=True), self.n)
        header = ("", "profit", *self.resource_names[some])
        capacities = ("capacity", "", *self.capacities[some])
        return summary_html(title, about, header, [capacities, *items])

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the numbers alone, by which a renamed copy is recognised."""
        digest = hashlib.sha256(f"{self.m} {self.n}".encode())
        for field in _NUMBERS:
            digest.update(getattr(self, field).astype("<f8").tobytes())
        return digest.hexdigest()[:16]


def whole_numbers(instance: Instance) -> WholeNumbers:
    """The instance in whole numbers, worked out once."""
    return instance._whole_numbers


def to_dict(instance: Instance) -> dict[str, Any]:
    """The instance as JSON's types, the form that saved runs and studies hold."""
    numbers = {field: getattr(instance, field).tolist() for field in _NUMBERS}
    return {field: getattr(instance, field) for field in _DESCRIPTION} | numbers


def from_dict(data: object) -> Instance:
    """The inverse of `to_dict`."""
    if not isinstance(data, Mapping) or any(field not in data for field in _NUMBERS):
        raise InputError("The instance must have profits, weights and capacities.")
    return Instance(**{field: data[field] for field in _NUMBERS + _DESCRIPTION if field in data})


def _shaped(values: ArrayLike, what: str, dimensions: int) -> np.ndarray:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"The rows of {what} differ in length.") from None
    if array.ndim > dimensions:
        raise InputError(f"The {what} have {array.ndim} dimensions; expected {dimensions}.")
    return array.reshape((1,) * (dimensions - array.ndim) + array.shape)


def _numbers(array: np.ndarray, subject: Callable[..., str]) -> np.ndarray:
    """A float64 copy. `subject(*index)` words an entry for a message."""
    if array.dtype.kind in "iub" or array.dtype == np.float64:
        values = array.astype(np.float64, order="C")
    else:
        # By way of text, so that a float32 0.1 stays the decimal 0.1.
        values = np.empty(array.shape)
        for index, value in np.ndenumerate(array):
            try:
                values[index] = float(str(value))
            except ValueError:
                text = "" if value is None else str(value).strip()
                fault = f"is {text[:40]!r}, not a number" if text else "is empty"
                raise InputError(f"{subject(*index)} {fault}.") from None
    for wrong, fault in (
        (np.isnan(values), "is not a number (NaN)"),
        (np.isinf(values), "is infinite"),
        (values < 0, "is negative"),
        (values >= LARGEST_TOTAL, f"is too large to add exactly: the limit is {LARGEST_TOTAL:,}"),
    ):
        if wrong.any():
            raise InputError(f"{subject(*np.argwhere(wrong)[0])} {fault}.")
    values += 0.0  # -0.0 would change the fingerprint
    return values


def _summable(array: np.ndarray, subject: Callable[..., str]) -> np.ndarray:
    values = _numbers(array, subject)
    over = values.cumsum(axis=-1) >= LARGEST_TOTAL
    if over.any():
        raise InputError(
            f"{subject(*np.argwhere(over)[0])} makes the total too large to add exactly: "
            f"the limit is {LARGEST_TOTAL:,}."
        )
    return values


def _names(names: Iterable[str] | None, count: int, kind: str) -> Sequence[str]:
    if names is None:
        return tuple(f"{kind} {k}" for k in range(count))
    given = tuple(map(str, names)) if isinstance(names, Iterable) else ()
    if len(given) != count:
        raise InputError(f"There are {count} {kind}s but {len(given)} {kind} names.")
    return given


def _called(kind: str, name: str) -> str:
    return name if name.startswith(f"{kind} ") else f"{kind} {name[:60]!r}"


def _optional_profit(value: float | None, what: str) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not 0 <= value < LARGEST_TOTAL:
        raise InputError(f"{what} must be a profit, zero or more, not {str(value)[:40]}.")
    return float(value)
