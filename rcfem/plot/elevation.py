"""The beam from the side, with its steel, its supports and its loads."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from rcfem.analysis.member.grip import grip_of
from rcfem.analysis.member.member import Member
from rcfem.display.body import NOMINAL, even_places, faces, faces_at, hangs, is_nominal, places_in
from rcfem.display.captions import (
    SIGNS,
    load_words,
    offset_words,
    sense_at,
    shares_along,
    support_words,
)
from rcfem.display.steel import bar_lines
from rcfem.display.units import Display
from rcfem.model.beam import Ranged, Restraint, Support
from rcfem.model.loads import (
    AxialLoad,
    DistributedAxialLoad,
    DistributedLoad,
    DistributedTorque,
    LateralDistributedLoad,
    LateralLoad,
    Load,
    MomentLoad,
    PointLoad,
    SelfWeight,
    Torque,
)
from rcfem.model.model import Model
from rcfem.plot import canvas
from rcfem.plot.canvas import BLUE, CONCRETE, GREEN, GREY, INK, ORANGE
from rcfem.sections.tendons import depths_along

_Spread = DistributedLoad | LateralDistributedLoad | DistributedTorque | DistributedAxialLoad
_Single = PointLoad | LateralLoad | MomentLoad | Torque

_LABELLED = 12  # more supports or loads than this would bury the beam in words
_TIERS = 6


def beam(model: Model, *, ax: Axes | None = None, display: str | None = None) -> Axes:
    """The beam in elevation, with its bars and strands, its supports and its loads."""
    shown = Display.for_model(model, display)
    member = Member(model)
    view = _Elevation(member, shown, ax := canvas.axes(ax, (8.0, 0.6 + inches(model))))
    view.steel()
    view.restraints()
    for support in model.supports:
        view.support(support)
    for load in model.loads:
        if isinstance(load, SelfWeight | _Spread):
            view.spread(load)
    for load in model.loads:
        if isinstance(load, AxialLoad):
            view.axial(load)
        elif isinstance(load, _Single):
            view.single(load)
    view.finish()
    note = "Grey loads are permanent, and orange ones are variable. "
    note += NOMINAL if is_nominal(member) else "The depth is not to scale."
    return canvas.heading(ax, "Supports and loads", note=note)


def inches(model: Model) -> float:
    """A height for the picture, without its heading, that leaves room for the loads' names."""
    named = len(model.loads) if len(model.loads) <= _LABELLED else 0
    return 2.3 + 0.35 * min(max(named - 2, 0), _TIERS - 1)


