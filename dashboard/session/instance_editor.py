"""What the Instances page keeps for a visitor: the instance, the file it came from, and the search for its optimum."""

import threading
from collections.abc import Callable, Mapping
from typing import Any
from weakref import WeakSet

from dashboard.session.open_file import OpenFile
from dashboard.setups.caps import caps
from engine import InputError
from engine.files.choices import FileChoices
from engine.files.kinds import files_of
from engine.files.reading import joined
from engine.files.understanding import Reading
from engine.problems.exact_search import ExactSearch
from engine.problems.kinds import kind_of
from engine.problems.optima import with_optimum

_SEARCHES_IN_CLASS = 2  # at once, each a process of about 200 MB
_searches: WeakSet[ExactSearch] = WeakSet()
_searches_lock = threading.Lock()


class InstanceEditor:
    """`instance` is always the last good one. What could not become an instance leaves an `error`."""

    def __init__(self, instance: Any) -> None:
        self.instance = with_optimum(instance)
        self.kind = kind_of(instance).name  # whose editor is on show
        self.work: Any = None  # what that editor keeps until another instance is shown, such as a drawing
        self.error: InputError | None = None
        self.own = False  # whether the visitor made the instance here, so that it must not be replaced unasked
        self.version = 0  # counts the instances shown, so that each gets fresh widgets
        self.source = "Upload"
        self.pasted = ""
        self.generator = self.kind  # the kind that the sidebar generates
        self.recipes: dict[str, dict[str, Any]] = {}  # by kind, as they were last generated
        self.file: OpenFile | None = None
        self.search: ExactSearch | None = None

    @property
    def unread(self) -> bool:
        """Whether there is a file that has yet to give an instance."""
        return self.file is not None and self.file.reading is None

    def attempt(self, action: Callable[..., object], *arguments: Any) -> None:
        try:
            self.error = None
            action(*arguments)
        except InputError as error:
            self.error = error.with_traceback(None)  # whose frames would keep a whole file's cells
            self.error.__context__ = None

    def show(self, instance: Any, *, own: bool = True) -> None:
        """An instance that comes from no file."""
        self._take(instance)
        self.own = own
        self.file = None
        self.error = None

    def start_blank(self, kind: str, work: Any) -> None:
        """A kind's editor with nothing in it. `instance` stays until the work gives another."""
        self.close()
        self.kind = kind
        self.work = work
        self.version += 1
        self.own = True
        self.file = None
        self.error = None

    def open(self, name: str, data: bytes, index: int = 0) -> None:
        self.file = OpenFile(name, data, index)
        self._read()

    def open_lists(self, files: Mapping[str, bytes]) -> None:
        """The files of one problem, each with one of its lists."""
        self.open(*joined(files))

    def reread(self, change: Callable[[OpenFile], object]) -> None:
        """Change a choice about the file, and read it again. A failure is left in `error`."""

        def changed() -> None:
            if self.file:
                change(self.file)
                self._read()

        self.attempt(changed)

    def edit(self, **changes: Any) -> None:
        """Change some of the instance. New numbers make a new problem, which the old optimum does not fit."""
        edited = self.instance.replace(**changes)
        if edited != self.instance:
            edited = edited.replace(name=edited.name.removesuffix(" (edited)") + " (edited)")
        self.take_edit(edited)

    def take_edit(self, edited: Any) -> None:
        """Put an edited instance in the place of the one on show, and keep the editor as it stands."""
        caps().check_instance(edited)
        if edited != self.instance:
            self.close()
            if files := files_of(edited):  # the edit may have made a published problem of it
                edited = files.finish(Reading(edited), FileChoices()).instance
        self.instance = with_optimum(edited)
        self.own = True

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

    def _read(self) -> None:
        assert self.file
        self._take(self.file.read().instance)
        self.own = True

    def _take(self, instance: Any) -> None:
        caps().check_instance(instance)
        self.close()
        self.instance = with_optimum(instance)
        self.kind = kind_of(instance).name
        self.work = None
        self.version += 1
