"""The page that every report shares: one HTML file that needs no other."""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from rcfem.display.text import printable
from rcfem.errors import InputError
from rcfem.model.model import Model
from rcfem.reports.blocks import Block, Chapter, Items, Picture, Table, Working
from rcfem.saving import check_target, writing
from rcfem.version import __version__

_SUBSCRIPT = re.compile(r"_([A-Za-z0-9α-ω]+(?:[.,][A-Za-z0-9α-ω]+)*)")
_POWER = re.compile(r"\^(?:\((\d/\d)\)|(-?[\d.]*\d))")


def check_page(path: str | os.PathLike[str], overwrite: bool) -> Path:
    """Refuse a name that will not do, before any analysis."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a report is HTML. End its name with .html, and print it to PDF.")
    return check_target(path, overwrite)


def write_page(path: Path, page: str, overwrite: bool) -> None:
    with writing(path, overwrite) as scratch:
        scratch.write_text(page, encoding="utf-8")


def input_text(model: Model, source: str | None) -> str:
    """The text of the model's own file, or else the model as JSON with a line for each part."""
    if source is not None:
        return source

    def compact(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    def spread(value: object) -> str:
        if value and isinstance(value, dict):
            lines = [f"    {compact(key)}: {compact(each)}" for key, each in value.items()]
            return "{\n" + ",\n".join(lines) + "\n  }"
        if value and isinstance(value, list):
            return "[\n" + ",\n".join(f"    {compact(each)}" for each in value) + "\n  ]"
        return compact(value)

    tables = (f"  {compact(key)}: {spread(value)}" for key, value in model.to_dict().items())
    return "{\n" + ",\n".join(tables) + "\n}\n"


def digest_of(model: Model) -> str:
    """It changes with any input, and not with the file's comments or layout."""
    return hashlib.sha256(json.dumps(model.to_dict()).encode()).hexdigest()


def fingerprint_of(model: Model) -> str:
    """As much of that as a person would compare."""
    return digest_of(model)[:12]


def _symbols(text: str) -> Markup:
    """A formula's "V_Rd,c" and "x^(1/3)" with a true subscript and a true power."""
    lowered = _SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(text)))
    return Markup(_POWER.sub(lambda match: f"<sup>{match[1] or match[2]}</sup>", lowered))


@cache
def templates(*packages: str) -> Environment:
    """Those of the reports, and of any other `packages`. They show all text as text."""
    folders = ("rcfem.reports", *packages)
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package, "") for package in folders]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.tests["table"] = lambda block: isinstance(block, Table)
    environment.tests["picture"] = lambda block: isinstance(block, Picture)
    environment.tests["items"] = lambda block: isinstance(block, Items)
    environment.tests["working"] = lambda block: isinstance(block, Working)
    environment.filters["symbols"] = _symbols
    return environment


def render_page(
    title: str,
    verdicts: Sequence[str],
    summary: Iterable[Block],
    chapters: Iterable[Chapter],
    warnings: Sequence[str],
    input_text: str,
    *,
    subtitle: str,
    alarming: bool,
    fingerprint: str,
) -> str:
    """A report as HTML. All that is given is plain text, in the units in which it is to be read.

    The first of the `verdicts` is the large one, and an `alarming` verdict is red. A chapter
    without blocks is left out. The warnings and the appendix follow the chapters.
    """
    return (
        templates()
        .get_template("report.html")
        .render(
            title=title or "Untitled beam",
            subtitle=subtitle,
            verdicts=verdicts,
            alarming=alarming,
            summary=list(summary),
            chapters=[chapter for chapter in chapters if chapter.blocks],
            warnings=warnings,
            input_lines=input_text.expandtabs(4).rstrip("\n").split("\n"),
            version=__version__,
            fingerprint=fingerprint,
        )
    )
