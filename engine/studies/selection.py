"""Some of a study's runs, as a user chooses them by taking rows of its DataFrame."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from engine.errors import InputError
from engine.studies.elsewhere import BEST_COLUMNS
from engine.studies.plan import Case, Plan
from engine.studies.store import Store

if TYPE_CHECKING:
    import pandas as pd


class Selection(Store):
    """A store that can be narrowed to some of its runs. The file stays as it is."""

    def __init__(self, path: str | os.PathLike[str], plan: Plan) -> None:
        self._seeds: dict[Case, set[int]] | None = None
        super().__init__(path, plan)

    def runs(self, case: Case, *columns: str) -> Iterator[tuple[Any, ...]]:
        for row in super().runs(case, "seed", *columns):
            if self._seeds is None or row[0] in self._seeds[case]:
                yield row[1:]

    def narrow_to(self, part: "pd.DataFrame", whole: "pd.DataFrame") -> bool:
        """Keep the runs that are in `part`. `whole` is the store's own table.

        Returns False, and keeps all, if the rows of `part` were edited or lack the columns to tell which runs they are.
        """
        telling = [name for name in whole if name in part and (name in BEST_COLUMNS or not _is_measured(whole, name))]
        if not telling:
            return False
        runs = [(case, seed) for case in self.plan.cases for (seed,) in self.runs(case, "seed")]
        alike = defaultdict(list)
        for key, run in zip(_keys(whole, telling), runs, strict=True):
            alike[key].append(run)

        seeds: dict[Case, set[int]] = defaultdict(set)
        for key, count in Counter(_keys(part, telling)).items():
            if key not in alike:
                return False
            if count > len(alike[key]):
                raise InputError("This table holds a run twice, which would count as evidence twice.")
            if count < len(alike[key]):
                needed = ", ".join(name for name in whole if not _is_measured(whole, name))
                raise InputError(
                    f"It is not clear which runs these are. Keep the columns {needed}, "
                    "and give each instance a name of its own."
                )
            for case, seed in alike[key]:
                seeds[case].add(seed)
        self._seeds = seeds
        self.plan = replace(self.plan, cases=tuple(case for case in self.plan.cases if case in seeds))
        return True


def _is_measured(whole: "pd.DataFrame", column: str) -> bool:
    """The columns that say what was run come first, and the best value is the first of the others."""
    first_result = next(name for name in whole if name in BEST_COLUMNS)
    return whole.columns.get_loc(column) >= whole.columns.get_loc(first_result)


def _keys(table: "pd.DataFrame", columns: list[str]) -> Iterator[tuple[Any, ...]]:
    """Each row's values, with None for NaN, which would not equal itself."""
    chosen = table[columns]
    return chosen.astype(object).where(chosen.notna(), None).itertuples(index=False, name=None)
