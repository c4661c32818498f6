"""A race as things to take home: a table, a figure and a saved run."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import plotly.graph_objects as go

from antlab import Result
from dashboard.figures.curves import charts, levels
from dashboard.figures.heatmap import Heatmap
from dashboard.figures.report import DrawnColony, race_figure
from dashboard.live.frames import change_marks
from dashboard.problems import depict
from dashboard.session.snapshot import Snapshot
from dashboard.setups.differences import names
from dashboard.setups.setup import IN_STEP_BY
from dashboard.wording.gaps import gap_in_words
from dashboard.wording.text import short
from engine.colony.instance import ProblemInstance
from engine.measures.table import MEASURES
from engine.problems.kinds import kind_of
from engine.runs import saved
from engine.runs.history import to_frame

if TYPE_CHECKING:
    import pandas as pd


def _rows(race: Snapshot, letter: str) -> np.ndarray:
    return race.stored[letter].rows if race.stored else race.colonies[letter].rows


def _heatmap(race: Snapshot, letter: str) -> Heatmap | None:
    """A saved run holds no trails, and a replay's are its own only if the replay kept to it."""
    colony = race.colonies[letter]
    if race.stored and race.stored[letter].first_difference(colony.result):
        return None
    return colony.heatmap()


def history_table(race: Snapshot) -> "pd.DataFrame":
    import pandas as pd

    columns = [measure.column(kind_of(race.instance).words) for measure in (*MEASURES, *race.measures)]
    tables = {(letter, label): to_frame(_rows(race, letter), columns) for letter, label in race.labels.items()}
    return pd.concat(tables, names=["colony", "label"]).reset_index(["colony", "label"])


def saved_run(race: Snapshot) -> str:
    recipes = {
        letter: replace(recipe, settings=recipe.settings.replace(measures=race.measures))
        for letter, recipe in race.recipes.items()
    }
    colonies = [(recipes[letter], result) for letter, result in race.results.items()]
    return saved.dumps(saved.SavedRun(race.instance, colonies, race.in_step_by))


def figure_of(race: Snapshot) -> go.Figure:
    titles = names(race.instance, race.recipes)
    drawn = {
        letter: DrawnColony(
            name=f"{letter}: {titles[letter]}" if len(titles) > 1 else titles[letter],
            rows=_rows(race, letter),
            cost=colony.cost,
            changes=change_marks(colony.recipe),
            heatmap=_heatmap(race, letter),
        )
        for letter, colony in race.colonies.items()
    }
    measures = (*MEASURES, *race.measures)
    curves = charts(kind_of(race.instance).words, measures)
    marks = {chart: levels(chart, race.instance, race.recipes, papers=False) for chart in curves}
    columns = [measure.name for measure in measures]
    return race_figure(race.instance, drawn, marks, columns, IN_STEP_BY[race.in_step_by].lower())


def standings(race: Snapshot) -> dict[str, list[str]]:
    """A table by columns: what each colony has found, and the work that it took."""
    depiction = depict(race.instance)
    titles = names(race.instance, race.recipes)
    best = f"Best {depiction.words.value}"
    if depiction.minimize:
        best += " (lower is better)"
    rows = []
    for letter, result in race.results.items():
        cycles = len(result._rows)
        rows.append({
            "Colony": f"{letter}: {short(titles[letter], 36)}",
            best: depiction.amount(result.best_value),
            "Gap": gap_in_words(result.best_value, race.instance),
            "Found in cycle": f"{result.best_cycle:,} of {cycles:,}" if result.best_cycle else "",
            "Evaluations": f"{cycles * race.recipes[letter].settings.ants:,}",
            "Seconds": "" if math.isnan(result.seconds) else f"{result.seconds:.2f}",
        })  # fmt: skip
    return {title: [row[title] for row in rows] for title in rows[0] if any(row[title] for row in rows)}


def best_in_words(instance: ProblemInstance, result: Result) -> dict[str, str]:
    """The best solution under headings: its value, its items or cities, and what a knapsack uses of each resource."""
    depiction = depict(instance)
    if not depiction.is_solution(result.best_value):
        return {f"Best {depiction.words.value}": f"no {depiction.words.solution} was found"}
    found = f"{depiction.amount(result.best_value)} in cycle {result.best_cycle:,}"
    gap = gap_in_words(result.best_value, instance)
    value = {f"Best {depiction.words.value}": f"{found}, {gap}" if gap else found}
    return value | depiction.details(result.best_picks)
