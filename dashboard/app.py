"""The server: the pages, the live view's routes, and the housekeeping. `streamlit run` takes this file."""

import asyncio
import ctypes
import gc
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path

import streamlit as st
from streamlit import net_util, runtime

from dashboard.live.routes import ROUTES, zipped_plotly
from dashboard.live.warm_up import start_warming_up
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import ended_sessions, release_departed
from dashboard.setups.caps import grace_seconds

# To judge a foreign origin or print its banner, Streamlit would ask hosts on the internet for this machine's address.
net_util.get_internal_ip = net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def _free(visitors: list[Visitor]) -> None:
    while visitors:
        visitors.pop().close()
    gc.collect()
    with suppress(OSError, AttributeError):  # glibc keeps freed memory unless asked
        ctypes.CDLL("libc.so.6").malloc_trim(0)


async def _sweep() -> None:
    while True:
        await asyncio.sleep(1)
        streamlit = runtime.get_instance()
        departed = release_departed(streamlit.is_active_session, grace_seconds())
        for session_id in ended_sessions(streamlit.is_active_session):
            streamlit.close_session(session_id)
        if departed:
            await asyncio.to_thread(_free, departed)


@asynccontextmanager
async def _lifespan(_: st.App) -> AsyncIterator[None]:
    # Each kernel call must win the GIL back, which by default takes 5 ms while a page is being drawn.
    sys.setswitchinterval(0.001)
    gc.freeze()  # what is imported by now stays for ever, so collections need not walk it
    start_warming_up(partial(import_module, "dashboard.views.live"), zipped_plotly)
    sweeping = asyncio.create_task(_sweep())
    yield
    sweeping.cancel()
    _free(release_departed(lambda _: False, grace=0))


app = st.App(Path(__file__).with_name("script.py"), routes=ROUTES, lifespan=_lifespan)
