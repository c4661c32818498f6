"""Keeps users' text as text, and words numbers the same way everywhere."""

import html
import math
import re

from engine.display import number as number

_LONGEST_NAME = 40


def in_markdown(text: object) -> str:
    """For Streamlit's labels, captions and messages, which render Markdown, emoji codes and LaTeX."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(str(text).split()))
    # Links, emoji and colours are found after the escapes are undone; an invisible joiner breaks them up.
    return re.sub(r"(\\[:@]|www)", "\\1\u2060", escaped, flags=re.IGNORECASE)


def in_plot(text: object) -> str:
    """For Plotly's labels and hovers, which render HTML and fill in %{...}."""
    return html.escape(str(text), quote=False).replace("%", "&#37;").replace("$", "&#36;")


def short(name: str, length: int = _LONGEST_NAME) -> str:
    return name if len(name) <= length else name[: length - 1] + "…"


def all_digits(value: float) -> str:
    """For the rare sentence that `number` could make false by rounding, such as one on why an item does not fit."""
    return f"{value:z,.0f}" if value == round(value) else f"{value:,.12g}"


def from_log2(log: float) -> str:
    """2^log to three digits, even where a float cannot hold it."""
    if abs(log) < 13:
        return f"{float(f'{2**log:.3g}'):g}"
    exponent = math.floor(log * math.log10(2))
    digits, carry = f"{10 ** (log * math.log10(2) - exponent):.2e}".split("e")
    return f"{digits}e{exponent + int(carry)}"
