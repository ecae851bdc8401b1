"""The results of `solve`, `section` and `response`, in words and tables."""

import re

import numpy as np

from rcfem import results
from rcfem.display.prestress import prestress_text
from rcfem.display.properties import property_rows
from rcfem.display.tables import is_per_length
from rcfem.display.text import Row, blocks, error_words, number, paragraph, printable, table
from rcfem.display.units import Display, Kind
from rcfem.results import CurvePoint, Response, SectionResult, Solution

UPPER_BOUND = (
    "The straight beam's buckling load is an upper bound, not a capacity: a real beam is bowed, "
    "and fails below it."
)
FACTOR_NAMES = _REAL, _STRAIGHT, _BRACED = (
    "Failure of the real beam",
    "Buckling of the straight beam",
    "Flexure, if fully braced",
)
_ROUNDING = 1e-6  # of the largest force or movement: less is within the solver's tolerance
_VANISHED = 1e-5  # of the greatest EIy: less is only the floor that keeps it positive
_EXTREMES: dict[str, tuple[str, Kind]] = {
    "vertical": ("vertical deflection", "size"),
    "lateral": ("lateral deflection", "size"),
    "twist": ("twist", "angle"),
    "moment": ("moment", "moment"),
    "lateral_moment": ("lateral moment", "moment"),
    "torque": ("torque", "moment"),
}


def load_factor_rows(solution: Solution, display: Display) -> list[Row]:
    """(what, load factor, remark) for each result."""
    failure, buckling, flexure = solution.failure, solution.buckling, solution.flexure
    rows: list[Row] = []

    def remark(found: results.Failure | results.Flexure) -> str:
        place = "" if found.at is None else f" at z = {display.amount(found.at, 'position')}"
        cause = f"{found.cause}{place}" if found.cause else ""
        return cause if found.status == results.FOUND else f"{found.status}: {cause}".strip(": ")

    if failure:
        bow = (
            f", with a bow of {display.amount(failure.bow, 'size')}" if failure.load_factor else ""
        )
        least = "a lower bound: " * failure.lower_bound
        rows.append((_REAL, failure.load_factor, least + remark(failure) + bow))
        for name in ("first_cracking", "first_diagonal_cracking", "first_yield"):
            if (factor := getattr(failure, name)) is not None:
                note = "" if factor else "from the start, or under the permanent loads"
                rows.append((f"  {name.replace('_', ' ')}", factor, note))
    kind = buckling.modes[0].kind if buckling.modes else buckling.status
    rows.append((_STRAIGHT, buckling.load_factor, kind))
    for order, mode in enumerate(buckling.modes[1:], start=2):
        rows.append((f"  mode {order}", mode.load_factor, mode.kind))
    if flexure and buckling.margin is not None:
        rows.append(("  margin", buckling.margin, "with the rigidities frozen at load factor 1"))
    if flexure:
        rows.append((_BRACED, flexure.load_factor, remark(flexure)))
    return rows


def reaction_rows(state: Response, display: Display) -> list[Row]:
    names = ("vertical", "moment", "lateral", "lateral_moment", "torque")
    values = np.array([[getattr(reaction, name) for name in names] for reaction in state.reactions])
    arms = state.at[-1] ** np.array([1, 0, 1, 0, 0])
    largest = max(np.abs(values * arms).max(), np.abs(state.lateral_moment).max())
    values[np.abs(values * arms) < _ROUNDING * largest] = 0.0
    rows: list[Row] = [("", "at", *(name.replace("_", " ") for name in names))]
    last = None
    for reaction, row in zip(state.reactions, values.tolist(), strict=True):
        force: Kind = "line_load" if is_per_length(reaction) else "force"
        moment: Kind = "line_moment" if is_per_length(reaction) else "moment"
        kinds: tuple[Kind, ...] = ("position", force, moment, force, moment, moment)
        if kinds != last:  # the supports come first, and then the continuous restraints
            rows.append(("", *map(display.label, last := kinds)))
        figures = map(display.figure, (reaction.at, *row), kinds)
        rows.append((display.sentence(reaction.name), *figures))
    return rows


def extreme_rows(state: Response, display: Display) -> list[Row]:
    """The largest of each movement and force, and the first place that has it."""
    sizes = {name: np.abs(getattr(state, name)) for name in _EXTREMES}
    movement = max(sizes["vertical"].max(), sizes["lateral"].max())
    moment = max(sizes[name].max() for name in ("moment", "lateral_moment", "torque"))
    largest = {"size": movement, "angle": movement / state.at[-1], "moment": moment}
    rows: list[Row] = [("", "largest", "", display.heading("at z", "position"))]
    for name, (words, kind) in _EXTREMES.items():
        peak = np.argmax(sizes[name] >= (1 - _ROUNDING) * sizes[name].max())
        value = float(getattr(state, name)[peak])
        figure = display.figure(value * (abs(value) > _ROUNDING * largest[kind]), kind)
        at = display.figure(None if figure == "0" else state.at[peak], "position")
        rows.append((words, figure, display.label(kind), at))
    return rows


