"""One validated travelling salesman problem."""

import hashlib
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.display import best_known_in_words, summary_html
from engine.errors import InputError, unknown
from engine.immutable import Immutable, read_only
from engine.limits import check_cities
from engine.problems.tour.distances import METRICS, decimal_degrees, multidimensional_scaling
from engine.problems.tour.roads import free_roads_note, no_tour_note, toll_of, with_ways_round

LARGEST = 10**12  # 3,000 whole distances of this size still add up exactly
_DESCRIPTION = ("name", "city_names", "best_known", "proven", "bound")


class Cities(Immutable):
    """A travelling salesman problem: find the shortest tour that visits every city once and comes home.

    Cities cannot be changed; `replace` gives a changed copy. Two are equal when their distances are.

    Args:
        points: n rows of x and y, or of latitude and longitude if the metric is on the globe.
        distances: n x n, from the row's city to the column's, perhaps asymmetric. The diagonal is ignored.
            inf is a closed road. With distances, the points serve only for drawing.
        metric: how points give distances: "euclidean" (exact), "great-circle" (km), or one of TSPLIB's
            "EUC_2D", "CEIL_2D", "ATT", "GEO", "MAN_2D" and "MAX_2D".
        name: what the problem is called.
        city_names: a name for each city.
        best_known: the shortest length that anyone has found.
        proven: whether `best_known` is optimal.
        bound: a length that no tour is shorter than.
        warn: whether to warn of distances that are probably not meant, such as 0 between cities that lie apart.

    Raises:
        InputError: with fewer than 2 or more than 3,000 cities, or a number that is missing, a coordinate that is
            infinite, or a negative distance.

    Example:
        >>> Cities([(0, 0), (3, 0), (3, 4)]).length([0, 1, 2])
        12.0
    """

    minimize = True  # a shorter tour is better

    def __init__(
        self,
        points: ArrayLike | None = None,
        *,
        distances: ArrayLike | None = None,
        metric: str | None = "euclidean",
        name: str = "",
        city_names: Iterable[str] | None = None,
        best_known: float | None = None,
        proven: bool = False,
        bound: float | None = None,
        warn: bool = True,
    ) -> None:
        if points is None and distances is None:
            raise InputError("Cities need points or distances.")
        n = _count(points if distances is None else distances)
        names = _names(city_names, n)
        if distances is not None:
            metric = None
            vars(self)["distances"] = _distances(distances, names)
        elif not isinstance(metric, str) or metric not in METRICS:
            raise unknown("metric", metric, METRICS)
        self.n = n
        self.city_names = names
        self.points = None if points is None else _points(points, names, metric)
        self.metric = metric  # None where the distances were given
        self.name = "" if name is None else str(name)
        self.best_known = _optional_length(best_known, "best_known")
        self.proven = bool(proven) and best_known is not None
        self.bound = _optional_length(bound, "bound")
        for note in self.notes if warn and distances is not None else ():
            warnings.warn(f"{note} In the distances, inf is a closed road.", stacklevel=3)

    @cached_property
    def distances(self) -> np.ndarray:
        """n x n, from the row's city to the column's, with zeros on the diagonal and inf for a closed road."""
        assert self.metric and self.points is not None
        distances = METRICS[self.metric].between(self.points)
        np.fill_diagonal(distances, 0)
        return read_only(distances)

    @cached_property
    def toll(self) -> float:
        """What a search is charged for a closed road, which is more than any tour's length. inf if none is closed."""
        return np.inf if self.metric else toll_of(self.distances)

    @property
    def has_closed_roads(self) -> bool:
        """Whether some city has no road to another."""
        return self.toll < np.inf

    @cached_property
    def costs(self) -> np.ndarray:
        """The distances with the `toll` in place of inf, so that a search can tell one closed road from several."""
        return read_only(np.minimum(self.distances, self.toll)) if self.has_closed_roads else self.distances

    @cached_property
    def symmetric(self) -> bool:
        """Whether every way is as long as the way back."""
        return self.metric is not None or np.array_equal(self.distances, self.distances.T)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the distances alone, by which a renamed or converted copy is recognised."""
        return hashlib.sha256(self.distances.astype("<f8", copy=False).data).hexdigest()[:16]

    @cached_property
    def positions(self) -> np.ndarray:
        """Where to draw each city: n rows of x and y, on axes of the same scale."""
        if self.points is None:
            return read_only(multidimensional_scaling(with_ways_round(self.distances)))
        if not (self.metric and METRICS[self.metric].on_globe):
            return self.points
        latitude, longitude = (decimal_degrees(self.points) if self.metric == "GEO" else self.points).T
        narrowing = max(np.cos(np.radians(latitude.mean())), 0.1)  # meridians close in towards the poles
        return read_only(np.column_stack([longitude * narrowing, latitude]))

    @property
    def positions_note(self) -> str:
        """A sentence that says where `positions` come from."""
        if self.points is None:
            return "Only distances are known, so multidimensional scaling placed the cities. The map is approximate."
        if self.metric is None:
            return "The cities' positions serve only for drawing. The distances come from a table."
        drawn = "by longitude and latitude" if METRICS[self.metric].on_globe else "at their coordinates"
        return f"The cities are drawn {drawn}. Distances are {METRICS[self.metric].meaning}."

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Warnings about numbers that are allowed but probably not meant."""
        if self.metric is None:
            free = "" if self.proven else free_roads_note(self.distances, self.city_names)
            return tuple(filter(None, (free, no_tour_note(self.distances, self.city_names))))
        if self.metric not in ("euclidean", "great-circle") and self.distances.max() <= 2:
            return (
                f"{self.metric} rounds distances to whole numbers, and these cities lie so close together that none "
                f"is above {self.distances.max():g}. Multiply the coordinates by 1,000, or give them as a plain list.",
            )
        return ()

    def length(self, tour: ArrayLike) -> float:
        """The length of a tour, with the way home. `tour` has each city once, counted from 0.

        It is inf if a road on it is closed.
        """
        order = np.asarray(tour)
        if order.dtype.kind not in "iu" or order.shape != (self.n,) or (np.sort(order) != np.arange(self.n)).any():
            raise InputError(f"A tour must have each of the cities 0 to {self.n - 1} once.")
        return float(self.distances[order, np.roll(order, -1)].sum())

    def replace(self, **changes: Any) -> "Cities":
        """A copy with some of the constructor's arguments changed.

        Args:
            **changes: Any arguments of `Cities`.

        Returns:
            The copy. Other distances make another problem, so it then has no `best_known`, `proven` or `bound`
            unless you give them. Another `best_known` is not `proven` unless you say so.

        Raises:
            InputError: If the changed values do not make a problem.

        Example:
            >>> Cities([(0, 0), (3, 4)]).replace(points=[(0, 0), (3, 4), (3, 0)]).n
            3
        """
        kept = {key: value for key, value in self._arguments().items() if key not in ("best_known", "proven", "bound")}
        if self.city_names == _names(None, self.n):  # default names follow the new size
            del kept["city_names"]
        if (
            changes.keys() & {"points", "distances", "metric"}
            and (other := Cities(**kept | changes, warn="distances" in changes)) != self
        ):
            return other
        proven = self.proven and changes.get("best_known", self.best_known) == self.best_known
        kept.update(best_known=self.best_known, proven=proven, bound=self.bound)
        copy = Cities(**kept | changes, warn=False)
        vars(copy).update({key: vars(self)[key] for key in ("distances", "fingerprint") if key in vars(self)})
        return copy

    def _arguments(self) -> dict[str, Any]:
        """What builds these cities again, without distances that the points give."""
        numbers = {"metric": self.metric} if self.metric else {"distances": self.distances}
        return {field: getattr(self, field) for field in (*_DESCRIPTION, "points")} | numbers

    def __reduce__(self) -> tuple[Callable[[], "Cities"], tuple[()]]:
        return partial(Cities, **self._arguments(), warn=False), ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cities) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def _repr_html_(self) -> str:
        """A summary for a notebook, with the distances between the first cities."""
        about = f"Find the shortest tour that visits every city once and comes home.{best_known_in_words(self)}"
        some = ", for the first six" if self.n > 6 else ""
        about += f" The table has the distances from each row's city to each column's{some}"
        rows = [(name, *row[:6].round(2)) for name, row in zip(self.city_names[:6], self.distances, strict=False)]
        title = f"{self.name or 'A travelling salesman problem'}: {self.n:,} cities"
        return summary_html(title, " ".join((f"{about}.", *self.notes)), ("", *self.city_names[:6]), rows)

    def __repr__(self) -> str:
        return f"<Cities {self.name!r}: {self.n} cities>"


