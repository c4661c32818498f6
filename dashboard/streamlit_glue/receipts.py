"""Keeps a browser that lags behind from undoing a value that the page has put on a control.

With each click the browser reports what all its controls hold, and Streamlit takes every difference for the user's
doing. A click that overtakes a redraw would so bring back the values that this redraw replaced. Such redraws are
therefore numbered. The number goes into a hidden box, and comes back with the next report as a receipt. Until then
a replaced value is not believed, and the new one is sent again. See tests/browser/test_slow_connection.py.
"""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

_RECEIPT = "unseen-receipt"


@dataclass
class _Sent:
    redraws: int = 0  # the number of the latest one that asked for a receipt
    values: dict[str, Any] = field(default_factory=dict)  # by key: what the control was last known to show
    replaced: list[tuple[str, Any, int]] = field(default_factory=list)  # key, old value, redraw that replaced it

    def outdated(self, key: str) -> list[Any]:
        """The values that the browser may still hold on that control, though they have been replaced."""
        return [value for control, value, _ in self.replaced if control == key]


def _sent() -> _Sent:
    sent: _Sent = st.session_state.setdefault("sent to the browser", _Sent())
    receipt = st.session_state.get(_RECEIPT, 0)
    sent.replaced = [(key, value, redraw) for key, value, redraw in sent.replaced if redraw > receipt]
    return sent


def put(key: str, value: Any) -> None:
    """Give a control a value, before it is drawn. A control that has it already is spared, and so is a drag on it."""
    sent = _sent()
    if key not in st.session_state:
        st.session_state[key] = value
    elif sent.outdated(key) or st.session_state[key] != value:
        for old in (st.session_state[key], sent.values.get(key, value)):
            if old != value and old not in sent.outdated(key):
                sent.replaced.append((key, old, sent.redraws + 1))
        st.session_state[key] = value
    sent.values[key] = value


def is_outdated(key: str) -> bool:
    """Whether the control's value is one that was replaced, and not the user's choice."""
    return st.session_state[key] in _sent().outdated(key)


def resend(key: str) -> None:
    """Put the right value on the control again, if the browser may have missed it."""
    put(key, _sent().values[key] if is_outdated(key) else st.session_state[key])


def ask_for_receipt() -> None:
    """The last step of a redraw, so that a receipt stands for all of it."""
    if (sent := _sent()).replaced:
        sent.redraws += 1
        st.session_state[_RECEIPT] = sent.redraws
    st.number_input("Receipt", min_value=0, key=_RECEIPT, persist_state="session")
