"""What has to be settled before Streamlit starts."""

from typing import Any

import streamlit.config
from streamlit import net_util

HIDDEN_OPTIONS = ("runner.postScriptGC", "logger.hideWelcomeMessage")  # Streamlit may drop them without notice


def stay_offline() -> None:
    """To judge a foreign origin or print its banner, Streamlit would ask the internet for this machine's address."""
    net_util.get_internal_ip = lambda: None
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def without_dropped_options(config: dict[str, Any]) -> dict[str, Any]:
    """Streamlit refuses to start with an option that it does not know, and we can do without the hidden ones."""
    known = getattr(streamlit.config, "_config_options_template", {})
    return {name: value for name, value in config.items() if name in known or name not in HIDDEN_OPTIONS}
