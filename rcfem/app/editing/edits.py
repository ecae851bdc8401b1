"""The edits that the page can ask for, and what each does to the file."""

import copy
import math
from difflib import SequenceMatcher
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from rcfem import limits
from rcfem.app.editing import additions, spans
from rcfem.app.editing.document import Document
from rcfem.app.editing.entries import (
    amount_of,
    as_written,
    display_for,
    of_amount,
    with_unit,
)
from rcfem.app.editing.keys import Holds, Key, Path, Place, place_in
from rcfem.display.units import Display
from rcfem.errors import InputError, quote
from rcfem.model.units import SYSTEMS

_SIZES: tuple[str, ...] = ("diameter", "area", "size")  # a bar or a strand has one of these
# What a grade stands for.
_GRADED: dict[str, tuple[str, ...]] = {
    "Concrete": ("fc", "fck"),
    "Stage": ("fc", "fck"),
    "Steel": ("fy", "fyk"),
    "Strand": ("fu",),
}


class Edit(BaseModel):
    """`path` leads to a key, a part or a span. `typed` is a field's text, or a kind of part."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    action: Literal["set", "move", "add", "copy", "remove", "rename", "span", "add-span"]
    path: Path = Field((), max_length=limits.NESTING)
    typed: str = ""
    places: tuple[tuple[Path, float], ...] = ()  # of a move, in the model's units
    display: str | None = None  # the units in which it was typed


def apply(document: Document, edit: Edit) -> Place | None:
    """Returns the part that it adds, if any. InputError says why an edit cannot be made."""
    data, display = document.data, display_for(document.data, edit.display)
    if edit.action == "set" and edit.path == ("units",):
        _change_units(document, edit.typed, display)
    elif display is None:
        raise InputError("Choose the file's units first.")
    elif edit.action == "span":
        spans.resize(document, "".join(map(str, edit.path)), edit.typed, display)
    elif edit.action == "add-span":
        spans.add_span(document, display)
    elif edit.action == "move":
        for path, at in edit.places:
            _move(document, place_in(data, *path), at, display)
    elif edit.action == "set":
        _set(document, place_in(data, *edit.path), edit.typed, display)
    elif edit.action == "add":
        return additions.add(document, place_in(data, *edit.path), edit.typed, display)
    elif edit.action == "copy":
        return additions.duplicate(document, place_in(data, *edit.path))
    elif edit.action == "rename":
        _rename(document, place_in(data, *edit.path), edit.typed.strip())
    else:
        _remove(document, place_in(data, *edit.path))
    return None


def _move(document: Document, place: Place, at: float, display: Display) -> None:
    if place.key.kinds != ("position",) or not math.isfinite(at):
        raise InputError(f"{place.name}: cannot be moved there.")
    document.put(place.spelt, of_amount(at, place.key, display))


def _set(document: Document, place: Place, typed: str, display: Display) -> None:
    if (part := place.owner) is None or place.key.tables:
        raise InputError(f"{place.name}: is a table, and no single value.")
    if place.key.name == "diameter" and typed.strip() in part.step("size").key.choices:
        place = part.step("size")  # such as #5
    value = as_written(place.key, typed, display, place.value)
    if place.key.holds is Holds.FLAG and value is place.key.default:
        value = None
    choice = part.key
    if len(choice.tables) > 1 and place.key == choice.tag_key:
        _drop_what_differs(document, part, typed)
    if value is not None and place.value is None:
        _drop_what_it_replaces(document, part, place.key.name)
    _put_changes(document, place.spelt, copy.deepcopy(place.value), value)


def _drop_what_it_replaces(document: Document, part: Place, name: str) -> None:
    """The key `name` is newly given, and the reader would refuse it beside some others."""
    if part.table is None:
        return
    strengths = _GRADED.get(part.table.part.__name__, ())
    if name == "grade":
        others = strengths
    elif name in strengths:
        others = ("grade",)
    else:
        others = _SIZES if name in _SIZES and "size" in part.table.keys else ()
    for place in map(part.step, others):
        if place.value is not None:
            document.remove(place.spelt)


def _put_changes(document: Document, spelt: Path, old: Any, new: Any) -> None:
    """Of a list, only the items that differ are written, so the comments between them stay."""
    if not (isinstance(old, list) and isinstance(new, list)):
        if old != new or type(old) is not type(new):
            document.put(spelt, new)
        return
    steps = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), False).get_opcodes()
    for _, start, end, first, last in reversed(steps):
        both = min(end - start, last - first)
        for index in reversed(range(start + both, end)):
            document.remove((*spelt, index))
        for value in reversed(new[first + both : last]):
            document.insert((*spelt, start + both), value)
        for offset in range(both):
            _put_changes(
                document, (*spelt, start + offset), old[start + offset], new[first + offset]
            )


def _drop_what_differs(document: Document, part: Place, kind: str) -> None:
    """As a part changes its kind, 10 kN must not become 10 kN/m, nor concrete's E that of steel."""
    new = next((table for table in part.key.tables if table.kind == kind), None)
    if new is None or new is part.table:
        return
    for place in part.inside():
        other = new.keys.get(place.key.name)
        keeps_its_meaning = (
            other is not None
            and (other.dimensions, other.kinds) == (place.key.dimensions, place.key.kinds)
            and part.key.name != "materials"
        )
        if place.value is not None and place.key.name != new.tag and not keeps_its_meaning:
            document.remove(place.spelt)


def _remove(document: Document, place: Place) -> None:
    """The last of a list takes the list with it, so that a stage has the file's loads again."""
    if place.owner is None:
        raise InputError("The whole model cannot be removed.")
    is_last = place.key.holds is Holds.PARTS and place.is_item and len(place.owner.value) == 1
    document.remove(place.owner.spelt if is_last else place.spelt)


def _rename(document: Document, part: Place, name: str) -> None:
    """Every key that names the part is changed with it."""
    if not (part.is_item and part.owner and part.key.holds is Holds.NAMED_PARTS):
        raise InputError(f"{part.name}: has no name to change.")
    if name == (old := part.path[-1]):
        return
    if not name or name in part.owner.value:
        raise InputError(f"{quote(name)} is {'taken' if name else 'empty'}. Give another name.")
    for place in place_in(document.data).given():
        if additions.REFERENCES.get(place.key.name) == part.key.name and place.value == old:
            document.put(place.spelt, name)
    document.rename(part.spelt, name)


def _change_units(document: Document, name: str, display: Display | None) -> None:
    """The beam stays as it is: each bare number is given the unit that it had."""
    if name not in SYSTEMS:
        raise InputError("A file needs its units. Choose them.")
    if display is not None and display.model_units != name:
        old = Display.of(display.model_units)
        for place in place_in(document.data).given():
            if place.key.dimensions and not isinstance(place.value, dict):
                _keep_sizes(document, place.spelt, place.key, place.value, old, name)
    document.put(place_in(document.data, "units").spelt, name)


def _keep_sizes(
    document: Document, spelt: Path, key: Key, value: Any, old: Display, units: str
) -> None:
    if isinstance(value, list):
        for index, each in enumerate(value):
            _keep_sizes(document, (*spelt, index), key, each, old, units)
        return
    last = spelt[-1]
    half = last % len(key.dimensions) if isinstance(last, int) else 0
    new, dimension = Display(units, old.system), key.dimensions[half]
    amount = amount_of(value, dimension, old)
    if amount and amount == amount_of(value, dimension, new) and dimension[:2] != (0, 0):
        shown = old.value(amount, key.kind_of(half))
        document.put(spelt, with_unit(shown, key, new, half))
