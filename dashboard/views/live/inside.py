"""The One ant tab: an ant's picks step by step, then its colony, then the cycle's update of the trails."""

import numpy as np
import streamlit as st

from dashboard.figures.inside import colony_figure
from dashboard.figures.style import COLOURS, CONFIG
from dashboard.session.race import Race
from dashboard.session.visitor import Visitor
from dashboard.views.controls import bound
from dashboard.views.live.update import update_panel
from dashboard.views.table import table
from dashboard.wording.text import from_log2, in_markdown, number, short
from engine import Instance
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.runs.explain import Choice, explain_choice, picks_of

_MOST_CANDIDATES, _MOST_NAMES = 300, 40


def tab(visitor: Visitor) -> None:
    race = visitor.race
    if race.busy or not race.head:
        st.info(
            "Press **Pause** or **Step** to look inside a cycle." if race.busy else "Press **Step** to run a cycle."
        )
        return
    if race.as_stored:
        st.info("A saved run holds its curves and its best knapsack, but not its ants. A replay brings them back.")
        st.button("Replay to look inside", on_click=_look, args=(race, race.head))
        return
    letter = visitor.selected if visitor.selected in race.live_colonies else next(iter(race.live_colonies))
    live_colony, instance = race.live_colonies[letter], race.instance
    before, after = live_colony.shown
    settings, ants = live_colony.timeline.settings_at(after.number), after.ants
    problem = live_colony.timeline.problem
    assert ants

    cycle_box, ant_box, step_box = st.columns([1, 1, 4])
    cycle_box.number_input(
        f"Cycle of {letter}" if len(race.live_colonies) > 1 else "Cycle", 1, len(race.rows(letter)),
        help="Any cycle that has run. It moves Rewind too.",
        **bound("inside cycle", after.number, lambda cycle: _look(race, cycle * live_colony.cost)),
    )  # fmt: skip
    meaning = f"Which ant to follow. Ant {ants.best_ant + 1} built this cycle's best knapsack."
    ant = ant_box.number_input("Ant", 1, settings.ants, help=meaning, key=_within("inside ant", settings.ants)) - 1
    picks = picks_of(after, ant)
    step = 0
    if len(picks):
        meaning = "Walk through the ant's picks. At the last stop nothing fits any more."
        st.session_state.setdefault("inside pick", 1 if settings.first_item == "rule" else 2)  # the first by formula
        step = step_box.slider("Pick", 1, len(picks) + 1, help=meaning, key=_within("inside pick", len(picks) + 1)) - 1

    choice = explain_choice(problem, settings, before, after, ant, step)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _situation(instance, before, choice)
    with right:
        if choice.pick is None:
            _ending(instance, after, before, ant, picks)
        else:
            _roulette(instance, settings, choice)

    left, right = st.columns([2, 3], gap="medium")
    with left:
        st.subheader("The whole colony", anchor=False)
        st.caption(f"A row for each ant's knapsack. The darker one is ant {ant + 1}.")
        st.plotly_chart(colony_figure(instance, ants.solutions, ant, COLOURS[letter]), config=CONFIG)
    with right:
        update_panel(problem, settings, before, after, picks[: step + 1])


def _look(race: Race, position: int) -> None:
    race.look(position)
    race.settle(2)


def _within(key: str, most: int) -> str:
    """The key, with its widget's value brought into a range that may have shrunk."""
    st.session_state[key] = min(st.session_state.get(key, 1), most)
    return key


def _names(instance: Instance, items: np.ndarray) -> str:
    """The last few. A lone number would read as a count, so it keeps its word."""
    word = "item " if len(items) > 1 else ""
    names = [in_markdown(short(instance.item_names[item].removeprefix(word), 24)) for item in items[-_MOST_NAMES:]]
    return ("…, " if len(items) > _MOST_NAMES else "") + ", ".join(names)


