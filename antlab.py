"""Ant Colony Optimization, for teaching and exploring. docs/api.md describes every name here.

>>> import antlab
>>> antlab.solve(antlab.load_instance("picnic"), seed=1, cycles=50).best_profit
26.0
"""

from collections.abc import Iterable as _Iterable
from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from pathlib import Path as _Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from dashboard.export.animation import Animation


def _check_not_hidden(package: str) -> None:
    """Python looks in the user's own folder first, so a file there can hide one of antlab's packages."""
    found = _find_spec(package)
    if found and found.origin and not _Path(found.origin).parent.samefile(_Path(__file__).with_name(package)):
        raise ImportError(f"{found.origin} hides antlab's own package {package!r}. Give yours another name.")


_check_not_hidden("engine")
_check_not_hidden("sample_instances")

from engine import *  # noqa: E402, F403
from engine import __all__ as _of_the_engine  # noqa: E402
from engine.studies.finished import summary  # noqa: E402
from engine.studies.two_settings import why  # noqa: E402

__all__ = ["animate", "plot_curves", "plot_heatmap", "plot_map", "plot_solution", "plot_study", "summary", "why"]
__all__ += _of_the_engine


def _figures(module: str = "notebook") -> Any:
    """Loaded with the first figure, since Plotly takes its time."""
    _check_not_hidden("dashboard")
    return _import_module(f"dashboard.figures.{module}")


def animate(results: Any) -> "Animation":
    """Record runs as the live page shows them: the ants and their trails, the scoreboard, the curves and the heatmaps.

    A result holds no ants or trails, so this repeats each run from its seed, and takes a little longer than they did.

    Args:
        results: a `Result`, a list of up to four, or a dict of up to four by name. Several run as a race.

    Returns:
        An animation. A notebook plays it, and its `write_html("race.html")` saves it as one file, which needs no
        server and no network.

    Raises:
        InputError: if the results are of different instances, or a run cannot be repeated, as when a rule of your own
            takes chance from elsewhere than `rng`.

    Example:
        >>> results = {name: solve(load_instance("picnic"), name, cycles=5) for name in ("mmas", "acs")}
        >>> animate(results).write_html("race.html")
    """
    _check_not_hidden("dashboard")
    return _import_module("dashboard.export.animation").animation_of_results(results)


def plot_curves(
    results: Any,
    measures: str | _Iterable[str] | None = None,
    *,
    x: str | None = None,
    instance: Any = None,
    band: str = "sd",
) -> "Figure":
    """Draw how runs went from cycle to cycle. For a study, draw each setting's mean with a band for its spread.

    Args:
        results: a `Result` or a study, a list of them, or a dict of them by name. A list of best values beside
            them has no curve, so its mean is drawn as a level line.
        measures: columns of the history, such as "similarity". Left out, the four usual curves and your own measures.
            A study keeps only those and the ants' mean, which is "mean_profit", "mean_length" or "mean_value".
        x: "cycles" or "solutions". Left out, it is solutions if the colonies differ in their number of ants.
        instance: which instance to draw, or its name, if a study has several.
        band: what a study's bands show: "sd", one standard deviation on each side, or "range", all the runs.

    Returns:
        A Plotly figure. A notebook shows it; elsewhere call its `show()`, or `write_image("file.pdf")`.

    Raises:
        InputError: if a measure is unknown, or the results are of different instances.

    Example:
        >>> results = {name: solve(load_instance("picnic"), name, cycles=20) for name in ("mmas", "acs")}
        >>> figure = plot_curves(results, "best_profit")
    """
    return _figures().curves(results, measures, x, instance, band)


def plot_heatmap(results: Any) -> "Figure":
    """Draw the trails: those on items over the whole run, and those on pairs, paths or edges at its end.

    A result holds no trails, so this repeats the run from its seed, and takes as long as the run did.

    Args:
        results: a `Result`, a list of them, or a dict of them by name.

    Returns:
        A Plotly figure with a panel for each result.

    Raises:
        InputError: if the run cannot be repeated, as when a rule of your own takes chance from elsewhere than `rng`.

    Example:
        >>> figure = plot_heatmap(solve(load_instance("picnic"), "vertex-ak", cycles=20))
    """
    return _figures().heatmap(results)


def plot_map(runs: Any, evaluations: int | None = None, *, instance: Any = None) -> "Figure":
    """Draw the trade-off map of a study that varies two parameters, and beside it the gap against similarity.

    It marks the best region, and the sides on which there is too little and too much intensification.

    Args:
        runs: the DataFrame that `study()` returned, a part of it, or the path of a study's file.
        evaluations: draw the map as it stood when each run had built at most so many solutions. No run is repeated.
        instance: which instance to draw, or its name, if there are several.

    Returns:
        A Plotly figure. Its first trace is a heatmap of the mean gaps in percent, over the seeds that all settings
        have finished. It has a row for each value of the first parameter, and a column for each of the second.

    Raises:
        InputError: if the runs hold no such grid or several, or the evaluations are too few for one cycle.

    Example:
        >>> vary = {"alpha": [0, 1, 3], "rho": [0.01, 0.3]}
        >>> runs = study(load_instance("expedition"), vary=vary, runs=3, cycles=20, workers=1)
        >>> len(plot_map(runs, evaluations=300).data[0].z)
        3
    """
    return _figures("trade_off.printed").map_of_study(runs, evaluations, instance)


def plot_solution(results: Any) -> "Figure":
    """Draw the best solution: the packed items among the others, the tour on a map, or the picks of your own problem.

    Args:
        results: a `Result`, a list of them, or a dict of them by name.

    Returns:
        A Plotly figure with a panel for each result.

    Raises:
        InputError: if it is given anything else, or more than 12 results.

    Example:
        >>> figure = plot_solution(solve(load_instance("villages"), cycles=20))
    """
    return _figures().solution(results)


def plot_study(
    studies: Any, measure: str = "best", *, x: str = "setting", instance: Any = None, minimize: bool | None = None
) -> "Figure":
    """Draw a box plot of each setting's best values, under the verdict of the test that `summary()` makes.

    Args:
        studies: what `summary()` takes: a study or a part of it, a list of best values, or a list or dict of these.
        measure: "best", or "seconds" for how long the runs took.
        x: "setting", or "size" to draw the seconds against the number of items or cities, over all instances.
        instance: which instance to draw, or its name, if there are several.
        minimize: whether lower is better. It is needed only where no study says so.

    Returns:
        A Plotly figure. With more than eight settings, it has a panel for each varied parameter.

    Raises:
        InputError: if it is given anything else, or it is not clear which instance is meant.

    Example:
        >>> figure = plot_study(study(load_instance("picnic"), ["greedy", "random"], runs=3, cycles=2, workers=1))
    """
    return _figures().comparison(studies, measure, x, instance, minimize)
