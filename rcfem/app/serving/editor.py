"""The answer to a keystroke: the new text of the file, its faults, its forms and its drawing."""

from typing import Any

from pydantic import Field

from rcfem import limits
from rcfem.app.drawing.cross_section import cross_section
from rcfem.app.drawing.elevation import Detail, elevation
from rcfem.app.drawing.sketch import Sketch, sketch
from rcfem.app.editing.document import Document
from rcfem.app.editing.edits import Edit, apply
from rcfem.app.editing.entries import display_for
from rcfem.app.editing.forms import TABS, Forms, Tab
from rcfem.app.editing.keys import place_in, value_of
from rcfem.app.rendering import render
from rcfem.app.text import File, fault_lines
from rcfem.display.text import printable
from rcfem.display.units import Display
from rcfem.errors import InputError
from rcfem.model.model import Model
from rcfem.reports.page import digest_of

_SECTIONS_DRAWN = 20


class Editing(File):
    edit: Edit | None = None
    width: float = Field(600, ge=100, le=10_000)  # of the elevation, in pixels


def edited(request: Editing) -> dict[str, Any]:
    """An edit that cannot be made leaves the text as it is, and is `refused` with the reason."""
    answer: dict[str, Any] = {"refused": None, "added": None}
    data = None
    if request.edit is not None:
        try:
            document = Document(request.text, request.name)
            added = apply(document, request.edit)
            changed = request.model_copy(update={"text": document.text()})
            data = changed.data()
            request, answer["added"] = changed, added and added.name
        except InputError as error:
            answer["refused"] = printable(str(error))
    return answer | {"text": request.text} | _described(request, data)


def _described(request: Editing, data: dict[str, Any] | None) -> dict[str, Any]:
    """`data` is that of the request's text, if it has been read already.

    Only a model with no fault has a `fingerprint`, which changes whenever its results may.
    """
    found: dict[str, Any] = {"faults": [], "fingerprint": None, "cases": [], "has": []}
    try:
        data = request.data() if data is None else data
    except InputError as error:
        unread = render("forms", "unreadable")
        return found | {"faults": fault_lines(error), "forms": dict.fromkeys(TABS, unread)}
    found["title"] = printable(str(value_of(data, "title") or ""))[: limits.TEXT]
    model, display = None, display_for(data, request.display)
    try:
        model = Model.from_dict(data)
    except InputError as error:
        found["faults"] = fault_lines(error)
    else:
        found["fingerprint"] = digest_of(model)
        found["has"] = [key for key in ("stages", "combinations") if getattr(model, key)]
        found["cases"] = _cases(model)
        found["sections"] = [(name, printable(name)) for name in model.sections]
    if display is None:
        units = Forms({}, None, Display.of("N-mm")).field(place_in(data, "units"))
        first = render("forms", "tab", Tab([units], [], []))
        return found | {
            "forms": dict.fromkeys(TABS, render("forms", "unreadable")) | {"Beam": first}
        }
    tabs = Forms(data, model, display).tabs()
    return found | {
        "forms": {name: render("forms", "tab", tab) for name, tab in tabs.items()},
        "drawing": _drawing(data, model, display, request.width),
        "units": display.model_units,
        "system": display.system,
    }


def _cases(model: Model) -> list[tuple[str, str]]:
    """What the results can be shown for, each with its words."""
    listed = bool(model.supports or model.restraints or not model.stages)
    return [
        *[("", "the loads as listed")] * listed,
        *[("combination", "the worst combination")] * bool(model.combinations),
        *((f"stage {n}", f"stage: {printable(s.name)}") for n, s in enumerate(model.stages)),
    ]


def _drawing(data: dict[str, Any], whole: Model | None, display: Display, width: float) -> str:
    """The sections that the beam uses come first, and each has its place in the file."""
    drawn = Sketch.of(whole) if whole else sketch(data, display)
    model = drawn.model
    used = {name for run in model.beam.runs() for name in run[2:]} if model.beam else set()
    listed = enumerate(str(part.path[-1]) for part in place_in(data, "sections").inside())
    sound = [(index, name) for index, name in listed if name in model.sections]
    unused = set(model.sections) - used if used and not drawn.lacks_section else set()
    sound.sort(key=lambda pair: pair[1] in unused)
    try:
        sections = [
            (index, name, name not in unused, cross_section(model, name, display))
            for index, name in sound[:_SECTIONS_DRAWN]
        ]
        side = elevation(drawn, display, width, Detail.HANDLES) if model.beam else None
    except InputError:  # an analysis will meet the same fault, and name it
        sections, side = [], None
    return render("drawing", "drawing", side, sections, drawn.whole, drawn.lacks_section)
