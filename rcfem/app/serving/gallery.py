"""What a user can start from: an example, or a beam with nothing filled in."""

from functools import cache

from rcfem import examples
from rcfem.app.drawing.elevation import Detail, elevation
from rcfem.app.drawing.sketch import Sketch
from rcfem.app.rendering import render
from rcfem.display.units import Display
from rcfem.errors import InputError, quote, suggest
from rcfem.model.units import SYSTEMS

_FIRST = "roof-beam"
_PUBLISHED = ("aydin", "hanna", "sant", "strang")  # their examples come from papers
_THUMBNAIL = 230.0  # pixels
# It has no size, strength or load, so none can be left in by mistake.
_NEW = """\
# A bare number is in {force} and {length}. Any value may instead carry its unit.
units = "{units}"

[materials]
concrete = {{ type = "concrete" }}
rebar = {{ type = "steel" }}

[sections.main]
shape = "rectangle"
material = "concrete"
bars = [
  {{ material = "rebar" }},
]

[beam]
section = "main"

[[supports]]
at = 0
type = "fork"

[[supports]]
type = "fork"

[[loads]]
type = "self-weight"
permanent = true
"""


def new_beam(units: str) -> str:
    if units not in SYSTEMS:
        raise InputError(f"units: {quote(units)} is not known. {suggest(units, SYSTEMS)}")
    return _NEW.format(units=units, force=SYSTEMS[units].force, length=SYSTEMS[units].length)


@cache
def gallery() -> str:
    usual: list[tuple[str, str, str]] = []
    published: list[tuple[str, str, str]] = []
    for name in sorted(examples.paths(), key=lambda name: name != _FIRST):
        model = examples.example(name)
        picture = elevation(Sketch.of(model), Display.for_model(model), _THUMBNAIL, Detail.BARE)
        (published if name.startswith(_PUBLISHED) else usual).append((name, model.title, picture))
    return render("drawing", "gallery", usual, published)
