"""Cross-sections and their reinforcement, as the model file gives them."""

import math
from typing import TYPE_CHECKING, Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from rcfem import limits
from rcfem.model import catalogue, units
from rcfem.model.fields import Area, Distance, Length, Size, Text, keyword, quantity, whole
from rcfem.model.outline import MIRRORED, Centred, Outline, from_circle, from_polygon, from_widths
from rcfem.model.part import KeyFault, Part, Scaled, one_of


class Bar(NamedTuple):
    """One bar, in the coordinates of the outline."""

    x: float
    y: float
    area: float
    material: str


_BarSize = Annotated[str, keyword(*catalogue.BARS)]


class Group(Scaled):
    """Equal bars or strands."""

    count: Annotated[int, whole(1, limits.BARS)] = 1
    """How many there are."""
    diameter: Size | None = None
    """Of one. Give the diameter, the area or a size."""
    area: Area | None = None
    """Of one. Give the area, the diameter or a size."""
    material: Text
    """The name of the steel."""
    size: _BarSize | None = None
    """A size from the catalogue, in place of the diameter or the area."""

    def nominal(self) -> catalogue.Nominal:
        """What the catalogue has for its `size`, in inches."""
        return catalogue.BARS[str(self.size)]

    @property
    def one_area(self) -> float:
        """The area of one bar."""
        if self.size:
            return self.nominal().area * self.inch**2
        return self.area or math.pi * (self.diameter or 0.0) ** 2 / 4

    @property
    def one_diameter(self) -> float:
        """That of one bar. It is 0 for an `area`, which may stand for several."""
        return self.nominal().diameter * self.inch if self.size else self.diameter or 0.0


class Row(Group):
    """Equal bars or strands side by side, centred on `x` or else on the web."""

    spacing: Distance | None = None
    """From centre to centre, across the section."""
    x: Length | None = None
    """From the centre line of the web, or in a polygon's own coordinates."""

    @property
    def offsets(self) -> list[float]:
        """How far each bar lies from the centre of the row."""
        return [(i - (self.count - 1) / 2) * (self.spacing or 0.0) for i in range(self.count)]


class Bars(Row):
    """A row of bars at a `depth` below the top face."""

    depth: Length
    """From the top face to their centres."""


class BarRing(Group):
    """Bars spaced evenly at a `radius` from the centre of a circle, the first at the top."""

    radius: Distance
    """From the centre of the circle to those of the bars."""


class Stirrups(Scaled):
    """Closed vertical stirrups round the web. `cover` is measured to their outside.

    `legs` counts the upright legs in the whole section, and is two for each web by default.
    """

    diameter: Size | None = None
    """Of the bar from which they are bent. Give it or a size."""
    spacing: Size
    """Along the beam."""
    cover: Distance
    """From the face of the concrete to their outside."""
    material: Text
    """The name of the steel."""
    legs: Annotated[int, whole(2, limits.BARS)] | None = None
    """The upright legs in the whole section that carry shear."""
    size: _BarSize | None = None
    """A size from the catalogue, in place of the diameter."""

    @property
    def one_diameter(self) -> float:
        """That of the bar from which they are bent."""
        return catalogue.BARS[self.size].diameter * self.inch if self.size else self.diameter or 0.0

    @property
    def one_area(self) -> float:
        """The area of one leg."""
        if self.size:
            return catalogue.BARS[self.size].area * self.inch**2
        return math.pi * self.one_diameter**2 / 4

    @model_validator(mode="after")
    def _sized_once(self) -> Self:
        if (self.diameter is None) == (self.size is None):
            raise KeyFault("diameter", 'give either diameter or size, such as "#4".')
        return self


class Solid(Part):
    """A section with an outline."""

    material: Text
    """The name of the concrete, or of an elastic material."""
    bars: Annotated[tuple[Bars, ...], Field(max_length=limits.BARS)] = ()
    """Each row is one layer of equal bars."""
    stirrups: Stirrups | None = None
    """A section without them has none, and fails in shear accordingly."""

    def outline(self) -> Outline:
        """The gross outline, with x = 0 on the centre line of its web and y = 0 at its bottom."""
        raise NotImplementedError

    def plain(self) -> Self:
        """The same section without its steel."""
        return self.model_copy(update={"bars": (), "stirrups": None})

    def places(self, row: Row) -> list[float]:
        """The x of each bar or strand of a row, in the coordinates of the outline."""
        centre = self._centre_of(row)
        return [centre + offset for offset in row.offsets]

    def _centre_of(self, row: Row) -> float:
        return row.x or 0.0

    def steel(self) -> tuple[Bar, ...]:
        """Every single bar."""
        top = self.outline().depth
        return tuple(
            Bar(x, top - row.depth, row.one_area, row.material)
            for row in self.bars
            for x in self.places(row)
        )

    @property
    def symmetric(self) -> bool:
        """Whether the outline and its bars are their own mirror images in x = 0."""
        outline = self.outline()
        if not outline.symmetric:
            return False
        near = MIRRORED * max(outline.depth, outline.width)
        unmatched = [bar for bar in self.steel() if abs(bar.x) > near]
        while unmatched:
            bar = unmatched.pop()
            images = (
                other
                for other in unmatched
                if math.dist((-bar.x, bar.y), (other.x, other.y)) <= near
                and math.isclose(bar.area, other.area, rel_tol=MIRRORED)
                and bar.material == other.material
            )
            if (image := next(images, None)) is None:
                return False
            unmatched.remove(image)
        return True


