"""The hooks and the seats on which a precast member is handled."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from rcfem import limits
from rcfem.model import units
from rcfem.model.fields import Angle, Distance, Factor, Length, Size, Speed, keyword, quantity
from rcfem.model.pads import Pad
from rcfem.model.part import KeyFault, Part

_STEEPEST = 0.4  # rad, the limit of small-angle theory
_FLATTEST_SLING, _UPRIGHT = 0.05, math.pi / 2 + 1e-3  # rad; a right angle may be rounded up


class Points(Part):
    """Hooks or seats: `overhang` from the ends, or `at` given places.

    They miss the centre line by `tolerance`, which is the stage's by default.
    """

    overhang: Distance | None = None
    """From each end of the girder. Give it, or the places."""
    at: Annotated[tuple[Length, ...], Field(max_length=limits.HOOKS)] | None = None
    """The places from the left end, in place of an overhang."""
    tolerance: Distance | None = None
    """By which they miss the centre line. It is that of the stage by default."""

    @model_validator(mode="after")
    def _placed_once(self) -> Self:
        if (self.overhang is None) == (self.at is None):
            raise KeyFault("overhang", "give either overhang or at, such as at = [2, 38].")
        return self


class Hooks(Points):
    """Lifting points. The girder rolls about the line through them, `above_top` of its top face.

    `sling_angle` is from the horizontal, and belongs to the flatter of two slings that meet.
    The `rigging` of three hooks or more says how they share the weight.
    """

    above_top: Length = 0.0
    """Only a stiff yoke raises the roll axis. A cable loop does not."""
    sling_angle: Angle | None = Field(
        None, json_schema_extra={"exclusiveMinimum": _FLATTEST_SLING, "exclusiveMaximum": _UPRIGHT}
    )
    """From the horizontal, for slings that meet. They are vertical by default."""
    rigging: Annotated[str, keyword("equalising", "spreader")] = "equalising"
    """How three hooks or more share the weight."""
    shares: Annotated[tuple[Factor, ...], Field(max_length=limits.HOOKS)] | None = None
    """The proportions in which equalisers load the hooks, one for each."""

    @property
    def count(self) -> int:
        """How many there are, if no end is seated."""
        return 2 if self.at is None else len(self.at)

    @property
    def continuous(self) -> bool:
        """Whether they share the weight as the supports of a continuous beam do."""
        return self.rigging == "spreader" and self.count > 2

    @property
    def inclined(self) -> bool:
        """Whether the slings press the girder together."""
        return self.sling_angle is not None and self.sling_angle < math.pi / 2 - 1e-3

    @model_validator(mode="after")
    def _a_real_rigging(self) -> Self:
        if self.sling_angle is not None and not _FLATTEST_SLING < self.sling_angle < _UPRIGHT:
            raise KeyFault(
                "sling_angle",
                f'is {self.sling_angle:g} rad. Give 3 to 90 degrees, written like "60 deg".',
            )
        if self.inclined and self.rigging == "spreader":
            raise KeyFault("sling_angle", "the cables under a spreader are vertical. Remove it.")
        if self.inclined and (self.count not in (2, 4) or self.shares):
            raise KeyFault(
                "sling_angle",
                "is for two hooks, or for four in two equalised pairs without shares. Remove it, "
                'and give the thrust of other slings as "axial" loads of the stage.',
            )
        if self.shares is not None and (self.count < 3 or self.rigging == "spreader"):
            raise KeyFault("shares", "is for three hooks or more on equalisers. Remove it.")
        if self.shares is not None and len(self.shares) != self.count:
            raise KeyFault("shares", f"has {len(self.shares)} values. Give one for each hook.")
        return self


class Seats(Points):
    """Pads or a truck's bunks. `roll_stiffness` is that of all the seats together.

    They tip over when the reaction leaves their `width`, which lies `above_road` under the roll
    axis. That axis is `below_bottom` of the girder's bottom face, which each seat grips over
    its `bearing_length`. A truck takes a curve of `radius` at `speed`. A `pad` under each
    seat gives the stiffness, the width and the length.
    """

    roll_stiffness: Annotated[float, quantity(units.MOMENT, least=0)] | None = None
    """Of all the seats together. Give it or a pad."""
    below_bottom: Length = 0.0
    cross_slope: Angle = Field(0.0, json_schema_extra={"minimum": 0, "exclusiveMaximum": _STEEPEST})
    """Of the road or the bearings. It is taken the worse way."""
    width: Size | None = None
    """Of a pad, or between the wheels. Without it, rollover is not checked."""
    above_road: Distance | None = None
    bearing_length: Distance = 0.0
    """Of each seat, along the girder."""
    speed: Speed | None = None
    """Of a truck in a curve, with its unit, such as "10 mph" or "15 km/h"."""
    radius: Size | None = None
    pad: Pad | None = None
    """The elastomeric pad under each seat, in place of a roll stiffness and a width."""

    def stiffness(self, count: int) -> float:
        """That of all the `count` seats in roll, before any edge lifts off."""
        return count * self.pad.law().stiffness if self.pad else self.roll_stiffness or 0.0

    def cornering(self, system: units.System) -> float:
        """The sideways force of the curve over the weight, v^2 / (g R)."""
        if self.speed is None or self.radius is None:
            return 0.0
        return units.speed(self.speed) ** 2 / (units.GRAVITY * self.radius * system.metres)

    @model_validator(mode="after")
    def _a_real_road(self) -> Self:
        if not 0 <= self.cross_slope < _STEEPEST:
            raise KeyFault(
                "cross_slope",
                f'is {self.cross_slope:g} rad. Give 0 to {_STEEPEST:g}, written like "6 %". '
                "It is taken the worse way.",
            )
        if (self.roll_stiffness is None) == (self.pad is None):
            fault = "is missing" if self.pad is None else "is given as well as pad"
            raise KeyFault("roll_stiffness", f"{fault}. Give either roll_stiffness or pad.")
        for key in ("width", "above_road", "speed") if self.pad else ():
            if getattr(self, key) is not None:
                raise KeyFault(key, "goes with roll_stiffness, and not with pad. Remove it.")
        if self.above_road is not None and self.width is None:
            raise KeyFault("width", "is missing, and above_road needs it. Give the wheel spacing.")
        if (self.speed is None) != (self.radius is None):
            raise KeyFault(
                "speed" if self.speed is None else "radius",
                'is missing. A curve needs both, such as speed = "10 mph" and radius = "120 ft".',
            )
        return self
