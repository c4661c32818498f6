"""Studies as Python holds them: the DataFrame that `study()` returns, its parts, and the summary behind it."""

import os
import tempfile
import uuid
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.parameters import EVALUATIONS
from engine.display import summary_html
from engine.errors import InputError
from engine.studies.elsewhere import (
    OtherSetting,
    instance_names,
    is_values,
    summaries_of_table,
    summary_of_values,
    table_minimizes,
    with_doubt,
)
from engine.studies.exports import SUMMARY_NUMBERS, summary_rows, tidy_rows
from engine.studies.parts import effects
from engine.studies.plan import Case, Plan, told_apart
from engine.studies.selection import Selection
from engine.studies.statistics import NamedInstance, Summary, judged, untested, with_known_optimum
from engine.studies.store import Store

if TYPE_CHECKING:
    import pandas as pd

_MOST_SETTINGS_SHOWN = 30
_SOURCE = "antlab_study"


class _Source(str):
    """Where a DataFrame's runs are kept. It lies in the frame's `attrs`, which pandas hands on to every part and copy.

    It is a string because pandas writes `attrs` into files such as Parquet, where it then is a string and no more.
    """

    plan: Plan
    file: Path | bytes  # where the user keeps it, or else all of it

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def runs_frame(store: Store, out: str | os.PathLike[str] | None) -> "pd.DataFrame":
    """A plain DataFrame of the runs, which knows its study. This one object also shows its summary in a notebook."""
    frame = _table_of(store)
    source = _Source(uuid.uuid4().hex)
    source.plan = store.plan
    source.file = Path(out).absolute() if out else store.to_bytes()
    frame.attrs[_SOURCE] = source
    vars(frame).update(_antlab_runs=len(frame), _repr_html_=partial(_in_notebook, frame))
    return frame


def _table_of(store: Store) -> "pd.DataFrame":
    import pandas as pd

    header, *rows = tidy_rows(store)
    may_be_empty = ("mean_similarity", "mean_distance", *header[header.index("seconds") :])
    return pd.DataFrame(rows, columns=header).astype(dict.fromkeys(may_be_empty, float))


def _in_notebook(frame: "pd.DataFrame") -> str:
    rows = frame.to_html(max_rows=6, max_cols=12, notebook=True)
    try:
        table = summary(frame).round({"mean": 2, "sd": 2, "gap": 3, "cycles_to_best": 0, "seconds": 3, "effect": 2})
    except InputError:  # its file has gone
        return rows
    table["p_value"] = table.p_value.map("{:.2g}".format, na_action="ignore")
    cut = f" Here are its first {_MOST_SETTINGS_SHOWN} rows." if len(table) > _MOST_SETTINGS_SHOWN else ""
    about = f"summary() gives this table, in which the gap is in percent of the value that gap_from names.{cut} "
    about += "The DataFrame itself, below, has a row for each run."
    shown = table.head(_MOST_SETTINGS_SHOWN).astype(object).where(table.notna(), "–")
    return summary_html(f"A study of {table.runs.sum():,} runs", about, list(table), shown.to_numpy().tolist()) + rows


