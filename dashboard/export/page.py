"""Puts the browser code, its styles and its data together as one HTML page."""

import base64
import html
import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from dashboard.export.packing import packed_bytes
from dashboard.live.styles import STATIC as LIVE_STATIC
from dashboard.streamlit_glue.font import font_file

_FOLDERS = (Path(__file__).parent / "static", LIVE_STATIC)
_IMPORT = re.compile(r'\bfrom "\.[./a-z]*/(\w+\.js)"')


def page(title: str, body: str, styles: Sequence[str] = (), module: str = "", data: Any = None) -> str:
    """`body` is HTML, in which users' text must be escaped already. The `start` of `module` is called with `data`."""
    css = _font_face() + "".join(map(_source, ("page.css", *styles)))
    scripts = _scripts(module, data) if module else ""
    text = f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{html.escape(title)}</title>
<style>{css}</style>
</head>
<body>
{body}
{scripts}
</body>
</html>
"""
    return text.encode("utf-8", "replace").decode()  # a name may hold half a character, as from a file's name


@cache
def plotly_inside() -> str:
    """For a page that stands alone. static/playback.js unpacks it."""
    return f'<script type="text/plain" id="plotly">{packed_bytes(get_plotlyjs().encode())}</script>'


@cache
def _font_face() -> str:
    """Without the font's file, page.css falls back on the system's fonts."""
    file = font_file()
    if not file:
        return ""
    address = _data_address("font/woff2", file.read_bytes())
    return f'@font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: url("{address}"); }}\n'


def _data_address(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _scripts(module: str, data: Any) -> str:
    """A page on disk may not import a file, so an import map holds each module as a data: address."""
    imports = {}
    for name, code in _modules(module).items():
        imports[f"antlab/{name}"] = _data_address("text/javascript;charset=utf-8", code.encode())
    # With no "<" in it, no text can end the script element.
    inert = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return f"""<noscript>This page needs JavaScript, which is switched off here. Open it in a browser.</noscript>
<script type="application/json" id="data">{inert}</script>
<script type="importmap">{json.dumps({"imports": imports})}</script>
<script type="module">
import {{ start }} from "antlab/{module}";
start(JSON.parse(document.getElementById("data").textContent));
</script>"""


def _modules(first: str) -> dict[str, str]:
    """The code of that module and of all that it needs, by name, with their imports as the import map has them."""
    found: dict[str, str] = {}
    wanted = [first]
    while wanted:
        name = wanted.pop()
        if name not in found:
            code = _source(name)
            wanted += _IMPORT.findall(code)
            found[name] = _IMPORT.sub(r'from "antlab/\1"', code)
    return found


def _source(name: str) -> str:
    [path] = [folder / name for folder in _FOLDERS if (folder / name).exists()]
    return path.read_text("utf-8")
