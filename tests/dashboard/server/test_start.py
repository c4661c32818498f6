import errno
import io
import socket
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from dashboard.server import start
from engine import InputError

pytestmark = pytest.mark.portability

# As a later Streamlit might: its hidden options keep working inside, and can no longer be set.
WITHOUT_HIDDEN_OPTIONS = """
import copy
from streamlit import config

class Options(dict):
    def get(self, name):
        return self[name] if name in self else None

    def __contains__(self, name):
        return super().__contains__(name) and name not in ("runner.postScriptGC", "logger.hideWelcomeMessage")

    def __deepcopy__(self, memo):
        return copy.deepcopy(dict(self))

config._config_options_template = Options(config._config_options_template)
"""


@pytest.fixture
def reserved(monkeypatch):
    """Three hundred ports from the usual one on, refused as Windows refuses those that Hyper-V holds."""

    def create_server(address, family):
        if address[1] < start.USUAL_PORT + 300:
            raise OSError(errno.EACCES, "An attempt was made to access a socket in a way forbidden")
        return io.BytesIO()

    monkeypatch.setattr(socket, "create_server", create_server)


def test_reserved_ports_are_passed_over(reserved):
    assert start.free_port("127.0.0.1", None) == start.USUAL_PORT + 300


def test_a_reserved_port_that_was_asked_for_is_refused_with_the_cause(reserved):
    with pytest.raises(InputError, match="Port 8600 is reserved by the system"):
        start.free_port("127.0.0.1", 8600)


def test_the_dashboard_starts_though_streamlit_has_dropped_its_hidden_options():
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    script = WITHOUT_HIDDEN_OPTIONS + "from dashboard.cli import main; main()"
    command = [sys.executable, "-c", script, "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            assert any(b"antlab is at" in line for line in server.stdout)
            with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/", timeout=100) as page:
                assert b"<html" in page.read()
        finally:
            server.kill()
