"""Many runs: a plan, executed into a store, from which come statistics and exports."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.errors import InputError
from engine.problems.knapsack.instance import Instance
from engine.problems.knapsack.variants import DEFAULT_VARIANT
from engine.studies.execute import choose_workers, execute
from engine.studies.exports import tidy_rows
from engine.studies.plan import grid, make_plan
from engine.studies.store import Store

if TYPE_CHECKING:
    import pandas as pd


def study(
    instances: Instance | Iterable[Instance],
    variants: str | Iterable[str] = DEFAULT_VARIANT,
    *,
    runs: int,
    vary: Mapping[str, Iterable[Any]] | None = None,
    seed: int = 1,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **parameters: Any,
) -> "pd.DataFrame":
    """Run every instance with every variant and every combination of the values in `vary`, `runs` times each.

    Returns a row for each run, which is the run that `solve()` gives for its seed; seeds count up from `seed`.
    Other keywords fix a parameter, as in `solve()`. Runs are kept in the SQLite file `out`, from which the same
    call resumes. They go to `workers` processes, by default one for each core, or to a Dask `scheduler`.
    """
    import pandas as pd

    cases = grid(_listed(instances, Instance), _listed(variants, str), {} if vary is None else vary, parameters)
    plan, chosen = make_plan(cases, runs, seed), choose_workers(workers, scheduler)
    with tempfile.TemporaryDirectory(prefix="antlab-") as folder, Store(out or Path(folder, "study.db"), plan) as store:
        execute(store, chosen)
        header, *rows = tidy_rows(store)
    return pd.DataFrame(rows, columns=header).astype({"mean_similarity": float, "mean_distance": float})


def _listed(given: Any, kind: type) -> list[Any]:
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for one in listed:
        if not isinstance(one, kind):
            raise InputError(f"study() needs one {kind.__name__} or a list of them here, not a {type(one).__name__}.")
    return listed
