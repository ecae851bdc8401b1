"""The real beam on its way to failure: deflections and stresses against the load."""

import numpy as np
from matplotlib.axes import Axes

from rcfem.analysis.solve import solve
from rcfem.display.planes import real_path
from rcfem.display.tables import why_no_path, why_none
from rcfem.display.text import number
from rcfem.display.units import Display
from rcfem.model.model import Model
from rcfem.plot import canvas
from rcfem.plot.canvas import BLUE, GREEN, GREY, INK, ORANGE
from rcfem.results import Solution

_SIZE = (6.0, 4.2)
_FAR = 2.5  # a bound more than this many times the failure load would flatten the curve


def load_deflection(
    model: Model,
    solution: Solution | None = None,
    *,
    ax: Axes | None = None,
    display: str | None = None,
) -> Axes:
    """The load factor against the lateral and the vertical deflection, with its upper bounds.

    An elastic beam is followed for as long as it is stable, which may be past its critical load.
    """
    shown = Display.for_model(model, display)
    solution, ax, title = solution or solve(model), canvas.axes(ax, _SIZE), "Load and deflection"
    failure, path = solution.failure, real_path(model, solution)
    if not (path and (peak := failure.load_factor if failure else float(path.load_factor.max()))):
        return canvas.nothing(ax, title, model, why_no_path(solution))
    _draw_levels(ax, solution, peak)
    last = int(np.abs(path.load_factor - peak).argmin())
    for name, colour in (("lateral", BLUE), ("vertical", GREEN)):
        moved = getattr(path, name)
        if name == "lateral" and moved[last] < 0:  # the bow was worse toward -x
            moved = -moved
        ax.plot(moved, path.load_factor, color=colour, linewidth=1.8, label=name)
        if failure:
            ax.plot(moved[last], peak, "o", color=ORANGE, markersize=6, zorder=4)
    ax.set_xlim(left=1.05 * min(0.0, *(np.min(line.get_xdata()) for line in ax.lines)))
    canvas.graph(ax)
    canvas.legend(ax, loc="lower right", labelspacing=0.25)
    canvas.label(ax.xaxis, "deflection of the centroid", shown, "size")
    canvas.label(ax.yaxis, "load factor", shown)
    note = "" if failure else "The beam is elastic, so the end of the path is no capacity."
    if failure and failure.bow and (state := failure.response):
        sideways = np.abs(state.initial_lateral).max() >= np.abs(state.initial_vertical).max()
        bow = shown.amount(failure.bow, "size")
        note = f"With a {'lateral' if sideways else 'vertical'} bow of {bow}."
    return canvas.heading(ax, title, model, note)


def levels(solution: Solution, peak: float) -> list[tuple[float, str, str, str]]:
    """The load factors of note, from the top down, each with its name, colour and line style."""
    found: list[tuple[float | None, str, str, str]] = [
        (solution.buckling.load_factor, "straight beam buckles", INK, "--"),
        (
            solution.flexure.load_factor if solution.flexure else None,
            "flexure, if braced",
            INK,
            "-.",
        ),
    ]
    if failure := solution.failure:
        found += [
            (peak, f"fails by {failure.cause}", ORANGE, "-"),
            (failure.first_yield, "first yield", GREY, "--"),
            (failure.first_cracking, "first cracking", GREY, ":"),
        ]
    return [
        (factor, f"{number(factor)}: {name}", colour, style)
        for factor, name, colour, style in sorted(found, key=lambda level: -(level[0] or 0))
        if factor and factor < _FAR * peak
    ]


def _draw_levels(ax: Axes, solution: Solution, peak: float) -> None:
    top = peak
    for factor, name, colour, style in levels(solution, peak):
        top = max(top, factor)
        ax.axhline(factor, color=colour, linestyle=style, linewidth=0.9, zorder=1, label=name)
    ax.set_ylim(0, 1.06 * top)


def stresses(
    model: Model,
    solution: Solution | None = None,
    *,
    ax: Axes | None = None,
    display: str | None = None,
) -> Axes:
    """The greatest compression of the concrete and stress of the steel, against the load factor.

    The steel has a second scale, on the right.
    """
    shown = Display.for_model(model, display)
    solution, ax, title = solution or solve(model), canvas.axes(ax, _SIZE), "Extreme stresses"
    if not (path := solution.failure and solution.failure.path):
        return canvas.nothing(ax, title, model, why_none(solution, "path"))
    end, right = int(path.load_factor.argmax()) + 1, ax.twinx()
    for side, values, colour, style, name, room in (
        (ax, path.concrete_stress, BLUE, "-", "concrete, solid line", 1.1),
        (right, path.steel_stress, ORANGE, "--", "steel, dashed line", 1.4),
    ):
        side.plot(path.load_factor[:end], values[:end], style, color=colour, linewidth=1.8)
        side.set_ylim(0, room * values[:end].max() or 1.0)
        canvas.label(side.yaxis, name, shown, "stress")
        side.yaxis.label.set_color(colour)
    right.spines["top"].set_visible(False)
    ax.set_xlim(left=0)
    canvas.graph(ax)
    canvas.label(ax.xaxis, "load factor", shown)
    return canvas.heading(ax, title, model, "Anywhere in the real beam, up to its failure.")