class Rectangle(Solid):
    """A rectangle of width `b` and depth `h`."""

    shape: Annotated[str, keyword("rectangle")] = "rectangle"
    b: Size
    h: Size

    def outline(self) -> Outline:
        return from_widths(((self.h, self.b),))


class _Flanged(Solid):
    h: Size
    """From the top face to the bottom one."""
    web: Size
    top_width: Size
    top_thickness: Size


class TSection(_Flanged):
    """A web under one flange."""

    shape: Annotated[str, keyword("T")] = "T"

    def outline(self) -> Outline:
        return from_widths(((self.h - self.top_thickness, self.web), (self.h, self.top_width)))


class ISection(_Flanged):
    """A web between two flanges."""

    shape: Annotated[str, keyword("I")] = "I"
    bottom_width: Size
    bottom_thickness: Size

    def outline(self) -> Outline:
        web = (self.h - self.top_thickness, self.web)
        bottom = (self.bottom_thickness, self.bottom_width)
        return from_widths((bottom, web, (self.h, self.top_width)))


_OTHER_SIDE = (
    "The ledge projects toward +x. For one on the other side, look at the beam from its other end, "
    'or give the corners with shape = "polygon".'
)


class LSection(Solid):
    """A web with a ledge at its bottom, which projects by `ledge_width` toward +x."""

    shape: Annotated[str, keyword("L")] = "L"
    h: Size
    web: Size
    ledge_width: Annotated[float, quantity(units.LENGTH, above=0, hint=_OTHER_SIDE)]
    """From the face of the web, toward +x."""
    ledge_thickness: Size

    def outline(self) -> Outline:
        return self._centred().outline

    def _centre_of(self, row: Row) -> float:
        return (row.x or 0.0) - self._centred().web_line

    def _centred(self) -> Centred:
        face, tip, ledge = self.web / 2, self.web / 2 + self.ledge_width, self.ledge_thickness
        lower = (-face, 0.0), (tip, 0.0), (tip, ledge), (face, ledge)
        return from_polygon(((*lower, (face, self.h), (-face, self.h)),))


class Circle(Solid):
    """A circle, or a tube with a `hole` of that diameter. Its stirrups are round hoops."""

    shape: Annotated[str, keyword("circle")] = "circle"
    diameter: Size
    hole: Distance = 0.0
    """Of a tube."""
    rings: Annotated[tuple[BarRing, ...], Field(max_length=limits.BARS)] = ()
    """The bars of each are evenly spaced, with the first at the top."""

    def outline(self) -> Outline:
        return from_circle(self.diameter, self.hole)

    def plain(self) -> Self:
        return super().plain().model_copy(update={"rings": ()})

    def steel(self) -> tuple[Bar, ...]:
        bars = list(super().steel())
        for ring in self.rings:
            for index in range(ring.count):
                angle = 2 * math.pi * index / ring.count
                x, y = ring.radius * math.sin(angle), ring.radius * math.cos(angle)
                bars.append(Bar(x, self.diameter / 2 + y, ring.one_area, ring.material))
        return tuple(bars)


_Points = Annotated[
    tuple[tuple[Length, Length], ...], Field(min_length=3, max_length=limits.POLYGON_POINTS)
]


class Polygon(Solid):
    """Any simple outline, with `holes`: [x, y] points, with x to the right and y upward."""

    shape: Annotated[str, keyword("polygon")] = "polygon"
    points: _Points
    """In order round the outline, with x to the right, y up and any origin."""
    holes: Annotated[tuple[_Points, ...], Field(max_length=limits.POLYGON_POINTS)] = ()
    """The corners of each hole, in the same coordinates."""

    def outline(self) -> Outline:
        return from_polygon((self.points, *self.holes)).outline

    def _centre_of(self, row: Row) -> float:
        return 0.0 if row.x is None else row.x - from_polygon((self.points, *self.holes)).web_line


class Standard(Solid, Scaled):
    """A girder of the catalogue, by its `name`."""

    shape: Annotated[str, keyword("standard")] = "standard"
    name: Annotated[str, keyword(*catalogue.GIRDERS)]

    def outline(self) -> Outline:
        inch = self.inch
        right = [(width / 2 * inch, y * inch) for y, width in catalogue.GIRDERS[self.name]]
        return from_polygon(((*right, *((-x, y) for x, y in reversed(right))),)).outline


_Rigidity = Annotated[float, quantity(units.RIGIDITY, above=0)]


class Rigidities(Part):
    """An elastic section that is given by its rigidities alone."""

    shape: Annotated[str, keyword("rigidities")] = "rigidities"
    EIx: _Rigidity
    EIy: _Rigidity
    GJ: _Rigidity
    ECw: Annotated[float, quantity(units.WARPING_RIGIDITY, least=0)] = 0.0
    beta_x: Length = 0.0
    """Positive for a larger top flange."""
    y0: Length = 0.0
    r0: Distance = 0.0
    """About the shear centre."""


if TYPE_CHECKING:
    Section = Rectangle | TSection | ISection | LSection | Circle | Polygon | Standard | Rigidities
else:
    Section = one_of(
        "shape",
        {
            "rectangle": Rectangle,
            "T": TSection,
            "I": ISection,
            "L": LSection,
            "circle": Circle,
            "polygon": Polygon,
            "standard": Standard,
            "rigidities": Rigidities,
        },
    )
