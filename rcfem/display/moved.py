"""The beam's solid in a buckled shape, at a size that can be seen."""

from typing import NamedTuple

import numpy as np

from rcfem.analysis.member.member import Member
from rcfem.arrays import Floats, Indices, Mask
from rcfem.display.body import NOMINAL, Body, Shape, body, centroids, even_places, hangs, is_nominal
from rcfem.display.text import number
from rcfem.display.units import Display
from rcfem.model.beam import Support

_SPANS = 3  # of a longer beam, about this many round the largest movement are drawn
_REACH = 0.08  # of the span, the most that a picture is moved
_TWIST = 0.42  # rad, the most that a picture is twisted
# The corners of each face of a cell, anticlockwise from outside: the four sides, then the ends.
FACES = np.array(
    [[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [0, 3, 2, 1], [4, 5, 6, 7]]
)


class Post(NamedTuple):
    """A support that carries the beam."""

    x: float
    at: float
    hook: bool


class Moved(NamedTuple):
    """`corners` and `shares` are by cell and corner."""

    solid: Body
    corners: Floats
    shares: Floats  # of the largest movement
    supports: list[Post]
    note: str  # sentences for a caption, each after a space


def moved_solid(member: Member, shape: Shape, display: Display, slices: int = 90) -> Moved:
    """A single span is cut into so many `slices`, and each of several into fewer."""
    start, end = _window(member, shape)
    places = even_places(member, slices if end - start < 2 * member.span else slices * 4 // 9)
    solid = body(member, places[(start <= places) & (places <= end)], layers=8)
    ends, slack = solid.points[solid.cells[:, [0, 4]], 2], 1e-4 * member.length
    kept = (start - slack < ends[:, 0]) & (ends[:, 1] < end + slack)
    solid = solid._replace(cells=solid.cells[kept], segment=solid.segment[kept])
    moved = solid.movement(shape)
    size = np.linalg.norm(moved, axis=1)
    largest, note = size.max() or 1.0, ""
    scale = 1 / max(largest / (_REACH * member.span), np.abs(shape.twist).max() / _TWIST)
    if shape.real:  # to shrink a large twist would distort the section
        scale = max(scale, 1.0)
        note = f" Movements are drawn {number(scale, 2)} times their size."
    if end - start < member.length:
        first, last = display.figure(start, "position"), display.amount(end, "position")
        note += f" Only z = {first} to {last} is drawn."
    bearing = [s for s in member.model.supports if start <= s.at <= end and s.stiffness().vertical]
    return Moved(
        solid,
        (solid.points + scale * moved)[solid.cells],
        size[solid.cells] / largest,
        [_post(member, support) for support in bearing],
        note + f" {NOMINAL}" * is_nominal(member),
    )


def _window(member: Member, shape: Shape) -> tuple[float, float]:
    size = np.hypot(shape.lateral, shape.vertical) + np.abs(shape.twist) * member.span / 30
    if member.length <= (_SPANS + 2) * member.span:
        return 0.0, member.length
    peak, half = shape.at[size.argmax()], _SPANS * member.span / 2
    peak = min(max(peak, half), member.length - half)
    starts = [at for at in member.supported if at <= peak - 0.66 * half]
    return starts[-1], next(at for at in member.supported if at >= peak + 0.66 * half)


def _post(member: Member, support: Support) -> Post:
    """One at the shear centre is drawn on the web, which is near it."""
    x = 0.0
    if not isinstance(support.offset, str):
        x = float(centroids(member, np.array([support.at]))[0]) + support.offset
    return Post(x, support.at, hangs(member, support))


def _coinciding(points: Floats) -> Indices:
    """The same number for all points that coincide."""
    flat = points.reshape(-1, 3)
    grid = np.rint(flat / np.ptp(flat, axis=0) * 1e7 + 0.123)  # no round number is a tie
    return np.unique(grid, axis=0, return_inverse=True)[1].reshape(points.shape[:-1])


def outer_faces(solid: Body) -> Mask:
    """By cell and face, whether no other cell has that face."""
    middles = _coinciding(solid.points[solid.cells][:, FACES].mean(axis=2))
    return np.bincount(middles.ravel())[middles] == 1


def normals_of(quads: Floats) -> Floats:
    normals = np.cross(quads[:, :, 2] - quads[:, :, 0], quads[:, :, 3] - quads[:, :, 1])
    return normals / np.maximum(np.linalg.norm(normals, axis=-1, keepdims=True), 1e-300)


def edges_of(quads: Floats) -> Floats:
    """The two ends of each edge."""
    return np.stack((quads, np.roll(quads, -1, axis=-2)), axis=-2)


def sharp_edges(solid: Body, outer: Mask) -> Mask:
    """By cell, face and edge, whether the outer surface folds there."""
    rest = solid.points[solid.cells][:, FACES]
    edges = _coinciding((rest + np.roll(rest, -1, axis=2))[outer] / 2)
    sums, sharp = np.zeros((edges.max() + 1, 3)), np.zeros(rest.shape[:3], dtype=bool)
    np.add.at(sums, edges, normals_of(rest)[outer][:, None])
    sharp[outer] = np.linalg.norm(sums, axis=1)[edges] < 1.95  # two faces in one plane give 2
    return sharp
