"""What the Instances page keeps for a visitor: the instance, the file it came from, and the search for its optimum."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any
from weakref import WeakSet

from dashboard.session.drawing import Drawing, Place
from dashboard.setups.caps import caps
from engine import InputError, Instance
from engine.files import vectors
from engine.files.choices import NO_COLUMN, Choices, typed
from engine.files.reading import Contents, examine
from engine.files.tables import Table
from engine.files.understanding import Reading
from engine.problems.exact_search import ExactSearch
from engine.problems.optima import with_optimum
from engine.problems.tour.cities import Cities
from engine.published.benchmarks import recognised

_SEARCHES_IN_CLASS = 2  # at once, each a process of about 200 MB
_ONE_COLUMN = {"profit": "profit", "name": "names", "quantity": "quantity"}  # each role's keyword
_searches: WeakSet[ExactSearch] = WeakSet()
_searches_lock = threading.Lock()


class InstanceEditor:
    """`instance` is always the last good one. What could not become an instance leaves an `error`."""

    def __init__(self, instance: Instance | Cities) -> None:
        self.instance, self.error = _with_optimum(instance), ""
        self.drawing = Drawing.of(self.instance) if isinstance(instance, Cities) else None  # the map, for cities
        self.own = False  # whether the visitor made the instance here, so that it must not be replaced unasked
        self.version = 0  # counts the instances shown, so that each gets fresh widgets
        self.source = "Upload"
        self.pasted = ""
        self.recipe: dict[str, Any] = {"items": 100, "resources": 5, "tightness": 0.25, "correlation": 1.0, "seed": 1}
        self.city_recipe = {"cities": 50, "clusters": 0, "seed": 1}
        self.problem = "Tour" if self.drawing else "Knapsack"  # what the sidebar generates
        self.file: tuple[str, bytes] | None = None
        self.choices = Choices()  # what the visitor has decided about the file
        self.contents: Contents | None = None
        self.index = 0
        self.reading: Reading | None = None
        self.roles: list[str] = []  # of the table's columns
        self.capacities: dict[int, float | None] = {}  # typed in, by column of the table
        self.unread = False  # whether the file has yet to give an instance
        self.search: ExactSearch | None = None

    @property
    def table(self) -> Table | None:
        problem = self.contents.problems[self.index] if self.contents else None
        return problem if isinstance(problem, Table) else None

    def attempt(self, action: Callable[..., object], *arguments: Any) -> None:
        try:
            self.error = ""
            action(*arguments)
        except InputError as error:
            self.error = str(error)

    def show(self, instance: Instance | Cities, *, own: bool = True) -> None:
        """An instance that comes from no file."""
        self._take(instance)
        self.own, self.file, self.contents, self.reading, self.error = own, None, None, None, ""

    def clear_map(self) -> None:
        """An empty map to draw on. `instance` stays until there are two cities."""
        self.close()
        self.drawing, self.version, self.unread = Drawing.of(None), self.version + 1, False
        self.own, self.file, self.contents, self.reading, self.error = True, None, None, None, ""

    def draw(self, places: list[Place]) -> None:
        """Take the cities as they now stand on the map. If they are refused, the map goes back."""
        assert self.drawing
        drawing = Drawing(self.drawing.first, places)
        try:
            if cities := drawing.cities():
                caps().check_instance(cities)
        except InputError:
            self.version += 1
            raise
        self.close()
        self.drawing, self.own, self.instance = drawing, True, _with_optimum(cities) if cities else self.instance

    def open(self, name: str, data: bytes, index: int = 0) -> None:
        self.file, self.index = (name, data), index
        self.undo_choices()

    def open_lists(self, files: Mapping[str, bytes]) -> None:
        """The files of one problem, each with one of its lists."""
        self.open(*vectors.joined(files))

    def undo_choices(self) -> None:
        self.choices, self.capacities = Choices(), {}
        self._examine()

    def choose(self, **choices: Any) -> None:
        """Read the file again with these keywords of `read_instances`."""
        if "layout" in choices:  # another layout has other columns
            self.choices, self.capacities = Choices(decimal=self.choices.decimal, skip=self.choices.skip), {}
        self.choices = replace(self.choices, **choices)
        self._examine()

    def take_offer(self, keyword: str, values: list[str]) -> None:
        """Make the choice that a message names. Rows add to those that were listed before."""
        if keyword in ("skip", "keep"):
            self.choose(**{keyword: (*getattr(self.choices, keyword), *values)})
        elif keyword in ("profit", "quantity") and self.table and values[0].isdecimal():
            self.assign(keyword, [int(values[0]) - 1])
        else:
            self.choose(**{keyword: typed(keyword, ",".join(values))})

    def pick(self, index: int) -> None:
        """One of the file's problems."""
        self.index = index
        self._read()

    def assign(self, role: str, columns: list[int]) -> None:
        """Give a role to these columns, which lose any other that the visitor gave them."""
        numbers = [k + 1 for k in columns]
        chosen: dict[str, Any] = {"weights": [k for k in self.choices.weights if k not in numbers]}
        chosen |= {keyword: None for keyword in _ONE_COLUMN.values() if getattr(self.choices, keyword) in numbers}
        if role == "weight":
            chosen["weights"] = numbers
        else:
            chosen[_ONE_COLUMN[role]] = numbers[0] if numbers else None if role == "profit" else NO_COLUMN
        if self.capacities and role in ("profit", "weight"):  # they were typed for other columns
            self.capacities, chosen["capacities"] = {}, None
        self.choose(**chosen)

    def set_capacity(self, column: int, capacity: float | None) -> None:
        self.capacities[column] = capacity
        given = [self.capacities.get(k) for k in self.columns("weight")]
        self.choose(capacities=None if None in given else given)

    def columns(self, role: str) -> list[int]:
        return [column for column, given in enumerate(self.roles) if given == role]

    def edit(self, **changes: Any) -> None:
        """Change some of the instance. New numbers make a new problem, which the old optimum does not fit."""
        edited = self.instance.replace(**changes)
        caps().check_instance(edited)
        if edited != self.instance:
            self.close()
            name = edited.name.removesuffix(" (edited)") + " (edited)"
            edited = recognised(edited.replace(name=name))
        self.instance, self.own = _with_optimum(edited), True

    def start_search(self, seconds: float) -> None:
        self.close()
        with _searches_lock:
            if caps().in_class and sum(search.running for search in _searches) >= _SEARCHES_IN_CLASS:
                raise InputError("HiGHS is busy for other visitors. Try again in half a minute.")
            self.search = ExactSearch(self.instance, seconds)
            _searches.add(self.search)

    def collect(self) -> None:
        """Take in what the search has found so far."""
        if self.search and self.search.result:
            self.instance = self.search.result.applied(self.instance)

    def close(self) -> None:
        if self.search:
            self.search.cancel()
        self.search = None

    def _examine(self) -> None:
        assert self.file
        self.contents, self.unread = None, True
        contents = examine(self.file[1], self.file[0], self.choices, caps().upload_megabytes * 10**6)
        for problem in contents.problems:
            # A long table is not kept, since its cells take much more memory than its file.
            if isinstance(problem, Table) and (rows := len(problem.places)) > caps().items:
                raise InputError(f"This server allows each visitor {caps().items:,} items, and the table has {rows:,}.")
        self.contents = contents
        self.pick(min(self.index, len(contents.problems) - 1))

    def _read(self) -> None:
        assert self.contents
        self.unread, self.roles = True, []
        if self.table:  # the roles to show if the table gives no instance
            self.roles = ["ignore"] * len(self.table.columns)
            with suppress(InputError):
                self.roles = self.table.roles(self.choices)[0]
        reading = self.contents.reading(self.index)
        self._take(reading.instance)
        self.reading, self.roles, self.own = reading, list(reading.roles), True

    def _take(self, instance: Instance | Cities) -> None:
        caps().check_instance(instance)
        self.close()
        self.instance, self.unread = _with_optimum(instance), False
        self.drawing = Drawing.of(self.instance) if isinstance(instance, Cities) else None
        self.version += 1


def _with_optimum(instance: Any) -> Any:
    """Only the visitor decides between `Instance` and `Cities`, so the editor's instance is typed as Any."""
    return with_optimum(instance)