def to_dict(cities: Cities) -> dict[str, Any]:
    """The cities as JSON's types, the form that saved runs and studies hold. It always has the key "points".

    JSON has no inf, so a closed road is None.
    """
    arguments = cities._arguments()
    if cities.has_closed_roads:
        arguments["distances"] = np.where(np.isinf(cities.distances), np.array(None), cities.distances)
    return {key: value.tolist() if isinstance(value, np.ndarray) else value for key, value in arguments.items()}


def from_dict(data: object) -> Cities:
    """The inverse of `to_dict`."""
    if not isinstance(data, Mapping):
        raise InputError("Cities need points or distances.")
    arguments = {key: data[key] for key in ("points", "distances", "metric", *_DESCRIPTION) if key in data}
    if isinstance(rows := arguments.get("distances"), list) and any(
        isinstance(row, list) and None in row for row in rows
    ):
        arguments["distances"] = [[np.inf if way is None else way for way in row] for row in rows]
    return Cities(**arguments, warn=False)


def _count(rows: Any) -> int:
    try:
        n = len(rows)
    except TypeError:
        raise InputError("The points or distances must have a row for each city.") from None
    check_cities(n)
    return n


def _names(names: Iterable[str] | None, n: int) -> tuple[str, ...]:
    if names is None:
        return tuple(f"city {k}" for k in range(n))
    given = tuple(map(str, names)) if isinstance(names, Iterable) else ()
    if len(given) != n:
        raise InputError(f"There are {n} cities but {len(given)} city names.")
    return given


