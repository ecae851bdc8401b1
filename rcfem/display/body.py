"""The beam as a solid of hexahedra, and the movement of its points."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from rcfem.analysis.member.member import Member, Run
from rcfem.arrays import Floats, Indices
from rcfem.model.beam import Support
from rcfem.model.outline import Outline
from rcfem.model.sections import Solid
from rcfem.results import Mode, Response
from rcfem.sections.taper import between, gross_between

NOMINAL = "A section that is given by its rigidities has no outline, so a nominal one is shown."
_ASTRAY = 1e-3  # of the width: the most by which a lofted solid may miss its middle section


class Shape(NamedTuple):
    """The movement of the line x = y = 0, which unlike the centroid has no steps, and the twist.

    A `real` beam's sections turn through their twist exactly. A mode has no size, so it is linear.
    """

    at: Floats
    lateral: Floats
    twist: Floats
    vertical: Floats
    real: bool

    @classmethod
    def of(cls, member: Member, result: Mode | Response, *prefixes: str) -> Self:
        """The sum of the movements with these `prefixes`: "initial_" for an imperfection."""
        lateral, twist, vertical = (
            np.sum([getattr(result, prefix + name) for prefix in prefixes or ("",)], axis=0)
            for name in ("lateral", "twist", "vertical")
        )
        real = isinstance(result, Response)
        side = int(not real)  # at a step, a mode has the right side's centroid
        y = np.array([member.height(z, "centroid", side) for z in result.at])
        across, up = _turning(centroids(member, result.at, side), y, twist, real)
        return cls(result.at, lateral - across, twist, vertical + up, real)

    def sample(self, z: Floats) -> Floats:
        """Rows of lateral, twist and vertical: smooth, and with no overshoot at a kink."""
        from scipy.interpolate import PchipInterpolator  # slow to import

        with np.errstate(over="ignore"):  # in the slopes of a mode's far, vanishing tail
            return PchipInterpolator(self.at, (self.lateral, self.twist, self.vertical), axis=1)(z)

    def movement(self, x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats]:
        """How far points move toward +x and upward. Sections shift and turn in their own planes."""
        lateral, twist, vertical = self.sample(z)
        across, up = _turning(x, y, twist, self.real)
        return lateral + across, up - vertical


def _turning(x: Floats, y: Floats, twist: Floats, exact: bool) -> tuple[Floats, Floats]:
    """The movement of points as the top of their section turns toward +x, about x = y = 0."""
    sine, versine = (np.sin(twist), 1 - np.cos(twist)) if exact else (twist, 0.0)
    return y * sine - x * versine, -x * sine - y * versine


class Body(NamedTuple):
    """A cell has four corners anticlockwise at its left end, and then those at its right."""

    points: Floats  # x from the centre line of the web, y above the beam's straight line, z
    cells: Indices
    segment: Indices  # of each cell, counted from the left

    def movement(self, shape: Shape) -> Floats:
        """(x, y, z) at each point."""
        x, y, z = self.points.T
        return np.column_stack((*shape.movement(x, y, z), 0 * z))


def has_outline(member: Member, run: Run) -> bool:
    return isinstance(member.model.sections[run.names[0]], Solid)


def is_nominal(member: Member) -> bool:
    return not all(has_outline(member, run) for run in member.runs)


def faces(member: Member, run: Run, z: Floats) -> Floats:
    """Rows of the heights of the bottom, the centroid and the top."""
    section, half = run.at(z), member.span / 30
    arms = (section.bottom, 0, section.top) if has_outline(member, run) else (-half, 0, half)
    return np.array([member.centroid(section, z) + arm + 0 * z for arm in arms])


def faces_at(member: Member, z: float) -> Floats:
    """The same at one place. At a step they are those to its right."""
    return faces(member, member.run_at(z, 1), np.array([z]))[:, 0]


def centroids_in(member: Member, run: Run, z: Floats) -> Floats:
    """The x of the centroid at places in one run."""
    first, last = (member.model.sections[name] for name in run.names)
    if not (isinstance(first, Solid) and isinstance(last, Solid)):
        return 0 * z
    if first.outline().symmetric and last.outline().symmetric:
        return 0 * z
    shares = (z - run.start) / (run.end - run.start)
    return np.array([gross.centroid_offset for gross in gross_between(first, last, shares)])


def centroids(member: Member, z: Floats, side: int = 0) -> Floats:
    """The same anywhere. At a step it is that of one `side`, or else the mean of both."""
    if not side:
        return (centroids(member, z, -1) + centroids(member, z, 1)) / 2
    x, starts = np.zeros(len(z)), np.array([member.run_at(at, side).start for at in z])
    for run in member.runs:
        if (inside := starts == run.start).any():
            x[inside] = centroids_in(member, run, z[inside])
    return x


def hangs(member: Member, support: Support) -> bool:
    """Whether a support is a hook: it holds the beam from its top, and lets it roll."""
    springs, at = support.stiffness(), support.at
    _, centroid, top = faces_at(member, at)
    above = member.height(at, support.height) - centroid
    return bool(springs.vertical and not springs.twist and above > 0.99 * (top - centroid))


def places_in(run: Run, places: Floats) -> Floats:
    """A run's ends, and the places between them that would leave no sliver."""
    gap = 1e-5 * (run.end - run.start)
    inside = places[(places > run.start + gap) & (places < run.end - gap)]
    return np.array([run.start, *inside[np.diff(inside, prepend=-math.inf) > gap], run.end])


