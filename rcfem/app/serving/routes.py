"""What the server answers. The requests are the page's own affair, and no part of rcfem's API.

The page holds the text of the model and sends it with each request, so the server holds none.
"""

import json
import threading
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, Field, ValidationError
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, Response
from starlette.routing import Route

from rcfem import examples, limits
from rcfem.app.answers.subject import Question
from rcfem.app.editing.forms import TABS
from rcfem.app.offers import CODES, DOWNLOADS
from rcfem.app.rendering import render
from rcfem.app.serving.crew import Crew, News
from rcfem.app.serving.drafts import Draft, Drafts
from rcfem.app.serving.editor import Editing, edited
from rcfem.app.serving.files import Changed, Named, Opened, opened
from rcfem.app.serving.gallery import gallery, new_beam
from rcfem.app.serving.news import NewsResponse
from rcfem.app.text import fault_lines
from rcfem.errors import InputError
from rcfem.model.files import read_bytes
from rcfem.version import __version__

_Body = TypeVar("_Body", bound=BaseModel)
_Endpoint = Callable[[Request], Awaitable[Response]]

_LARGEST_REQUEST = 5 * limits.FILE_BYTES  # it may hold a file twice, with its quotes escaped
_READING_MODELS = threading.Lock()
_TYPES = {".js": "text/javascript", ".css": "text/css"}


class _Nothing(BaseModel):
    pass


class _Name(BaseModel):
    name: str = Field(max_length=limits.TEXT)


class _Saving(BaseModel):
    home: str
    text: str
    before: str
    crlf: bool = False
    replace: bool = False


def _static_files() -> dict[str, Path]:
    """All that can be fetched. Plotly's own package brings its script, and is not imported."""
    own = Path(str(files("rcfem.app"))) / "static"
    found = {path.name: path for path in own.iterdir() if path.suffix in _TYPES}
    if (plotly := find_spec("plotly")) and plotly.origin:
        found["plotly.js"] = Path(plotly.origin).with_name("package_data") / "plotly.min.js"
    return found


async def _bytes_of(request: Request, limit: int) -> bytes:
    """Up to one byte beyond the limit."""
    body = bytearray()
    with suppress(ClientDisconnect):
        async for chunk in request.stream():
            body += chunk
            if len(body) > limit:
                break
    return bytes(body[: limit + 1])


async def _body_of(request: Request, kind: type[_Body]) -> _Body:
    if len(body := await _bytes_of(request, _LARGEST_REQUEST)) > _LARGEST_REQUEST:
        raise HTTPException(413, f"A model may have up to {limits.FILE_BYTES:,} bytes.")
    try:
        return kind.model_validate_json(body)
    except ValidationError:
        raise HTTPException(400, "The server cannot read this request. Reload the page.") from None


async def _answered(work: Callable[[], object]) -> Response:
    """A fault in the user's input is an ordinary answer, and no error of the request."""
    try:
        found = await run_in_threadpool(work)
    except InputError as error:
        found = {"faults": fault_lines(error), "changed": isinstance(error, Changed)}
    return Response(json.dumps(found or {}), media_type="application/json")


def _in_turn(work: Callable[..., object], *arguments: object) -> object:
    """Pydantic builds a model's classes as they are first used, which two threads cannot share."""
    with _READING_MODELS:
        return work(*arguments)


def _posted(kind: type[_Body], work: Callable[[_Body], object]) -> _Endpoint:
    async def endpoint(request: Request) -> Response:
        return await _answered(partial(work, await _body_of(request, kind)))

    return endpoint


def _answer(question: Question, tell: Callable[[News], None]) -> News:
    from rcfem.app.answers.answer import answer  # in a worker

    return answer(question, tell)


class Site:
    def __init__(self, named: Named | None, drafts: Drafts, crew: Crew) -> None:
        self._named, self._drafts, self._crew = named, drafts, crew
        self._static = _static_files()

    def routes(self) -> list[Route]:
        posted = {
            "/start": _posted(_Nothing, self._start),
            "/gallery": _posted(_Nothing, lambda _: {"html": _in_turn(gallery)}),
            "/example": _posted(_Name, _example),
            "/new": _posted(
                _Name, lambda units: Opened("beam.toml", new_beam(units.name))._asdict()
            ),
            "/open": _open,
            "/edit": _posted(Editing, partial(_in_turn, edited)),
            "/ask": self._ask,
            "/save": _posted(_Saving, self._save),
            "/drafts": _posted(_Nothing, lambda _: {"drafts": self._drafts.all()}),
            "/keep": _posted(Draft, self._drafts.keep),
            "/forget": _posted(_Name, lambda draft: self._drafts.forget(draft.name)),
        }
        return [
            Route("/", _page),
            Route("/static/{name}", self._file),
            *(Route(path, endpoint, methods=["POST"]) for path, endpoint in posted.items()),
        ]

    async def _file(self, request: Request) -> Response:
        if (path := self._static.get(request.path_params["name"])) is None:
            raise HTTPException(404)
        kept = {"Cache-Control": "private, max-age=86400"}  # the address is new at each start
        return FileResponse(path, media_type=_TYPES[path.suffix], headers=kept)

    def _start(self, _: _Nothing) -> dict[str, Any]:
        return {"file": self._named.read()._asdict() if self._named else None}

    def _save(self, saving: _Saving) -> None:
        if not (self._named and self._named.home and saving.home == self._named.home):
            raise InputError("This is not the file with which rcfem was started.")
        self._named.write(saving.text, saving.before, saving.crlf, saving.replace)

    async def _ask(self, request: Request) -> Response:
        question = await _body_of(request, Question)
        return NewsResponse(self._crew, partial(_answer, question))


async def _page(_: Request) -> Response:
    offers = list(TABS), CODES, DOWNLOADS
    return HTMLResponse(render("page", "page", *offers, __version__, limits.FILE_BYTES))


def _example(chosen: _Name) -> dict[str, Any]:
    path = examples.path_of(chosen.name)
    return opened(path.name, read_bytes(path))._asdict()


async def _open(request: Request) -> Response:
    """The browser reads the file, and sends its bytes and its name."""
    raw = await _bytes_of(request, limits.FILE_BYTES)
    name = request.query_params.get("name", "beam.toml")[: limits.TEXT]
    return await _answered(lambda: opened(name, raw)._asdict())
