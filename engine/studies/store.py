"""A study's SQLite file: one plan, and each of its finished runs once."""

import json
import math
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.parameters import TIME_LIMIT
from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import Settings
from engine.errors import InputError
from engine.problems.configuration import check_fits
from engine.problems.kinds import PARAMETERS, kind_of
from engine.problems.stored import has_keywords, instance_from_json, instance_to_json, values_from_json, values_to_json
from engine.studies.plan import Case, Plan, make_plan, shown
from engine.studies.trial import CURVES, Outcome, ants_mean_curve, own_curves, sampled_cycles

FORMAT = 3  # only a study whose own rules have keywords gets it. Any other has format 2, with the same tables
_APPLICATION = int.from_bytes(b"ANTS")
_TABLES = (
    "CREATE TABLE seeds (first INTEGER NOT NULL, count INTEGER NOT NULL)",
    "CREATE TABLE instances (fingerprint TEXT PRIMARY KEY, json TEXT NOT NULL)",
    "CREATE TABLE cases (id INTEGER PRIMARY KEY, position INTEGER NOT NULL, instance TEXT NOT NULL, "
    "variant TEXT NOT NULL, settings TEXT NOT NULL, changes TEXT NOT NULL, varied TEXT NOT NULL)",
    "CREATE TABLE runs (case_id INTEGER NOT NULL, seed INTEGER NOT NULL, best_profit REAL NOT NULL, "
    "best_cycle INTEGER NOT NULL, cycles_run INTEGER NOT NULL, mean_similarity REAL, resampling REAL, "
    "mean_distance REAL, best_items TEXT NOT NULL, gains BLOB NOT NULL, curves BLOB NOT NULL, "
    "PRIMARY KEY (case_id, seed))",
)
_ADDED_IN_2 = {"seconds": "REAL", "measures": "TEXT"}  # columns of runs. A file of format 1 gets them when written to
_PAGE = 200  # rows read at a time: memory stays flat, and a reader never holds up the writer for long


