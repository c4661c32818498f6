"""Where the browser code is, and the style sheets of the live view, for the live page and for exported ones."""

from pathlib import Path

STATIC = Path(__file__).parent / "static"
VIEW_STYLES = ("view.css", "layouts.css", "board.css", "heatmaps.css", "stage.css")
