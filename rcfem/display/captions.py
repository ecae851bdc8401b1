"""The words and signs beside the loads and the supports of a drawing."""

import math

import numpy as np

from rcfem.arrays import Floats
from rcfem.display.labels import label_of
from rcfem.display.text import number
from rcfem.display.units import Display
from rcfem.model.beam import Support
from rcfem.model.loads import DistributedAxialLoad, Load, SelfWeight

# By type of load, for a positive and a negative value. One that has no sign is drawn as arrows.
# Seen from the side, +x points into the page, and a positive torque is about -z.
SIGNS = {
    "distributed-axial": "←→",
    "moment": "↻↺",
    "torque": "↞↠",
    "distributed-torque": "↞↠",
    "lateral-point": "⊗⊙",
    "lateral-distributed": "⊗⊙",
}
_ACTIONS = ("axial", "lateral", "torque")


def shares_along(load: Load, count: int) -> Floats:
    """A spread load at evenly spaced places, as shares of its own greatest size."""
    first = getattr(load, "value", 1.0)
    last = first if (end := getattr(load, "end_value", None)) is None else end
    return np.linspace(first, last, count) / (max(abs(first), abs(last)) or 1.0)


def sense_at(load: Load, z: Floats) -> Floats:
    """-1 where its sign is turned round: an axial load acts toward its anchor from both sides."""
    if not isinstance(load, DistributedAxialLoad):
        return np.ones(len(z))
    return np.where((z > load.anchor) | (load.anchor == 0), 1.0, -1.0)


def load_words(load: Load, display: Display) -> str:
    """Such as "lateral 2 to 4 kN/m, at the top"."""
    if isinstance(load, SelfWeight):
        text = "self-weight" if load.factor == 1 else f"{number(load.factor)} × self-weight"
    else:
        (kind,) = label_of(type(load), "value").kinds
        text = "".join(f"{action} " for action in _ACTIONS if action in load.type)
        if (end := getattr(load, "end_value", None)) not in (None, load.value):
            text += f"{display.figure(load.value, kind)} to "
        text += display.amount(load.value if end is None else end, kind)
    if (height := getattr(load, "height", "centroid")) != "centroid":
        text += _height_words(height, display)
    return text + offset_words(getattr(load, "offset", 0.0), display)


def support_words(support: Support, is_hook: bool) -> str:
    if support.pad:
        return "pad"
    sprung = any(0 < spring < math.inf for spring in support.stiffness())
    return ("hook" if is_hook else support.type) + ", springs" * sprung


def _height_words(height: float | str, display: Display) -> str:
    if isinstance(height, str):
        return f", at the {height.replace('-', ' ')}"
    return f", at height {display.amount(height, 'size')}"


def offset_words(offset: float | str, display: Display, joint: str = ", ") -> str:
    if isinstance(offset, str):
        return f"{joint}in line with the shear centre"
    return f"{joint}offset {display.amount(offset, 'size')}" if offset else ""