class Store:
    """Opened with a plan, it starts, resumes or extends that study; without one, it reads the file's own.

    The journal is SQLite's default, not WAL, so that the study is one file and works on a network drive.
    """

    def __init__(self, path: str | os.PathLike[str], plan: Plan | None = None, name: str = "") -> None:
        self.name = name or Path(path).name  # for messages
        self.added = 0  # runs by which the plan extends the one that the file held
        self._ids: dict[Case, int] = {}
        # Every slash is quoted, or SQLite would take the server in \\school\home\s.db for a host, and refuse it.
        address = f"file:{quote(os.fsencode(Path(path).absolute()), safe='')}"
        with self._errors():
            self._db = sqlite3.connect(f"{address}?mode={'rwc' if plan else 'rw'}", uri=True, timeout=60)
        try:
            with self._errors(), self._db:
                self._db.execute("BEGIN IMMEDIATE" if plan else "BEGIN")
                self.plan = self._adopt(plan) if plan else self._read_plan()
        except BaseException:
            self._db.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._db.close()

    def add(self, outcomes: Sequence[Outcome]) -> None:
        """All or nothing. A run that another process has saved meanwhile is left as it is."""
        marks = ", ".join("?" * len(Outcome._fields))
        with self._errors(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            self._migrate()
            self._db.executemany(f"INSERT INTO runs VALUES ({marks}) ON CONFLICT DO NOTHING", outcomes)

    def missing(self) -> Iterator[tuple[int, Case, int]]:
        """Case id, case and seed. Seed by seed, so that all cases fill in together."""
        cases = [(self._ids[case], case) for case in self.plan.cases]
        for seed in self.plan.seeds:
            for case_id, case in cases:
                if not self._query("SELECT 1 FROM runs WHERE case_id = ? AND seed = ?", case_id, seed):
                    yield case_id, case, seed

    def count(self) -> int:
        sql = "SELECT count(*) FROM runs WHERE case_id = ? AND seed BETWEEN ? AND ?"
        seeds = self.plan.seeds
        return sum(self._query(sql, self._ids[case], seeds[0], seeds[-1])[0][0] for case in self.plan.cases)

    def runs(self, case: Case, *columns: str) -> Iterator[tuple[Any, ...]]:
        """Those columns of `Outcome` for each of the case's finished runs, by rising seed."""
        assert set(columns) <= set(Outcome._fields)
        if self._format() == 1:
            columns = tuple("NULL" if column in _ADDED_IN_2 else column for column in columns)
        sql = f"SELECT seed, {', '.join(columns)} FROM runs WHERE case_id = ? AND seed > ? AND seed <= ? ORDER BY seed"
        after = self.plan.seeds[0] - 1
        while rows := self._query(f"{sql} LIMIT {_PAGE}", self._ids[case], after, self.plan.seeds[-1]):
            after = rows[-1][0]
            yield from (row[1:] for row in rows)

    def cycles(self, case: Case) -> int:
        """The case's budget of cycles, or where only time ends a run, the most that one has made."""
        return max(self.runs(case, "cycles_run"), default=(1,))[0] if case.open_ended else case.settings.cycles

    def to_bytes(self) -> bytes:
        """A sound copy of the file, even while runs are being added."""
        with self._errors():
            return self._db.serialize()

    def verify(self) -> None:
        """Look at every run, as a file from elsewhere deserves."""
        sql = """SELECT 1 FROM runs WHERE case_id = ? AND NOT (
            typeof(seed) || typeof(best_cycle) || typeof(cycles_run) = 'integerintegerinteger'
            AND best_profit BETWEEN 0 AND 1e308 AND typeof(best_items) = 'text'
            AND coalesce(mean_similarity, 0) < 2 AND coalesce(resampling, 0) < 2 AND coalesce(mean_distance, 0) < 1e9
            AND typeof(gains) || typeof(curves) = 'blobblob'
            AND length(gains) > 0 AND length(gains) % 16 = 0 AND length(curves) = ?) LIMIT 1"""
        for case, case_id in self._ids.items():
            broken = self._query(sql, case_id, 8 * len(CURVES) * len(sampled_cycles(case.settings.cycles)))
            if broken or not all(_sound(case, *added) for added in self.runs(case, *_ADDED_IN_2)):
                raise InputError(f"{self.name} is damaged: a run of {case.label} is not whole.")

    def _adopt(self, plan: Plan) -> Plan:
        if not self._query("SELECT 1 FROM sqlite_master"):
            for statement in (*_TABLES, f"PRAGMA application_id = {_APPLICATION}", "PRAGMA user_version = 1"):
                self._db.execute(statement)
        elif (held := self._read_plan()).covers(plan):
            if not plan.covers(held) or _names(held) == _names(plan):
                return plan
        elif plan.covers(held):
            self.added = plan.size - held.size
        else:
            raise InputError(
                f"{self.name} holds another study: {_difference(held, plan)}. "
                "A plan can add to that study or be a part of it; for anything else, name a new file."
            )
        self._write_plan(plan)
        return plan

    def _format(self) -> int:
        return self._query("PRAGMA user_version")[0][0]

    def _migrate(self) -> None:
        if self._format() == 1:
            for column, kind in _ADDED_IN_2.items():
                self._db.execute(f"ALTER TABLE runs ADD COLUMN {column} {kind}")
            self._db.execute("PRAGMA user_version = 2")

    def _write_plan(self, plan: Plan) -> None:
        self._migrate()
        if any(has_keywords(case.settings) for case in plan.cases):
            self._db.execute(f"PRAGMA user_version = {FORMAT}")
        self._db.execute("DELETE FROM seeds")
        self._db.execute("INSERT INTO seeds VALUES (?, ?)", (plan.seeds[0], len(plan.seeds)))
        for instance in plan.instances:
            row = (instance.fingerprint, json.dumps(instance_to_json(instance)))
            self._db.execute("REPLACE INTO instances VALUES (?, ?)", row)
        for position, case in enumerate(plan.cases):
            case_id = self._ids.setdefault(case, len(self._ids))
            settings = values_to_json(case.settings.values, case.settings)
            settings |= {"time_limit": case.time_limit, "name": case.name}
            texts = map(json.dumps, (settings, case.changes, case.varied))
            values = (case_id, position, case.instance.fingerprint, case.variant, *texts)
            self._db.execute("REPLACE INTO cases VALUES (?, ?, ?, ?, ?, ?, ?)", values)

    def _read_plan(self) -> Plan:
        name = self.name
        if self._query("PRAGMA application_id") != [(_APPLICATION,)]:
            raise InputError(f"{name} is not an antlab study.")
        if (version := self._format()) > FORMAT:
            raise InputError(f"{name} is a study of format {version}, and this antlab reads up to {FORMAT}. Update it.")
        added = "".join(f", {column} {kind}" for column, kind in _ADDED_IN_2.items()) if version > 1 else ""
        tables = {sql.replace("curves BLOB NOT NULL", f"curves BLOB NOT NULL{added}") for sql in _TABLES}
        if not tables <= {sql for (sql,) in self._query("SELECT sql FROM sqlite_master")}:
            raise InputError(f"{name} is damaged: its tables are not those of a study.")
        try:
            rows = self._query("SELECT * FROM instances")
            instances = {key: instance_from_json(json.loads(text)) for key, text in rows}
            for case_id, _, key, variant, *texts in self._query("SELECT * FROM cases ORDER BY position"):
                self._ids[_case(instances[key], variant, *map(json.loads, texts))] = case_id
            [(first, count)] = self._query("SELECT * FROM seeds")
            return make_plan(self._ids, count, first)
        except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError) as error:
            raise InputError(f"The plan in {name} is damaged, or from a later antlab: {str(error)[:200]}") from None

    def _query(self, sql: str, *values: object) -> list[Any]:
        with self._errors():
            return self._db.execute(sql, values).fetchall()

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            name = self.name
            kept = "The runs saved so far are safe, and the same command resumes."
            messages = {
                sqlite3.SQLITE_FULL: f"The disk that holds {name} is full. {kept}",
                sqlite3.SQLITE_IOERR: f"The disk that holds {name} is full or failing. {kept}",
                sqlite3.SQLITE_BUSY: f"Another program keeps {name} locked. {kept}",
                sqlite3.SQLITE_NOTADB: f"{name} is not an antlab study.",
                sqlite3.SQLITE_CANTOPEN: f"Cannot open {name}: it is missing, or its folder cannot be written.",
            }
            raise InputError(messages.get(code, f"Cannot use {name}: {error}.")) from None


