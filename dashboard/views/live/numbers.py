"""The Numbers tab: what the picture has no room for. One pick in full, every ant's solution, and every trail."""

from typing import Any

import numpy as np
import streamlit as st

from dashboard.figures.inside import colony_figure
from dashboard.figures.style import COLOURS, CONFIG
from dashboard.problems import depict
from dashboard.problems.depiction import Depiction
from dashboard.session.race import Race
from dashboard.session.visitor import Visitor
from dashboard.views.controls import bound
from dashboard.views.live.formulas import SYMBOLS
from dashboard.views.live.update import update_panel
from dashboard.views.table import table
from dashboard.wording.text import from_log2, in_markdown, short
from engine.colony.rules.choice import is_best_or_roulette, is_plain_roulette
from engine.colony.settings import Settings
from engine.runs.explain import Choice, explain_choice, picks_of

_MOST_ROWS = 300


def tab(visitor: Visitor) -> None:
    race = visitor.race
    if race.busy or not race.head:
        st.info(
            "Press **Pause** or **Step** to look inside a cycle." if race.busy else "Press **Step** to run a cycle."
        )
        return
    now = race.snapshot()
    letter = visitor.experiment.selected if visitor.experiment.selected in now.colonies else next(iter(now.colonies))
    colony = now.colonies[letter]
    if not colony.inside:
        st.info("A saved run holds its curves and its best solution, but not its ants. A replay brings them back.")
        st.button("Replay to look inside", on_click=_look, args=(race, race.head))
        return
    depiction = depict(race.instance)
    words = depiction.words
    problem = colony.inside.problem
    before = colony.inside.before
    after = colony.inside.after
    settings = colony.settings
    ants = after.ants
    if not ants:
        st.info(f"Colony {letter} has not completed a cycle here.")
        return

    cycle_box, ant_box, step_box = st.columns([1, 1, 4])
    cycle_box.number_input(
        f"Cycle of {letter}" if len(now.colonies) > 1 else "Cycle", 1, len(colony.rows),
        help="Any cycle that has run. It moves Rewind too.",
        **bound("inside cycle", after.number, lambda cycle: _look(race, cycle * colony.cost)),
    )  # fmt: skip
    meaning = f"Whose numbers to show. Ant {ants.best_ant + 1} built this cycle's best {words.solution}."
    ant = ant_box.number_input("Ant", 1, settings.ants, help=meaning, key=_within("inside ant", settings.ants)) - 1
    picks = picks_of(after, ant)
    step = 0
    if len(picks):
        st.session_state.setdefault(
            "inside pick", 1 if settings.rules.first_item.by_score else 2
        )  # the first by formula
        step = step_box.slider("Pick", 1, len(picks) + 1, key=_within("inside pick", len(picks) + 1)) - 1

    choice = depiction.in_dots(explain_choice(problem, settings, before, after, ant, step))
    left, right = st.columns([2, 1], gap="medium")
    with left:
        if choice.pick is None:
            st.markdown(f"**{depiction.none_left}.** The ant is done.")
        else:
            _roulette(depiction, settings, choice)
    with right:
        _shut_out(depiction, choice, before.memory.core.items)

    left, right = st.columns([3, 2], gap="medium")
    with left:
        update_panel(problem, settings, before, after, picks[: max(step, 1)])
    with right:
        st.subheader("The whole colony", anchor=False)
        st.caption(f"A row for each ant's {words.solution}. The darker one is ant {ant + 1}.")
        st.plotly_chart(colony_figure(race.instance, ants.solutions, ant, COLOURS[letter]), config=CONFIG)


def _look(race: Race, position: int) -> None:
    race.look(position)
    race.settle(2)


def _within(key: str, most: int) -> str:
    """The key, with its widget's value brought into a range that may have shrunk."""
    st.session_state[key] = min(st.session_state.get(key, 1), most)
    return key


def _shut_out(depiction: Depiction, choice: Choice, on_offer: np.ndarray) -> None:
    """Each component that is no candidate, and why: first those that the ant has picked, in their order."""
    picked = depiction.dots(choice.solution.picks.tolist())
    barred = np.setdiff1d(on_offer, [*picked, *choice.candidates]).tolist()[:_MOST_ROWS]
    reasons = [f"pick {k}" for k in range(1, len(picked) + 1)] + [depiction.why_not(choice.solution, k) for k in barred]
    if not reasons:
        st.markdown(f"**Every {depiction.words.component} is still a candidate.**")
        return
    st.markdown("**Not candidates now**")
    names = [short(depiction.names[k], 24) for k in picked + barred]
    table({depiction.words.component.capitalize(): names, "Why": reasons}, rows_shown=10)


