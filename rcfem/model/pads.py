"""Laminated elastomeric pads: their stiffness in roll, and how it falls as an edge lifts off.

The rubber of a thin layer is a fluid under a pressure p, which its shear modulus G keeps from
flowing out between the plates. With t for the thickness and K for the bulk modulus,

    laplacian(p) - 12 G p / (K t^2) = -12 G strain / t^2,   and p = 0 at the edges.

For rubber that keeps its volume this gives the rule of EN 1337-3, 5.3.3.7, with its table of Ks.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Annotated, NamedTuple

from rcfem import limits
from rcfem.model.fields import Size, Strength, whole
from rcfem.model.part import Scaled
from rcfem.roots import narrow

BULK_MODULUS = 2000.0  # MPa, as in EN 1337-3, 5.3.3.7
_NARROWEST = 1e-6  # the least share of its width on which a pad is pressed
_TERMS = 400  # of the series, which then lacks under 0.2%


class Rocking(NamedTuple):
    """A pad's moment at some roll and reaction, with its rate of change with each of the two."""

    moment: float
    by_roll: float
    by_reaction: float


class _Contact(NamedTuple):
    """A width of pad that is pressed all over, and whose edge is about to lift."""

    reaction: float  # for a unit of roll
    stiffness: float


class RollLaw(NamedTuple):
    """The moment of a pad that the beam only rests on.

    It is linear until an edge lifts. From then on, the part that is still pressed acts as a
    narrower pad whose own edge is about to lift. The pressure there is 0, and has no slope.
    """

    stiffness: float
    width: float
    decay: float  # q, in p'' - q^2 p across the width, with p taken as a parabola along the length

    def _contact(self, width: float) -> _Contact:
        reaction, moment = _about_to_lift(width, self.decay)
        scale = self.stiffness / _about_to_lift(self.width, self.decay)[1]
        return _Contact(scale * reaction, scale * moment)

    def _arm(self, width: float) -> float:
        """How far the reaction stands from the middle of the pad, when that width is pressed."""
        reaction, moment = _about_to_lift(width, self.decay)
        return (self.width - width) / 2 + moment / reaction

    @property
    def kern(self) -> float:
        """The arm at which an edge begins to lift: from a tenth to a sixth of the width."""
        return self._arm(self.width)

    def lift_off(self, reaction: float) -> float:
        """The roll at which it does."""
        return reaction * self.kern / self.stiffness

    def at(self, roll: float, reaction: float) -> Rocking:
        """For a reaction above 0."""
        if abs(roll) <= self.lift_off(reaction):
            return Rocking(self.stiffness * roll, self.stiffness, 0.0)
        pressed = self._width_where(lambda c: reaction - abs(roll) * self._contact(c).reaction)
        moment = math.copysign(reaction * self._arm(pressed), roll)
        by_roll = self._contact(pressed).stiffness
        return Rocking(moment, by_roll, (moment - by_roll * roll) / reaction)

    def roll_under(self, moment: float, reaction: float) -> float:
        """The law read backward. The roll is infinite if the reaction would leave the pad."""
        arm = abs(moment) / reaction
        if arm <= self.kern:
            return moment / self.stiffness
        if arm >= self._arm(_NARROWEST * self.width):
            return math.copysign(math.inf, moment)
        pressed = self._width_where(lambda c: self._arm(c) - arm)
        return math.copysign(reaction / self._contact(pressed).reaction, moment)

    def _width_where(self, too_narrow: Callable[[float], float]) -> float:
        if too_narrow(least := _NARROWEST * self.width) <= 0:
            return least
        return narrow(too_narrow, least, self.width, 1e-13)[1]


class Pad(Scaled):
    """`layers` of rubber between steel plates. Its `width` is across the beam.

    `G` is the rubber's shear modulus.
    """

    width: Size
    """Across the beam."""
    length: Size
    layers: Annotated[int, whole(1, limits.PAD_LAYERS)]
    layer_thickness: Size
    """Of the rubber between two plates."""
    G: Strength
    """Of the rubber."""
    bulk_modulus: Strength | None = None

    def bulk(self) -> float:
        """The rubber's bulk modulus, as given or by default."""
        return self.bulk_modulus or BULK_MODULUS * self._system.megapascal

    def law(self) -> RollLaw:
        """Its moment about the axis of the beam."""
        t = self.layer_thickness
        squeeze = 12 * self.G / (self.bulk() * t**2)
        one_layer = self.G / t**3 * _roll_constant(self.width, self.length, squeeze)
        decay = math.sqrt(10 / self.length**2 + squeeze)
        return RollLaw(one_layer / self.layers, self.width, decay)


@lru_cache(maxsize=64)
def _roll_constant(a: float, b: float, squeeze: float) -> float:
    """The a^5 b / Ks of EN 1337-3, from a sine series of the pressure across the width a."""
    total = 0.0
    for n in range(1, _TERMS):
        q = math.sqrt((2 * n * math.pi / a) ** 2 + squeeze)
        total += _short_of_one(q * b / 2) / (n * q) ** 2
    return 6 * a**3 * b / math.pi**2 * total


@lru_cache(maxsize=64)
def _about_to_lift(a: float, q: float) -> tuple[float, float]:
    """R and M for a unit of roll, when the pressure has no slope at one edge of a width a.

    With h = q a / 2, p = settlement (1 - cosh qx / cosh h) + x - (a / 2) sinh qx / sinh h.
    """
    if (h := q * a / 2) < 0.02:  # the first terms of their series, where rounding would swamp them
        return (a * h) ** 2 / 18, a**3 * h**2 / 180
    tilting = h / math.tanh(h) - 1
    settlement = a / 2 * tilting / (h * math.tanh(h))
    return settlement * a * _short_of_one(h), a**3 / 12 * (1 - 3 * tilting / h**2)


def _short_of_one(x: float) -> float:
    """1 - tanh(x) / x."""
    return x * x / 3 if x < 1e-4 else 1 - math.tanh(x) / x
