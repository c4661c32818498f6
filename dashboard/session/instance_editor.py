"""What the Instances page keeps for a visitor: the instance, the file it came from, and the search for its optimum."""

import threading
from collections.abc import Callable
from typing import Any
from weakref import WeakSet

from dashboard.session.drawing import Drawing, Place
from dashboard.setups.caps import caps
from engine import InputError, Instance
from engine.files.reading import Contents, examine
from engine.files.tables import Table
from engine.problems.exact_search import ExactSearch
from engine.problems.knapsack import optimum as knapsack_optimum
from engine.problems.tour import optimum as tour_optimum
from engine.problems.tour.cities import Cities
from engine.published.benchmarks import recognised

_SEARCHES_IN_CLASS = 2  # at once, each a process of about 200 MB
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
        self.layout: str | None = None
        self.contents: Contents | None = None
        self.index = 0
        self.roles: list[str] = []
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
        self.own, self.file, self.contents, self.layout, self.error = own, None, None, None, ""

    def clear_map(self) -> None:
        """An empty map to draw on. `instance` stays until there are two cities."""
        self.close()
        self.drawing, self.version, self.unread = Drawing.of(None), self.version + 1, False
        self.own, self.file, self.contents, self.layout, self.error = True, None, None, None, ""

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

    def open(self, name: str, data: bytes, layout: str | None = None) -> None:
        self.file, self.layout, self.contents, self.unread = (name, data), layout, None, True
        contents = examine(data, name, layout, caps().upload_megabytes * 10**6)
        for problem in contents.problems:
            # A long table is not kept, since its cells take much more memory than its file.
            if isinstance(problem, Table) and (rows := len(problem.places)) > caps().items:
                raise InputError(f"This server allows each visitor {caps().items:,} items, and the table has {rows:,}.")
        self.contents = contents
        self.pick(0)

    def pick(self, index: int) -> None:
        """One of the file's problems."""
        self.index, self.capacities = index, {}
        self.roles = list(self.table.roles) if self.table else []
        self._read()

    def assign(self, role: str, columns: list[int]) -> None:
        """Give a role to these columns and take it from the others."""
        self.roles = [role if k in columns else "ignore" if old == role else old for k, old in enumerate(self.roles)]
        self._read()

    def set_capacity(self, column: int, capacity: float | None) -> None:
        self.capacities[column] = capacity
        self._read()

    def weight_columns(self) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role == "weight"]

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
        threading.Thread(target=_share_proof, args=[self.search], name="antlab-proof", daemon=True).start()

    def collect(self) -> None:
        """Take in what the search has found so far."""
        if self.search and self.search.result:
            self.instance = self.search.result.applied(self.instance)

    def close(self) -> None:
        if self.search:
            self.search.cancel()
        self.search = None

    def _read(self) -> None:
        assert self.contents
        self.unread = True
        typed: list[Any] = [self.capacities.get(column) for column in self.weight_columns()]
        corrected = self.roles if self.table and self.roles != self.table.roles else None
        instance = self.contents.instance(self.index, typed if typed and None not in typed else None, corrected)
        if self.table and self.roles.count("profit") == 0:  # a table without headings, read by its capacities
            named = set(instance.resource_names)
            found = [k for k in self.weight_columns() if self.table.headings[k] not in named]
            self.roles[found[0]] = "profit"
        self._take(instance)
        self.own = True

    def _take(self, instance: Instance | Cities) -> None:
        caps().check_instance(instance)
        self.close()
        self.instance, self.unread = _with_optimum(instance), False
        self.drawing = Drawing.of(self.instance) if isinstance(instance, Cities) else None
        self.version += 1


def _with_optimum(instance: Any) -> Any:
    """Only the visitor decides between `Instance` and `Cities`, so the editor's instance is typed as Any."""
    return (tour_optimum if isinstance(instance, Cities) else knapsack_optimum).with_optimum(instance)


def _share_proof(search: ExactSearch) -> None:
    """Let every page measure against the optimum, even if the visitor has left this one."""
    search.wait()
    if not (search.result and search.result.proven):
        return
    if isinstance(search.instance, Cities):
        tour_optimum.remember_optimum(search.instance, search.result.length)
    else:
        knapsack_optimum.remember_optimum(search.instance, search.result.profit)
