"""What a new part holds before anything is typed: its kind, its names, and a place to stand.

No size, strength or load is ever filled in, so none can be left in by mistake.
"""

from collections.abc import Iterable
from itertools import count, pairwise
from typing import Any

from rcfem.app.editing.document import Document
from rcfem.app.editing.entries import of_amount
from rcfem.app.editing.keys import Holds, Place, Table, place_in, value_of
from rcfem.app.editing.spans import bearings, length_of
from rcfem.display.keys import ITEMS
from rcfem.display.units import Display
from rcfem.errors import InputError, quote
from rcfem.model.beam import Support
from rcfem.model.fields import fold
from rcfem.model.loads import DistributedLoad, PointLoad
from rcfem.model.sections import Solid
from rcfem.model.strands import Strands

REFERENCES = {"material": "materials", "section": "sections", "end_section": "sections"}
_BRACE = {"lateral": "fixed"}  # a brace holds nothing unless it is told to


def kinds_to_add(place: Place) -> dict[str, str]:
    """The words for each kind of part that a key can be given. A single kind has none."""
    tables = place.key.tables
    if tables[0].part is Support:
        return {word: word for word in tables[0].keys["type"].choices}
    return {table.kind: table.words for table in tables}


def add(document: Document, place: Place, kind: str, display: Display) -> Place:
    """Returns the new part."""
    if not place.key.tables or place.is_item or kind not in kinds_to_add(place):
        raise InputError(f"{place.name}: cannot be given a {quote(kind)}.")
    table = next((each for each in place.key.tables if each.kind == kind), place.key.tables[0])
    part = _beginnings(document, place, table, kind, display)
    if place.key.holds is Holds.PART:
        document.put(place.spelt, part)
        return place_in(document.data, *place.path)
    return _append(document, place, part, kind if place.key.name == "materials" else "")


def duplicate(document: Document, item: Place) -> Place:
    if not (item.is_item and item.table and item.owner):
        raise InputError(f"{item.name}: is not one of a list, so it cannot be copied.")
    part = dict(item.value)
    if (name := _own_name(item)) is not None:
        taken = (value_of(other.value, "name") for other in item.owner.inside())
        part[name.spelt[-1]] = _unused(str(name.value), taken)
    return _append(document, item.owner, part, str(item.path[-1]))


def _own_name(item: Place) -> Place | None:
    """That of a stage or a combination. The name of a standard girder is a choice."""
    has_one = item.table and "name" in item.table.keys and item.key.holds is Holds.PARTS
    return item.step("name") if has_one else None


def _append(document: Document, place: Place, part: dict[Any, Any], name: str) -> Place:
    is_list = place.key.holds is Holds.PARTS
    if not isinstance(place.value, (list if is_list else dict) | None):
        raise InputError(f"{place.name}: is not laid out as it should be. Mend it in the text.")
    fellows = place.value or ()
    step = len(fellows) if is_list else _unused(name or ITEMS[place.key.name], fellows)
    document.put((*place.spelt, step), part)
    return place_in(document.data, *place.path, step)


def _unused(name: str, taken: Iterable[object]) -> str:
    used = set(map(str, taken))
    return next(n for n in (name if i < 2 else f"{name}-{i}" for i in count(1)) if n not in used)


def _beginnings(
    document: Document, place: Place, table: Table, kind: str, display: Display
) -> dict[str, Any]:
    data, part = document.data, dict[str, Any]()
    if "at" in table.keys and table.keys["at"].required:
        at = _free_place(data, display, kind != "brace" and table.part is Support)
        part |= {} if at is None else {"at": of_amount(at, table.keys["at"], display)}
    if kind:
        part[table.tag or "type"] = kind
    if kind == "brace":
        part |= _BRACE
    if kind == "self-weight":
        part["permanent"] = True
    # A load is on the top until it is put elsewhere, since that is the worst place for it.
    if (kind == "brace" or table.part in (PointLoad, DistributedLoad)) and _has_faces(data):
        part["height"] = "top"
    if "material" in table.keys:
        part["material"] = _material(document, table)
    if "name" in table.keys and place.key.holds is Holds.PARTS:
        taken = (value_of(other.value, "name") for other in place.inside())
        part["name"] = _unused(ITEMS[place.key.name], taken)
    return part


def _free_place(data: dict[str, Any], display: Display, at_an_end: bool) -> float | None:
    """The middle of the longest span, unless an end of the beam still needs a support."""
    if (length := length_of(data, display)) is None:
        return None
    held = bearings(data, display)
    if at_an_end and len(held) < 2:
        return length if 0.0 in held else 0.0
    start, end = max(pairwise(sorted({0.0, *held, length})), key=lambda span: span[1] - span[0])
    return (start + end) / 2


def _has_faces(data: dict[str, Any]) -> bool:
    tables = (section.table for section in place_in(data, "sections").inside())
    return all(table is None or issubclass(table.part, Solid) for table in tables)


def _material(document: Document, table: Table) -> str:
    """The first that would do. If there is none, one is added, for the user to fill in."""
    kinds: tuple[str, ...] = ("strand",) if table.part is Strands else ("steel",)
    if issubclass(table.part, Solid):
        kinds = ("concrete", "elastic")
    materials = place_in(document.data, "materials")
    for material in materials.inside():
        if fold(str(value_of(material.value, "type"))) in kinds:
            return str(material.path[-1])
    return str(_append(document, materials, {"type": kinds[0]}, kinds[0]).path[-1])