def solution_notes(solution: Solution, display: Display) -> str:
    """How to read the load factors, how exact they are, and what they rest on."""
    buckling, flexure = solution.buckling, solution.flexure
    notes = [UPPER_BOUND] if buckling.load_factor or flexure else []
    if flexure and buckling.status in (results.FOUND, results.SECTION_FIRST):
        order = ("buckling", "flexure") if buckling.load_factor else ("flexure", "buckling")
        notes.insert(0, f"In the straight beam, {order[0]} comes before {order[1]}.")
    real = solution.failure and solution.failure.load_factor
    if real and real > (buckling.load_factor or real):
        notes[-1] = (
            "The straight beam's buckling load leaves out the sag, which steadies a beam. Here "
            "that helps the real beam more than its bow harms it."
        )
    if (error := buckling.error_estimate) is not None:
        notes.append(f"Its mesh error is {error_words(error)}, on {buckling.elements} elements.")
    if solution.failure and (error := solution.failure.error_estimate) is not None:
        notes.append(
            f"The failure load's error from the mesh and the step is {error_words(error)}."
        )
    return " ".join([*notes, display.materials(solution.values)])


def solution_text(solution: Solution, display: Display) -> str:
    state = solution.failure and solution.failure.response
    return blocks(
        printable(solution.title),
        paragraph(display.sentence(solution.verdict)),
        table([("", "load factor", ""), *load_factor_rows(solution, display)]),
        paragraph(solution_notes(solution, display)),
        "At failure, the supports exert:\n" + table(reaction_rows(state, display)) if state else "",
        prestress_text(solution.prestress, display),
        warnings=display.sentences(solution.warnings),
    )


def section_name(name: str, display: Display) -> str:
    """One that is cut from a taper is named by its place, as in "end at 3000"."""
    cut = re.fullmatch(r"(.*) at (\d[\d.]*(?:e[-+]\d+)?)", name, re.DOTALL)
    if not cut or name in display.names:
        return name
    return f"{cut[1]} at {display.amount(float(cut[2]), 'position')}"


def _curve_rows(points: list[tuple[str, CurvePoint]], floor: float, display: Display) -> list[Row]:
    kinds: tuple[Kind, ...] = ("curvature", "moment", "size", "rigidity", "rigidity", "rigidity")
    rows: list[Row] = [
        ("", "curvature", "moment", "neutral axis", "EIx", "EIy", "GJ"),
        ("", *map(display.label, kinds)),
    ]
    for name, p in points:
        lateral = p.EIy and p.EIy * (p.EIy >= floor)
        values = p.curvature, p.moment, p.neutral_axis, p.EIx, lateral, p.GJ
        rows.append((name, *map(display.figure, values, kinds)))
    return rows


def section_text(result: SectionResult, listed: bool, display: Display) -> str:
    """`listed` shows every point of the curve, and not just its landmarks."""
    parts = [printable(f"Section {section_name(result.name, display)}")]
    if result.properties is not None:
        rows = property_rows({result.name: result.properties}, display)
        parts.append("Gross outline:\n" + table((row[0], row[2], row[1]) for row in rows))
    points = [
        (f"{side} {name.replace('_', ' ')}", point)
        for side in ("sagging", "hogging")
        for name in ("cracking", "first_yield", "peak", "ultimate")
        if (point := getattr(getattr(result, side), name, None)) is not None
    ]
    points += [("", point) for point in result.moment_curvature if listed]
    lateral = [point.EIy for _, point in points if point.EIy]
    floor = _VANISHED * max(lateral, default=0.0)
    if points:
        parts.append(
            f"Under an axial force of {display.amount(result.axial, 'force')}:\n"
            + table(_curve_rows(points, floor, display))
        )
    ends = ""
    if result.sagging and result.hogging:
        ends = f"It fails by {result.sagging.cause} in sagging, {result.hogging.cause} in hogging. "
    if points:
        ends += "It is bent about its horizontal axis, and prevented from bending sideways. "
    if lateral and min(lateral) < floor:
        ends += "EIy is the tangent one, and all but vanishes once the concrete is past its peak. "
    return blocks(
        *parts,
        paragraph(ends + display.materials(result.values)),
        warnings=display.sentences(result.warnings),
    )


def response_text(result: Response, title: str, display: Display) -> str:
    rows = extreme_rows(result, display)
    return blocks(
        printable(title),
        f"Second-order response at load factor {number(result.load_factor)}:\n" + table(rows),
        "The supports exert:\n" + table(reaction_rows(result, display)),
        prestress_text(result.prestress, display),
        paragraph(display.materials(result.values)),
        warnings=display.sentences(result.warnings),
    )