class Studies(ExitStack):
    """One study or several, open for reading as if they were one.

    Each is a path, a DataFrame from `study()` or a part of one, another table of runs, or a list of best values.
    `minimize` says which way is better where none of them does.
    """

    def __init__(self, given: Any, minimize: bool | None = None) -> None:
        super().__init__()
        self._stores: dict[str, Store] = {}
        self._tables: dict[str, pd.DataFrame] = {}
        self._lists: dict[str, Any] = {}
        self._given = named(given)
        try:
            for name, one in self._given.items():
                self._open(name, one)
            self.instances = list(dict.fromkeys(one for store in self._stores.values() for one in store.plan.instances))
            self._add_named_instances(minimize)
        except BaseException:
            self.close()
            raise

    @property
    def has_lists(self) -> bool:
        return bool(self._lists)

    def require_histories(self, purpose: str) -> None:
        """Refuse runs of which only the end is known. `purpose` is what needs more, such as "A map"."""
        for name in (*self._lists, *self._tables):
            which = f"of {name!r}" if name else "of these runs"
            raise InputError(
                f"{purpose} needs the course of each run, and only the best values {which} are known. "
                "Give a study's file, or its DataFrame with rows left out but not edited."
            )

    def summaries(self, instance: ProblemInstance, evaluations: int | None = None) -> list[Summary]:
        """The tested rows on one instance, in the order given. Lists of best values count as runs on that instance."""
        if evaluations is not None:
            self.require_histories("A table at so many evaluations")
        by_name = self._rows_of_stores(instance, evaluations)
        for name, values in self._lists.items():
            by_name[name] = [summary_of_values(instance, name or "these runs", values)]
        for name, table in self._tables.items():
            in_table = summaries_of_table(table, name, self._by_name)
            by_name[name] = [row for row in in_table if row.case.instance == instance]
        rows = judged([row for name in self._given for row in by_name[name]])
        known = with_known_optimum(instance)
        if not known.proven:
            return rows
        return [with_doubt(row, known.best_known) if isinstance(row.case, OtherSetting) else row for row in rows]

    def _rows_of_stores(self, instance: ProblemInstance, evaluations: int | None) -> dict[str, list[Summary]]:
        found = {name: untested(store, instance, evaluations) for name, store in self._stores.items()}
        cases = [replace(row.case, name=name or row.case.name) for name, rows in found.items() for row in rows]
        if len(set(cases)) < len(cases):
            raise InputError(
                "Two of these studies hold the same setting. To add runs, extend one study with `out`. "
                "To set some of its runs against others, give their best values as lists."
            )
        labelled = iter(told_apart(cases) if len(found) > 1 and cases else cases)
        return {name: [replace(row, case=next(labelled)) for row in rows] for name, rows in found.items()}

    def part_rows(self, evaluations: int | None = None) -> list[dict[str, Any]]:
        self.require_histories("A table by part")
        rows = [
            {"setting": replace(whole, name=name or whole.name).label, "without": one.part.label if one.part else "",
             "runs": len(one.gaps), "gap": one.gap, "change": one.loss, "margin": one.margin, "p_value": one.p_value,
             "verdict": one.verdict, "gap_from": one.gap_from}
            for name, store in self._stores.items()
            for whole, found in effects(store, evaluations).items()
            for one in found
        ]  # fmt: skip
        if not rows:
            raise InputError("No setting has been run without each of its parts. Give study() switch_off=True.")
        return rows

    def store_of(self, case: Case) -> Store:
        return next(store for store in self._stores.values() if case in store.plan.cases)

    def _open(self, name: str, given: Any) -> None:
        if isinstance(given, str | os.PathLike):
            self._stores[name] = self.enter_context(Store(given))
            self._stores[name].verify()
        elif is_study(given):
            self._open_frame(name, given)
        elif isinstance(given, Iterable) and not isinstance(given, Mapping) and getattr(given, "ndim", None) != 0:
            self._lists[name] = list(given)
        else:
            raise InputError(
                f"A {type(given).__name__} is not a study. Give the DataFrame that study() returned or a part of it, "
                "the path of a study's file, or a list with the best value of each run."
            )

    def _open_frame(self, name: str, frame: "pd.DataFrame") -> None:
        untouched = vars(frame).get("_antlab_runs") == len(frame)
        if frame.empty and not untouched:
            raise InputError(f"The table{f' of {name!r}' if name else ''} is empty, so it has no runs to compare.")
        source = frame.attrs.get(_SOURCE)
        frame = frame.loc[:, ~frame.columns.duplicated()]
        frame = frame.reset_index([level for level in frame.index.names if level and level not in frame])
        if isinstance(source, _Source):
            store = self.enter_context(Selection(self._file_of(source), source.plan))
            if untouched or store.narrow_to(frame, _table_of(store)):
                self._stores[name] = store
                return
        self._tables[name] = frame

    def _file_of(self, source: _Source) -> Path:
        if isinstance(source.file, bytes):
            folder = self.enter_context(tempfile.TemporaryDirectory(prefix="antlab-"))
            path = Path(folder, "study.db")
            path.write_bytes(source.file)
            return path
        if not source.file.exists():
            raise InputError(f"This study was kept in {source.file}, which is no longer there.")
        return source.file

    def _add_named_instances(self, minimize: bool | None) -> None:
        """Give each run from elsewhere an instance: a study's that has its name or is the only one, or a new one."""
        if minimize is not None and not isinstance(minimize, bool | np.bool_):
            raise InputError(f"minimize must be True or False, not {str(minimize)[:40]!r}.")
        said = {one.minimize for one in self.instances} | set(map(table_minimizes, self._tables.values()))
        said -= {None}
        if minimize is not None and said - {minimize}:
            better = "higher" if minimize else "lower"
            raise InputError(f"minimize={minimize} does not fit these runs, in which {better} is better. Leave it out.")
        ways = said or {minimize} - {None}

        self._by_name: dict[str, Any] = {one.name: one for one in self.instances}
        names = [name for table in self._tables.values() for name in instance_names(table)]
        if self._tables and len(ways) > 1:
            raise InputError("Higher is better in some of these runs and lower in others, so they cannot be compared.")
        if not names and not self.instances:
            names = [""]
        for name in sorted(names, key=lambda name: not name):  # runs that name no instance come last
            if not name and len(self.instances) == 1:
                self._by_name[name] = self.instances[0]
            elif name not in self._by_name:
                if not ways:
                    raise InputError("Say which way is better: minimize=True if lower is, or minimize=False.")
                self._by_name[name] = NamedInstance(name, bool(*ways))
                self.instances.append(self._by_name[name])


