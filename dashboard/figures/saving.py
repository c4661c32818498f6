"""A Plotly figure whose `write_image` works with every Plotly that antlab accepts, and without a network."""

import json
import os
import warnings
from pathlib import Path
from typing import Any, BinaryIO

import plotly.graph_objects as go

from engine.errors import InputError, unknown

_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg", "webp")
_VECTOR_FORMATS = ("svg", "pdf")
_WIDTH = 1100  # pixels. Titles and legends are laid out for it, and Plotly's usual 700 would cut them off
_NO_BROWSER = (
    "Saving an image needs Chrome or Chromium, and neither was found. Install one, or run "
    "`kaleido_get_chrome` in a terminal (`!kaleido_get_chrome` in a notebook). write_html() needs no browser."
)

# With Plotly 5, Kaleido warns that write_image will not work, even when a figure is only shown. Ours does work.
warnings.filterwarnings("ignore", r"\s*Warning: You have Plotly version", UserWarning, "kaleido")


class Figure(go.Figure):
    """Calls Kaleido itself: Plotly 5, which Colab has, cannot call Kaleido 1, and later ones have it fetch MathJax."""

    def to_image(
        self,
        format: str | None = None,
        width: int | None = None,
        height: int | None = None,
        scale: float | None = None,
        validate: bool = True,
        engine: str | None = None,
    ) -> bytes:
        """The figure as the bytes of a PNG, or of another format. The arguments are those of Plotly's method."""
        import kaleido
        from kaleido.errors import ChromeNotFoundError

        format = (format or "png").lower()
        if format not in _FORMATS:
            raise unknown("image format", format, _FORMATS)
        options = {
            "format": format,
            "width": width or self.layout.width or _WIDTH,
            "height": height or self.layout.height,
            "scale": scale or (1 if format in _VECTOR_FORMATS else 2),
        }
        described = json.loads(self.to_json())
        try:
            return kaleido.calc_fig_sync(described, opts=options, kopts={"mathjax": False})
        except ChromeNotFoundError:
            raise RuntimeError(_NO_BROWSER) from None

    def write_image(
        self,
        file: str | os.PathLike[str] | BinaryIO,
        format: str | None = None,
        scale: float | None = None,
        width: int | None = None,
        height: int | None = None,
        **others: Any,
    ) -> None:
        """Save the figure as PNG, SVG or PDF, as the file's name says. The arguments are those of Plotly's method."""
        if not isinstance(file, str | os.PathLike):
            file.write(self.to_image(format, width, height, scale, **others))
            return
        path = Path(file)
        if not (format or path.suffix):
            raise InputError(f"End the name {path.name!r} with .png, .svg or .pdf, to say which it is to be.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: its folder does not exist.")
        path.write_bytes(self.to_image(format or path.suffix[1:], width, height, scale, **others))
