"""The private parts of Streamlit that we lean on are still there, and only one folder knows of them."""

import inspect
import re
from pathlib import Path

import streamlit
from streamlit import net_util
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner_utils.script_run_context import ScriptRunContext

import dashboard
from dashboard.streamlit_glue.startup import HIDDEN_OPTIONS, stay_offline, without_dropped_options

DASHBOARD = Path(dashboard.__file__).parent
GLUE = DASHBOARD / "streamlit_glue"
_PRIVATE = re.compile(r"data-testid|st\._|from streamlit(\.(?!delta_generator )\S+)? import|import streamlit\.")


def test_no_other_folder_uses_a_private_part():
    sources = [path for path in DASHBOARD.rglob("*") if path.suffix in (".py", ".js", ".css")]
    users = {path.parent for path in sources if _PRIVATE.search(path.read_text("utf-8"))}
    assert users == {GLUE}


def test_the_parts_that_the_style_sheet_names_are_in_streamlits_page():
    named = set(re.findall(r'data-testid="(\w+)"', (GLUE / "frame.css").read_text("utf-8")))
    scripts = (Path(streamlit.__file__).parent / "static").rglob("*.js")
    there = set(re.findall(r"\bst[A-Z]\w+", "".join(path.read_text("utf-8") for path in scripts)))
    assert named
    assert named <= there


def test_sessions_can_be_named_asked_for_and_closed():
    assert "session_id" in ScriptRunContext.__annotations__
    for method in (Runtime.is_active_session, Runtime.close_session):
        assert list(inspect.signature(method).parameters) == ["self", "session_id"]


def test_the_hidden_options_are_known_and_an_unknown_one_of_ours_is_not_swallowed():
    config = dict.fromkeys([*HIDDEN_OPTIONS, "server.typo"])
    assert without_dropped_options(config) == config


def test_offline_streamlit_has_no_other_way_to_look_up_its_address(monkeypatch):
    lookups = sorted(name for name in vars(net_util) if name.startswith("get_") and name.endswith("_ip"))
    for name in lookups:
        monkeypatch.setattr(net_util, name, lambda: "an address")
    stay_offline()
    assert [getattr(net_util, name)() for name in lookups] == [None, None]
