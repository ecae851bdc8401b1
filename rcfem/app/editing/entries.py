"""From a value of the file to what its field shows, and from what is typed there to the file.

A field is in the displayed unit, such as kN/m, whatever the units of the file. So a bare number
that is typed goes to the file with that unit beside it, unless the file's own is the same.
"""

import json
import math
import re
from collections.abc import Iterator
from itertools import cycle
from typing import Any

from rcfem.app.editing.keys import Holds, Key, value_of
from rcfem.display.text import number
from rcfem.display.units import Display
from rcfem.errors import InputError, quote
from rcfem.model import units
from rcfem.model.fields import fold

_SYSTEMS = {fold(name): name for name in units.SYSTEMS}
_TRUE, _FALSE = ("1", "t", "y", "true", "yes", "on"), ("0", "f", "n", "false", "no", "off")
_EXACT, _ROUNDED = 10, 6  # digits: a number that was typed has no more than the first


def display_for(data: object, choice: str | None) -> Display | None:
    """None while the file does not say what its units are."""
    name = _SYSTEMS.get(fold(str(value_of(data, "units"))))
    return None if name is None else Display.of(name, choice)


def amount_of(value: object, dimension: units.Dimension, display: Display) -> float | None:
    """A value of the file in the model's units, or None if it is no such quantity."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        return None
    try:
        size, has_unit = units.parse(str(value), dimension)
    except ValueError:
        return None
    size /= units.SYSTEMS[display.model_units].size(dimension) if has_unit else 1.0
    return size if math.isfinite(size) else None


def tidy(value: float) -> float | int:
    """Without the noise of a change of units, and without the point of a whole number."""
    value = float(f"{value:.13g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def figure(value: float) -> str:
    """Whole if it is short enough to have been typed, and rounded if not."""
    short = math.isclose(value, float(f"{value:.{_EXACT - 2}g}"), rel_tol=10.0**-_EXACT)
    return number(value, _EXACT if short else _ROUNDED)


def with_unit(shown: float, key: Key, display: Display, half: int = 0) -> float | int | str:
    """A number in the displayed unit, as the file should have it."""
    kind, dimension = key.kind_of(half), key.dimensions[half]
    bare = shown / display.scale(kind)
    # A kN/m is a N/mm, but a bare 10 would lead a reader of the text to think that it is all in kN.
    is_plain = kind != "line_load" or display.model_units != "N-mm" or display.system == "model"
    if is_plain and math.isclose(bare, shown, rel_tol=1e-12):
        return tidy(shown)
    text = f"{tidy(shown)} {display.label(kind)}"
    reads_back = math.isclose(amount_of(text, dimension, display) or 0.0, bare, rel_tol=1e-12)
    return text if reads_back else tidy(bare)


def of_amount(amount: float, key: Key, display: Display, half: int = 0) -> float | int | str:
    """The same for a number in the model's units, which stays bare if only that keeps it short."""
    shown = display.value(amount, key.kind_of(half))
    bare_is_shorter = len(str(tidy(amount))) + _ROUNDED < len(str(tidy(shown)))
    return tidy(amount) if bare_is_shorter else with_unit(shown, key, display, half)


def as_shown(key: Key, value: Any, display: Display) -> str:
    """The text of a field. What cannot be understood is shown as the file has it."""
    if value is None:
        return ""
    if key.holds is Holds.FLAG:
        word = str(value).lower()
        return "yes" if word in _TRUE else "no" if word in _FALSE else _raw(value)
    if key.holds is Holds.CHOICE:
        return next((word for word in key.choices if fold(word) == fold(str(value))), _raw(value))
    if key.holds is Holds.NAMES and isinstance(value, list):
        return ", ".join(map(_raw, value))
    if key.holds is Holds.SERIES:
        return _series_shown(key, value, display, key.depth)
    return _quantity_shown(key, value, display) if key.dimensions else _raw(value)


def _raw(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, default=str)


