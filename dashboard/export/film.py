"""A race as a GIF. The visitor's browser draws it, so that the server needs no browser of its own."""

from dashboard.export.animation import recording_of_race
from dashboard.export.page import page, plotly_inside
from dashboard.live.styles import VIEW_STYLES
from dashboard.session.snapshot import Snapshot


def filming_page(race: Snapshot) -> str:
    """A page that films the race and posts the GIF to the page around it, as streamlit_glue/download.js expects."""
    data = recording_of_race(race).data.copy()
    data["closeUps"] = {}  # a film shows none
    return page("antlab", f"<main></main>{plotly_inside()}", (*VIEW_STYLES, "film.css"), "film.js", data)
