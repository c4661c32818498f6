"""The lines under the buttons: errors, the saved run, mid-run changes, and what waits for Reset."""

import streamlit as st

from dashboard.session.rules_watch import latest_reading
from dashboard.session.visitor import Visitor
from dashboard.setups.setup import changes_in_words
from dashboard.views.live import own_code, upload
from dashboard.wording.text import in_markdown

_WATCH_SECONDS = 0.5


def show(visitor: Visitor, drawn: object) -> None:
    """`drawn` is the rules file's latest reading and the race's `appearance`, from when the page began to be drawn."""
    race = visitor.race
    if race.error:
        st.error(f"The run stopped with an error. Reset starts afresh. {in_markdown(race.error)}")
    if visitor.message:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(in_markdown(visitor.message))
            st.button("Dismiss", on_click=lambda: setattr(visitor, "message", ""))
    upload.notice(visitor)
    own_code.notices(visitor)
    _saved_run(visitor)
    _changes(visitor)
    if waiting := visitor.experiment.waiting():
        button = "Run or Reset" if race.status in ("finished", "failed") and not race.needs else "Reset"
        st.markdown(f":orange-badge[Needs a restart] You changed {', '.join(waiting)}. Press **{button}** to apply it.")
    if race.busy and (latest_reading() or visitor.experiment.change_is_ahead or (None, appearance(visitor)) != drawn):
        st.fragment(_redraw_after_a_change, run_every=_WATCH_SECONDS)(visitor, drawn)


def appearance(visitor: Visitor) -> object:
    """All that a running race can alter on the page: the sliders, the labels, the link and the user's mistakes."""
    race = visitor.race.snapshot()
    sliders = [colony.next_settings for colony in race.colonies.values()]
    return race.recipes, sliders, visitor.experiment.change_is_ahead, race.faults, race.measure_faults


def _redraw_after_a_change(visitor: Visitor, drawn: object) -> None:
    if (latest_reading(), appearance(visitor)) != drawn:
        st.rerun()


def _saved_run(visitor: Visitor) -> None:
    saved = visitor.saved
    if not saved:
        return
    race = visitor.race.snapshot()
    if race.as_stored and visitor.race.needs:
        return
    if race.as_stored:
        st.markdown(":blue-badge[Saved run] This is what the file holds. Rewinding or going on replays it first.")
        return
    differences = visitor.differences_from_saved()
    if differences:
        letter = min(differences, key=differences.__getitem__)
        whose = f" of {letter}" if len(race.colonies) > 1 else ""
        text = (
            f":orange-badge[Replay] The replay{whose} differs from the saved run from cycle {differences[letter]:,} "
            "on: the file was edited, or another processor or release rounds a choice the other way. "
            "The charts show the replay."
        )
        text += " The saved curves are the faint ones, and downloads still hold the saved run." if race.stored else ""
    elif race.stored:
        text = ":blue-badge[Saved run] The replay agrees with the file."
    else:
        text = ":gray-badge[New run] The charts and downloads now hold this run. The saved one is kept."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(text)
        if differences or not race.stored:
            st.button("Show the saved run", type="tertiary", on_click=visitor.reopen, args=(saved,))


def _changes(visitor: Visitor) -> None:
    colonies = visitor.setup.colonies
    changes = {letter: changes_in_words(colony) for letter, colony in colonies.items() if colony.changes}
    if not changes:
        return
    told = [f"{letter}: {words}" if len(colonies) > 1 else words for letter, words in changes.items()]
    race = visitor.race.snapshot()
    if not race.busy and any(colony.pending and not colony.has_ended for colony in race.colonies.values()):
        reset = "Run applies your latest change there; Reset applies it from cycle 1."
    else:
        reset = "Reset repeats this."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":violet-badge[Changed in mid-run] {in_markdown('. '.join(told))}. {reset}", width="stretch")
        for which in ("first", "last"):
            st.button(
                f"Reset to {which} values",
                type="tertiary",
                help=f"Back to the start without the changes: each value stays at its {which} for the whole run.",
                on_click=visitor.experiment.drop_changes,
                args=(which == "last",),
            )
