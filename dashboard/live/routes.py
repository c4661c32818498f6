"""The page's routes. A race or a file is reached only through its token, which only its visitor's page holds."""

import gzip
import json
from functools import cache
from pathlib import Path
from urllib.parse import quote

from plotly.offline import get_plotlyjs
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from dashboard.live.frames import frame
from dashboard.live.questions import ANSWERS
from dashboard.session.downloads import find_download
from dashboard.session.race import find
from dashboard.session.visitors import find_visit
from engine import InputError

_SCRIPTS = {path.name: path for path in (Path(__file__).parent / "static").glob("*.js")}
# Compressing a frame takes longer than sending it.
_FRAME_HEADERS = {"Content-Encoding": "identity", "Cache-Control": "no-store"}
_LONGEST_QUESTION = 200_000  # bytes: a pick for every item of the largest instance


def _whole(request: Request, name: str) -> int:
    text = request.query_params.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else -1


async def _frame(request: Request) -> Response:
    if not (race := find(request.path_params["token"])):
        return Response(status_code=404)
    if request.method == "POST":
        race.look(_whole(request, "position"))
        return Response(status_code=204)
    if _whole(request, "version") == race.version:
        return Response(status_code=204, headers=_FRAME_HEADERS)
    epoch = _whole(request, "epoch")
    since = max(0, _whole(request, "since"))
    return JSONResponse(frame(race.snapshot(), epoch, since), headers=_FRAME_HEADERS)


async def _ask(request: Request) -> Response:
    race = find(request.path_params["token"])
    answer = ANSWERS.get(request.path_params["name"])
    if not race or not answer:
        return Response(status_code=404)
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > _LONGEST_QUESTION:
            return Response(status_code=413)
    try:
        question = json.loads(body)
    except (ValueError, RecursionError):
        question = None
    if not isinstance(question, dict):
        return PlainTextResponse("Expected a JSON object.", 400)
    try:
        return JSONResponse(await run_in_threadpool(answer, race, question), headers=_FRAME_HEADERS)
    except InputError as error:
        return PlainTextResponse(str(error), 400)


async def _is_known(request: Request) -> Response:
    visit = find_visit(request.headers.get("Antlab-Key", ""))
    return JSONResponse(bool(visit and visit.visitor.connected))


def _download(request: Request) -> Response:
    headers = {"Cache-Control": "no-store"}
    if not (download := find_download(request.path_params["token"])):
        return PlainTextResponse("The server no longer has this file. Reload the page.", 404, headers)
    try:
        content = download.make()
    except InputError as error:
        return PlainTextResponse(str(error), 409, headers)
    headers["Content-Disposition"] = f"attachment; filename*=UTF-8''{quote(download.file_name, safe='')}"
    return Response(content, media_type="application/octet-stream", headers=headers)


@cache
def zipped_plotly() -> bytes:
    return gzip.compress(get_plotlyjs().encode(), compresslevel=4)


def _script(request: Request) -> Response:
    name = request.path_params["name"]
    if name == "plotly.js":  # the page asks with the version in the query, so it can be kept
        headers = {"Content-Encoding": "gzip", "Cache-Control": "max-age=31536000"}
        return Response(zipped_plotly(), media_type="text/javascript", headers=headers)
    if name not in _SCRIPTS:
        return Response(status_code=404)
    return Response(_SCRIPTS[name].read_bytes(), media_type="text/javascript", headers={"Cache-Control": "no-cache"})


# The page asks relative to its own address, so the routes answer under any prefix.
ROUTES = [
    Route(prefix + path, endpoint, methods=methods)
    for prefix in ("/antlab", "/{prefix:path}/antlab")
    for path, endpoint, methods in (
        ("/frame/{token}", _frame, ["GET", "POST"]),
        ("/ask/{token}/{name}", _ask, ["POST"]),
        ("/download/{token}", _download, ["GET"]),
        ("/seated", _is_known, ["POST"]),
        ("/script/{name}", _script, ["GET"]),
    )
]