def _names(plan: Plan) -> dict[Case, str]:
    return {case: case.name for case in plan.cases}


def _sound(case: Case, seconds: Any, measures: Any) -> bool:
    try:
        means = [json.loads(measures)[measure.name]["mean"] or 0 for measure in case.settings.measures]
        infinite = bool(means) and np.isinf(own_curves(case, measures)).any()
        infinite = infinite or np.isinf(ants_mean_curve(case, measures)).any()
        return all(map(math.isfinite, means)) and not infinite and (seconds is None or 0 <= seconds < math.inf)
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        return False


def _case(instance: ProblemInstance, variant: str, values: Any, changes: Any, varied: Any) -> Case:
    values = values_from_json(values)
    own_name = str(values.pop("name", ""))[:40]
    if (time_limit := values.pop("time_limit", None)) is not None:
        time_limit = TIME_LIMIT.check("time_limit", time_limit)
    settings = Settings(kind_of(instance), **values)
    check_fits(settings, instance)
    parameters = PARAMETERS | settings.parameters
    if variant not in settings.kind.variants or not set(varied) <= parameters.keys():
        raise ValueError("it names an unknown variant or parameter")
    changes = {
        int(cycle): {name: parameters[name].check(name, value) for name, value in dict(news).items()}
        for cycle, news in dict(changes).items()
    }
    return Case(instance, variant, settings, changes, tuple(varied), time_limit, own_name)


def _difference(held: Plan, plan: Plan) -> str:
    """One thing that the file has and the plan lacks."""
    wanted = set(plan.cases)
    lost = next((case for case in held.cases if case not in wanted), None)
    if lost is None:
        return f"it has seeds {held.seeds[0]} to {held.seeds[-1]}, not {plan.seeds[0]} to {plan.seeds[-1]}"
    if lost.instance not in plan.instances:
        renumbered = any(instance.name == lost.instance.name for instance in plan.instances)
        other = f"other {lost.settings.kind.words.defined_by} for"
        return f"it has {other if renumbered else 'the instance'} {lost.instance.name}"
    rivals = [case.settings.values for case in plan.on(lost.instance) if case.variant == lost.variant]
    for name, value in lost.settings.values.items():
        if rivals and all(rival.get(name) != value for rival in rivals):
            if isinstance(value, OwnRuleName) and str(value) == str(rivals[0][name]):
                return f"your {name} rule, or a value that it uses, has changed since"
            return f"it runs {lost.variant} with {name} {shown(value)}, not {shown(rivals[0].get(name))}"
    if lost.settings.values in rivals and any(case.changes == lost.changes for case in plan.on(lost.instance)):
        return f"it runs {lost.label} with another time limit or other measures"
    return f"it has {lost.label}, which this plan lacks"
