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

_NOT_FROM_THE_LEFT_END = ("overhang", "radius")


class Span(NamedTuple):
    words: str
    start: float
    end: float


def length_key() -> Key:
    return place_in({}, "beam", "length").key


def length_of(data: dict[str, object], display: Display) -> float | None:
    length = amount_of(value_of(value_of(data, "beam"), "length"), units.LENGTH, display)
    return length if length and length > 0 else None


def bearings(data: dict[str, object], display: Display) -> dict[float, Place]:
    """The supports on the beam that are no mere braces, by their places from left to right."""
    length, found = length_of(data, display) or 0.0, {}
    for support in place_in(data, "supports").inside():
        at = amount_of(value_of(support.value, "at"), units.LENGTH, display)
        is_brace = fold(str(value_of(support.value, "type"))) == "brace"
        if at is None or (is_brace and value_of(support.value, "vertical") is None):
            continue
        at = next((end for end in (0.0, length) if abs(at - end) <= SAME_PLACE * length), at)
        if 0 <= at <= length:
            found[at] = support
    return dict(sorted(found.items(), key=lambda pair: pair[0]))


def spans_of(data: dict[str, object], display: Display) -> list[Span]:
    """With the overhangs. There are none until the beam has a length."""
    if (length := length_of(data, display)) is None:
        return []
    held, spans, count = bearings(data, display), [], 0
    for start, end in pairwise(sorted({0.0, *held, length})):
        if (start in held) == (end in held):
            words = f"span {(count := count + 1)}"
        else:
            words = "right overhang" if start in held else "left overhang"
        spans.append(Span(words, start, end))
    return spans


def resize(document: Document, index: int, typed: str, display: Display) -> None:
    """Stretch one span with all that is on it. What lies beyond it moves along."""
    written = as_written(length_key(), typed, display)
    size = amount_of(written, units.LENGTH, display)
    if size is None or size <= 0:
        raise InputError(f"is {quote(typed)}. Give a length that is greater than 0.")
    spans = spans_of(document.data, display)
    if not spans:  # a new beam, whose second support waits for its length
        document.put(place_in(document.data, "beam", "length").spelt, written)
        for support in place_in(document.data, "supports").inside():
            if support.table and (place := support.step("at")).value is None:
                document.put(place.spelt, written)
        return
    if not 0 <= index < len(spans):
        raise InputError("The beam no longer has that span.")
    _, start, end = spans[index]
    for spelt, key, at in list(_positions(document.data, display)):
        moved = float(np.interp(at, (start, end), (0, size - (end - start))))
        if abs(moved) > SAME_PLACE * size * 1e-3:
            document.put(spelt, of_amount(at + moved, key, display))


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
