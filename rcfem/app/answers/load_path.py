"""The load path and its steps, as data for plotly.js. No text of the user's is in the chart."""

import numpy as np

from rcfem.app.answers.subject import Question, Tell, subject_of
from rcfem.app.answers.views import Answer, nothing
from rcfem.app.drawing.end_view import end_view
from rcfem.app.rendering import render
from rcfem.display.planes import real_path
from rcfem.display.tables import why_no_path
from rcfem.display.text import number
from rcfem.display.units import Display, Kind
from rcfem.plot.canvas import BLUE, GREEN
from rcfem.plot.paths import levels
from rcfem.results import LoadPath, Solution

_DASHES = {"-": "solid", "--": "dash", "-.": "dashdot", ":": "dot"}
_READINGS: dict[str, tuple[str, Kind]] = {
    "lateral": ("lateral deflection", "size"),
    "vertical": ("vertical deflection", "size"),
    "twist": ("twist", "angle"),
    "concrete_stress": ("concrete's compression", "stress"),
    "steel_stress": ("steel's stress", "stress"),
}


def load_path(question: Question, _: Tell) -> Answer:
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