def _latex(log: float) -> str:
    digits, _, exponent = from_log2(log).partition("e")
    return rf"{digits}{{\times}}10^{{{exponent}}}" if exponent else digits


def rank_in_words(probability: np.ndarray, k: int) -> str:
    count = len(probability)
    equal = np.isclose(probability, probability[k], rtol=1e-9, atol=0)
    if equal.all():
        return "the only candidate" if count == 1 else f"one of {count:,} equally likely candidates"
    rank = 1 + int((probability[~equal] > probability[k]).sum())
    ties = int(equal.sum()) - 1
    odds = "the likeliest" if rank == 1 else f"number {rank} by its odds"
    return f"{odds} of {count:,} candidates" + (f", level with {ties:,} more" if ties else "")


def worked_formula(settings: Settings, choice: Choice, k: int) -> str:
    """The chance of candidate k in LaTeX, with this pick's numbers put in. Empty if no wheel decides."""
    rule = settings.rules.choose
    if choice.solution.takes_best or not (is_plain_roulette(rule) or is_best_or_roulette(rule)):
        return ""
    log_tau = np.log2(choice.tau)
    log_scores = settings.alpha * log_tau + settings.beta * choice.log_eta
    in_letters = r"\frac{\tau^{\alpha}\,\eta^{\beta}}{\sum \tau^{\alpha}\,\eta^{\beta}}"
    in_numbers = (
        rf"\frac{{({_latex(log_tau[k])})^{{{settings.alpha:g}}} \cdot "
        rf"({_latex(choice.log_eta[k])})^{{{settings.beta:g}}}}}{{{_latex(np.logaddexp2.reduce(log_scores))}}}"
    )
    if is_best_or_roulette(rule) and settings.q0:
        in_letters = rf"(1 - q_0)\,{in_letters}"
        in_numbers = rf"{1 - settings.q0:.3g} \cdot {in_numbers}"
        if k == choice.probability.argmax():  # only the highest score gets q0
            in_letters = f"q_0 + {in_letters}"
            in_numbers = f"{settings.q0:g} + {in_numbers}"
    return rf"P = {in_letters} = {in_numbers} = {100 * choice.probability[k]:.3g}\,\%"


def _roulette(depiction: Depiction, settings: Settings, choice: Choice) -> None:
    assert choice.pick is not None
    k = choice.candidates.tolist().index(choice.pick)
    log_tau = np.log2(choice.tau)
    name = in_markdown(short(depiction.names[choice.pick]))
    component = depiction.words.component
    if not choice.by_rule:
        how = settings.rules.first_item.meaning
        st.markdown(f"**The ant starts on {name}.** Its first {component} is {how}; the formula comes next.")
    elif choice.solution.takes_best:
        st.markdown(f"**The ant picks {name}.** None of its neighbours is left, so it takes the highest score.")
    elif settings.rules.choose.own:
        st.markdown(
            f"**The ant picks {name}**, by an own rule. That rule gets the scores τ^α η^β; its odds are unknown."
        )
    else:
        st.markdown(f"**The ant picks {name}**, {rank_in_words(choice.probability, k)}.")
        formula = worked_formula(settings, choice, k)
        if formula:
            st.latex(formula)

    order = np.argsort(-choice.probability, kind="stable")
    shown = order[:_MOST_ROWS] if k in order[:_MOST_ROWS] else np.append(order[:_MOST_ROWS], k)
    columns: dict[str, Any] = {component.capitalize(): [short(depiction.names[j]) for j in choice.candidates[shown]]}
    if choice.by_rule:
        logs = {
            "τ": log_tau,
            "η": choice.log_eta,
            "τ^α": settings.alpha * log_tau,
            "η^β": settings.beta * choice.log_eta,
        }
        columns |= {title: [from_log2(log) for log in column[shown]] for title, column in logs.items()}
    share = "Share of the scores" if choice.by_rule and settings.rules.choose.own else "Probability"
    table(columns | {share: choice.probability[shown].tolist()}, rows_shown=8, marked=shown.tolist().index(k))
    if choice.by_rule:
        st.caption(f"{SYMBOLS} {_source_of_tau(settings, choice)}")


def _source_of_tau(settings: Settings, choice: Choice) -> str:
    trails = settings.rules.trails
    if trails.on_components or not len(choice.solution.picks):
        return ""
    source = "the sum of its trails to all picks so far" if trails.on_pairs else "the trail to it from the last pick"
    return f"A candidate's τ here is {source}."
