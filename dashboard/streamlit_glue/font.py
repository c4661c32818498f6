"""Streamlit's font, to which the live view's layouts are fitted. Streamlit offers no way to ask for its file."""

from importlib.util import find_spec
from pathlib import Path


def font_file() -> Path | None:
    """Source Sans, whose Open Font License lets a document embed it. Streamlit is not imported, which takes time."""
    found = find_spec("streamlit")
    if not found or not found.origin:
        return None
    return next(Path(found.origin).parent.glob("static/static/media/SourceSansVF-Upright*.woff2"), None)
