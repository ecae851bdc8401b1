"""The beam's run of sections and what holds it."""

import math
from collections.abc import Mapping
from operator import attrgetter
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from rcfem import limits
from rcfem.model import units
from rcfem.model.fields import (
    Angle,
    Distance,
    Height,
    Length,
    Offset,
    Size,
    Text,
    fold,
    keyword,
    quantity,
)
from rcfem.model.pads import Pad
from rcfem.model.part import KeyFault, Part


class Ranged(Part):
    """A part that covers the whole beam unless `from` (`from_` in Python) or `to` is given."""

    from_: Annotated[Length | None, Field(alias="from")] = None
    """Where it begins, from the left end of the beam."""
    to: Length | None = None
    """Where it ends. By default that is the right end of the beam."""

    def extent(self, length: float) -> tuple[float, float]:
        """Its two ends on a beam of this length."""
        return self.from_ or 0.0, length if self.to is None else self.to


class Segment(Ranged):
    """A length of one section, or one that tapers linearly to `end_section`."""

    section: Text
    """The name of the section at its left end."""
    end_section: Text | None = None
    """The name of the section at its right end, for a linear taper."""


class Beam(Part):
    """The member: one `section`, or `segments` that cover its length."""

    length: Size
    """Of the whole member, with its overhangs."""
    section: Text | None = None
    """The name of its one section. Leave it out if there are segments."""
    segments: Annotated[tuple[Segment, ...], Field(max_length=limits.ITEMS)] = ()
    """Lengths with sections of their own, in place of the one section."""
    align: Annotated[str, keyword("centroid", "top", "bottom")] = "centroid"
    """The line that stays straight where the section changes."""
    hinges: Annotated[tuple[Length, ...], Field(max_length=limits.ITEMS)] = ()
    """Places where the moment in the plane of loading is freed."""
    camber: Length = 0.0
    """The rise at mid-length of a parabola, as the beam was cast."""

    def runs(self) -> list[tuple[float, float, str, str]]:
        """(from, to, section, end section) from left to right."""
        if self.section is not None:
            return [(0.0, self.length, self.section, self.section)]
        return sorted(
            (*s.extent(self.length), s.section, s.end_section or s.section) for s in self.segments
        )


class Stiffness(NamedTuple):
    """The spring on each freedom of a support: 0 if free, infinite if fixed."""

    vertical: float
    rotation: float
    lateral: float
    lateral_rotation: float
    twist: float
    warping: float


_WORDS = {"fixed": math.inf, "free": 0.0}
_TYPES = {
    "fork": Stiffness(math.inf, 0.0, math.inf, 0.0, math.inf, 0.0),
    "fixed": Stiffness(*[math.inf] * 6),
    "ball": Stiffness(math.inf, 0.0, math.inf, 0.0, 0.0, 0.0),
    "brace": Stiffness(*[0.0] * 6),
}
_springs_of = attrgetter(*Stiffness._fields)
_Spring = Annotated[float | str, quantity(units.LINE_LOAD, least=0, words=_WORDS)]
_TurningSpring = Annotated[float | str, quantity(units.MOMENT, least=0, words=_WORDS)]


