"""The panel that shows one cycle's evaporation, deposit and bounds."""

import math

import numpy as np
import streamlit as st

from dashboard.problems import depict
from dashboard.views.table import table
from dashboard.wording.text import short
from engine.colony.problem import PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import BEST_SO_FAR, Cycle
from engine.runs.explain import Update, explain_update

_MOST_ROWS = 300


def update_panel(problem: PreparedProblem, settings: Settings, before: Cycle, after: Cycle, picks: np.ndarray) -> None:
    """One cycle's update, trail by trail. Of n x n trails it shows those that leave the last of `picks`."""
    names = depict(problem.instance).names
    update = explain_update(problem, settings, before, after)
    own = settings.rules.update.own
    st.subheader("Then the trails are updated", anchor=False)
    if own:
        st.markdown(f"An own function makes the whole update. {'Then all trails are reset.' if update.reset else ''}")
    else:
        st.markdown(_stages_in_words(settings, after, update))

    stages = [update.before, update.worn, update.evaporated, update.deposited - update.evaporated, update.after]
    stages = [settings.rules.trails.by_component(stage) for stage in stages]
    items = before.memory.core.items
    subject = "Trail on"
    if not settings.rules.trails.on_components:
        source = int(picks[-1]) if len(picks) else 0
        stages = [stage[source] for stage in stages]
        items = items[items != source]
        subject = f"From {short(names[source], 20)} to"
    items = items[np.lexsort((-stages[4][items], -stages[3][items]))][:_MOST_ROWS]
    old, worn, evaporated, laid, new = (stage[items] for stage in stages)
    columns = {
        subject: [short(names[item]) for item in items],
        "Before": [f"{tau:.4g}" for tau in old],
        "Worn by ants": [f"{tau:.4g}" for tau in worn],
        "Evaporated": [f"{tau:.4g}" for tau in evaporated],
        "Deposit": [f"+{amount:.4g}" if amount else "" for amount in laid],
        "After": [f"{tau:.4g}" for tau in new],
    }
    if after.worn_trails is None:
        del columns["Worn by ants"]
    if own:
        del columns["Evaporated"], columns["Deposit"]
    table(columns, rows_shown=9)


def _stages_in_words(settings: Settings, after: Cycle, update: Update) -> str:
    assert after.deposits
    deposits = after.deposits
    (low, high, _) = after.memory.bounds
    who = settings.rules.depositor.meaning
    if len(deposits.weights) == 1:
        who = "the best solution so far" if BEST_SO_FAR in deposits.weights else "the cycle's best ant"
    amount = _amounts_in_words(deposits.amounts)
    bounds = f"{low:.3g} ≤ τ ≤ {high:.3g}" if high < math.inf else "none"
    if update.reset:
        bounds += "; then all trails are reset"
    elif update.filled:
        bounds += "; trails start arbitrarily high, so all land on τmax"
    where = "" if settings.rules.evaporation.everywhere else f" on {settings.rules.evaporation.meaning}"
    return f"**Evaporate:** × {1 - settings.rho:g}{where}. **Deposit:** {who}{amount}. **Bounds:** {bounds}."


def _amounts_in_words(amounts: np.ndarray) -> str:
    if not len(amounts):
        return ""
    if amounts.min() == amounts.max():
        return f", Δ = {amounts.min():.3g}"
    return f", Δ = {amounts.min():.3g} to {amounts.max():.3g}"
