"""Serving the page on this machine alone."""

import errno
import secrets
import socket
import sys
from collections.abc import Callable

from rcfem.app.serving.crew import Crew, News
from rcfem.app.serving.drafts import Drafts, usual_folder
from rcfem.app.serving.files import Named
from rcfem.errors import InputError

HOST = "127.0.0.1"
USUAL_PORT = 8750  # the same each time, since a browser keeps what it stores by the port
_WORKERS_IMPORT = "rcfem.app.answers.answer"


def _listening(port: int) -> socket.socket:
    listener = socket.socket()
    if sys.platform == "win32":  # there, to reuse an address is to share it with any program
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    try:
        listener.bind((HOST, port))
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def listening(port: int | None) -> socket.socket:
    """On that port, or else on the usual one or any that is free."""
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"--port: is {port}. Give one from 1 to 65535, or 0 for any that is free.")
    try:
        return _listening(USUAL_PORT if port is None else port)
    except OSError as error:
        if port is None:
            return _listening(0)
        reason = "is in use" if error.errno == errno.EADDRINUSE else "cannot be used"
        raise InputError(f"--port: {port} {reason}. Give another, or leave it out.") from None


class Server:
    """It listens from the moment that it is made, so its `address` may be opened at once."""

    def __init__(self, named: Named | None, port: int | None) -> None:
        self._named, self._listener = named, listening(port)
        self._port, self._secret = self._listener.getsockname()[1], secrets.token_hex(16)
        self.address = f"http://{HOST}:{self._port}/{self._secret}/"

    def run(self) -> None:
        """Until it is interrupted."""
        crew = Crew(_WORKERS_IMPORT, _warm_up)
        crew.start()
        try:
            self._serve(crew)
        finally:
            crew.close()
            self._listener.close()

    def _serve(self, crew: Crew) -> None:
        import uvicorn
        from starlette.applications import Starlette
        from starlette.routing import Mount

        from rcfem.app.serving.guard import Guard
        from rcfem.app.serving.routes import Site

        class Stopping(uvicorn.Server):
            async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
                crew.close()  # or it would wait for a long analysis to end
                await super().shutdown(sockets)

        site = Site(self._named, Drafts(usual_folder()), crew)
        app = Starlette(routes=[Mount(f"/{self._secret}", routes=site.routes())])
        settings = uvicorn.Config(
            Guard(app, self._port, self._secret),
            lifespan="off",
            ws="none",
            proxy_headers=False,
            access_log=False,
            log_level="error",
            timeout_graceful_shutdown=3,
        )
        Stopping(settings).run([self._listener])


def _warm_up(tell: Callable[[News], None]) -> None:
    from rcfem.app.answers.answer import warm_up  # in a worker

    warm_up(tell)
