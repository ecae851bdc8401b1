"""The response to a question: a line of JSON for each piece of news, and then the answer."""

import asyncio
import json
from contextlib import suppress

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from rcfem.app.serving.crew import Crew, Job, News


class NewsResponse(Response):
    """The page cancels the job by closing the connection.

    Starlette's own streaming response does not notice that with every version of uvicorn.
    """

    def __init__(self, crew: Crew, job: Job) -> None:
        super().__init__()
        self._crew, self._job = crew, job

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        loop, inbox = asyncio.get_running_loop(), asyncio.Queue[News]()

        def hear(news: News) -> None:
            with suppress(RuntimeError):  # the server has stopped
                loop.call_soon_threadsafe(inbox.put_nowait, news)

        async def watch() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            inbox.put_nowait({"answer": None})

        run, watcher = self._crew.submit(self._job, hear), asyncio.create_task(watch())
        try:
            headers = [(b"content-type", b"application/x-ndjson")]
            await send({"type": "http.response.start", "status": 200, "headers": headers})
            more = True
            while more:
                more = "answer" not in (news := await inbox.get())
                line = json.dumps(news).encode() + b"\n"
                await send({"type": "http.response.body", "body": line, "more_body": more})
        finally:
            watcher.cancel()
            run.cancel()
