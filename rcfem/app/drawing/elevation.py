"""The beam from the side, to scale, with handles by which its supports and loads are dragged."""

import json
import math
from enum import Enum, auto
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np
from markupsafe import Markup

from rcfem.analysis.member.member import Member
from rcfem.app.drawing import svg
from rcfem.app.drawing.sketch import Sketch
from rcfem.app.editing.forms import MOST_LISTED
from rcfem.app.editing.keys import Path
from rcfem.arrays import Floats
from rcfem.display.body import even_places, faces, faces_at, hangs, is_nominal, places_in
from rcfem.display.captions import SIGNS, load_words, sense_at, shares_along, support_words
from rcfem.display.keys import item
from rcfem.display.steel import bar_lines
from rcfem.display.units import Display
from rcfem.model.beam import Ranged, Restraint, Support
from rcfem.model.loads import AxialLoad, DistributedAxialLoad, Load, SelfWeight
from rcfem.sections.tendons import depths_along

_MARGIN = 34.0  # pixels, as are all the sizes here
_DEEPEST = 110.0
_ARROWS = 26.0  # between those of a spread load
_TIER, _BAND, _TIERS = 33.0, 15.0, 5  # for each layer of loads, for its arrows, and the most layers
_STEPS = 200  # about so many steps of a drag cover the beam


class Detail(Enum):
    BARE = auto()
    WORDS = auto()
    HANDLES = auto()


def elevation(sketch: Sketch, display: Display, width: float, detail: Detail) -> Markup:
    """`width` is in pixels."""
    view = _Elevation(sketch, display, width, detail)
    model, numbers = sketch.model, sketch.numbers
    view.beam(known=not (sketch.lacks_section or is_nominal(view.member)))
    for restraint in model.restraints[:MOST_LISTED]:
        view.restraint(restraint)
    loads = zip(numbers["loads"], model.loads[:MOST_LISTED], strict=False)
    for number, load in sorted(loads, key=lambda pair: hasattr(pair[1], "at")):
        view.load(number, load)
    for number, support in zip(numbers["supports"], model.supports[:MOST_LISTED], strict=False):
        view.support(number, support)
    if max(map(len, numbers.values())) > MOST_LISTED:
        words = f"Only the first {MOST_LISTED} of each kind of part are drawn."
        view.words(view.root, width / 2, view.soffit + 50, words)
    return view.finished()


