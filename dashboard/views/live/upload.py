"""Opening a file on the live page, and the line that tells how it was read."""

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.upload import Upload
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.views.shell import go
from dashboard.wording.choices import as_controls, in_sentences
from dashboard.wording.text import in_markdown, short
from engine import InputError
from engine.files.question import Question
from engine.files.reading import examine
from engine.files.saved_run import is_saved_run
from engine.runs import saved


def box(visitor: Visitor) -> None:
    with st.expander("Open a file", type="compact"):
        meaning = "A table, named lists, JSON, a benchmark file, or a run that antlab has saved."
        st.file_uploader("Items, cities or a saved run", key="file", help=meaning, on_change=_open, args=(visitor,))


def _open(visitor: Visitor) -> None:
    if not (file := st.session_state["file"]):
        return
    name = file.name
    data = file.getvalue()
    visitor.message = ""
    visitor.upload = None
    try:
        if is_saved_run(data):
            visitor.reopen(saved.loads(data))
            return
        contents = examine(data, name, max_bytes=caps().upload_megabytes * 10**6)
        readings = [contents.reading(index) for index in range(len(contents.problems))]
        visitor.add_instances([reading.instance for reading in readings])
        visitor.choose_instance(readings[0].instance)
        visitor.upload = Upload(name, data, readings[: caps().own_instances])
    except InputError as error:
        refusal = f"{short(name)} was not opened. {as_controls(error)}"
        if isinstance(error, Question):
            refusal += " To see its cells and say what they hold, choose “Read it another way”."
        if is_saved_run(data):
            visitor.message = refusal
        else:
            visitor.upload = Upload(name, data, refusal=refusal)


def notice(visitor: Visitor) -> None:
    """What was taken for what shows until the run starts. A doubt or a refusal stays until it is dismissed."""
    if not (upload := visitor.upload):
        return
    index = upload.index_of(visitor.setup.instance)
    if index is None:
        facts = ""
        warning = upload.refusal
    else:
        reading = upload.readings[index]
        facts = in_sentences(reading.facts)
        warning = in_sentences(reading.doubts)
    if not warning and not (facts and visitor.race.status == "ready"):
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if warning:
            st.warning(in_markdown(f"{facts} {warning}".strip()))
        else:
            st.markdown(f":blue-badge[Your file] {in_markdown(facts)}", width="stretch")
        if st.button("Read it another way", type="tertiary"):
            editor = visitor.keep("editor", lambda: InstanceEditor(visitor.setup.instance))
            editor.source = "Upload"
            visitor.upload = None
            editor.attempt(editor.open, upload.name, upload.data, index or 0)
            go("instances")
        st.button("Dismiss", key="dismiss-upload", type="tertiary", on_click=setattr, args=(visitor, "upload", None))
