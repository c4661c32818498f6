"""All that the live view needs to know of a race and that stays the same from frame to frame."""

from typing import Any

from plotly.colors import get_colorscale

from dashboard.figures.cloud import cloud_words
from dashboard.figures.curves import charts, levels, live_chart
from dashboard.figures.style import COLOURS, HEAT
from dashboard.live.heat import heat_words
from dashboard.problems import depict
from dashboard.session.snapshot import Snapshot
from dashboard.setups.differences import differences, names
from engine.measures.table import MEASURES

MODES = {"": "The colony", "one-ant": "Watch one ant", "one-cycle": "Watch one cycle", "be-the-ant": "Be the ant"}
_HEAT_SCALE = [colour for _, colour in get_colorscale(HEAT)]


def config(race: Snapshot, papers: bool) -> dict[str, Any]:
    """`papers` draws the published mean of each colony that runs as its paper did."""
    instance = race.instance
    recipes = race.recipes
    depiction = depict(instance)
    measures = (*MEASURES, *race.measures)
    ants = max(recipe.settings.ants for recipe in recipes.values())
    return {
        "columns": len(measures),
        "end": race.end,
        "stride": race.stride,
        "unit": "cycle" if race.in_step_by == "cycles" else depiction.words.solution,
        "modes": MODES,
        "sentence": depiction.task(),
        "cloud": cloud_words(depiction.words, ants),
        "heatInBrief": f"Bright is strong. {depiction.heatmap_order}",
        "heatScale": _HEAT_SCALE,
        "colonies": _colonies(race),
        "charts": [
            live_chart(chart, list(recipes), levels(chart, instance, recipes, papers), measures, depiction.minimize)
            for chart in charts(depiction.words, measures)
        ],
    }


def _colonies(race: Snapshot) -> dict[str, dict[str, Any]]:
    titles = names(race.instance, race.recipes)
    short_names = names(race.instance, race.recipes, in_brief=True)
    apart = differences(race.instance, race.recipes) if len(race.colonies) > 1 else {}
    return {
        letter: {
            "name": titles[letter],
            "shortName": short_names[letter],
            "differences": [phrase for phrase in apart.get(letter, []) if phrase not in titles[letter].split(", ")],
            "colour": COLOURS[letter],
            "cost": colony.cost,
            "ants": colony.recipe.settings.ants,
            "heat": heat_words(colony.recipe.settings),
        }
        for letter, colony in race.colonies.items()
    }
