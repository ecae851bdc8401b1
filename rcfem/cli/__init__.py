"""The command line. Each command is a module with `arguments(parser)` and `run(args)`.

A command imports its analysis inside `run`, so that `--help` loads no numerical library.
"""

import argparse
import atexit
import gc
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from rcfem.cores.process import ONE_THREAD
from rcfem.display.text import printable
from rcfem.errors import ConvergenceError, InputError
from rcfem.version import __version__

_ANALYSES = ("solve", "section", "response", "compare", "stages", "hooks", "combinations", "sweep")
_COMMANDS = (*_ANALYSES, "check", "app", "plot", "export", "report", "verify", "examples", "schema")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rcfem",
        description="Lateral-torsional buckling of reinforced concrete beams.",
        epilog="To begin: rcfem app, or rcfem solve example:roof-beam",
    )
    parser.add_argument("--version", action="version", version=f"rcfem {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module = import_module(f"rcfem.cli.{name}")
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        command.set_defaults(run=module.run)
        module.arguments(command)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if argv is None:
        # Imports make many lasting objects. Searching them for cycles, at the start and again at
        # exit, would take a quarter of the time of a whole command.
        gc.set_threshold(500_000)
        atexit.register(gc.freeze)
        # The matrices are small, and other cores are better spent on other analyses.
        for name, value in ONE_THREAD.items():
            os.environ.setdefault(name, value)
    args = _parser().parse_args(_join_negatives(sys.argv[1:] if argv is None else argv))
    log, handler = logging.getLogger("rcfem"), logging.StreamHandler(sys.stderr)
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    if hasattr(sys.stdout, "reconfigure"):  # a title may not fit the terminal's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = args.run(args) or 0
        sys.stdout.flush()
        return status
    except (InputError, ConvergenceError) as error:
        print("rcfem: " + printable(str(error), keep="\n"), file=sys.stderr)
        return 2 if isinstance(error, InputError) else 3
    except KeyboardInterrupt:
        print("rcfem: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader has had enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    finally:
        log.removeHandler(handler)


def _join_negatives(argv: Sequence[str]) -> list[str]:
    """Argparse takes "-1e-5" for an option. Attach such a value to the option before it."""
    joined: list[str] = []
    for word in argv:
        negative = word[:1] == "-" and word.lstrip("-.")[:1].isdigit()
        if negative and joined and joined[-1].startswith("--") and "=" not in joined[-1]:
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
