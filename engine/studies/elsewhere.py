"""Runs of which only the end is known: a list of best values from another program, or a table of runs."""

import math
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.display import listed, number
from engine.errors import InputError
from engine.problems.kinds import KINDS, PARAMETERS
from engine.studies.plan import Case, assignments
from engine.studies.significance import ROUNDING
from engine.studies.statistics import Summary

if TYPE_CHECKING:
    import pandas as pd

BEST_COLUMNS = tuple(dict.fromkeys(kind.words.best_value for kind in KINDS.values()))


@dataclass(frozen=True)
class OtherSetting(Case):
    """What made such runs. It has no settings, and its `variant` is its whole label."""

    settings: Any = None


def is_values(given: Any) -> bool:
    """Whether it is meant as a list of best values, which its first entry tells."""
    if isinstance(given, str | bytes | Mapping) or getattr(given, "ndim", 1) != 1 or not hasattr(given, "__len__"):
        return False
    return isinstance(next(iter(given), None), Real)


def summary_of_values(instance: ProblemInstance, label: str, values: Iterable[Any]) -> Summary:
    """The row of a list of best values, as yet without a gap and a verdict."""
    values = list(values)
    if not values:
        raise InputError(f"The list of {label!r} is empty. It needs the best value of each run.")
    for run, value in enumerate(values, 1):
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            hint = " Of a result, give its best_value." if hasattr(value, "best_value") else ""
            shown = repr(value)[:40] if isinstance(value, str) else str(value)[:40]
            raise InputError(f"Run {run:,} of {label!r} is {shown}, and not a finite number.{hint}")
    return Summary(OtherSetting(instance, label), np.array(values, float), cycles_to_best=math.nan)


def summaries_of_table(table: "pd.DataFrame", name: str, instances: Mapping[str, Any]) -> list[Summary]:
    """A row for each setting in a table with a study's columns. `instances` has one for each name in the table."""
    column = best_column(table)
    varied = [one for one in table if one in PARAMETERS]
    telling = [one for one in ("instance", "variant", *varied, "changes") if one in table]
    groups = table.groupby(telling, sort=False, dropna=False) if telling else [((), table)]
    rows = []
    for key, runs in groups:
        setting = {one: value for one, value in zip(telling, key, strict=True) if str(value) not in ("nan", "<NA>")}
        values = assignments({one: setting[one] for one in varied if one in setting})
        label = " ".join(filter(None, (str(setting.get("variant", "")), values, str(setting.get("changes", "")))))
        label = ": ".join(filter(None, (name, label))) or "these runs"
        if "seed" in runs and runs.seed.dropna().duplicated().any():
            raise InputError(
                f"The table has a seed of {label!r} twice. Either a run is repeated, which would count as "
                "evidence twice, or a column that tells the settings apart is missing."
            )
        row = summary_of_values(instances[str(setting.get("instance", ""))], label, runs[column])
        times = _numbers(runs, "seconds")
        cycles = _numbers(runs, "best_cycle")
        rows.append(replace(row, cycles_to_best=_mean(cycles), seconds=_mean(times), times=times))
    return rows


def instance_names(table: "pd.DataFrame") -> list[str]:
    if "instance" not in table:
        return [""]
    return list(dict.fromkeys(map(str, table["instance"].astype(object).where(table["instance"].notna(), ""))))


def best_column(table: "pd.DataFrame") -> str:
    """The column that holds each run's best value."""
    found = [column for column in BEST_COLUMNS if column in table]
    if len(found) != 1:
        raise InputError(
            f"A table of runs needs just one of the columns {listed(BEST_COLUMNS, 'or')}. "
            'Of any other table, give the column with the best values, as in {"my GA": table["fitness"]}.'
        )
    return found[0]


def table_minimizes(table: "pd.DataFrame") -> bool | None:
    """Whether lower is better, if that is so of every instance whose results have a column of that name."""
    kind = next(kind for kind in KINDS.values() if kind.words.best_value == best_column(table))
    minimize = getattr(kind.instance_type, "minimize", None)
    return minimize if isinstance(minimize, bool) else None


def with_doubt(row: Summary, optimum: float) -> Summary:
    """Warn of runs that beat a proven optimum, which no run on the same instance can, and say so in the verdict."""
    if row.sign * (row.best - optimum) <= 1000 * ROUNDING * abs(optimum):
        return row
    doubt = f"{number(row.best)} beats the proven optimum, {number(optimum)}"
    warnings.warn(f"{row.case.label}: {doubt}. Check its instance, and that its solutions are valid.", stacklevel=2)
    return replace(row, verdict=f"{row.verdict}; but its {doubt}, so check it")


def _numbers(runs: "pd.DataFrame", column: str) -> np.ndarray:
    """Those that the column holds, if there is such a column."""
    import pandas as pd

    return pd.to_numeric(runs[column], errors="coerce").dropna().to_numpy(float) if column in runs else np.zeros(0)


def _mean(values: np.ndarray) -> float:
    return float(values.mean()) if len(values) else math.nan
