"""Studies as Python holds them: the DataFrame that `study()` returns, and the summary and tests behind it."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from engine.colony.instance import ProblemInstance
from engine.colony.parameters import EVALUATIONS
from engine.display import summary_html
from engine.errors import InputError
from engine.studies.exports import SUMMARY_NUMBERS, summary_rows, tidy_rows
from engine.studies.parts import effects
from engine.studies.plan import Case, Plan, told_apart
from engine.studies.statistics import Summary, judged, untested
from engine.studies.store import Store

if TYPE_CHECKING:
    import pandas as pd

_MOST_SETTINGS_SHOWN = 30


class _Source(NamedTuple):
    plan: Plan
    file: Path | bytes  # where the user keeps it, or else all of it


def runs_frame(store: Store, out: str | os.PathLike[str] | None) -> "pd.DataFrame":
    """A plain DataFrame of the runs. This one object, but no copy of it, also knows its study and shows its summary."""
    import pandas as pd

    header, *rows = tidy_rows(store)
    may_be_empty = ("mean_similarity", "mean_distance", *header[header.index("seconds") :])
    frame = pd.DataFrame(rows, columns=header).astype(dict.fromkeys(may_be_empty, float))
    source = _Source(store.plan, Path(out).absolute() if out else store.to_bytes())
    vars(frame).update(_antlab_study=source, _repr_html_=partial(_in_notebook, frame))
    return frame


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
    """One study or several, open for reading as if they were one. Each is a DataFrame from `study()`, or a path."""

    def __init__(self, given: Any) -> None:
        super().__init__()
        try:
            self._stores = {name: self._open(one) for name, one in named(given).items()}
        except BaseException:
            self.close()
            raise
        self.instances = list(dict.fromkeys(one for store in self._stores.values() for one in store.plan.instances))

    def summaries(self, instance: ProblemInstance, evaluations: int | None = None) -> list[Summary]:
        rows = [
            replace(row, case=replace(row.case, name=name or row.case.name))
            for name, store in self._stores.items()
            for row in untested(store, instance, evaluations)
        ]
        if len({row.case for row in rows}) < len(rows):
            raise InputError("Two of these studies hold the same setting. To add runs, extend one study with `out`.")
        if len(self._stores) > 1:
            rows = [replace(row, case=case) for row, case in zip(rows, told_apart([r.case for r in rows]), strict=True)]
        return judged(rows)

    def part_rows(self, evaluations: int | None = None) -> list[dict[str, Any]]:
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

    def _open(self, given: Any) -> Store:
        if isinstance(given, str | os.PathLike):
            store = self.enter_context(Store(given))
            store.verify()
            return store
        if (source := getattr(given, "_antlab_study", None)) is None:
            raise InputError(
                f"A {type(given).__name__} is not a study. Give the very DataFrame that study() returned, and not a "
                "copy or a part of it; or the path of a study's file."
            )
        plan, file = source
        if isinstance(file, bytes):
            folder = self.enter_context(tempfile.TemporaryDirectory(prefix="antlab-"))
            (path := Path(folder, "study.db")).write_bytes(file)
        elif not (path := file).exists():
            raise InputError(f"This study was kept in {path}, which is no longer there.")
        return self.enter_context(Store(path, plan))


def is_study(given: Any) -> bool:
    return isinstance(given, str | os.PathLike) or hasattr(given, "to_html")


def named(given: Any) -> dict[str, Any]:
    """One thing, a list of them or a dict, as a dict by name. Those of a list are called A, B and so on."""
    if is_study(given) or not isinstance(given, Iterable):
        return {"": given}
    if not isinstance(given, Mapping):
        listed = list(given)
        given = {chr(ord("A") + k) if len(listed) <= 26 else k + 1: one for k, one in enumerate(listed)}
    if not given:
        raise InputError("The list of results or studies is empty.")
    return {str(name): one for name, one in given.items()}


def summary(studies: Any, *, by_part: bool = False, evaluations: int | None = None) -> "pd.DataFrame":
    """The table of a study, with a test of each setting against the one that has the best mean.

    Args:
        studies: the DataFrame that `study()` returned, or the path of a study's file. The settings of several
            studies are tested against each other if you give them as a list, or as a dict by name.
        by_part: for a study with `switch_off`, give a row for each part instead, over all instances: `setting`,
            `without`, `runs`, `gap`, its `change` with the `margin` of a 95% interval, `p_value`, `verdict` and
            `gap_from`.
        evaluations: give the table as it stood when each run had built at most so many solutions. No run is repeated.
            `seconds` is then empty for runs that went on.

    Returns:
        A DataFrame with a row for each setting on each instance: `instance`, `setting`, `runs`; the `best`, `median`,
        `worst`, `mean` and `sd` of the runs' best values; `gap` in percent; the mean `cycles_to_best` and `seconds`;
        and the test's `p_value`, `effect` and `verdict`. The setting with the best mean has no p-value. `gap_from`
        says what the gap is measured from ("optimum", "best known" or "best of this study"), and `gap_from_value`
        gives that value.

    Raises:
        InputError: if it is given anything else, such as a part of that DataFrame.

    Example:
        >>> from antlab import load_instance, study, summary
        >>> runs = study(load_instance("cb-5x100"), ["greedy", "random"], runs=5, cycles=2, workers=1)
        >>> summary(runs).verdict[0]
        'winner: clearly better than every other'
    """
    import pandas as pd

    if evaluations is not None:
        evaluations = EVALUATIONS.check("evaluations", evaluations)
    with Studies(studies) as opened:
        if by_part:
            return pd.DataFrame(opened.part_rows(evaluations))
        header, *rows = summary_rows(opened.summaries(instance, evaluations) for instance in opened.instances)
    return pd.DataFrame(rows, columns=header).astype(dict.fromkeys(SUMMARY_NUMBERS, float))
