"""The sidebar's controls for reading a file in another way than antlab would."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.open_file import OpenFile
from dashboard.views.controls import bound
from dashboard.wording.choices import CONTROLS, as_typed
from dashboard.wording.text import short
from engine.files.choices import FileChoices, typed
from engine.files.kinds import answers, layouts

_DETECT = "detect"
_FOR_EVERY_FILE = ("skip", "keep", "decimal")
_TYPED = {
    "capacities": ("8, 7", "One for each resource, in place of the file's."),
    "closed": ("0", "A value that stands for no road. inf, a blank, a dash and −1 always do."),
    "skip": ("9, Total", "By their number in the file or by their name."),
    "keep": ("9, Total", "Rows that are items although they look like totals or capacities."),
}
_LISTED = {
    "ways": {_DETECT: "Detect", "one": "Only the way that is given", "both": "Both ways"},
    "decimal": {_DETECT: "Detect", ".": "Point, as in 2.5", ",": "Comma, as in 2,5"},
}


def show(editor: InstanceEditor, file: OpenFile) -> None:
    if len(file.problems) > 1:
        st.selectbox(
            f"Problem, of {len(file.problems):,}",
            range(len(file.problems)),
            format_func=lambda k: f"{k}: {short(file.problems[k])}",
            **bound("instances-index", file.index, partial(_pick, editor)),
        )
    titles = "".join(f"\n- **{name}**: {layout.title}" for name, layout in layouts().items())
    st.selectbox(
        CONTROLS["layout"],
        [_DETECT, *layouts()],
        format_func=lambda layout: "Detect" if layout == _DETECT else layout,
        help=f"For n items with profits p, and m resources with weights W and capacities b:\n{titles}",
        **bound("instances-layout", file.choices.layout or _DETECT, setter(editor, "layout")),
    )
    with st.expander("More choices"):
        _more(editor, file)
    if file.choices != FileChoices():
        st.button("Undo my choices", on_click=editor.reread, args=[OpenFile.undo_choices], width="stretch")


def setter(editor: InstanceEditor, keyword: str) -> Callable[[str | None], None]:
    """What a control calls with its text. An empty one leaves the choice to antlab."""

    def choose(text: str | None) -> None:
        text = (text or "").strip()
        editor.reread(lambda file: file.choose(**{keyword: None if text in ("", _DETECT) else typed(keyword, text)}))

    return choose


def _pick(editor: InstanceEditor, index: int) -> None:
    if isinstance(index, int):  # else the browser has sent a label from the file before
        editor.reread(lambda file: setattr(file, "index", index))


def _more(editor: InstanceEditor, file: OpenFile) -> None:
    own = answers()[file.holds].keywords if file.holds else ()
    for keyword in (*own, *_FOR_EVERY_FILE):
        given = as_typed(getattr(file.choices, keyword))
        if keyword in _TYPED:
            example, meaning = _TYPED[keyword]
            value = bound(f"instances-choose-{keyword}", given.replace(",", ", "), setter(editor, keyword))
            st.text_input(CONTROLS[keyword], placeholder=f"such as {example}", help=meaning, **value)
        elif keyword in _LISTED:
            value = bound(f"instances-{keyword}", given or _DETECT, setter(editor, keyword))
            st.selectbox(CONTROLS[keyword], list(_LISTED[keyword]), format_func=_LISTED[keyword].__getitem__, **value)