def _points(points: ArrayLike, names: tuple[str, ...], metric: str | None) -> np.ndarray:
    axes = ("latitude", "longitude") if metric and METRICS[metric].on_globe else ("x", "y")

    def subject(city: int, axis: int) -> str:
        return f"The {axes[axis]} of {_called(names[city])}"

    hint = "" if metric is None else " For a matrix, write Cities(distances=matrix)."
    values = _floats(points, (len(names), 2), subject, f"The points must be {len(names)} rows of 2 numbers.{hint}")
    _check_finite(values, subject)
    if metric == "great-circle":
        _refuse(np.abs(values) > (90, np.inf), subject, "is not between -90 and 90 degrees")
        _refuse(np.abs(values) > 360, subject, "is not between -360 and 360 degrees")
    return values


def _distances(distances: ArrayLike, names: tuple[str, ...]) -> np.ndarray:
    def subject(start: int, end: int) -> str:
        return f"The distance from {_called(names[start])} to {_called(names[end])}"

    n = len(names)
    values = _floats(distances, (n, n), subject, f"The distances must be square: {n} rows of {n} numbers.")
    np.fill_diagonal(values, 0)
    _refuse(values < 0, subject, "is negative")
    _check_finite(np.where(values == np.inf, 0, values), subject)
    return values


def _floats(given: ArrayLike, shape: tuple[int, int], subject: Callable[..., str], wrong_shape: str) -> np.ndarray:
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(wrong_shape) from None
    if array.shape != shape:
        raise InputError(wrong_shape)
    if array.dtype.kind in "iubf":
        return array.astype(np.float64, order="C") + 0.0  # -0.0 would change the fingerprint
    values = np.empty(shape)
    for index, value in np.ndenumerate(array):
        try:
            values[index] = np.nan if value is None else float(str(value)) + 0.0
        except ValueError:
            raise InputError(f"{subject(*index)} is {str(value)[:40]!r}, not a number.") from None
    return values


def _check_finite(values: np.ndarray, subject: Callable[..., str]) -> None:
    _refuse(np.isnan(values), subject, "is missing")
    _refuse(np.isinf(values), subject, "is infinite")
    _refuse(np.abs(values) > LARGEST, subject, f"is too large to add exactly: the limit is {LARGEST:,}")


def _refuse(wrong: np.ndarray, subject: Callable[..., str], fault: str) -> None:
    if wrong.any():
        raise InputError(f"{subject(*np.unravel_index(wrong.argmax(), wrong.shape))} {fault}.")


def _called(name: str) -> str:
    return name if name.startswith("city ") else f"city {name[:60]!r}"


def _optional_length(value: float | None, what: str) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not 0 <= value < np.inf:
        raise InputError(f"{what} must be a length, zero or more, not {str(value)[:40]}.")
    return float(value)
