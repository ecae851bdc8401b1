"""A buckling mode as a solid in three dimensions.

Plain axes get a perspective drawing, which fills a wide picture and hides faces in the right
order. Axes with projection="3d" get a solid that can be turned with the mouse.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap

from rcfem.analysis.member.member import Member
from rcfem.arrays import Floats, Mask
from rcfem.display.body import Body
from rcfem.display.moved import (
    FACES,
    Post,
    edges_of,
    moved_solid,
    normals_of,
    outer_faces,
    sharp_edges,
)
from rcfem.display.units import Display
from rcfem.model.model import Model
from rcfem.plot import canvas
from rcfem.plot.canvas import BLUE, GREY, INK, ORANGE
from rcfem.plot.plan import shape_shown
from rcfem.results import Solution

if TYPE_CHECKING:
    from mpl_toolkits.mplot3d import Axes3D

_FAINT = "#b4babf"
_EYE = np.array([-0.43, 0.24, -0.85])  # from the middle of the beam toward the viewer
_LIGHT = np.array([-0.45, 0.85, -0.27])
SHADES = BLUE, "#7fb2d6", "#f4e3c4", "#f09a45", ORANGE  # from no movement to the largest
_COLOURS = LinearSegmentedColormap.from_list("moved", SHADES)


def mode_3d(
    model: Model,
    solution: Solution | None = None,
    *,
    number: int = 1,
    ax: Axes | None = None,
    display: str | None = None,
) -> Axes:
    """A buckling mode as a solid, coloured by its movement. `ax` may be plain or 3D axes.

    If a section fails before the beam can buckle, the real beam is shown at failure instead.
    """
    shown = Display.for_model(model, display)
    shape, title, note, _ = shape_shown(member := Member(model), solution, number)
    ax = canvas.axes(ax, (8.0, 4.2))
    if shape is None:
        return canvas.nothing(ax, title, model, note)
    moved = moved_solid(member, shape, shown)
    surface = _surface(moved.solid, moved.corners, moved.shares)
    if ax.name == "3d":
        _turnable(ax, surface)
    else:
        _drawing(ax, moved.solid, surface, moved.supports)
    return canvas.heading(ax, title, model, note + moved.note)


class _Surface(NamedTuple):
    """Arrays by cell and face."""

    quads: Floats  # the moved corners
    rest: Floats  # the same before they moved
    normals: Floats
    colours: Floats
    outer: Mask  # whether no other cell has the face
    sharp: Mask  # for each edge of the face, whether the surface folds there


def _surface(solid: Body, corners: Floats, shares: Floats) -> _Surface:
    quads, rest = corners[:, FACES], solid.points[solid.cells][:, FACES]
    normals, outer = normals_of(quads), outer_faces(solid)
    light = 0.82 + 0.24 * (normals @ _LIGHT)
    colours = np.clip(_COLOURS(shares[:, FACES].mean(axis=-1))[..., :3] * light[..., None], 0, 1)
    return _Surface(quads, rest, normals, colours, outer, sharp_edges(solid, outer))


def _turnable(ax: "Axes3D", surface: _Surface) -> None:
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    upright, colours = surface.quads[surface.outer][..., [2, 0, 1]], surface.colours[surface.outer]
    ax.add_collection3d(Poly3DCollection(upright, facecolors=colours, edgecolors=colours, lw=0.2))
    low, high = upright.min(axis=(0, 1)), upright.max(axis=(0, 1))
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), zlim=(low[2], high[2]))
    ax.set_box_aspect(high - low, zoom=1.15)
    ax.view_init(22, -140)
    ax.set_axis_off()


class _Camera:
    def __init__(self, low: Floats, high: Floats) -> None:
        toward, self.distance = _EYE / np.linalg.norm(_EYE), 1.7 * math.dist(low, high)
        right = np.cross([0, 1, 0], toward) / math.hypot(toward[0], toward[2])
        self.frame = np.array([right, np.cross(toward, right), toward])
        self.eye = (low + high) / 2 + self.distance * toward

    def __call__(self, points: Floats) -> Floats:
        local = (points - self.eye) @ self.frame.T
        return -self.distance * local[..., :2] / local[..., 2:]


def _drawing(ax: Axes, solid: Body, surface: _Surface, supports: list[Post]) -> None:
    """The solid in front of its straight outline, over a floor with its shadow."""
    rest = solid.points[solid.cells].reshape(-1, 3)
    low, high = rest.min(axis=0), rest.max(axis=0)
    seen, depth = _Camera(low, high), high[1] - low[1]
    floor = min(surface.quads[..., 1].min(), low[1]) - 0.35 * depth
    _floor(ax, surface, seen, floor)
    outline = list(seen(edges_of(surface.rest)[surface.sharp]))
    ax.add_collection(LineCollection(outline, colors=_FAINT, lw=0.5, zorder=2, rasterized=True))
    for x, at, hook in supports:
        away = np.abs(rest[:, 2] - at)
        heights = rest[away <= away.min(), 1]
        if hook:
            rope = np.array([[x, heights.max(), at], [x, heights.max() + 2 * depth, at]])
            ax.plot(*seen(rope).T, color=INK, linewidth=1, zorder=4)
        else:
            foot = 0.25 * depth
            post = np.array([[x, heights.min(), at], [x - foot, floor, at], [x + foot, floor, at]])
            ax.fill(*seen(post).T, color=INK, linewidth=0, zorder=2)
    _paint(ax, surface, seen)
    ax.margins(0.02)
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()


def _floor(ax: Axes, surface: _Surface, seen: _Camera, floor: float) -> None:
    shadow = surface.quads[surface.outer & (surface.normals[..., 1] > 0)] * [1, 0, 1]
    _fill(ax, list(seen(shadow + np.array([0, floor, 0]))), "#e6e9ec", 1)
    straight = np.array([[0, floor, end(surface.rest[..., 2])] for end in (np.min, np.max)])
    ax.plot(*seen(straight).T, color=GREY, linewidth=0.6, zorder=2)
    # Lines across the floor show that the beam moves sideways, and not upward.
    lowest = np.unique(surface.rest[:, 0, 0, 2], return_index=True)[1][::3]
    feet = surface.quads[lowest, 0, 0] * [1, 0, 1] + np.array([0, floor, 0])
    ties = list(seen(np.stack((feet * [0, 1, 1], feet), axis=1)))
    ax.add_collection(LineCollection(ties, colors=_FAINT, linewidths=0.5, zorder=0.5))


def _from_above(surface: _Surface, seen: _Camera) -> Mask:
    """Whether the eye is above each cell, in the axes of its own twisted section."""
    before, after = (quads[:, 0, 1] - quads[:, 0, 0] for quads in (surface.rest, surface.quads))
    twist = np.arctan2(before[:, 1], before[:, 0]) - np.arctan2(after[:, 1], after[:, 0])
    view = seen.eye - surface.quads.mean(axis=(1, 2))
    return view[:, 0] * np.sin(twist) + view[:, 1] * np.cos(twist) > 0


def _paint(ax: Axes, surface: _Surface, seen: _Camera) -> None:
    """From far to near: along the beam, then up or down as the section is tilted, then across."""
    facing = (surface.normals * (seen.eye - surface.quads[:, :, 0])).sum(axis=-1) > 0
    x, y, _ = surface.rest.mean(axis=(1, 2)).T
    z = surface.rest[..., 2].min(axis=(1, 2))
    order = np.lexsort((-x, np.where(_from_above(surface, seen), y, -y), -z))
    drawn = (facing & surface.outer)[order]
    quads = seen(surface.quads[order][drawn])
    polygons, colours = [], []
    shades, folds = surface.colours[order][drawn], surface.sharp[order][drawn]
    for quad, edges, colour, sharp in zip(quads, edges_of(quads), shades, folds, strict=True):
        polygons += [quad, *edges[sharp]]
        colours += [colour, *[0.3 * colour] * sharp.sum()]
    _fill(ax, polygons, colours, 3)


def _fill(ax: Axes, polygons: list[Floats], colours: str | list[Floats], layer: int) -> None:
    patches = PolyCollection(polygons, facecolors=colours, edgecolors=colours, linewidths=0.6)
    patches.set(zorder=layer, rasterized=True)
    ax.add_collection(patches)
