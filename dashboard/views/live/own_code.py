"""The user's own code on the live page: choosing its rules, and what went wrong or is missing."""

import textwrap
import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.session.rules_watch import latest_reading
from dashboard.session.visitor import Visitor
from dashboard.setups.own_code import as_now_written
from dashboard.setups.setup import own_rules
from dashboard.views.controls import bound
from dashboard.wording.text import in_markdown, short
from engine import InputError
from engine.own_code.offered import offered
from engine.problems.configuration import published

_LONGEST_MESSAGE = 1000  # letters


def on_offer() -> dict[str, tuple[str, Any]]:
    """Each function of the rules file by its name, with the decision that it takes and its rule."""
    return {
        name.removeprefix("own:"): (decision, rule)
        for decision, rules in offered().rules.items()
        for name, rule in rules.items()
    }


def chooser(visitor: Visitor, change: Callable[[dict[str, Any]], None]) -> None:
    """Which of the file's functions take the place of the selected colony's rules."""
    colony = visitor.setup.colonies[visitor.experiment.selected]
    reading = latest_reading()
    in_use = {rule.removeprefix("own:"): (decision, rule) for decision, rule in own_rules(colony.settings).items()}
    functions = in_use | on_offer()

    def choose(names: list[str]) -> None:
        usual = published(colony.variant, visitor.setup.instance).values
        dropped = {decision: usual[decision] for decision, _ in in_use.values()}
        change(dropped | dict(functions[name] for name in names if name in functions))

    if functions:
        st.multiselect(
            "Own rules", list(functions), placeholder="None: the variant's rules", select_all=False,
            help="Each function takes the place of the variant's rule. **Race against** tries one beside the variant.",
            **bound("own_rules", list(in_use), choose),
        )  # fmt: skip
    if reading:
        state = "has an error" if reading.error else "was read" if reading.done else "has been running since"
        when = ("at " if reading.done else "") + time.strftime("%H:%M:%S", time.localtime(reading.at))
        st.caption(f"{in_markdown(short(reading.path.name))} {state}{'' if reading.error else f' {when}'}.")


def notices(visitor: Visitor) -> None:
    race = visitor.race
    reading = latest_reading()
    if reading and reading.error:
        kept = "The rules that were read before stay in use" if offered().path else "Nothing of it is on offer yet"
        _mistake(f"{kept}. Correct the file and save it.", reading.error)
    edited = bool(visitor.experiment.waiting()) and race.rules_file is not offered()
    now = race.snapshot()
    for fault, letters in now.faults.items():
        who = " and ".join(letters) if len(race.colonies) > 1 else "The colony"
        if edited:
            st.markdown(f":gray-badge[Stopped] {who} met an error in the code as it was before you saved it.")
        else:
            _mistake(f"{who} stopped.", fault)
    for fault in [] if edited else now.measure_faults:
        _mistake("A curve ends here, and the run goes on.", fault)
    if race.needs:
        st.markdown(f":orange-badge[Needs own code] {_what_is_needed(visitor)}")


def _mistake(consequence: str, message: str) -> None:
    """A message's further lines are the user's own line and the error, which keep their form."""
    first, _, rest = short(message, _LONGEST_MESSAGE).partition("\n")
    code = textwrap.indent("\n".join(line.strip() for line in rest.splitlines()), "    ")
    st.error(f"**{consequence}** {in_markdown(first)}\n\n{code}")


def _what_is_needed(visitor: Visitor) -> str:
    needs = in_markdown(" and ".join(visitor.race.needs))
    reading = latest_reading()
    if not visitor.race.snapshot().as_stored:
        lack = f"{in_markdown(reading.path.name)} lacks" if reading else "only `antlab --rules FILE` can bring"
        return f"To run, this needs {needs}, which {lack}."
    text = (
        "This is the run as it was saved, but a file holds no code. To rewind it or go on, start "
        f"`antlab --rules FILE` with {needs}, unchanged since then."
    )
    try:
        namesakes = not as_now_written(visitor.setup).needs
    except InputError:
        namesakes = False
    return f"{text} **Reset** starts afresh with the code that your file has now." if namesakes else text