def is_study(given: Any) -> bool:
    return isinstance(given, str | os.PathLike) or hasattr(given, "to_html")


def named(given: Any) -> dict[str, Any]:
    """One thing, a list of them or a dict, as a dict by name. Those of a list are called A, B and so on."""
    if is_study(given) or not isinstance(given, Iterable):
        return {"": given}
    if not isinstance(given, Mapping):
        listed = list(given)
        if is_values(listed):
            return {"": listed}
        given = {chr(ord("A") + k) if len(listed) <= 26 else k + 1: one for k, one in enumerate(listed)}
    if not given:
        raise InputError("The list of results or studies is empty.")
    return {str(name): one for name, one in given.items()}


def summary(
    studies: Any, *, by_part: bool = False, evaluations: int | None = None, minimize: bool | None = None
) -> "pd.DataFrame":
    """The table of a study, with a test of each setting against the one that has the best mean.

    Args:
        studies: the DataFrame that `study()` returned, any part of it, or the path of a study's file. Several are
            tested against each other if you give them as a list, or as a dict by name. Among them may be the runs
            of another program, as a list with the best value of each run: `{"my GA": [4528, 4511], "ants": runs}`.
        by_part: for a study with `switch_off`, give a row for each part instead, over all instances: `setting`,
            `without`, `runs`, `gap`, its `change` with the `margin` of a 95% interval, `p_value`, `verdict` and
            `gap_from`.
        evaluations: give the table as it stood when each run had built at most so many solutions. No run is repeated.
            `seconds` is then empty for runs that went on.
        minimize: whether lower is better. It is needed only where no study says so.

    Returns:
        A DataFrame with a row for each setting on each instance: `instance`, `setting`, `runs`; the `best`, `median`,
        `worst`, `mean` and `sd` of the runs' best values; `gap` in percent; the mean `cycles_to_best` and `seconds`;
        and the test's `p_value`, `effect` and `verdict`. The setting with the best mean has no p-value. `gap_from`
        says what the gap is measured from ("optimum", "best known" or "best of this study"), and `gap_from_value`
        gives that value.

    Raises:
        InputError: if it is given anything else, or it is not clear which way is better or which instance is meant.

    Example:
        >>> from antlab import load_instance, study, summary
        >>> runs = study(load_instance("cb-5x100"), ["greedy", "random"], runs=5, cycles=2, workers=1)
        >>> summary(runs).verdict[0]
        'winner: clearly better than every other'
    """
    import pandas as pd

    if evaluations is not None:
        evaluations = EVALUATIONS.check("evaluations", evaluations)
    with Studies(studies, minimize) as opened:
        if opened.has_lists and len(opened.instances) > 1:
            raise InputError(
                f"A list holds runs on one instance, and the study has {len(opened.instances):,}. Give the part of "
                f"it that is on the same one, as in runs[runs.instance == {opened.instances[0].name!r}]."
            )
        if by_part:
            return pd.DataFrame(opened.part_rows(evaluations))
        header, *rows = summary_rows(opened.summaries(instance, evaluations) for instance in opened.instances)
    return pd.DataFrame(rows, columns=header).astype(dict.fromkeys(SUMMARY_NUMBERS, float))
