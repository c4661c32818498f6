"""The trade-off map on the Study page: starting one, showing it, and going from it back to the ants."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.figures.trade_off.drawing import describe, is_swept, live_marks
from dashboard.figures.trade_off.printed import printed_map
from dashboard.live.trade_off import trade_off_view
from dashboard.session.study_runner import Study, StudyFile, StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.setups import sweeps as planning
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.setups.setup import LETTERS, Setup
from dashboard.views import shell
from dashboard.views.download import image_downloads
from dashboard.wording.trade_off import METHOD, sweep_in_words
from engine import InputError
from engine.colony.settings import Settings
from engine.problems.configuration import published
from engine.runs.saved import Recipe
from engine.studies.plan import Plan, make_plan, shown
from engine.studies.sweep import Sweep, budget_stops, sweeps
from engine.studies.trade_off import TradeOff, read_trade_off

VIEW = "Trade-off"


class _Map(NamedTuple):
    done: int  # the study's finished runs when this was worked out
    trade_off: TradeOff
    drawing: dict[str, Any]


# A class that shares a study also shares the work of reading it.
_latest: WeakKeyDictionary[StudyFile, _Map] = WeakKeyDictionary()


def start(visitor: Visitor, opens_at: int | None = None) -> None:
    """Sweep the instance and the selected colony of the live page. Raises InputError if a cap forbids it.

    The slider first stands at `opens_at` cycles, or else at the whole run.
    """
    variant = visitor.setup.colonies[visitor.experiment.selected].variant
    settings = visitor.experiment.on_controls(visitor.experiment.selected)
    plan = planning.sweep_plan(visitor.setup.instance, variant, settings)
    start_plan(visitor.keep("study", StudyRunner), plan, opens_at and opens_at * settings.ants)


def start_plan(runner: StudyRunner, plan: Plan, budget: int | None = None) -> None:
    """Show a sweep as a map. If the visitor has given it more seeds before, it comes back with those."""
    held = [study.plan for study in (runner.present, *runner.earlier) if study and study.plan.cases == plan.cases]
    seeds = max(len(one.seeds) for one in (plan, *held) if one.seeds[0] == plan.seeds[0])
    shared = caps().in_class and all(map(library_name, plan.instances))
    title = f"The map of {', '.join(dict.fromkeys(case.variant for case in plan.cases))}"
    runner.start(make_plan(plan.cases, seeds, plan.seeds[0]), title, view=VIEW, shared=shared)
    assert runner.present
    runner.present.budget = budget


def fits(plan: Plan) -> bool:
    return bool(sweeps(plan.cases))


def show(visitor: Visitor, runner: StudyRunner, toolbar: DeltaGenerator | None = None) -> None:
    """The controls that change the plan go into `toolbar`, a row above the map, or else below it."""
    study = runner.present
    assert study
    found = sweeps(study.plan.cases)
    chosen = 0
    if len(found) > 1:
        chosen = st.selectbox(
            "Map",
            range(len(found)),
            format_func=lambda index: sweep_in_words(found[index]),
            label_visibility="collapsed",
            key=f"study.{study.serial}.sweep",
            persist_state="session",
        )
    sweep = found[chosen]
    key = f"trade-off-{study.serial}-{chosen}"
    worked_out = _worked_out(study.file, sweep)
    live = _live_colonies(visitor, sweep)
    wishes = trade_off_view(worked_out.drawing | {"live": live_marks(sweep, live), "opensAt": study.budget}, key)
    study.budget = wishes.budget or study.budget
    snapshot = worked_out.trade_off.after(study.budget)
    if wishes.cells:
        _attempt(partial(_watch, visitor, sweep, wishes.cells, snapshot.budget, study.plan.seeds[0]))
    below = st.container(horizontal=True, vertical_alignment="center")
    with toolbar or below:
        with st.popover("Other parameters", type="tertiary"):
            _other_parameters(runner, sweep, _centre(sweep, live), key)
        about = "More runs of each setting make the map sharper."
        more = st.button(f"{planning.SEEDS} more seeds", help=about, icon=":material/add:", type="tertiary")
    with below:
        figure = partial(printed_map, worked_out.trade_off, snapshot)
        image_downloads("Map", figure, "trade-off", icon=":material/download:", type="tertiary")
    if more:
        _attempt(partial(_add_seeds, runner, study))
    st.caption(METHOD)


def _attempt(action: Callable[[], object]) -> None:
    """Do it, or show its refusal at the top of the page, where the Study page shows all of them."""
    try:
        action()
        st.session_state["study.refusal"] = ""
    except InputError as error:
        st.session_state["study.refusal"] = str(error)
    st.rerun()


def _worked_out(file: StudyFile, sweep: Sweep) -> _Map:
    done = file.done
    latest = _latest.get(file)
    if not latest or latest.done != done or latest.trade_off.sweep != sweep:
        with file.store() as store:
            trade_off = read_trade_off(store, sweep, budget_stops(store, sweep))
        latest = _latest[file] = _Map(done, trade_off, describe(trade_off))
    return latest


def _live_colonies(visitor: Visitor, sweep: Sweep) -> dict[str, Settings]:
    if visitor.setup.instance != sweep.cases[0].instance:
        return {}
    return {letter: visitor.experiment.on_controls(letter) for letter in visitor.setup.colonies}


def _watch(visitor: Visitor, sweep: Sweep, cells: list[int], budget: int, seed: int) -> None:
    """Open those cells on the live page, each as the study's first run of it, up to that budget."""
    instance = sweep.cases[0].instance
    colonies = {}
    for letter, cell in zip(LETTERS, cells, strict=False):
        case = sweep.cases[cell]
        colony = Recipe(case.variant, case.settings, seed, case.changes)
        colonies[letter] = colony.throughout({"cycles": min(budget // case.settings.ants, case.settings.cycles)})
    setup = Setup(instance, colonies, pace=visitor.setup.pace)
    if not library_name(instance):
        visitor.add_instances([instance])
    visitor.open(setup.fair(budget) if len(colonies) > 1 else setup)
    st.session_state["study.refusal"] = ""
    shell.go("live")


def _add_seeds(runner: StudyRunner, study: Study) -> None:
    seeds = study.plan.seeds
    start_plan(runner, make_plan(study.plan.cases, len(seeds) + planning.SEEDS, seeds[0]), study.budget)


def _centre(sweep: Sweep, live: dict[str, Settings]) -> Settings:
    """The colony that the map is of. Its two swept values are a live colony's, or else the variant's own."""
    case = sweep.cases[0]
    colonies = (settings for settings in live.values() if is_swept(sweep, settings))
    source = next(colonies, None) or published(case.variant, case.instance)
    try:
        centre = case.settings.replace(**{axis.name: source.values[axis.name] for axis in (sweep.rows, sweep.columns)})
    except InputError:  # the variant's own values clash with others of this study
        return case.settings
    return centre.replace(cycles=max(case.settings.cycles * case.settings.ants // centre.ants, 1))


def _other_parameters(runner: StudyRunner, sweep: Sweep, settings: Settings, key: str) -> None:
    offered = planning.sweepable(settings)
    names = list(offered)
    ranges: dict[str, list[str]] = {}
    for title, axis in (("Up the map", sweep.rows), ("Across the map", sweep.columns)):
        left, right = st.columns(2)
        first = names.index(axis.name) if axis.name in names else len(ranges)
        name = left.selectbox(title, names, first, lambda name: offered[name].label, key=f"{key}.{title}")
        values = axis.values if name == axis.name else planning.usual_values(offered[name], settings)
        text = right.text_input("Its values", ", ".join(map(shown, values)), 200, key=f"{key}.{title}.{name}")
        ranges[name] = text.replace(",", " ").split()
    cycles = st.number_input("Cycles", 1, caps().cycles, min(settings.cycles, caps().cycles), key=f"{key}.cycles")

    def map_again() -> None:
        case = sweep.cases[0]
        start_plan(runner, planning.sweep_plan(case.instance, case.variant, settings.replace(cycles=cycles), ranges))

    if st.button("Map these", type="primary"):
        _attempt(map_again)
