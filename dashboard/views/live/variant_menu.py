"""A menu of a problem's variants, in groups, each with its name in the literature and one line on what it does."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from dashboard.wording.text import in_markdown
from engine.colony.variants import Variant, by_group

Entries = Mapping[str, Callable[[], None]]  # by the text of a button, in Markdown: what a click on it does


def variant_menu(
    label: str,
    key: str,
    variants: Mapping[str, Variant],
    chosen: Callable[[str], None],
    above: Mapping[str, Entries] | None = None,
) -> None:
    """`chosen` hears the name of the variant that is clicked. `above` has other groups, by their headings."""
    menu = st.popover(label, key=key, on_change="rerun", width="stretch")
    if not menu.open:  # its buttons would slow every redraw
        return
    groups = dict(above or {})
    for heading, names in by_group(variants).items():
        groups[heading] = {_entry(name, variants[name]): partial(chosen, name) for name in names}

    def click(action: Callable[[], None]) -> None:
        st.session_state[key] = False
        action()

    with menu, st.container(key=f"menu-of-{key}", gap=None):
        for heading, entries in groups.items():
            with st.container(gap=None):
                st.caption(heading)
                for text, action in entries.items():
                    st.button(text, key=f"{key} {text}", type="tertiary", on_click=click, args=(action,))


def _entry(name: str, variant: Variant) -> str:
    return f"**{in_markdown(variant.title)}** `{name}`  \n{in_markdown(variant.summary)}"