class _Elevation:
    def __init__(self, member: Member, display: Display, ax: Axes) -> None:
        self.member, self.model, self.display, self.ax = member, member.model, display, ax
        places = even_places(member, 24 if member.curved else 1)
        self.runs = [(z := places_in(run, places), faces(member, run, z)) for run in member.runs]
        for z, (bottom, _, top) in self.runs:
            ax.fill_between(z, bottom, top, facecolor=CONCRETE, edgecolor=INK, linewidth=0.8)
        self.low = min(heights[0].min() for _, heights in self.runs)
        self.high = max(heights[2].max() for _, heights in self.runs)
        self.depth = self.high - self.low
        self.tiers: list[list[tuple[float, float]]] = []

    def face(self, z: float, which: int) -> float:
        """The bottom (0), the centroid (1) or the top (2)."""
        return float(faces_at(self.member, z)[which])

    def line(self, part: Ranged, height: float | str) -> Line2D:
        z = np.linspace(*part.extent(self.member.length), 2 if self.member.plain else 41)
        return self.ax.plot(z, [self.member.height(at, height) for at in z])[0]

    def words(self, text: str, z: float, y: float, up: float, colour: str, size: int = 8) -> None:
        side = "center" if up == 0 else "bottom" if up > 0 else "top"
        label = self.ax.annotate(text, (z, y), (0, up), textcoords="offset points", **canvas.PLAIN)
        label.set(color=colour, fontsize=size, ha="center", va=side)

    def arrow(self, tail: tuple[float, float], head: tuple[float, float], colour: str) -> None:
        style = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.4, "shrinkA": 0, "shrinkB": 0}
        self.ax.annotate("", head, tail, arrowprops=style, annotation_clip=False)
        self.ax.update_datalim([tail, head])

    def steel(self) -> None:
        for run, (z, (bottom, _, _)) in zip(self.member.runs, self.runs, strict=True):
            for heights in bar_lines(self.model, run, z):
                self.ax.plot(z, bottom + heights, color=INK, linewidth=0.6)
        for row in self.model.strands:
            z = np.linspace(*row.extent(self.member.length), 401)
            depth = depths_along(row, z)
            tops = np.array([self.face(at, 2) for at in z])
            self.ax.plot(z, tops - depth, color=BLUE, linewidth=0.9, dashes=(6, 2))
        for at in self.member.beam.hinges:
            self.ax.plot(at, self.face(at, 1), "o", color=INK, markerfacecolor="white")

    def restraints(self) -> None:
        for restraint in self.model.restraints:
            if restraint.vertical:
                self.bedding(restraint)
                if not any(restraint.stiffness()):
                    continue
            self.line(restraint, restraint.height).set(color=GREEN, linewidth=4, dashes=(0.4, 0.6))
            if len(self.model.restraints) <= _LABELLED:
                middle = sum(restraint.extent(self.member.length)) / 2
                y = self.member.height(middle, restraint.height)
                on_bedding = y <= self.face(middle, 0) + 0.25 * self.depth and any(
                    each.vertical for each in self.model.restraints
                )
                self.words("restraint", middle, y, 5 if on_bedding else -4, GREEN)

    def bedding(self, restraint: Restraint) -> None:
        """A hatched band under the beam."""
        z = np.linspace(*restraint.extent(self.member.length), 41)
        bottom = np.array([self.face(at, 0) for at in z])
        band = self.ax.fill_between(z, bottom - 0.25 * self.depth, bottom, label="bedding")
        band.set(facecolor="none", edgecolor=GREY, hatch="////", linewidth=0)
        self.ax.update_datalim([(z[0], bottom.min() - 0.9 * self.depth)])
        if len(self.model.restraints) <= _LABELLED:
            self.words("bedding", z.mean(), bottom.min() - 0.25 * self.depth, -3, INK)

    def support(self, support: Support) -> None:
        at, springs, few = support.at, support.stiffness(), len(self.model.supports) <= _LABELLED
        held = self.member.height(at, support.height)
        bottom = self.face(at, 0)
        top = self.face(at, 2)
        hook = hangs(self.member, support)
        foot = min(bottom, held) if springs.vertical else bottom
        self.ax.update_datalim([(at, foot - 0.9 * self.depth)])
        if springs.rotation == math.inf:
            ends = bottom - 0.15 * self.depth, top + 0.15 * self.depth
            self.ax.plot([at, at], ends, color=INK, linewidth=4 if few else 1)
        elif hook:
            self.ax.plot([at, at], [top, held + 1.2 * self.depth], color=INK, linewidth=1.2)
        elif springs.vertical:
            fill = INK if springs.vertical == math.inf else "white"
            (mark,) = self.ax.plot(at, foot, marker=[(0, 0), (-0.6, -1), (0.6, -1), (0, 0)])
            mark.set(color=INK, markerfacecolor=fill, markersize=20 if few else 7)
        if springs.twist:
            self.twist_restraint(support, 2.5 if few else 0.6)
        if springs.lateral:
            self.ax.plot([at, at], [bottom, held], color=GREEN, linewidth=0.6)
            self.ax.plot(at, held, "D", color=GREEN, markersize=5 if few else 1.5)
        if few:
            name = support_words(support, hook) + offset_words(support.offset, self.display, ",\n")
            self.words(name, at, foot, -4 if hook else -13, INK)

    def twist_restraint(self, support: Support, linewidth: float) -> None:
        """A line up the section that is held, or along the face that is gripped."""
        at, grip = support.at, grip_of(self.member, support)
        z, y = [at, at], [self.face(at, 0), self.face(at, 2)]
        if grip:
            half = max(support.contact_length, self.depth / 2) / 2  # long enough to be seen
            z = [max(at - half, 0.0), min(at + half, self.member.length)]
            y = [y[grip.face == "top"]] * 2
        self.ax.plot(z, y, color=GREEN, linewidth=linewidth)

    def describe(self, load: Load, z: float, y: float, up: float = 2) -> None:
        if len(self.model.loads) > _LABELLED:
            return
        self.words(load_words(load, self.display), z, y, up, _colour(load))

    def tier(self, start: float, end: float) -> float:
        """The base of the lowest band above the beam that is free between two places."""
        taken = [any(a < end and start < b for a, b in tier) for tier in self.tiers]
        index = min([*taken, False].index(False), _TIERS - 1)
        if index == len(self.tiers):
            self.tiers.append([])
        self.tiers[index].append((start, end))
        base = self.high + self.depth * (0.1 + 0.85 * index)
        self.ax.update_datalim([(start, base + 0.8 * self.depth)])
        return base

    def spread(self, load: SelfWeight | _Spread) -> None:
        length, colour = self.member.length, _colour(load)
        start, end = load.extent(length) if isinstance(load, Ranged) else (0.0, length)
        z = np.linspace(start, end, 2 + round(24 * (end - start) / length))
        values = shares_along(load, len(z))
        base = self.tier(start, end)
        tops = base + 0.4 * self.depth * np.abs(values)
        self.ax.fill_between(z, base, tops, color=colour, alpha=0.13, linewidth=0)
        self.ax.plot(z, tops, color=colour, linewidth=0.8)
        if isinstance(load, DistributedAxialLoad):
            values = values * sense_at(load, z)
            self.anchor(load)
        if signs := SIGNS.get(load.type):
            for at, value in zip(z[::2], values[::2], strict=True):
                self.words(signs[int(value < 0)], at, base + 0.2 * self.depth, 0, colour)
        else:
            self.ax.vlines(z, base, tops, color=colour, linewidth=0.7)
            for pick, y, marker in ((values > 0, base + 0 * z, 7), (values < 0, tops, 6)):
                self.ax.plot(z[pick], y[pick], ls="", marker=marker, color=colour, markersize=4)
        self.describe(load, (start + end) / 2, tops.max())

    def anchor(self, load: DistributedAxialLoad) -> None:
        """The line along which it acts, and a square at the place that resists it."""
        self.line(load, load.height).set(color=_colour(load), linewidth=0.7, linestyle=":")
        y = self.member.height(load.anchor, load.height)
        self.ax.plot(load.anchor, y, "s", color=_colour(load), markersize=6, label="anchor")

    def single(self, load: _Single) -> None:
        at, colour, reach = load.at, _colour(load), 0.1 * self.member.length
        y = self.member.height(at, getattr(load, "height", "centroid"))
        reach *= len(self.model.loads) <= _LABELLED
        top = max(self.tier(at - reach, at + reach), y) + 0.4 * self.depth
        if signs := SIGNS.get(load.type):
            self.words(signs[load.value < 0], at, y, 0, colour, 20 if reach else 9)
            self.ax.plot([at, at], [y, top], ":", color=colour, linewidth=0.7)
        else:
            tail, head = (y, top) if load.value < 0 else (top, y)
            self.arrow((at, tail), (at, head), colour)
        self.describe(load, at, top)

    def axial(self, load: AxialLoad) -> None:
        start, end = load.extent(self.member.length)
        for at, outward in ((start, -1), (end, 1)):
            y = self.member.height(at, load.height)
            near, far = (at, y), (at + 0.06 * outward * self.member.length, y)
            tail, head = (far, near) if load.value > 0 else (near, far)
            self.arrow(tail, head, _colour(load))
        self.line(load, load.height).set(color=_colour(load), linewidth=0.7, linestyle=":")
        self.describe(load, (start + end) / 2, self.tier(start, end))

    def finish(self) -> None:
        ax = self.ax
        low, high = ax.dataLim.intervaly
        ax.set_ylim(
            min(low, self.low - 0.3 * (high - self.low)),
            max(high + 0.2 * self.depth, self.high + 1.4 * self.depth),
        )
        canvas.ruler(ax, self.member.length, self.display)


def _colour(load: Load) -> str:
    return GREY if load.permanent else ORANGE