def _quantity_shown(key: Key, value: object, display: Display, half: int = 0) -> str:
    if (amount := amount_of(value, key.dimensions[half], display)) is None:
        return _raw(value)
    return figure(display.value(amount, key.kind_of(half)))


def _series_shown(key: Key, value: object, display: Display, depth: int) -> str:
    """Commas part numbers, line ends part pairs, and empty lines part lists of pairs."""
    if not isinstance(value, list):
        return _raw(value)
    if depth > 1:
        lines = (_series_shown(key, each, display, depth - 1) for each in value)
        return ("\n" * (depth - 1)).join(lines)
    halves = zip(value, cycle(range(len(key.dimensions))))
    return ", ".join(_quantity_shown(key, each, display, half) for each, half in halves)


def as_written(key: Key, typed: str, display: Display, before: object = None) -> Any:
    """The value for the file, or None to leave the key out.

    What is wrong is written as it was typed, so that the model's own reader finds the fault.
    """
    text = typed.strip()
    if not text:
        return None
    if key.holds is Holds.FLAG:
        return text == "yes"
    if key.holds is Holds.WHOLE:
        return int(text) if re.fullmatch(r"[0-9]{1,15}", text) else text
    if key.holds is Holds.NAMES:
        return [name.strip() for name in text.split(",") if name.strip()]
    if key.holds is Holds.SERIES:
        kept = {
            (_quantity_shown(key, value, display, half), half): value
            for value, half in _leaves(before, len(key.dimensions))
        }
        return _series_written(key, text, display, key.depth, kept)
    return _quantity_written(key, text, display) if key.dimensions else text


def _quantity_written(key: Key, text: str, display: Display, half: int = 0) -> object:
    try:
        shown, has_unit = units.parse(text, key.dimensions[half])
    except ValueError:
        whole = f"{text} {display.label(key.kind_of(half))}"  # such as 1 1/2 in
        is_fraction = re.fullmatch(r"[-+]?(\d+[ -])?\d+/\d+ in", whole)
        return whole if is_fraction else text
    return text if has_unit or not math.isfinite(shown) else with_unit(shown, key, display, half)


def _leaves(value: object, halves: int) -> Iterator[tuple[object, int]]:
    for index, each in enumerate(value if isinstance(value, list) else ()):
        yield from _leaves(each, halves) if isinstance(each, list) else [(each, index % halves)]


def _series_written(
    key: Key, text: str, display: Display, depth: int, kept: dict[tuple[str, int], object]
) -> list[object]:
    """A number that is still as it was shown is `kept`, with any digits that were not shown."""
    if depth > 1:
        pieces = re.split(r"\n\s*\n" if depth > 2 else "\n", text)
        filled = (piece.strip() for piece in pieces if piece.strip())
        return [_series_written(key, piece, display, depth - 1, kept) for piece in filled]
    words = _pair(text) if len(key.dimensions) == 2 else _listed(text)
    halves = zip(filter(None, map(str.strip, words)), cycle(range(len(key.dimensions))))
    return [
        kept[word, half] if (word, half) in kept else _quantity_written(key, word, display, half)
        for word, half in halves
    ]


def _listed(text: str) -> list[str]:
    """A space alone parts nothing, since 12 000 may be one number."""
    if re.search(r"[;\t]", text):
        return re.split(r"[;\t]", text)
    if doubtful := re.search(r"\d+,\d+", text):
        raise InputError(
            f"{quote(doubtful[0])} may be one number or two. Put a space after a comma between "
            "numbers, and write decimals with a point."
        )
    return text.split(",")


def _pair(text: str) -> list[str]:
    """Parted by its surest mark. So "1,5 2,5" has decimal commas, and "1,5" has none."""
    text = text.strip("[](), ")
    marks = (r"[;\t]", r",\s+|\s+,", r"(?<=\d)\s+(?=[-+]?[\d.,]+(?:\s|$))", ",")
    return next((re.split(mark, text) for mark in marks if re.search(mark, text)), [text])
