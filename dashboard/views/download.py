"""The download button of every page. Use it in place of `st.download_button`, which loses clicks."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from plotly.graph_objects import Figure
from plotly.io.json import to_json_plotly

from dashboard.session.downloads import Downloads
from dashboard.session.visitors import current


def download_button(label: str, make: Callable[[], bytes | str], file_name: str, **look: Any) -> None:
    """A button that saves what `make` returns at the time of the click.

    No two buttons of a page may share a label. `look` goes to `st.button`: help, icon, width, disabled.
    """
    token = current().keep("downloads", Downloads).offer(label, make, file_name)
    st.button(label, key=f"download-{token}", **look)


def image_downloads(what: str, make: Callable[[], Figure], name: str, width: int = 1100, **look: Any) -> None:
    """Two buttons, such as "Chart as PNG" and "Chart as SVG", that save a figure as `name`.png and `name`.svg."""

    def described() -> str:
        return to_json_plotly({"figure": make().to_dict(), "plotly": plotly.__version__, "width": width})

    for kind in ("png", "svg"):
        download_button(f"{what} as {kind.upper()}", described, f"{name}.{kind}", **look)


def listen_for_downloads() -> None:
    """Mount the script that answers these buttons in the browser. It shows nothing."""
    _component()(key="unseen-downloads")


@cache
def _component() -> Callable[..., Any]:
    script = (Path(__file__).parents[1] / "live" / "static" / "download.js").read_text("utf-8")
    return st.components.v2.component("antlab_downloads", js=script)
