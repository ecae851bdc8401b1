"""The spans of a beam. A file has none: they lie between its supports."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcfem.app.editing.document import Document
from rcfem.app.editing.entries import amount_of, as_written, of_amount
from rcfem.app.editing.keys import Holds, Key, Path, Place, place_in, value_of
from rcfem.display.units import Display
from rcfem.errors import InputError, quote
from rcfem.model import units
from rcfem.model.checks import SAME_PLACE
from rcfem.model.fields import fold

_LEFT, _RIGHT = "left overhang", "right overhang"
_NOISE = 1e-12  # of the length: a rounding error
_NOT_FROM_THE_LEFT_END = ("overhang", "radius")


class Span(NamedTuple):
    start: float
    end: float


def length_key() -> Key:
    return place_in({}, "beam", "length").key


def length_of(data: dict[str, object], display: Display) -> float | None:
    length = amount_of(value_of(value_of(data, "beam"), "length"), units.LENGTH, display)
    return length if length and length > 0 else None


def bearings(data: dict[str, object], display: Display) -> dict[float, Place]:
    """The supports on the beam that carry it, by their places from left to right."""
    length, found = length_of(data, display) or 0.0, {}
    for support in place_in(data, "supports").inside():
        at = amount_of(value_of(support.value, "at"), units.LENGTH, display)
        if at is None or not _bears(support.value):
            continue
        at = next((end for end in (0.0, length) if abs(at - end) <= SAME_PLACE * length), at)
        if 0 <= at <= length:
            found[at] = support
    return dict(sorted(found.items(), key=lambda pair: pair[0]))


def _bears(support: object) -> bool:
    if (vertical := value_of(support, "vertical")) is None:
        return fold(str(value_of(support, "type"))) != "brace"
    return vertical != 0 and fold(str(vertical)) != "free"


def spans_of(data: dict[str, object], display: Display) -> dict[str, Span]:
    """By name. The overhangs come last, and may have no length. A beam without one has none."""
    if (length := length_of(data, display)) is None:
        return {}
    if not (held := list(bearings(data, display))):
        return {"span 1": Span(0.0, length)}
    spans = {f"span {n}": Span(*ends) for n, ends in enumerate(pairwise(held), start=1)}
    return spans | {_LEFT: Span(0.0, held[0]), _RIGHT: Span(held[-1], length)}


def resize(document: Document, name: str, typed: str, display: Display) -> None:
    """Stretch one span with all that is on it. What lies beyond it moves along."""
    is_overhang, typed = name in (_LEFT, _RIGHT), typed.strip() or "0"
    try:
        units.parse(typed, units.LENGTH)
    except ValueError as error:
        raise InputError(str(error)) from None
    written = as_written(length_key(), typed, display)
    size = amount_of(written, units.LENGTH, display)
    if size is None or size < 0 or not (size or is_overhang):
        least = "at least 0" if is_overhang else "greater than 0"
        raise InputError(f"is {quote(typed)}. Give a length that is {least}.")
    if not (spans := spans_of(document.data, display)):
        _give_length(document, written)
        return
    if name not in spans:
        raise InputError("The beam no longer has that span.")
    (start, end), length = spans[name], length_of(document.data, display) or 0.0
    if (growth := size - (end - start)) <= -length:
        raise InputError("That would leave no beam. Give a length that is greater than 0.")
    for spelt, key, at in list(_positions(document.data, display)):
        if end > start:
            share = float(np.interp(at, (start, end), (0, 1)))
        elif abs(at - start) > SAME_PLACE * length:
            share = float(at > start)
        else:  # a new overhang: what stood on the support stays on it, and the rest is the end
            share = float((key.name == "at") == (name == _LEFT))
        if abs(share * growth) > _NOISE * length:
            moved = at + share * growth
            document.put(spelt, of_amount(moved * (abs(moved) > _NOISE * length), key, display))


def _give_length(document: Document, written: object) -> None:
    """To a new beam, whose second support waits for it."""
    document.put(place_in(document.data, "beam", "length").spelt, written)
    for support in place_in(document.data, "supports").inside():
        if support.table and (place := support.step("at")).value is None:
            document.put(place.spelt, written)


def add_span(document: Document, display: Display) -> None:
    """Repeat the last span and its support. An overhang stays at the end."""
    held, length = bearings(document.data, display), length_of(document.data, display)
    if length is None or len(held) < 2:
        raise InputError("Give the first span, with a support at each end, before adding another.")
    *_, before, last = held
    supports, whole = place_in(document.data, "supports"), place_in(document.data, "beam", "length")
    for spelt, key, at in list(_positions(document.data, display)):
        if spelt == whole.spelt or at > last + SAME_PLACE * length:
            document.put(spelt, of_amount(at + last - before, key, display))
    place = held[last].step("at")
    further = {place.spelt[-1]: of_amount(2 * last - before, place.key, display)}
    document.put((*supports.spelt, len(supports.value)), held[last].value | further)


def _positions(data: dict[str, object], display: Display) -> Iterator[tuple[Path, Key, float]]:
    """Every place along the beam that the file gives, the beam's right end among them."""
    for place in place_in(data).given():
        key = place.key
        if key.kinds[:1] != ("position",) or key.name in _NOT_FROM_THE_LEFT_END:
            continue
        values: list[tuple[Path, object]] = [(place.spelt, place.value)]
        if key.holds is Holds.SERIES and isinstance(place.value, list):
            values = [
                ((*place.spelt, index, 0), each[0])
                if isinstance(each, list) and each
                else ((*place.spelt, index), each)
                for index, each in enumerate(place.value)
            ]
        for spelt, value in values:
            if (at := amount_of(value, units.LENGTH, display)) is not None:
                yield spelt, key, at
