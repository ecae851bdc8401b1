"""As much of a faulty file as can be drawn, so that the drawing grows as the user types."""

from typing import Any, NamedTuple

from rcfem import limits
from rcfem.app.editing.forms import MOST_LISTED
from rcfem.app.editing.keys import Place, place_in, value_of
from rcfem.app.editing.spans import length_of
from rcfem.display.units import Display
from rcfem.errors import InputError
from rcfem.model.model import Model

# No drawing depends on a material's values. These only let the rest of the file be read.
_STAND_INS: dict[str, dict[str, object]] = {
    "concrete": {"fc": "40 MPa"},
    "steel": {"fy": "500 MPa"},
    "strand": {"fu": "2400 MPa"},
    "elastic": {"E": "30 GPa", "nu": 0.2, "density": 0},
}
_UNKNOWN = "\0"  # the name of the section of a beam whose own is not yet whole
_LISTS = ("supports", "restraints", "loads", "strands")


class Sketch(NamedTuple):
    """A model to draw, and never to analyse. `numbers` are its parts' indices in the file."""

    model: Model
    numbers: dict[str, list[int]]
    whole: bool

    @classmethod
    def of(cls, model: Model) -> "Sketch":
        return cls(model, {key: list(range(len(getattr(model, key)))) for key in _LISTS}, True)

    @property
    def lacks_section(self) -> bool:
        return _UNKNOWN in self.model.sections


def _is_sound(data: dict[str, Any]) -> bool:
    try:
        Model.from_dict(data)
    except InputError:
        return False
    return True


def sketch(data: dict[str, Any], display: Display) -> Sketch:
    """Each part is kept if it has no fault beside those that were kept before it."""
    materials = {
        str(part.path[-1])[: limits.TEXT]: {"type": part.table.kind, **_STAND_INS[part.table.kind]}
        for part in place_in(data, "materials").inside()[:MOST_LISTED]
        if part.table
    }
    kept: dict[str, Any] = {"units": display.model_units, "materials": materials, "sections": {}}
    for section in place_in(data, "sections").inside()[:MOST_LISTED]:
        if (sound := _sound_section(section, kept)) is not None:
            kept["sections"] = kept["sections"] | {section.path[-1]: sound}
    numbers: dict[str, list[int]] = {key: [] for key in _LISTS}
    if (beam := value_of(data, "beam")) and _is_sound(kept | {"beam": beam}):
        kept["beam"] = beam
    elif length := length_of(data, display):
        unknown = _unknown_section(kept, length)
        kept = unknown if _is_sound(unknown) else kept
    for key in _LISTS if "beam" in kept else ():
        parts = [part.value for part in place_in(data, key).inside()[:MOST_LISTED]]
        numbers[key] = [n for n, part in enumerate(parts) if _is_sound(kept | {key: [part]})]
    lists = {key: [value_of(data, key)[n] for n in found] for key, found in numbers.items()}
    return Sketch(Model.from_dict(kept | lists), numbers, False)


def _sound_section(section: Place, kept: dict[str, Any]) -> dict[str, Any] | None:
    def will_do(table: dict[str, Any]) -> bool:
        return _is_sound(kept | {"sections": {section.path[-1]: table}})

    if not section.table:
        return None
    if will_do(section.value):
        return section.value
    steel = [place for place in section.inside() if place.key.tables and place.value]
    sizes = [place for place in section.inside() if not place.key.tables]
    table = {place.key.name: place.value for place in sizes if place.value is not None}
    if not will_do(table):
        return None
    for place in steel:
        name = place.key.name
        if place.is_part and will_do(table | {name: place.value}):
            table[name] = place.value
        for row in () if place.is_part else place.inside()[:MOST_LISTED]:
            if will_do(more := table | {name: [*table.get(name, ()), row.value]}):
                table = more
    return table


def _unknown_section(kept: dict[str, Any], length: float) -> dict[str, Any]:
    bar = {"shape": "rectangle", "b": length / 100, "h": length / 25, "material": _UNKNOWN}
    return kept | {
        "materials": kept["materials"] | {_UNKNOWN: {"type": "concrete", **_STAND_INS["concrete"]}},
        "sections": kept["sections"] | {_UNKNOWN: bar},
        "beam": {"length": length, "section": _UNKNOWN},
    }
