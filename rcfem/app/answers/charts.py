"""The views that the user can move, as data for plotly.js. No text of the user's is in them."""

from typing import Any

import numpy as np

from rcfem.analysis.member.member import Member
from rcfem.app.answers.subject import Question, Tell, subject_of
from rcfem.app.answers.views import Answer, nothing
from rcfem.app.drawing.end_view import end_view
from rcfem.app.rendering import render
from rcfem.arrays import Floats
from rcfem.display.moved import FACES, Moved, moved_solid, outer_faces
from rcfem.display.planes import real_path
from rcfem.display.tables import why_no_path
from rcfem.display.text import number
from rcfem.display.units import Display, Kind
from rcfem.plot.canvas import BLUE, GREEN, GREY
from rcfem.plot.paths import levels
from rcfem.plot.perspective import SHADES
from rcfem.plot.plan import shape_shown
from rcfem.results import LoadPath, Solution

_SLICES = 48
_SQUARE = (-1, -1), (1, -1), (1, 1), (-1, 1)  # the base of the pyramid that stands for a support
_DASHES = {"-": "solid", "--": "dash", "-.": "dashdot", ":": "dot"}
_READINGS: dict[str, tuple[str, Kind]] = {
    "lateral": ("lateral deflection", "size"),
    "vertical": ("vertical deflection", "size"),
    "twist": ("twist", "angle"),
    "concrete_stress": ("concrete's compression", "stress"),
    "steel_stress": ("steel's stress", "stress"),
}


def shape(question: Question, _: Tell) -> Answer:
    """The first mode, or the real beam at failure if there is none."""
    if (subject := subject_of(question)).solution is None:
        return nothing()
    member, display = Member(subject.model), question.shown(subject.model)
    shown = shape_shown(member, subject.solution, 1)
    if shown.shape is None:
        return nothing(shown.note)
    moved = moved_solid(member, shown.shape, display, _SLICES)
    html = render("results", "shape", shown.title, shown.note + moved.note)
    traces = _solid(moved)
    return {"html": html, "traces": traces, "ranges": [_range(traces, axis) for axis in "xyz"]}


def _range(traces: list[dict[str, Any]], axis: str) -> tuple[float, float]:
    """A little beyond all that is drawn."""
    values = np.concatenate([trace[axis] for trace in traces])
    return float(values.min()) - 0.01, float(values.max()) + 0.01


def _solid(moved: Moved) -> list[dict[str, object]]:
    """The solid, the straight beam's two flanks and the supports, in a box of unit length."""
    rest = moved.solid.points[moved.solid.cells]
    low, high = rest.min(axis=(0, 1)), rest.max(axis=(0, 1))

    def seen(points: Floats) -> dict[str, list[float]]:
        """Plotly's z is upward, and its axes are right-handed."""
        across, up, along = ((points.reshape(-1, 3) - (low + high) / 2) / (high - low)[2]).T
        axes = zip("xyz", (along, across, up), strict=True)
        return {name: values.round(5).tolist() for name, values in axes}

    outer = outer_faces(moved.solid)
    quads, shares = moved.corners[:, FACES][outer], moved.shares[:, FACES][outer]
    first = 4 * np.arange(len(quads))
    i, j, k = np.hstack([first + np.array([[0], [n], [n + 1]]) for n in (1, 2)]).tolist()
    solid = {"type": "mesh3d", **seen(quads), "i": i, "j": j, "k": k, "cmin": 0, "cmax": 1}
    solid |= {
        "intensity": shares.ravel().round(3).tolist(),
        "colorscale": [[n / (len(SHADES) - 1), shade] for n, shade in enumerate(SHADES)],
        "showscale": False,
        "lighting": {"ambient": 0.62, "diffuse": 0.55, "specular": 0, "facenormalsepsilon": 0},
        "lightposition": {"x": -1e4, "y": 1e5, "z": 3e4},
    }
    along = np.unique(rest[..., 2])
    heights = [rest[..., 1][rest[..., 2] == z] for z in along]
    flanks = [(0.0, h.max(), z) for h, z in zip(heights, along, strict=True)]
    flanks += [(0.0, h.min(), z) for h, z in zip(heights, along, strict=True)][::-1]
    straight = {"type": "scatter3d", "mode": "lines", **seen(np.array([*flanks, flanks[0]]))}
    traces: list[dict[str, object]] = [solid, straight | {"line": {"color": GREY, "width": 2}}]
    corners, size = [], 0.014 * (high - low)[2]
    for x, at, hook in moved.supports:
        near, way = heights[int(np.abs(along - at).argmin())], 1 if hook else -1
        tip = near.max() if hook else near.min()
        base = [(x + a * size, tip + 2 * way * size, at + b * size) for a, b in _SQUARE]
        corners += [point for n in range(4) for point in ((x, tip, at), base[n - 1], base[n])]
    if corners:
        i, j, k = np.arange(len(corners)).reshape(-1, 3).T.tolist()
        posts = {"type": "mesh3d", **seen(np.array(corners)), "i": i, "j": j, "k": k}
        traces.append(posts | {"color": "#59626a"})
    return traces


def path(question: Question, _: Tell) -> Answer:
    """The load path, with the movements and the stresses at each of its steps."""
    model, solution, *_rest = subject_of(question)
    if solution is None:
        return nothing()
    display, failure = question.shown(model), solution.failure
    if not ((found := real_path(model, solution)) and found.load_factor.max() > 0):
        return nothing(why_no_path(solution))
    peak = (failure and failure.load_factor) or float(found.load_factor.max())
    last = int(np.abs(found.load_factor - peak).argmin())
    state = failure and failure.response
    at = float(state.at[np.abs(state.lateral).argmax()]) if state else None
    drawing, transforms = end_view(model, at, found)
    names = [name for name in _READINGS if failure or not name.endswith("_stress")]
    readings = [
        [
            number(factor) + (", past the peak" if step > last else ""),
            *(display.amount(getattr(found, n)[step], _READINGS[n][1], 3) for n in names),
        ]
        for step, factor in enumerate(found.load_factor)
    ]
    words = ["load factor", *(_READINGS[name][0] for name in names)]
    return {
        "html": render("results", "path", drawing, words, last, len(readings), failure is None),
        "traces": _curves(found, solution, peak, display),
        "axis": display.heading("deflection of the centroid", "size"),
        "readings": readings,
        "transforms": transforms,
    }


def _curves(
    found: LoadPath, solution: Solution, peak: float, display: Display
) -> list[dict[str, object]]:
    """The two deflections come first. The page puts its marks on them."""
    moved = {name: display.value(getattr(found, name), "size") for name in ("lateral", "vertical")}
    across = [min(0.0, *map(np.min, moved.values())), max(0.0, *map(np.max, moved.values()))]
    curves: list[dict[str, object]] = [
        {"name": name, "x": x.tolist(), "y": found.load_factor.tolist(), "line": {"color": colour}}
        for (name, x), colour in zip(moved.items(), (BLUE, GREEN), strict=True)
    ]
    for factor, name, colour, style in levels(solution, peak):
        line = {"color": colour, "dash": _DASHES[style], "width": 1}
        curves.append({"name": name, "x": across, "y": [factor] * 2, "line": line})
    return curves