class _Elevation:
    """In pixels, y runs down from the top of the beam."""

    def __init__(self, sketch: Sketch, display: Display, width: float, detail: Detail) -> None:
        self.member = member = Member(sketch.model)
        self.display, self.width = display, width
        self.bare, self.movable = detail is Detail.BARE, detail is Detail.HANDLES
        places = even_places(member, 24 if member.curved else 1)
        self.runs = [(z := places_in(run, places), faces(member, run, z)) for run in member.runs]
        self.high = max(float(heights[2].max()) for _, heights in self.runs)
        depth = self.high - min(float(heights[0].min()) for _, heights in self.runs)
        margin = _MARGIN / 2 if self.bare else _MARGIN
        self.scale = min((width - 2 * margin) / member.length, _DEEPEST / depth)
        self.left = (width - self.scale * member.length) / 2
        self.top, self.soffit = -8.0, self.scale * depth
        self.tiers: list[list[tuple[float, float]]] = []
        self.named: list[tuple[float, float]] = []  # where the supports' names are
        self.root = Element("svg", {"class": "elevation"})

    def x(self, z: float) -> float:
        return float(self.left + self.scale * z)

    def y(self, height: float) -> float:
        """One far from the beam is drawn nearer, or it would leave no room for the beam."""
        return float(np.clip(self.scale * (self.high - height), -_DEEPEST / 2, self.soffit + 14))

    def face(self, z: float, which: int) -> float:
        """The bottom (0), the centroid (1) or the top (2)."""
        return self.y(faces_at(self.member, z)[which])

    def level(self, z: float, height: float | str) -> float:
        return self.y(self.member.height(z, height))

    def points(self, z: Floats, heights: Floats) -> list[tuple[float, float]]:
        return [(self.x(at), self.y(height)) for at, height in zip(z, heights, strict=True)]

    def words(self, parent: Element, x: float, y: float, text: str) -> None:
        half = svg.LETTER * len(text) / 2
        if not self.bare:
            svg.words(parent, "", min(max(x, half), self.width - half), y, text)

    def handle(self, parent: Element, part: str, words: str, places: dict[Path, float]) -> Element:
        """A group that moves all these `places` together, by the pointer or the arrow keys."""
        if not self.movable:
            return parent
        first = next(iter(places.values()))
        return svg.add(
            parent,
            "g",
            "handle",
            id="handle " + " ".join(".".join(map(str, path)) for path in places),
            tabindex=0,
            role="slider",
            aria_label=words,
            aria_valuemin=0,
            aria_valuemax=self.display.figure(self.member.length, "position"),
            aria_valuenow=self.display.figure(first, "position"),
            aria_valuetext=self.display.amount(first, "position"),
            data_part=part,
            data_places=json.dumps(list(places.items())),
        )

    def grip(self, parent: Element, x: tuple[float, float], y: tuple[float, float]) -> None:
        """An unseen patch, so that a handle is wide enough for a finger."""
        corners = (x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])
        svg.area(parent, "grip", corners)

    def beam(self, known: bool) -> None:
        model = self.member.model
        for run, (z, (bottom, _, top)) in zip(self.member.runs, self.runs, strict=True):
            outline = self.points(z, top) + self.points(z, bottom)[::-1]
            svg.area(self.root, "concrete" if known else "unknown", outline)
            for heights in bar_lines(model, run, z)[:MOST_LISTED]:
                svg.line(self.root, "bars", *self.points(z, bottom + heights))
        edges = ((z, heights[2]) for z, heights in self.runs)
        along, tops = (np.concatenate(each) for each in zip(*edges, strict=True))
        for row in model.strands[:MOST_LISTED]:
            z = np.linspace(*row.extent(self.member.length), 121)
            heights = np.interp(z, along, tops) - depths_along(row, z)
            svg.line(self.root, "strands", *self.points(z, heights))
        for at in self.member.beam.hinges[:MOST_LISTED]:
            svg.add(self.root, "circle", "hinge", cx=self.x(at), cy=self.face(at, 1), r=4)

    def restraint(self, restraint: Restraint) -> None:
        z = np.linspace(*restraint.extent(self.member.length), 21)
        if restraint.vertical:
            svg.line(self.root, "bedding", *((self.x(at), self.face(at, 0) + 4) for at in z))
        if any(restraint.stiffness()):
            points = ((self.x(at), self.level(at, restraint.height)) for at in z)
            svg.line(self.root, "restraint", *points)

    def support(self, number: int, support: Support) -> None:
        at, springs, hook = support.at, support.stiffness(), hangs(self.member, support)
        x, bottom, top = self.x(at), self.face(at, 0), self.face(at, 2)
        held, name = self.level(at, support.height), support_words(support, hook)
        words = f"{item('supports', number)}, {name}"
        group = self.handle(
            self.root, f"supports[{number}]", words, {("supports", number, "at"): at}
        )
        self.grip(group, (x - 14, x + 14), (min(top, held) - 4, self.soffit + 18))
        if springs.rotation == math.inf:
            svg.line(group, "clamp", (x, top - 7), (x, bottom + 7))
        elif hook:
            svg.line(group, "cable", (x, top), (x, held - 24))
        elif springs.vertical:
            look = "bearing" if springs.vertical == math.inf else "bearing sprung"
            svg.area(group, look, [(x, bottom), (x + 8, bottom + 13), (x - 8, bottom + 13)])
        if springs.twist:
            svg.line(group, "twist", (x, top), (x, bottom))
        if springs.lateral:
            diamond = (x - 5, held), (x, held - 5), (x + 5, held), (x, held + 5)
            svg.area(group, "lateral", diamond)
        if not any(springs):
            svg.line(group, "idle", (x, top - 4), (x, bottom + 12))
            name += " (holds nothing)"
        self.top = min(self.top, held - (26 if hook else 8))
        half = svg.LETTER * len(name) / 2
        if _is_free(self.named, x - half, x + half):
            self.named.append((x - half, x + half))
            self.words(group, x, self.soffit + 27, name)

    def tier(self, start: float, end: float) -> float:
        """The base of the lowest layer above the beam that is free between two pixels."""
        free = [_is_free(tier, start, end) for tier in self.tiers]
        index = min([*free, True].index(True), _TIERS - 1)
        if index == len(self.tiers):
            self.tiers.append([])
        self.tiers[index].append((start, end))
        pitch = _BAND + 2 if self.bare else _TIER
        self.top = min(self.top, -6 - pitch * (index + 1))
        return -4 - pitch * index

    def load(self, number: int, load: Load) -> None:
        group = svg.add(self.root, "g", "load permanent" if load.permanent else "load")
        if isinstance(load, Ranged | SelfWeight):
            self.spread(group, number, load)
            return
        text, x = load_words(load, self.display), self.x(load.at)
        y, half = self.level(load.at, getattr(load, "height", "centroid")), self.half_of(text)
        middle = min(max(x, half), self.width - half)
        top = min(self.tier(middle - half, middle + half) - _BAND, y - _BAND)
        self.top = min(self.top, top - _BAND)
        name = f"{item('loads', number)}, {text}"
        group = self.handle(group, f"loads[{number}]", name, {("loads", number, "at"): load.at})
        self.grip(group, (x - 14, x + 14), (top - _BAND, y))
        if signs := SIGNS.get(load.type):
            svg.line(group, "lead", (x, top), (x, y))
            svg.words(group, "sign large", x, y + 7, signs[load.value < 0])
        else:
            _arrow(group, "single", *[(x, top), (x, y)][:: -1 if load.value < 0 else 1])
        self.words(group, x, top - 4, text)

    def half_of(self, text: str) -> float:
        return 4.0 if self.bare else svg.LETTER * len(text) / 2

    def spread(self, group: Element, number: int, load: Load) -> None:
        length, text = self.member.length, load_words(load, self.display)
        start, end = load.extent(length) if isinstance(load, Ranged) else (0.0, length)
        left, right, half = self.x(start), self.x(end), self.half_of(text)
        middle = (left + right) / 2
        base = self.tier(min(left, middle - half), max(right, middle + half))
        ends: dict[Path, float] = {("loads", number, "from"): start, ("loads", number, "to"): end}
        part, name, body = f"loads[{number}]", item("loads", number), group
        if end - start < length * (1 - 1e-9):
            body = self.handle(group, part, f"{name}, {text}", ends)
        body.set("data-part", part)
        self.words(body, middle, base - _BAND - 4, text)
        if isinstance(load, AxialLoad):
            self.thrusts(body, load, base)
        else:
            z = np.linspace(start, end, 2 + round((right - left) / _ARROWS))
            _band(body, load, self.left + self.scale * z, base, sense_at(load, z))
        if isinstance(load, DistributedAxialLoad):
            x, y = self.x(load.anchor), self.level(load.anchor, load.height)
            svg.add(group, "rect", "head", x=x - 4, y=y - 4, width=8, height=8)
        for path, at in ends.items() if isinstance(load, Ranged) and self.movable else ():
            x, y = self.x(at), base - _BAND / 2
            knob = self.handle(group, part, f"{name}, {path[-1]}", {path: at})
            self.grip(knob, (x - 12, x + 12), (y - 12, y + 12))
            svg.add(knob, "circle", "knob", cx=x, cy=y, r=4)

    def thrusts(self, group: Element, load: AxialLoad, base: float) -> None:
        start, end = load.extent(self.member.length)
        svg.line(group, "lead", *((self.x(at), base - _BAND / 2) for at in (start, end)))
        for at, outward in ((start, -1), (end, 1)):
            y = self.level(at, load.height)
            ends = [(self.x(at) + 0.7 * outward * min(self.left, _MARGIN), y), (self.x(at), y)]
            _arrow(group, "single", *ends[:: 1 if load.value > 0 else -1])

    def finished(self) -> Markup:
        bottom = self.soffit + (16 if self.bare else 56)
        if not self.bare and len(self.member.supported) <= MOST_LISTED:
            self.dimensions(self.soffit + 38)
        per_unit, length = self.display.scale("position"), self.member.length
        self.root.attrib |= {
            "data-length": repr(length),
            "data-pixels": repr(self.scale),
            "data-step": repr(_round_step(length * per_unit / _STEPS) / per_unit),
        }
        label = f"Elevation of a beam of {self.display.amount(length, 'position')}"
        return svg.markup(self.root, (0, self.top, self.width, bottom - self.top), label)

    def dimensions(self, y: float) -> None:
        group = svg.add(self.root, "g", "dimensions")
        svg.line(group, "", (self.x(0), y), (self.x(self.member.length), y))
        for at in self.member.supported:
            svg.line(group, "", (self.x(at), y - 4), (self.x(at), y + 4))
        for start, end in pairwise(self.member.supported):
            text = self.display.amount(end - start, "position", 5)
            if self.scale * (end - start) > 0.8 * svg.LETTER * len(text):
                self.words(group, self.x((start + end) / 2), y + 14, text)