def _situation(instance: Instance, before: Cycle, choice: Choice) -> None:
    fixed = int(before.memory.core.packed.sum())
    held = _names(instance, choice.solution.picks) or "nothing yet"
    st.markdown(f"**Packed:** {held}" + (f", beside {fixed} items that the core fixes" if fixed else ""))
    room = {
        "Resource": instance.resource_names,
        "Room left": [
            f"{number(d)} of {number(b)}" for d, b in zip(choice.solution.room, instance.capacities, strict=True)
        ],
        "Free": choice.solution.room / np.where(instance.capacities > 0, instance.capacities, 1),
    }
    table(room, rows_shown=5)
    if not choice.solution.too_big:
        st.markdown("**Everything else still fits.**")
        return
    st.markdown(
        f"**No longer fit{'s' if len(choice.solution.too_big) == 1 else ''}:** {len(choice.solution.too_big):,}"
    )
    blocked, left = list(choice.solution.too_big.items())[:_MOST_CANDIDATES], choice.solution.room
    reasons = {
        "Item": [short(instance.item_names[j]) for j, _ in blocked],
        "Why": [
            f"needs {number(instance.weights[i, j])} of {instance.resource_names[i]}; {number(left[i])} left"
            for j, i in blocked
        ],
    }
    table(reasons, rows_shown=4)


def _ending(instance: Instance, after: Cycle, before: Cycle, ant: int, picks: np.ndarray) -> None:
    assert after.ants
    final, built = after.ants.solutions[ant], before.memory.core.packed.copy()
    built[picks] = True
    text = f"Nothing fits any more, so the ant is done. Its profit is **{number(instance.profits[built].sum())}**."
    if (final != built).any():
        out, into = (_names(instance, np.flatnonzero(items)) for items in (built & ~final, final & ~built))
        text += f" Local search then swaps {out} for {into}, which makes it **{number(after.ants.values[ant])}**."
    st.success(text)


def _latex(log: float) -> str:
    digits, _, exponent = from_log2(log).partition("e")
    return rf"{digits}{{\times}}10^{{{exponent}}}" if exponent else digits


def rank_in_words(probability: np.ndarray, k: int) -> str:
    count, equal = len(probability), np.isclose(probability, probability[k], rtol=1e-9, atol=0)
    if equal.all():
        return "the only candidate" if count == 1 else f"one of {count:,} equally likely candidates"
    rank, ties = 1 + int((probability[~equal] > probability[k]).sum()), int(equal.sum()) - 1
    odds = "the likeliest" if rank == 1 else f"number {rank} by its odds"
    return f"{odds} of {count:,} candidates" + (f", level with {ties:,} more" if ties else "")


def _roulette(instance: Instance, settings: Settings, choice: Choice) -> None:
    assert choice.pick is not None
    k = choice.candidates.tolist().index(choice.pick)
    log_factor, chance = np.log2(choice.tau), choice.probability[k]
    log_scores = settings.alpha * log_factor + settings.beta * choice.log_eta
    name = in_markdown(short(instance.item_names[choice.pick]))
    if choice.by_rule:
        st.markdown(f"**The ant picks {name}**, {rank_in_words(choice.probability, k)}.")
        st.latex(
            r"P = \frac{\tau^{\alpha}\,\eta^{\beta}}{\sum \tau^{\alpha}\,\eta^{\beta}} = "
            rf"\frac{{({_latex(log_factor[k])})^{{{settings.alpha:g}}} \cdot "
            rf"({_latex(choice.log_eta[k])})^{{{settings.beta:g}}}}}{{{_latex(np.logaddexp2.reduce(log_scores))}}}"
            rf" = {100 * chance:.3g}\,\%"
        )
    else:
        how = settings.rules.first_item.meaning
        st.markdown(f"**The ant starts on {name}.** In this variant the first item is {how}; the formula comes next.")

    order = np.argsort(-choice.probability, kind="stable")
    shown = order[:_MOST_CANDIDATES] if k in order[:_MOST_CANDIDATES] else np.append(order[:_MOST_CANDIDATES], k)
    candidates = {
        "Item": [short(instance.item_names[item]) for item in choice.candidates[shown]],
        "τ": [from_log2(log) for log in log_factor[shown]],
        "η": [from_log2(log) for log in choice.log_eta[shown]],
        "τ^α": [from_log2(settings.alpha * log) for log in log_factor[shown]],
        "η^β": [from_log2(settings.beta * log) for log in choice.log_eta[shown]],
        "Probability": choice.probability[shown].tolist(),
    }
    if not choice.by_rule:
        candidates = {name: candidates[name] for name in ("Item", "Probability")}
    table(candidates, rows_shown=8, marked=shown.tolist().index(k))
    if settings.trails != "items" and len(choice.solution.picks):
        source = (
            "the sum of its trails to all packed items"
            if settings.trails == "pairs"
            else "the trail from the last pick"
        )
        st.caption(f"An item's τ here is {source}.")
