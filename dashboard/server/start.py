"""Starts the dashboard for the `antlab` command: finds a port, says where it is, opens a browser."""

import errno
import ipaddress
import os
import re
import socket
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import click
import psutil

from dashboard.setups.caps import CLASS_VARIABLE, caps, grace_seconds
from engine import InputError

USUAL_PORT = 8501
_FIRST_PAGE_SECONDS = 10  # in which the first page has the processor to itself
_EVERYWHERE = ("0.0.0.0", "::")


def serve(host: str, port: int | None, prefix: str, in_class: bool, browser: bool) -> None:
    prefix = prefix.strip("/")
    if not re.fullmatch(r"[\w./~-]*", prefix, re.ASCII):
        raise InputError(f"The prefix {prefix!r} may hold only letters, digits and . / ~ - _")
    port = free_port(host, port)
    if in_class or not is_loopback(host):
        os.environ[CLASS_VARIABLE] = "1"
    here = "127.0.0.1" if host in _EVERYWHERE else host
    lines = banner(host, port, prefix)

    def announce() -> None:
        _wait_for(here, port)
        click.echo("\n".join(lines))
        if browser:
            webbrowser.open(url(here, port, prefix))

    def prepare_studies() -> None:
        time.sleep(_FIRST_PAGE_SECONDS)
        while compiling.is_set():  # or the workers would compile the same kernels again
            time.sleep(1)
        keep_workers_ready()

    from dashboard.app import app
    from dashboard.live.warm_up import compiling
    from dashboard.session.study_runner import keep_workers_ready
    from dashboard.streamlit_glue.startup import without_dropped_options

    threading.Thread(target=prepare_studies, daemon=True).start()
    threading.Thread(target=announce, daemon=True).start()
    config = dict(_flattened(tomllib.loads((Path(__file__).parents[1] / ".streamlit/config.toml").read_text("utf-8"))))
    config |= {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": prefix,
        "server.maxUploadSize": caps().upload_megabytes,
        "server.disconnectedSessionTTL": int(grace_seconds()) + 10,
        "client.showErrorDetails": "type" if caps().in_class else "full",
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
    }
    with suppress(KeyboardInterrupt):
        app.run(config=without_dropped_options(config))


def banner(host: str, port: int, prefix: str) -> list[str]:
    if not caps().in_class:
        return [f"antlab is at {url(host, port, prefix)} (Ctrl-C stops it)"]
    if is_loopback(host):
        reach = "Only this machine can reach it, so share the address of your proxy for:"
    else:
        reach = "Anyone who can reach this machine can use it, with no password. Share:"
    addresses = (_own_addresses() or [socket.gethostname()]) if host in _EVERYWHERE else [host]
    return [
        f"antlab is open to a class, with caps for each visitor (Ctrl-C stops it).\n{reach}",
        *(f"  {url(address, port, prefix)}" for address in addresses),
    ]


def url(host: str, port: int, prefix: str) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{prefix}{'/' if prefix else ''}"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def free_port(host: str, wanted: int | None) -> int:
    """The port asked for, or else the first free one from the usual port on."""
    for port in [wanted] if wanted else range(USUAL_PORT, 65536):  # Windows reserves ports by the hundred
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
        except PermissionError:
            cause = "is reserved by the system"
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None
            cause = "is busy: another program, perhaps antlab, uses it"
        else:
            return port
    raise InputError(f"Port {port} {cause}. Choose another with --port.")


def _own_addresses() -> list[str]:
    """From the network interfaces, so that no other host is asked."""
    up = psutil.net_if_stats()
    entries = (e for name, listed in psutil.net_if_addrs().items() if name in up and up[name].isup for e in listed)
    addresses = (ipaddress.ip_address(entry.address) for entry in entries if entry.family == socket.AF_INET)
    return [str(address) for address in addresses if not address.is_loopback and not address.is_link_local]


def _wait_for(host: str, port: int) -> None:
    while True:
        with suppress(OSError), socket.create_connection((host, port), timeout=1):
            return
        time.sleep(0.05)


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        yield from _flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]
