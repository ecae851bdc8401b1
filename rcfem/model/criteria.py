"""What a stage must meet: Mast's safety factors, and the limits of the concrete's stress."""

from typing import Annotated

from rcfem.model import units
from rcfem.model.fields import Factor, RootOfStress, Strength, Stress, quantity
from rcfem.model.part import Part

_OfStrength = Annotated[float, quantity(units.NUMBER, above=0, most=1)]


class SafetyFactors(Part):
    """The least of Mast's factors that is accepted. The defaults are those that he proposed."""

    cracking: Factor = 1.0
    failure: Factor = 1.5
    rollover: Factor = 1.5


class StressLimits(Part):
    """Limits of the concrete's stress. Those that are not given are AASHTO's.

    The compressions are shares of the strength, and the tensions multiply its square root.
    """

    compression: _OfStrength | None = None
    """A share of the strength, for the upright girder."""
    tilted_compression: _OfStrength | None = None
    """A share of the strength, with the sideways bending."""
    tension: RootOfStress | None = None
    """A factor on the root of the strength, such as "0.25 sqrt(MPa)"."""
    greatest_tension: Stress | None = None
    tension_with_bars: RootOfStress | None = None
    """Where bonded bars carry the whole tension, such as "0.24 sqrt(ksi)"."""
    bar_stress: Strength | None = None
