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

from dashboard.live.routes import ROUTES, zipped_plotly
from dashboard.live.warm_up import start_warming_up
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import ended_sessions, release_departed
from dashboard.setups.caps import grace_seconds
from dashboard.streamlit_glue import sessions
from dashboard.streamlit_glue.startup import stay_offline

stay_offline()


def _free(visitors: list[Visitor]) -> None:
    while visitors:
        visitors.pop().close()
    gc.collect()
    with suppress(OSError, AttributeError):  # glibc keeps freed memory unless asked
        ctypes.CDLL("libc.so.6").malloc_trim(0)


async def _sweep() -> None:
    while True:
        await asyncio.sleep(1)
        departed = release_departed(sessions.is_connected, grace_seconds())
        for session_id in ended_sessions(sessions.is_connected):
            sessions.close(session_id)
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
