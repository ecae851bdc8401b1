"""Draw a beam in the browser, and see its results as you type."""

import sys
import threading
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from rcfem.cli import common


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", nargs="?", help="a TOML or JSON file to edit, or example:NAME"
    )
    parser.add_argument(
        "--port", type=int, metavar="N", help="on 127.0.0.1 (default: 8750, or any if that is busy)"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")


def run(args: Namespace) -> None:
    import webbrowser

    from rcfem.app.serving.files import Named
    from rcfem.app.serving.server import Server

    named = None
    if args.model is not None:
        named = Named(common.model_path(args), is_example=args.model.startswith("example:"))
    server = Server(named, args.port)
    with suppress(KeyboardInterrupt):  # that is how it is meant to end
        print(server.address, flush=True)
        print("rcfem serves that page until you press Ctrl-C here.", file=sys.stderr)
        if not args.no_browser:  # a browser that runs in the terminal would hold up the server
            threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
        server.run()
