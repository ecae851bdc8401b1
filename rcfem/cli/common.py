"""Arguments and output that several commands share."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from rcfem.cores.pool import Pool
from rcfem.display.progress import Progress
from rcfem.display.text import spelt_for
from rcfem.display.units import CHOICES, Display
from rcfem.errors import InputError
from rcfem.model import units

if TYPE_CHECKING:
    from rcfem.model.model import Model
    from rcfem.results import Result


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a TOML or JSON file, or example:NAME")


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--json", action="store_true", help="print one JSON object and nothing else"
    )


def add_display(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--display",
        type=str.lower,
        choices=CHOICES,
        help="units of text and pictures: kN and m, kip and ft, or the model's own "
        "(default: si for a metric model, and us for an American one)",
    )


def add_elements(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--elements", type=int, metavar="N", help="in the whole beam (default: automatic)"
    )


def add_workers(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--workers", type=int, metavar="N", help="processes (default: one for each core)"
    )


def add_output(parser: ArgumentParser, what: str, required: bool = True) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", required=required, help=what)
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")


def model_path(args: Namespace) -> "str | Path":
    from rcfem.examples import path_of

    name = args.model.removeprefix("example:")
    return name if name == args.model else path_of(name)


def read_model(args: Namespace, values: str | None = None) -> "Model":
    """`values` stands in for `analysis.values`, in a command that does not depend on them."""
    from rcfem.model.files import read_data
    from rcfem.model.model import Model

    data = read_data(model_path(args))
    try:
        return Model.from_dict(data)
    except InputError as error:
        if not (values and str(error).startswith("analysis.values: is missing")):
            raise
    key = next((key for key in data if key.lower() == "analysis"), "analysis")
    return Model.from_dict({**data, key: {**data.get(key, {}), "values": values}})


def read_source(args: Namespace) -> str | None:
    """The text of the model's file, or None for a pipe, which can be read only once."""
    from rcfem.model.files import read_text

    path = model_path(args)
    return read_text(path) if Path(path).is_file() else None


def display_of(args: Namespace, model: "Model") -> Display:
    return Display.for_model(model, args.display)


@contextmanager
def on_all_cores(args: Namespace, noun: str) -> Iterator[tuple[Pool, Progress]]:
    """Enter it before any analysis is imported, so that a worker loads at the same time."""
    with Pool(args.workers) as pool, Progress(noun) as progress:
        yield pool.start_one(), progress


def read_quantity(option: str, text: str, dimension: units.Dimension, model: "Model") -> float:
    """An option's value, which may carry a unit, in the model's units."""
    try:
        value, has_unit = units.parse(text, dimension)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
    return value / units.SYSTEMS[model.units].size(dimension) if has_unit else value


def show(args: Namespace, result: "Result", text: Callable[[], str]) -> None:
    """Print a result as JSON or as its text."""
    if args.json:
        print(json.dumps(result.to_dict(), allow_nan=False))
    else:
        print(spelt_for(text(), sys.stdout.encoding))


def deliver(args: Namespace, text: str) -> None:
    """Write text to the output file, or print it if there is none."""
    from rcfem.saving import writing

    if args.output is None:
        print(text, end="")
        return
    with writing(args.output, args.force) as path:
        path.write_text(text, encoding="utf-8")