def even_places(member: Member, count: int) -> Floats:
    """Places that cut the longest span into `count` lengths, and the others alike."""
    spans = (
        np.linspace(start, end, 1 + math.ceil(count * (end - start) / member.span))
        for start, end in pairwise(member.supported)
    )
    return np.unique(np.concatenate(list(spans)))


def _quads(strips: Floats, layers: int) -> Floats:
    """Corners by [outline, trapezoid, corner, x or y], from the like strips of some outlines."""
    quads = []
    for strip in strips.transpose(1, 0, 2):
        low, high = strip[:, [[2, 0], [4, 0]]], strip[:, [[3, 1], [5, 1]]]
        count = math.ceil(layers * (strip[0, 1] - strip[0, 0]) / strips[0, -1, 1] - 1e-12)
        levels = np.linspace(low, high, 1 + max(count, 1))
        quads += [np.concatenate((a, b[:, ::-1]), axis=1) for a, b in pairwise(levels)]
    return np.stack(quads, axis=1)


def _wall(tube: Outline) -> Floats:
    """A round tube as one ring of quadrilaterals."""
    outer, inner = np.array(tube.rings[0]), np.array(tube.rings[1][::-1])
    return np.stack((outer, np.roll(outer, -1, axis=0), np.roll(inner, -1, axis=0), inner), axis=1)


def _loft(first: Solid, last: Solid, layers: int) -> Floats | None:
    """The quadrilaterals at both ends of a taper, or None if those of one do not lead to the other.

    They do not if two corners of the outline pass each other in height.
    """
    start, middle, end = (between(first, last, share).outline() for share in (0.0, 0.5, 1.0))
    if start.circular and len(start.rings) == len(end.rings) == 2:
        return np.array([_wall(start), _wall(end)])
    if not len(start.strips) == len(middle.strips) == len(end.strips):
        return None
    strips = np.array([start.strips, end.strips])
    astray = np.abs(strips.mean(axis=0) - middle.strips).max()
    return _quads(strips, layers) if astray < _ASTRAY * middle.width else None


def _pieces(member: Member, run: Run, z: Floats, layers: int) -> Iterator[tuple[Floats, Floats]]:
    """Places, with corners by [place, quadrilateral, corner, x or y above the bottom face]."""
    first, last = (member.model.sections[name] for name in run.names)
    shares = (z - run.start) / (run.end - run.start)
    if not (isinstance(first, Solid) and isinstance(last, Solid)):
        nominal = member.span / 15 * np.array([[[0, 1, -0.08, -0.08, 0.08, 0.08]]])
        yield z, _quads(nominal, layers).repeat(len(z), axis=0)
    elif (ends := _loft(first, last, layers)) is not None:
        yield z, ends[0] + np.multiply.outer(shares, ends[1] - ends[0])
    else:  # a row of short prisms
        for index in range(len(z) - 1):
            outline = between(first, last, float(shares[index : index + 2].mean())).outline()
            yield z[index : index + 2], _quads(np.array([outline.strips] * 2), layers)


def body(member: Member, places: Floats, layers: int = 1) -> Body:
    """Cut across at the sorted `places`, and into at least `layers` over the depth."""
    parts, count = [], 0
    for index, run in enumerate(member.runs):
        for z, quads in _pieces(member, run, places_in(run, places), layers):
            x, y = np.moveaxis(quads, -1, 0)
            bottom = faces(member, run, z)[0, :, None, None]
            points = np.stack((x, y + bottom, 0 * x + z[:, None, None]), axis=-1).reshape(-1, 3)
            corners = count + np.arange(x.size).reshape(x.shape)
            cells = np.concatenate((corners[:-1], corners[1:]), axis=-1).reshape(-1, 8)
            parts.append((points, cells, np.full(len(cells), index)))
            count += x.size
    return Body._make(map(np.concatenate, zip(*parts, strict=True)))
