import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from click.testing import CliRunner

from dashboard.cli.fetch import fetch as command
from engine import InputError
from engine.library import benchmark_names, by_name
from engine.library import fetch as downloads
from engine.library.fetch import fetch, library_files


@pytest.fixture(autouse=True)
def library(tmp_path, monkeypatch):
    """An empty library folder, and no default address that a test could reach by mistake."""
    monkeypatch.setattr(downloads, "OR_LIBRARY", "")
    monkeypatch.delenv("ANTLAB_ORLIB_URL", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("ANTLAB_LIBRARY", str(tmp_path / "library"))
    return tmp_path / "library"


@pytest.fixture
def mirror(shared):
    """A loopback server of OR-Library's files, which spoils mknap2.txt in the way that `fault` names."""
    finished = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            data = (shared / "instances" / "orlib" / self.path[1:]).read_bytes()
            fault = server.fault if self.path == "/mknap2.txt" else None
            if fault == "missing":
                return self.send_error(404)
            data = {"portal": b"<html>Log in</html>", "altered": data.replace(b" 930 ", b" 931 ", 1)}.get(fault, data)
            self.send_response(200)
            self.send_header("Content-Length", str(len(data)))
            self.end_headers()
            self.wfile.write(data[:1000] if fault in ("cut", "stalled") else data)
            return finished.wait() if fault == "stalled" else None

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.fault, server.address = None, f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        finished.set()
        server.shutdown()


@pytest.mark.slow
@pytest.mark.portability
def test_the_command_fills_the_library_and_later_mends_only_what_is_wrong(mirror, library, monkeypatch):
    result = CliRunner().invoke(command, ["--address", mirror.address])
    assert "Downloaded 11 of 11 files. 325 problems" in result.stdout and "mknapcb9.txt" in result.stderr
    assert sorted(path.name for path in library.iterdir()) == library_files()
    (library / "mknap1.txt").write_text("7\n6 10 3800\n")
    monkeypatch.setenv("ANTLAB_ORLIB_URL", mirror.address)
    assert fetch() == ["mknap1.txt"]
    assert by_name("mknap1.00").best_known == 3800


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("missing", "answered 404"),
        ("portal", "not OR-Library's file"),
        ("altered", "not OR-Library's file"),
        ("cut", "broke off after 1,000"),
        ("stalled", "timed out"),
    ],
)
def test_a_failure_keeps_the_finished_files_and_leaves_no_part(mirror, library, fault, message):
    mirror.fault = fault
    with pytest.raises(InputError, match=message):
        fetch(mirror.address, timeout=2)
    assert [path.name for path in library.iterdir()] == ["mknap1.txt"]
    assert len(benchmark_names()) == 7


def test_no_connection_gets_a_plain_message():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="Is this machine offline"):
            fetch(f"http://127.0.0.1:{deaf.getsockname()[1]}", timeout=2)


def test_only_web_addresses_are_taken(tmp_path):
    with pytest.raises(InputError, match="must start with http"):
        fetch(tmp_path.as_uri())


def test_a_folder_that_cannot_be_made_is_named(mirror, library):
    library.write_text("a file in the folder's place")
    with pytest.raises(InputError, match="Cannot write to the library folder"):
        fetch(mirror.address)
