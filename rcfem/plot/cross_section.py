"""One section: its outline, steel and cracked zone, and its moment-curvature curve."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, PathPatch, Rectangle
from matplotlib.path import Path

from rcfem.analysis.section import choose_section
from rcfem.analysis.section import section as analyse
from rcfem.display.planes import in_plane
from rcfem.display.steel import stirrup_lines, strands_in
from rcfem.display.summary import section_name
from rcfem.display.text import number
from rcfem.display.units import Display
from rcfem.errors import InputError, quote
from rcfem.model.model import Model
from rcfem.model.outline import Outline
from rcfem.model.sections import Bar, Section, Solid
from rcfem.plot import canvas
from rcfem.plot.canvas import BLUE, CONCRETE, CRACKED, GREEN, GREY, INK, ORANGE
from rcfem.sections.bending import Bending
from rcfem.sections.equilibrium import CURVATURE, STRAIN
from rcfem.sections.reinforced import Cut, is_concrete, pack_one
from rcfem.sections.shape.gross import gross_properties
from rcfem.sections.tendons import tendons_at


def section(
    model: Model,
    name: str | None = None,
    *,
    at: float | None = None,
    moment: float | None = None,
    axial: float = 0.0,
    ax: Axes | None = None,
    plane: str = "vertical",
    display: str | None = None,
) -> Axes:
    """The section of that `name`, or the one `at` a place, with its steel and its cracked zone.

    The zone is that at a crack under `moment` and `axial`, as it bends in the vertical or the
    lateral `plane` alone. The default moment is its capacity in the stronger direction.
    """
    shown = Display.for_model(model, display)
    analyse(model, name, (), axial, at)  # refuses what `rcfem.section` refuses
    bent = in_plane(model, name, at, plane)
    name, given, place = choose_section(model, name, at)
    ax, title = canvas.axes(ax, (4.6, 4.6)), f"Section {section_name(name, shown)}"
    if not isinstance(given, Solid):
        return canvas.nothing(ax, title, model, "It is given by its rigidities, with no outline.")
    outline, note = given.outline(), ""
    edge = _concrete(ax, outline)
    if is_concrete(model, given):
        moment, zone = _cracked_zone(*bent, moment, axial)
        forces = "M" if plane == "vertical" else "a lateral M"
        forces += f" = {shown.amount(moment, 'moment')}"
        forces += f" and N = {shown.amount(axial, 'force')}" if axial else ""
        note = f"{'Cracked' if zone else 'Uncracked'} under {forces}."
        note += _held(given, plane)
        if zone:
            _shade(ax, outline, edge, zone, plane, shown)
        if model.strands and place is None:
            note += " The strands are left out."
    _details(ax, model, given, place)
    _frame(ax, outline, shown)
    return canvas.heading(ax, title, model, note)


def drawing(model: Model, name: str, at: float | None, ax: Axes, display: Display) -> Axes:
    """A section with an outline, unloaded, with the strands that pass the place `at`."""
    given = model.sections[name]
    assert isinstance(given, Solid)
    _concrete(ax, given.outline())
    _details(ax, model, given, at)
    _frame(ax, given.outline(), display)
    note = "It is drawn to scale."
    if model.strands and at is not None:
        note += f" The strands are those at z = {display.amount(at, 'position')}."
    return canvas.heading(ax, f"Section {name}", note=note)


def _concrete(ax: Axes, outline: Outline) -> Path:
    edge = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in outline.rings))
    ax.add_patch(PathPatch(edge, facecolor=CONCRETE, edgecolor="none"))
    ax.add_patch(PathPatch(edge, facecolor="none", edgecolor=INK, linewidth=1, zorder=1.5))
    return edge


def _details(ax: Axes, model: Model, given: Solid, place: float | None) -> None:
    """The steel, the centroid and the shear centre."""
    outline = given.outline()
    for index, line in enumerate(stirrup_lines(given)):
        label = None if index else "hoops" if outline.circular else "stirrups"
        ax.plot(*line, color=GREY, linewidth=0.7, label=label)
    _steel(ax, given.steel(), INK, "bars")
    _steel(ax, strands_in(model, given, place), BLUE, "strands")
    gross = gross_properties(outline)
    x, y = gross.centroid_offset, gross.centroid
    ax.plot(x, y, "+", color=INK, markersize=8, label="centroid")
    centre = x + gross.shear_centre_offset, y + gross.shear_centre
    ax.plot(*centre, "o", color=GREEN, fillstyle="none", label="shear centre")


def _held(given: Section, plane: str) -> str:
    """Words for a section that might bend in the other plane too, if it were free to."""
    if plane == "lateral":
        return " Vertical bending is prevented."
    return " Sideways bending is prevented." * (isinstance(given, Solid) and not given.symmetric)


def _cracked_zone(
    model: Model, name: str | None, at: float | None, moment: float | None, axial: float
) -> tuple[float, tuple[float, float] | None]:
    """The moment, and the heights between which the concrete is in tension at a crack."""
    _, given, place = choose_section(model, name, at)
    assert isinstance(given, Solid)
    cut: Cut = given, () if place is None else tendons_at(model, place)
    only, outline = np.zeros(1, dtype=np.int64), cut[0].outline()
    bending = Bending(pack_one(model, cut).fibres, only, np.array([float(axial)]))
    least, most = bending.moments[0].tolist()
    if moment is None:
        moment = least if -least > 1.001 * most else most
    slack = 1e-3 * (most - least)
    if not least - slack <= moment <= most + slack:
        raise InputError(
            f"moment: the section cannot carry {quote(moment)}. "
            f"Give one from {number(least)} to {number(most)}."
        )
    bent = bending.bend(only, np.array([float(moment)]))
    if not bent.share[0] > 0:
        return moment, None
    strain, curvature = bent.cracked[0, [STRAIN, CURVATURE]].tolist()
    neutral = gross_properties(outline).centroid - strain / curvature if curvature else math.inf
    neutral = min(max(neutral, 0.0), outline.depth)
    return moment, (neutral, outline.depth) if curvature < 0 else (0.0, neutral)


def _shade(
    ax: Axes, outline: Outline, edge: Path, zone: tuple[float, float], plane: str, display: Display
) -> None:
    """In the lateral plane, the `zone` is measured from the +x face."""
    (low, high), beyond = zone, 0.05 * max(outline.depth, outline.width)
    neutral = low or high
    if plane == "vertical":
        patch, size = Rectangle((outline.left, low), outline.width, high - low), outline.depth
        axis = [outline.left - beyond, outline.right + beyond], [neutral] * 2
        where = f"{display.amount(size - neutral, 'size', 3)} deep"
    else:
        patch, size = Rectangle((outline.right - high, 0), high - low, outline.depth), outline.width
        axis = [outline.right - neutral] * 2, [-beyond, outline.depth + beyond]
        where = f"{display.amount(size - neutral, 'size', 3)} from the left"
    patch.set(facecolor=CRACKED, edgecolor=(ORANGE, 0.35), hatch="////", lw=0, label="cracked")
    ax.add_patch(patch).set_clip_path(edge, ax.transData)
    if 0 < neutral < size * (1 - 1e-9):
        ax.plot(*axis, "-.", color=ORANGE, linewidth=1, label=f"neutral axis,\n{where}")


def _steel(ax: Axes, bars: Sequence[Bar], colour: str, name: str) -> None:
    for bar in bars:
        radius = math.sqrt(bar.area / math.pi)
        ax.add_patch(Circle((bar.x, bar.y), radius, color=colour, lw=0.6, zorder=3))
    if bars:
        ax.plot([], [], "o", color=colour, markersize=4, label=name)


def _frame(ax: Axes, outline: Outline, display: Display) -> None:
    """True to scale, with room for the legend on the right."""
    left, right, depth = outline.left, outline.right, outline.depth
    size = max(depth, outline.width)
    ax.update_datalim(
        [
            (left - 0.06 * size, 0),
            (right + max(0.6 * depth + 0.25 * outline.width, 0.85 * outline.width), depth),
        ]
    )
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")
    ax.spines[["top", "right"]].set_visible(False)
    places = [left, right] if outline.width > 0.2 * depth else [0.0]
    ax.set_xticks(places, [display.figure(x, "size") for x in places])
    width = display.figure(outline.width, "size")
    canvas.name_axis(ax.xaxis, f"{width} × {display.amount(depth, 'size')}")
    canvas.label(ax.yaxis, "height", display, "size")
    canvas.legend(ax, loc="center right", borderaxespad=0, handlelength=1.4)


def moment_curvature(
    model: Model,
    name: str | None = None,
    *,
    at: float | None = None,
    axial: float = 0.0,
    ax: Axes | None = None,
    plane: str = "vertical",
    display: str | None = None,
) -> Axes:
    """The curve of `rcfem.section`, with cracking, first yield and the peak marked.

    The section bends in the vertical or the lateral `plane`, and is held in the other.
    """
    shown = Display.for_model(model, display)
    bent, its_name, place = in_plane(model, name, at, plane)
    result, lateral = analyse(bent, its_name, None, axial, place), plane == "lateral"
    name, given, _ = choose_section(model, name, at)
    title = (
        f"{'Lateral moment' if lateral else 'Moment'} and curvature of {section_name(name, shown)}"
    )
    ax = canvas.axes(ax, (6.0, 4.2))
    if not (result.sagging and result.hogging):
        return canvas.nothing(
            ax,
            title,
            model,
            f"An elastic section has the one rigidity {'EIy' if lateral else 'EIx'}.",
        )
    points = [(point.curvature, point.moment) for point in result.moment_curvature]
    ax.plot(*np.array(points, dtype=float).T, color=BLUE)
    for mark, style, colour in (
        ("cracking", "o", GREY),
        ("first_yield", "s", GREEN),
        ("peak", "D", ORANGE),
    ):
        found = [p for side in (result.sagging, result.hogging) if (p := getattr(side, mark))]
        if found:
            x, y = zip(*((point.curvature, point.moment) for point in found), strict=True)
            ax.plot(x, y, style, color=colour, markersize=5, label=mark.replace("_", " "))
    for line in (ax.axhline, ax.axvline):
        line(0, color=GREY, linewidth=0.6)
    canvas.graph(ax)
    canvas.legend(ax, loc="upper left")
    canvas.label(ax.xaxis, "mean curvature", shown, "curvature")
    ways = ("toward +x", "toward -x") if lateral else ("in sagging", "in hogging")
    positive = "bulging toward +x" if lateral else "sagging"
    canvas.label(ax.yaxis, f"moment, {positive} positive", shown, "moment")
    note = f"It ends by {result.sagging.cause} {ways[0]} and {result.hogging.cause} {ways[1]}."
    note += _held(given, plane)
    note += f" N = {shown.amount(axial, 'force')}." if axial else ""
    # A section that is turned on its side is seldom symmetric, and the note says how it is held.
    warnings = [text for text in result.warnings if not (lateral and "unsymmetric" in text)]
    return canvas.heading(ax, title, model, " ".join([note, *shown.sentences(warnings)]))