class Support(Part):
    """A restraint at one point. `type` sets its six freedoms, and each can be overridden.

    `holds` is what its twist restraint grips: the whole section, or one face over `bearing_length`.
    A `pad` gives that restraint, and lies at the bottom face unless there is a `height`.
    """

    at: Length
    """From the left end of the beam."""
    type: Annotated[str, keyword(*_TYPES)]
    """A fork holds the beam up, sideways and against twist. A ball lets it twist, a fixed one holds
    everything, and a brace holds only what its other keys name."""
    height: Height = "centroid"
    """Where the lateral restraint acts and the reaction bears: up from the centroid, or a named
    level."""
    offset: Offset = 0.0
    """How far toward +x of the centroid the reaction bears."""
    vertical: _Spring | None = None
    """Against deflection: a spring, or fixed, or free. The type gives the default."""
    rotation: _TurningSpring | None = None
    """Against turning in the plane of loading: a spring, or fixed, or free."""
    lateral: _Spring | None = None
    """Against moving sideways: a spring, or fixed, or free. The type gives the default."""
    lateral_rotation: _TurningSpring | None = None
    """Against turning in plan: a spring, or fixed, or free."""
    twist: _TurningSpring | None = None
    """Against twist: a spring, or fixed, or free. The type gives the default."""
    warping: (
        Annotated[float | str, quantity(units.BIMOMENT_SPRING, least=0, words=_WORDS)] | None
    ) = None
    """Against warping of the section: a spring, or fixed, or free."""
    cross_slope: Angle = 0.0
    """The tilt of the base of a twist spring."""
    bearing_width: Size | None = None
    """A concrete beam rolls over when its reaction leaves this width."""
    holds: Annotated[str, keyword("section", "bottom", "top")] | None = None
    """The web over a gripped face bends in series with the twist restraint."""
    bearing_length: Distance = 0.0
    """Of the gripped face, along the beam."""
    pad: Pad | None = None
    """An elastomeric pad, in place of a twist spring and a bearing width."""

    @model_validator(mode="before")
    @classmethod
    def _pad_is_underneath(cls, data: object) -> object:
        if not isinstance(data, Mapping) or len(data) < 3:
            return data
        given = {fold(str(key)): value for key, value in data.items()}
        return {**data, "height": "bottom"} if given.get("pad") and "height" not in given else data

    @model_validator(mode="after")
    def _pad_stands_alone(self) -> Self:
        for key in ("twist", "bearing_width") if self.pad else ():
            if getattr(self, key) is not None:
                raise KeyFault(key, "is given as well as pad, from which it follows. Remove one.")
        if self.pad and (
            self.vertical in ("free", 0) or (self.type == "brace" and not self.vertical)
        ):
            raise KeyFault("pad", 'resists roll only under a reaction. Give type = "ball".')
        return self

    @property
    def contact_length(self) -> float:
        """Of the gripped face, along the beam."""
        return self.bearing_length or (self.pad.length if self.pad else 0.0)

    def stiffness(self) -> Stiffness:
        """The six springs that the type and the overrides give."""
        usual = _TYPES[self.type]
        if self.pad:
            usual = usual._replace(twist=self.pad.law().stiffness)
        given: tuple[float | str | None, ...] = _springs_of(self)
        if given == (None,) * 6:
            return usual
        return Stiffness._make(
            default if value is None else _WORDS[value] if isinstance(value, str) else value
            for value, default in zip(given, usual, strict=True)
        )


_SUBGRADE = "Multiply a modulus of subgrade reaction, in kN/m^3, by the width that bears on it."


class Restraint(Ranged):
    """Continuous restraint at a height, as stiffness per length of beam. `vertical` is bedding."""

    height: Height = "centroid"
    """Where it acts: up from the centroid of the gross section, or a named level."""
    lateral: Annotated[float | str, quantity(units.STRESS, least=0, words=_WORDS)] = 0.0
    """Against moving sideways, for each length of beam, or fixed."""
    shear: Annotated[float, quantity(units.FORCE, least=0)] = 0.0
    """Of a shear panel, against slope in plan."""
    twist: Annotated[float | str, quantity(units.FORCE, least=0, words=_WORDS)] = 0.0
    """Against twist, for each length of beam, or fixed."""
    vertical: Annotated[float, quantity(units.STRESS, least=0, hint=_SUBGRADE)] = 0.0
    """Of a bedding: the modulus of subgrade reaction times the width that bears on it."""

    def stiffness(self) -> tuple[float, float, float]:
        """The lateral, shear and twist stiffness; infinite if fixed."""
        lateral, twist = (
            _WORDS[k] if isinstance(k, str) else k for k in (self.lateral, self.twist)
        )
        return lateral, self.shear, twist