def _is_free(taken: list[tuple[float, float]], start: float, end: float) -> bool:
    return not any(left < end - 1 and start + 1 < right for left, right in taken)


def _round_step(rough: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return min((n * power for n in (1, 2, 5, 10)), key=lambda step: abs(math.log(step / rough)))


def _arrow(parent: Element, look: str, tail: tuple[float, float], tip: tuple[float, float]) -> None:
    size = 7.0 if look == "single" else 4.5
    along = (complex(*tip) - complex(*tail)) / max(math.dist(tail, tip), 1e-9)
    head = (complex(*tip) + size * along * corner for corner in (0, -1 + 0.5j, -1 - 0.5j))
    svg.line(parent, look, tail, tip)
    svg.area(parent, "head", ((point.real, point.imag) for point in head))


def _band(group: Element, load: Load, places: Floats, base: float, sense: Floats) -> None:
    """A spread load, as deep as its share of its own greatest value."""
    values = shares_along(load, len(places))
    tops = base - _BAND * np.abs(values)
    outline = [(places[0], base), *zip(places, tops, strict=True), (places[-1], base)]
    svg.area(group, "band", outline)
    for x, value, top in zip(places, sense * values, tops, strict=True):
        if signs := SIGNS.get(load.type):
            svg.words(group, "sign", x, base - 3, signs[int(value < 0)])
        elif abs(value) > 0.3:
            _arrow(group, "", *[(x, top), (x, base)][:: -1 if value < 0 else 1])
