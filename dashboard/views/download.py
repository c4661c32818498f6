"""The download button of every page."""

from collections.abc import Callable
from typing import Any

import plotly
from plotly.graph_objects import Figure
from plotly.io.json import to_json_plotly

from dashboard.session.downloads import Downloads
from dashboard.session.visitors import current
from dashboard.streamlit_glue import scripts


def download_button(label: str, make: Callable[[], bytes | str], file_name: str, **look: Any) -> None:
    """A button that saves what `make` returns at the time of the click.

    No two buttons of a page may share a label. `look` goes to `st.button`: help, icon, width, disabled.
    """
    token = current().keep("downloads", Downloads).offer(label, make, file_name)
    scripts.download_button(label, token, **look)


def image_downloads(what: str, make: Callable[[], Figure], name: str, width: int = 1100, **look: Any) -> None:
    """Two buttons, such as "Chart as PNG" and "Chart as SVG", that save a figure as `name`.png and `name`.svg."""

    def described() -> str:
        return to_json_plotly({"figure": make().to_dict(), "plotly": plotly.__version__, "width": width})

    for kind in ("png", "svg"):
        download_button(f"{what} as {kind.upper()}", described, f"{name}.{kind}", **look)
