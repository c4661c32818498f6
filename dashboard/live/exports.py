"""A race as things to take home: a table, a figure, a report and a saved run."""

import html
import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go

from antlab import Instance, Result
from dashboard.figures.curves import charts, levels
from dashboard.figures.heatmap import Heatmap
from dashboard.figures.names import component_names
from dashboard.figures.report import Course, race_figure
from dashboard.figures.style import CONFIG
from dashboard.live.frames import change_marks
from dashboard.live.python_lines import python_lines
from dashboard.live.scenes import depict
from dashboard.session.race import Race
from dashboard.setups.setup import IN_STEP_BY, changes_in_words, words
from dashboard.wording.gaps import gap_in_words
from dashboard.wording.text import number, short
from engine.measures.table import MEASURES
from engine.problems.kinds import kind_of
from engine.runs import saved
from engine.runs.history import to_frame
from engine.runs.result import result_of

if TYPE_CHECKING:
    import pandas as pd


def results(race: Race) -> dict[str, Result]:
    """As far as the race has run, even if an earlier cycle is on show. A saved run stays as it was stored."""
    with race.lock:
        if race.stored:
            return {letter: colony.result for letter, colony in race.stored.items()}
        timelines = {letter: live_colony.timeline for letter, live_colony in race.live_colonies.items()}
        return {letter: result_of(timeline) for letter, timeline in timelines.items() if timeline.now.best}


def _rows(race: Race, letter: str) -> np.ndarray:
    with race.lock:
        return race.stored[letter].rows if race.stored else race.rows(letter)


def _heatmap(race: Race, letter: str) -> Heatmap | None:
    """A saved run holds no trails, and a replay's are its own only if the replay kept to it."""
    live_colony = race.live_colonies[letter]
    if race.as_stored or (race.stored and race.stored[letter].departure(live_colony.timeline)):
        return None
    return live_colony.log.heatmap(live_colony.shown[1], live_colony.timeline.history)


def history_table(race: Race) -> "pd.DataFrame":
    import pandas as pd

    tables = {
        (letter, label): to_frame(_rows(race, letter), race.live_colonies[letter].timeline.history.columns)
        for letter, label in race.labels.items()
    }
    return pd.concat(tables, names=["colony", "label"]).reset_index(["colony", "label"])


def saved_run(race: Race) -> str:
    recipes = {
        letter: replace(recipe, settings=recipe.settings.replace(measures=race.measures))
        for letter, recipe in race.colonies.items()
    }
    colonies = [(recipes[letter], result) for letter, result in results(race).items()]
    return saved.dumps(saved.SavedRun(race.instance, colonies, race.in_step_by))


def figure_of(race: Race) -> go.Figure:
    with race.lock:
        courses = {
            letter: Course(
                f"{letter}: {label}" if len(race.live_colonies) > 1 else label,
                _rows(race, letter),
                live_colony.cost,
                change_marks(live_colony.recipe),
                _heatmap(race, letter),
            )
            for (letter, live_colony), label in zip(race.live_colonies.items(), race.labels.values(), strict=True)
        }
    measures = (*MEASURES, *race.measures)
    curves = charts(kind_of(race.instance).words, measures)
    marks = {chart: levels(chart, race.instance, race.colonies, papers=False) for chart in curves}
    columns = [measure.name for measure in measures]
    return race_figure(race.instance, courses, marks, columns, IN_STEP_BY[race.in_step_by].lower())


def standings(race: Race) -> dict[str, list[str]]:
    """A table by columns: what each colony has found, and the work that it took."""
    depiction, labels, rows = depict(race.instance), race.labels, []
    best = f"Best {depiction.words.value}" + " (lower is better)" * depiction.minimize
    for letter, result in results(race).items():
        cycles, ants = len(result._rows), race.colonies[letter].settings.ants
        rows.append({
            "Colony": f"{letter}: {short(labels[letter], 36)}",
            best: depiction.amount(result.best_value),
            "Gap": gap_in_words(result.best_value, race.instance),
            "Found in cycle": f"{result.best_cycle:,} of {cycles:,}",
            "Evaluations": f"{cycles * ants:,}",
            "Seconds": "" if math.isnan(result.seconds) else f"{result.seconds:.2f}",
        })  # fmt: skip
    return {title: [row[title] for row in rows] for title in rows[0] if any(row[title] for row in rows)}


def best_in_words(instance: Any, result: Result) -> dict[str, str]:
    """The best solution under headings: its value, its items or cities, and what a knapsack uses of each resource."""
    depiction, names = depict(instance), component_names(instance)
    found = f"{depiction.amount(result.best_value)} in cycle {result.best_cycle:,}"
    facts = {
        f"Best {depiction.words.value}": ", ".join(filter(None, [found, gap_in_words(result.best_value, instance)])),
        depiction.words.components.capitalize(): ", ".join(names[pick] for pick in result.best_picks),
    }
    if isinstance(instance, Instance):
        used = zip(instance.resource_names, depiction.gauges(result.best_picks), instance.capacities, strict=True)
        facts["Resources"] = ", ".join(f"{name}: {number(amount)} of {number(most)}" for name, amount, most in used)
    return facts


def html_report(race: Race) -> str:
    """One file that needs no network: Plotly's code is inside it."""
    instance, escape = race.instance, html.escape
    sections = []
    for letter, result in results(race).items():
        recipe = race.colonies[letter]
        values, idle = {"seed": recipe.seed} | recipe.settings.in_use(), recipe.settings.replaced()
        facts = best_in_words(instance, result) | {
            "Settings": ", ".join(words(*pair) for pair in values.items() if pair[0] not in idle),
            "Changes": changes_in_words(recipe) or "none",
            "Source": recipe.settings.kind.variants[recipe.variant].source,
        }
        table = "".join(f"<tr><th>{name}</th><td>{escape(fact)}</td></tr>" for name, fact in facts.items())
        sections.append(f"<h2>{letter}: {escape(race.labels[letter])}</h2><table>{table}</table>")
    figure = figure_of(race).to_html(full_html=False, include_plotlyjs=True, config=CONFIG)
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><title>antlab: {escape(instance.name)}</title>
<style>
body {{ font: 16px/1.45 system-ui, sans-serif; color: #222; max-width: 1100px; margin: 2rem auto; padding: 0 1rem; }}
th {{ text-align: left; vertical-align: top; padding-right: 1rem; white-space: nowrap; }}
pre {{ background: #f3f4f6; padding: 1rem; overflow: auto; }}
</style></head><body>
<h1>antlab: {escape(instance.name)}</h1><p>{escape(depict(instance).task())}</p>
{figure}{"".join(sections)}
<h2>To repeat it</h2><pre>{escape(python_lines(race))}</pre>
</body></html>"""
