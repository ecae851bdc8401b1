"""Rows of prestressing strands, and how a post-tensioned one is stressed."""

import math
from itertools import pairwise
from typing import Annotated, NamedTuple, Self

from pydantic import Field, PrivateAttr, model_validator

from rcfem import limits
from rcfem.model import catalogue, units
from rcfem.model.beam import Ranged
from rcfem.model.fields import Distance, Length, Size, Strength, Stress, keyword, quantity
from rcfem.model.part import KeyFault, Part
from rcfem.model.sections import Row

_PerLength = Annotated[float, quantity(units.CURVATURE, least=0)]
_IN_PERCENT = 'Give the share of the stress that is lost, written like "15 %".'


class Jacking(Part):
    """A tendon is pulled to `stress` at one `end` or at both, and slips back by `draw_in`.

    `friction` is the coefficient mu. The duct's waviness is either the `wobble` K of ACI and
    AASHTO, or the `unintended_angle` k of the Eurocode, where K = mu k. `losses` is the share
    of the anchored stress that is lost afterward.
    """

    stress: Strength
    """In the strands. It is not checked against a code's limit."""
    end: Annotated[str, keyword("left", "right", "both")] = "left"
    """If both are jacked, the left is anchored first."""
    friction: Annotated[float, quantity(units.NUMBER, least=0, most=1)]
    """On the angle through which the tendon turns."""
    wobble: _PerLength | None = None
    """The K of ACI and AASHTO. Give it or the unintended angle."""
    unintended_angle: _PerLength | None = None
    """The k of the Eurocode. Give it or the wobble."""
    draw_in: Distance
    """The slip of the strands as the wedges grip."""
    losses: Annotated[float, quantity(units.NUMBER, least=0, most=0.9, hint=_IN_PERCENT)]
    """The share of the anchored stress that is lost afterward."""

    @property
    def loss_per_length(self) -> float:
        """K, in the exponent mu theta + K x."""
        return self.wobble or self.friction * (self.unintended_angle or 0.0)

    @model_validator(mode="after")
    def _wavy_once(self) -> Self:
        if (self.wobble is None) == (self.unintended_angle is None):
            raise KeyFault(
                "wobble",
                'give either wobble, the K of ACI and AASHTO, such as "0.0002 1/ft", or '
                'unintended_angle, the k of the Eurocode, such as "0.007 1/m".',
            )
        return self


class Arc(NamedTuple):
    """A piece of a profile: depth + slope x + bend x^2 / 2, with x from its start."""

    start: float
    depth: float
    slope: float
    bend: float


class Strands(Row, Ranged):
    """A row of bonded strands: straight at `depth`, or along [at, depth] `profile` points.

    They are bonded between `from` and `to`. `prestress` is their stress after all losses, with
    the prestress alone acting on the beam. A post-tensioned row may give its `jacking` instead.
    """

    prestress: Stress | None = None
    """After all losses, with the prestress alone acting on the beam."""
    depth: Length | None = None
    """Of a straight row, from the top face. Give it or a profile."""
    profile: (
        Annotated[tuple[tuple[Length, Length], ...], Field(max_length=limits.TABLE_POINTS)] | None
    ) = None
    """Of a harped or a draped row. It is level beyond the first point and the last."""
    transfer_length: Size | None = None
    """Over which the force builds up from each end."""
    tensioning: Annotated[str, keyword("pre", "post")] = "pre"
    """A post-tensioned row is grouted, and has its whole force up to its anchorages."""
    curve: Annotated[str, keyword("lines", "parabolas")] = "lines"
    """Straight lines between the points, or a parabola through each three."""
    jacking: Jacking | None = None
    """In place of the prestress, for a force that friction and draw-in vary."""
    size: Annotated[str, keyword(*catalogue.STRANDS)] | None = None
    """A size from the catalogue. Seven-wire strand needs it or an area, not a diameter."""
    _grade_250: bool = PrivateAttr(False)

    def of_grade_250(self) -> Self:
        """The same row in that grade, in which a `size` has less area."""
        row = self.model_copy()
        row._grade_250 = True
        return row

    def nominal(self) -> catalogue.Nominal:
        usual = catalogue.STRANDS[str(self.size)]
        area = catalogue.GRADE_250.get(usual.diameter) if self._grade_250 else None
        return usual._replace(area=area or usual.area)

    @property
    def post_tensioned(self) -> bool:
        """Whether it is anchored at its ends, and grouted afterward."""
        return self.tensioning == "post"

    def transfer(self) -> float:
        """The transfer length: by default 60 diameters (AASHTO LRFD 5.9.4.3.1), or 0 at anchorages.

        Seven wires fill 7/9 of the circle round them, which gives the diameter from the area.
        """
        if self.post_tensioned:
            return 0.0
        diameter = self.one_diameter if self.size else math.sqrt(36 / 7 * self.one_area / math.pi)
        return self.transfer_length or 60 * diameter

    def arcs(self) -> list[Arc]:
        """The profile from the beam's left end on. It is level beyond its first and last point."""
        if not self.profile:
            return [Arc(0.0, self.depth or 0.0, 0.0, 0.0)]
        points = self.profile
        chords = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(points)]
        if self.curve == "lines":
            arcs = [Arc(*point, chord, 0.0) for point, chord in zip(points, chords, strict=False)]
        else:
            arcs = []
            for index in range(0, len(chords), 2):
                (start, depth), (middle, _), (end, _) = points[index : index + 3]
                bend = 2 * (chords[index + 1] - chords[index]) / (end - start)
                arcs.append(Arc(start, depth, chords[index] - bend * (middle - start) / 2, bend))
        before = [Arc(0.0, points[0][1], 0.0, 0.0)] if points[0][0] > 0 else []
        return [*before, *arcs, Arc(*points[-1], 0.0, 0.0)]

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.jacking is not None and not self.post_tensioned:
            raise KeyFault("jacking", 'is for post-tensioning. Add tensioning = "post".')
        if self.jacking is not None and self.prestress is not None:
            raise KeyFault("prestress", "is given as well as jacking. Give one of them.")
        if self.jacking is None and self.prestress is None:
            other = ", or jacking for friction and draw-in" * self.post_tensioned
            raise KeyFault("prestress", f"is missing. Give the stress after all losses{other}.")
        if self.post_tensioned and self.transfer_length is not None:
            raise KeyFault("transfer_length", "an anchored tendon has none. Remove it.")
        count = len(self.profile or ())
        if self.curve == "parabolas" and (count < 3 or count % 2 == 0):
            raise KeyFault(
                "profile",
                f"has {count} points. Each parabola runs through three, and shares its last with "
                "the next, so give 3, 5, 7 or more.",
            )
        return self
