"""Where the steel of a section lies, for its drawings."""

import math

import numpy as np

from rcfem.analysis.member.member import Run
from rcfem.arrays import Floats
from rcfem.model.model import Model
from rcfem.model.sections import Bar, Solid
from rcfem.sections.shape.gross import gross_properties
from rcfem.sections.tendons import tendons_at


def stirrup_lines(section: Solid) -> list[tuple[Floats, Floats]]:
    """(x, y) where the analysis takes them: round the web, the box or each stem, at full depth."""
    if not (stirrups := section.stirrups):
        return []
    outline, inset = section.outline(), stirrups.cover + stirrups.one_diameter / 2
    if outline.circular:
        radius, angles = outline.depth / 2 - inset, np.linspace(0, 2 * math.pi, 73)
        return [(radius * np.sin(angles), outline.depth / 2 + radius * np.cos(angles))]
    gross = gross_properties(outline)
    half = max(gross.tube_width / 2 - inset, stirrups.one_diameter / 2)
    middle, y = (gross.web_width - gross.tube_width) / 2, [inset, outline.depth - inset]
    return [
        (centre + half * np.array([-1, 1, 1, -1, -1]), np.take(y, [0, 0, 1, 1, 0]))
        for centre in np.linspace(-middle, middle, round(gross.tubes))
    ]


def bar_lines(model: Model, run: Run, z: Floats) -> list[Floats]:
    """For each level of bars in a run, its heights above the bottom face at some places."""
    ends = (model.sections[name] for name in run.names)
    levels = ([bar.y for bar in end.steel()] for end in ends if isinstance(end, Solid))
    return [np.interp(z, run[:2], heights) for heights in dict.fromkeys(zip(*levels, strict=True))]


def strands_in(model: Model, section: Solid, at: float | None) -> list[Bar]:
    """Every single strand that is bonded at a place."""
    return [
        Bar(x, section.outline().depth - tendon.depth, row.one_area, row.material)
        for tendon in (() if at is None else tendons_at(model, at))
        for row in [model.strands[tendon.row]]
        for x in section.places(row)
    ]


def place_of(model: Model, name: str) -> float | None:
    """The place nearest to mid-length at which the beam has this section."""
    if model.beam is None:
        return None
    middle, inset, places = model.beam.length / 2, 1e-9 * model.beam.length, []
    for start, end, first, last in model.beam.runs():
        if first == last == name:
            places.append(middle if start < middle < end else (start + end) / 2)
        elif name in (first, last):  # just inside the taper, where its strands are defined
            places.append(start + inset if name == first else end - inset)
    return min(places, key=lambda at: round(abs(at - middle) / inset), default=None)
