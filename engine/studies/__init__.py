"""Many runs: a plan, executed into a store, from which come statistics and exports."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.errors import InputError
from engine.problems.kinds import as_instance, kind_of
from engine.progress import LongCall
from engine.studies.execute import choose_workers, execute
from engine.studies.finished import runs_frame
from engine.studies.parts import parts_grid
from engine.studies.plan import grid, make_plan
from engine.studies.store import Store

if TYPE_CHECKING:
    import pandas as pd


def study(
    instances: Any,
    variants: str | Iterable[str] | None = None,
    *,
    runs: int,
    vary: Mapping[str, Iterable[Any]] | None = None,
    switch_off: bool = False,
    seed: int = 1,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **parameters: Any,
) -> "pd.DataFrame":
    """Run every instance with every variant and every combination of the values in `vary`, `runs` times each.

    Args:
        instances, variants: one of each, or a list. Without variants, each problem gets its default one.
        runs: how many seeds each setting is run with. They count up from `seed`.
        vary: the values to try, such as `{"alpha": [0, 1, 2]}`.
        switch_off: also run each setting without each of its parts in turn, for 1 s a run unless you give a budget.
        out: an SQLite file that keeps the runs, and from which the same call resumes.
        workers: how many processes run at once, by default one for each core.
        scheduler: the address of a Dask scheduler, in place of those processes.
        **parameters: values that all runs share, as in `solve()`: also `evaluations`, `time_limit` and own rules.

    Returns:
        A DataFrame with a row for each run, which is the run that `solve()` gives for its seed. After an
        interrupt, it holds the runs that were finished. `summary()` tests which differences are more than luck.

    Raises:
        InputError: if the plan has a bad name or value, or `out` holds another study.

    Example:
        >>> len(study(load_instance("picnic"), runs=2, vary={"alpha": [0, 1]}, cycles=5, workers=1))
        4
    """
    combine = parts_grid if switch_off else grid
    cases = combine(map(_instance, _listed(instances)), _listed(variants), {} if vary is None else vary, parameters)
    plan = make_plan(cases, runs, seed)
    chosen = choose_workers(workers, scheduler)
    with tempfile.TemporaryDirectory(prefix="antlab-") as folder, Store(out or Path(folder, "study.db"), plan) as store:
        try:
            with LongCall("runs", plan.size, store.count()) as progress:
                execute(store, chosen, progress.advance)
        except InputError as error:  # it names the user's own line, which ours would only bury
            raise error.with_traceback(None) from None
        return runs_frame(store, out)


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _instance(given: Any) -> Any:
    instance = as_instance(given)
    kind_of(instance)  # refuses anything else
    return instance
