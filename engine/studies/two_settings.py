"""`why()`: run two settings, then give the one that loses each of the other's differences in turn."""

import os
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.colony.instance import ProblemInstance
from engine.errors import InputError
from engine.problems.kinds import as_instance, kind_of
from engine.progress import LongCall
from engine.runs.changes import checked
from engine.studies.differences import differences, why_cases
from engine.studies.execute import choose_workers, execute
from engine.studies.lead import Explanation, explain
from engine.studies.plan import Case, Plan, make_case, make_plan
from engine.studies.statistics import leader_and_others, untested
from engine.studies.store import Store

USUAL_RUNS = 20
Setting = str | Mapping[str, Any]


def why(
    instance: ProblemInstance,
    first: Setting,
    second: Setting,
    *,
    runs: int = USUAL_RUNS,
    seed: int = 1,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **parameters: Any,
) -> Explanation:
    """Find out why one of two settings beats the other, by giving the loser one of the winner's differences at a time.

    Args:
        instance: the instance that both run on.
        first, second: in any order, each a variant's name, or a dict of what `solve()` takes, such as
            `{"variant": "mmas", "alpha": 2}`. A dict may hold own rules, `evaluations` and `changes`.
        runs, seed, out, workers, scheduler: as in `study()`.
        **parameters: values that both share, as in `solve()`. Give `evaluations` or `time_limit` for a fair race.

    Returns:
        An object whose `answer` is one sentence, and whose `table` is a DataFrame with each difference's `share` of
        the lead, in per cent. `unexplained` is the part of the lead, from 0 to 1, that no single difference buys.

    Raises:
        InputError: if a name or a value is bad, the two settings are the same, or `out` holds another study.

    Example:
        >>> from antlab import load_instance
        >>> why(load_instance("cb-5x100"), "greedy", "random", runs=5, cycles=2, workers=1)
        greedy leads random by its β of 5, which is all that differs between them.
    """
    plan = plan_of_two(as_instance(instance), first, second, parameters, runs, seed)
    chosen = choose_workers(workers, scheduler)

    def run(store: Store) -> None:
        try:
            with LongCall("runs", store.plan.size, store.count(), keeps=False) as progress:
                execute(store, chosen, progress.advance)
        except InputError as error:  # it names the user's own line, which ours would only bury
            raise error.with_traceback(None) from None

    return find_out(plan, out, run)


def plan_of_two(
    instance: ProblemInstance, first: Setting, second: Setting, shared: Mapping[str, Any], runs: int, seed: int
) -> Plan:
    """The plan that runs just the two settings."""
    kind_of(instance)  # refuses anything else
    cases = [_case(instance, setting, shared) for setting in (first, second)]
    if not differences(*cases):
        raise InputError("These two settings have the same rules and values, so only luck can set them apart.")
    if cases[0].time_limit != cases[1].time_limit:
        raise InputError("Give both settings the same time limit.")
    if cases[0].label == cases[1].label:
        cases = [replace(case, name=name) for case, name in zip(cases, ("first", "second"), strict=True)]
    return make_plan(cases, runs, seed)


def find_out(of_two: Plan, out: str | os.PathLike[str] | None, run: Callable[[Store], None]) -> Explanation:
    """See which of the two leads, then study that lead. `run` makes the runs that a store lacks."""
    with tempfile.TemporaryDirectory(prefix="antlab-") as folder:
        path = Path(out or Path(folder, "study.db"))
        winner, loser = _as_ranked_before(path, of_two) or _ranked(path, of_two, run)
        with Store(path, replace(of_two, cases=tuple(why_cases(winner, loser)))) as store:
            run(store)
            found = explain(store)
    assert found
    return found


def _ranked(path: Path, of_two: Plan, run: Callable[[Store], None]) -> tuple[Case, Case]:
    with Store(path, of_two) as store:
        run(store)
        leader, (other,) = leader_and_others(untested(store, of_two.instances[0]))
    return leader.case, other.case


def _as_ranked_before(path: Path, of_two: Plan) -> tuple[Case, Case] | None:
    """The winner and the loser, if the file holds a study of this very lead, which more runs may then extend."""
    if not path.is_file() or not path.stat().st_size:
        return None
    with Store(path) as store:
        held = list(store.plan.cases)
    first, second = of_two.cases
    for ranking in ((first, second), (second, first)):
        if len(held) > 2 and held == why_cases(*ranking):
            return ranking
    return None


def _case(instance: ProblemInstance, setting: Setting, shared: Mapping[str, Any]) -> Case:
    if isinstance(setting, str):
        setting = {"variant": setting}
    if not isinstance(setting, Mapping):
        raise InputError(
            'A setting is the name of a variant, or a dict such as {"variant": "mmas", "alpha": 2}, '
            f"and not a {type(setting).__name__}."
        )
    values = {name: value for name, value in shared.items() if value is not None} | dict(setting)
    variant = values.pop("variant", None)
    changes = values.pop("changes", {})
    case = make_case(instance, variant, {}, values)
    in_label = tuple(name for name in setting if name in case.settings.parameters)
    return replace(case, changes=checked(case.settings, changes), varied=in_label)
