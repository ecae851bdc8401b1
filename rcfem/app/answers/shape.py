"""The buckled beam as a solid, as data for plotly.js. No text of the user's is in the chart."""

from typing import Any

import numpy as np

from rcfem.analysis.member.member import Member
from rcfem.app.answers.subject import Question, Tell, subject_of
from rcfem.app.answers.views import Answer, nothing
from rcfem.app.rendering import render
from rcfem.arrays import Floats, Indices
from rcfem.display.moved import FACES, Moved, edges_of, moved_solid, outer_faces, sharp_edges
from rcfem.plot.canvas import GREY, INK
from rcfem.plot.perspective import SHADES
from rcfem.plot.plan import shape_shown

Trace = dict[str, Any]

_SLICES = 48
_POST = 0.012  # of the length: half the base of the pyramid that stands for a support
_SQUARE = (-1, -1), (1, -1), (1, 1), (-1, 1)
_LIT = {
    "lighting": {"ambient": 0.85, "diffuse": 0.35, "specular": 0, "facenormalsepsilon": 0},
    "lightposition": {"x": -1e4, "y": 1e5, "z": 3e4},
}


def shape(question: Question, _: Tell) -> Answer:
    """The first mode, or the real beam at failure if there is none."""
    if (subject := subject_of(question)).solution is None:
        return nothing()
    member, display = Member(subject.model), question.shown(subject.model)
    shown = shape_shown(member, subject.solution, 1)
    if shown.shape is None:
        return nothing(shown.note)
    scene = _Scene(moved := moved_solid(member, shown.shape, display, _SLICES))
    return {
        "html": render("results", "shape", shown.title, shown.note + moved.note),
        "traces": [scene.solid(), scene.edges(), scene.straight(), *scene.supports()],
    }


class _Scene:
    """The beam is one unit long, and lies along Plotly's x. Its z is upward."""

    def __init__(self, moved: Moved) -> None:
        self.moved, self.outer = moved, outer_faces(moved.solid)
        self.quads, rest = moved.corners[:, FACES], moved.solid.points[moved.solid.cells]
        self.along = np.unique(rest[..., 2])
        self.length = self.along[-1] - self.along[0]
        self.heights = [rest[..., 1][rest[..., 2] == z] for z in self.along]

    def _axes(self, points: Floats) -> Trace:
        across, up, along = (points.reshape(-1, 3) / self.length).round(5).T.tolist()
        return {"x": along, "y": across, "z": up}

    def _lines(self, lines: Floats, colour: str, width: float) -> Trace:
        """Points by line, and then along each line. A None lifts the pen."""
        count, axes = lines.shape[1], self._axes(lines)
        for name, values in axes.items():
            pieces = (values[start : start + count] for start in range(0, len(values), count))
            axes[name] = [value for piece in pieces for value in (*piece, None)]
        pen = {"color": colour, "width": width}
        return {"type": "scatter3d", "mode": "lines", "line": pen, **axes}

    def _triangles(self, points: Floats, corners: Indices) -> Trace:
        i, j, k = corners.reshape(-1, 3).T.tolist()
        return {"type": "mesh3d", **self._axes(points), "i": i, "j": j, "k": k, **_LIT}

    def solid(self) -> Trace:
        """Coloured by its movement."""
        quads, shares = self.quads[self.outer], self.moved.shares[:, FACES][self.outer]
        halves = np.add.outer(4 * np.arange(len(quads)), [0, 1, 2, 0, 2, 3])
        return self._triangles(quads, halves) | {
            "intensity": shares.ravel().round(3).tolist(),
            "colorscale": [[n / (len(SHADES) - 1), shade] for n, shade in enumerate(SHADES)],
            "cmin": 0,
            "cmax": 1,
            "showscale": False,
        }

    def edges(self) -> Trace:
        sharp = sharp_edges(self.moved.solid, self.outer)
        return self._lines(edges_of(self.quads)[sharp], INK, 2)

    def straight(self) -> Trace:
        """The middle plane of the beam before it moved."""
        places = list(zip(self.heights, self.along, strict=True))
        top = [(0.0, heights.max(), z) for heights, z in places]
        bottom = [(0.0, heights.min(), z) for heights, z in reversed(places)]
        return self._lines(np.array([[*top, *bottom, top[0]]]), GREY, 1)

    def supports(self) -> list[Trace]:
        points, size = [], _POST * self.length
        for x, at, hook in self.moved.supports:
            heights = self.heights[int(np.abs(self.along - at).argmin())]
            tip, rise = (heights.max(), 2 * size) if hook else (heights.min(), -2 * size)
            base = [(x + a * size, tip + rise, at + b * size) for a, b in _SQUARE]
            points += [point for n in range(4) for point in ((x, tip, at), base[n - 1], base[n])]
        if not points:
            return []
        return [self._triangles(np.array(points), np.arange(len(points))) | {"color": GREY}]
