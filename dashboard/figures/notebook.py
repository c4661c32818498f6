"""The figures behind `antlab.plot_curves` and its kin: what they accept, and which figure they make of it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures import seconds, solutions, study, study_curves
from dashboard.figures.heatmap import Heatmap, TrailLog
from dashboard.figures.paper import on_paper
from dashboard.wording import study_table
from dashboard.wording.text import number, short
from engine import InputError, Result
from engine.colony.instance import ProblemInstance
from engine.errors import unknown
from engine.measures.table import MEASURES
from engine.problems.kinds import as_instance
from engine.problems.optima import with_optimum
from engine.problems.stored import missing_code
from engine.progress import LongCall
from engine.runs.timeline import Timeline
from engine.studies.curves import BANDS, MeanCurves, mean_curves
from engine.studies.elsewhere import OtherSetting, is_values, summary_of_values
from engine.studies.finished import Studies, is_study, named
from engine.studies.plan import Case, told_apart
from engine.studies.statistics import NamedInstance, Summary, reference_name, reference_value
from engine.studies.trial import ANTS_MEAN, CURVES

_MOST_POINTS = 2000
_MOST_PANELS = 12
_MEASURES_OF_A_RUN = ("best", "seconds")
_PLACES_OF_A_RUN = ("setting", "size")
_ABOUT_SECONDS = "Times depend on each run's budget, on the computer, and on what else it was doing."
Runs = list[tuple[Case, Result]]


def curves(
    given: Any, measures: str | Iterable[str] | None, x: str | None, instance: ProblemInstance, band: str
) -> go.Figure:
    if band not in tuple(BANDS):
        raise unknown("band", band, BANDS)
    given = given if is_study(given) or isinstance(given, Mapping) or not isinstance(given, Iterable) else list(given)
    lists = {name: one for name, one in named(given).items() if is_values(one)}
    if len(lists) == len(named(given)):
        raise InputError(
            "A list of best values says how each run ended, and has no curve. plot_study() draws such lists, "
            "and plot_curves() draws their means beside a result or a study."
        )
    if lists:
        given = {name: one for name, one in named(given).items() if name not in lists}
    if any(map(is_study, named(given).values())):
        with Studies(given) as studies:
            studies.require_histories("A curve")
            rows = _rows(studies, instance)
            shown = [(row.case, mean_curves(studies.store_of(row.case), row.case)) for row in rows]
        others = [summary_of_values(rows[0].case.instance, name, values) for name, values in lists.items()]
        reference = _reference([*rows, *others])
        title = f"{study_table.caption(rows)}: means, with bands {BANDS[band]}"
    else:
        runs = _runs(given)
        shown = [(case, _history(result)) for case, result in runs]
        first = runs[0][0]
        if any(case.instance != first.instance for case, _ in runs):
            raise InputError("These results are of different instances, so their curves cannot share an axis.")
        title = _title(runs)
        others = [summary_of_values(first.instance, name, values) for name, values in lists.items()]
        reference = _best_known(runs, others)

    cases = [case for case, _ in shown]
    usual = (*CURVES, *(measure.name for measure in cases[0].settings.measures))
    x = study_curves.fair_axis(cases) if x is None else x
    if x not in tuple(study_curves.X_AXES):
        raise unknown("x", x, study_curves.X_AXES)
    columns = {measure.column(cases[0].settings.kind.words): measure.name for measure in MEASURES}
    offered = [name for name in shown[0][1].mean if all(name in curve.mean for _, curve in shown)]
    wanted = [measures] if isinstance(measures, str) else list(measures or (one for one in usual if one in offered))
    for name in wanted:
        if columns.get(name, name) == ANTS_MEAN and ANTS_MEAN not in offered:
            raise InputError(f"This study has runs from an older antlab, which kept no {name}. Run it anew.")
        if columns.get(name, name) not in offered:
            raise unknown("measure", name, [{v: k for k, v in columns.items()}.get(one, one) for one in offered])
    wanted = [columns.get(name, name) for name in wanted]
    if others and "best_value" not in wanted:
        raise InputError(
            f"{others[0].case.label!r} holds only best values, and the best value is not among the measures."
        )
    return on_paper(study_curves.curves(shown, wanted, reference, x, others, band), title)


def heatmap(given: Any) -> go.Figure:
    runs = _runs(given, _MOST_PANELS)
    return on_paper(solutions.heatmaps([(case, _trails(case, result)) for case, result in runs]), _title(runs))


def solution(given: Any) -> go.Figure:
    runs = _runs(given, _MOST_PANELS)
    return on_paper(solutions.best_solutions(runs), _title(runs))


def comparison(given: Any, measure: str, x: str, instance: ProblemInstance, minimize: bool | None) -> go.Figure:
    if measure not in _MEASURES_OF_A_RUN:
        raise unknown("measure", measure, _MEASURES_OF_A_RUN)
    if x not in _PLACES_OF_A_RUN:
        raise unknown("x", x, _PLACES_OF_A_RUN)
    if measure == "seconds":
        return _seconds_by_size(given, instance) if x == "size" else _seconds_by_setting(given, instance)
    if x == "size":
        raise InputError('Values on different instances cannot be compared, so x="size" needs measure="seconds".')
    with Studies(given, minimize) as studies:
        rows = _rows(studies, instance)
    varied = list(dict.fromkeys(name for row in rows for name in row.case.varied))
    if any(isinstance(row.case, OtherSetting) for row in rows):  # they have no place in a parameter's panel
        varied = []
    figure = study.boxes(rows, varied, _reference(rows))
    return on_paper(figure, study_table.caption(rows), study_table.headline(rows) if len(rows) > 1 else "")


def _seconds_by_setting(given: Any, instance: ProblemInstance) -> go.Figure:
    with Studies(given) as studies:
        rows = _timed(_rows(studies, instance))
    return on_paper(seconds.by_setting(rows), study_table.caption(rows), _ABOUT_SECONDS)


def _seconds_by_size(given: Any, instance: ProblemInstance) -> go.Figure:
    if instance is not None:
        raise InputError('x="size" draws all the instances, so leave out `instance`.')
    with Studies(given) as studies:
        rows = _timed([row for one in studies.instances for row in studies.summaries(one)])
    if any(isinstance(row.case.instance, NamedInstance) for row in rows):
        raise InputError("This table only names its instances, so their sizes are unknown. Give the study itself.")
    if len({row.case.instance.n for row in rows}) < 2:
        raise InputError('x="size" needs a study of instances of at least two sizes.')
    title = "Time against size: means, with bars from the fastest run to the slowest"
    return on_paper(seconds.by_size(rows), title, _ABOUT_SECONDS)


def _timed(rows: list[Summary]) -> list[Summary]:
    for row in rows:
        if not len(row.times):
            raise InputError(f"The seconds of {row.case.label!r} are not known: a list or an old file holds none.")
    return rows


def _rows(studies: Studies, instance: ProblemInstance) -> list[Summary]:
    """The summaries on the one instance that is meant."""
    names = [one.name for one in studies.instances]
    instance = as_instance(instance)
    meant = [one for one in studies.instances if instance is None or instance in (one, one.name)]
    if len(meant) != 1:
        raise InputError(f"Say which instance to draw, as in instance={names[0]!r}: {short(', '.join(names), 200)}.")
    if not (rows := studies.summaries(meant[0])):
        raise InputError(f"The study has no finished run on {meant[0].name}.")
    return rows


def _reference(rows: Sequence[Summary]) -> tuple[float, str]:
    return reference_value(rows), reference_name(rows)


def _runs(given: Any, most: int = 200) -> Runs:
    """Each result with its setting, labelled by what tells it from the others."""
    results = named(given)
    for result in results.values():
        if not isinstance(result, Result):
            raise InputError(f"This figure needs what solve() or open_run() returns, not a {type(result).__name__}.")
    if len(results) > most:
        raise InputError(f"This figure has room for {most} results, and not for {len(results):,}.")
    cases = told_apart([replace(Case(*result._origin), name=name) for name, result in results.items()])
    if not isinstance(given, Mapping) and len({result.seed for result in results.values()}) > 1:
        cases = [replace(case, name=f"seed {r.seed}") for case, r in zip(cases, results.values(), strict=True)]
    return list(zip(cases, results.values(), strict=True))


def _title(runs: Runs) -> str:
    seeds = {result.seed for _, result in runs}
    names = ", ".join(dict.fromkeys(case.instance.name or "Your instance" for case, _ in runs))
    return names + (f", seed {seeds.pop()}" if len(seeds) == 1 else "")


def _best_known(runs: Runs, others: Sequence[Summary]) -> tuple[float, str]:
    instance = with_optimum(runs[0][0].instance)
    values = [instance.best_known, *(result.best_value for _, result in runs), *(row.best for row in others)]
    best = (min if instance.minimize else max)(value for value in values if value is not None)
    name = "best found" if best != instance.best_known else "optimum" if instance.proven else "best known"
    return best, f"{name} {number(best)}"


def _history(result: Result) -> MeanCurves:
    """One run as the mean of itself, thinned if it is long."""
    history = result.history
    rows = history.to_numpy()[np.linspace(0, len(history) - 1, min(len(history), _MOST_POINTS)).round().astype(int)]
    names = [measure.name for measure in MEASURES] + list(history)[len(MEASURES) :]
    values = dict(zip(names, rows.T, strict=True))
    return MeanCurves(values.pop("cycle"), values, dict.fromkeys(values, np.zeros(len(rows))), values, values)


def _trails(case: Case, result: Result) -> Heatmap:
    """A result holds no trails, which may take many megabytes, so the run is repeated from its seed."""
    if missing := missing_code(case.instance, case.settings):
        raise InputError(f"The heatmap repeats the run, which needs {' and '.join(missing)}. A file holds no code.")
    expected = result.history.cycle_best
    timeline = Timeline(case.instance, case.settings, result.seed, case.changes)
    log = TrailLog(case.instance, case.settings.replace(cycles=len(expected)))
    with LongCall("cycles", len(expected), keeps=False) as progress:
        for cycle_best in expected:
            if not np.array_equal(timeline.advance().cycle_best, cycle_best, equal_nan=True):
                raise InputError(
                    f"The heatmap repeats the run, which took another course in cycle {timeline.now.number:,}. Your "
                    "own code has changed or takes chance from elsewhere than `rng`, or the run is from another "
                    "computer. Solve it again."
                )
            log.add(timeline.now)
            progress.advance()
    return log.heatmap(timeline.now, timeline.history.rows)
