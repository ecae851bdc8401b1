"""The imperfection, and the named choices of the analysis."""

import re
from typing import Annotated

from pydantic import Field, ValidatorFunctionWrapHandler, WithJsonSchema, WrapValidator

from rcfem import limits
from rcfem.errors import quote
from rcfem.model import units
from rcfem.model.fields import Angle, Factor, Length, keyword, quantity
from rcfem.model.part import Part


def _share_or_length(given: object, as_length: ValidatorFunctionWrapHandler) -> object:
    if not (isinstance(given, str) and given.strip()[:1] in ("L", "l")):
        return as_length(given)
    match = re.fullmatch(r"\s*[Ll]\s*/\s*(\d{1,12}(?:\.\d{1,12})?(?:[eE]\+?\d{1,2})?)\s*", given)
    if not match or float(match[1]) < 10:
        raise ValueError(f'is {quote(given)}. Give a length, or "L/300" with a divisor from 10 up.')
    return f"L/{match[1]}"


Bow = Annotated[
    float | str,
    quantity(units.LENGTH, least=0, hint='A share of the length is written like "L/300".'),
    WrapValidator(_share_or_length),
    WithJsonSchema({"type": ["number", "string"], "description": 'a length or "L/300"'}),
]


class MeasuredPoint(Part):
    """The surveyed offset of the centroid, and the twist, at one place."""

    at: Length
    """From the left end of the beam."""
    lateral: Length = 0.0
    """Of the centroid, toward +x."""
    twist: Angle = 0.0
    """Positive if the top leans toward +x."""


class Imperfection(Part):
    """The unloaded beam's departure from straight."""

    bow: Bow | None = None
    """The largest sideways offset of any fibre: a length, or a share such as "L/300". It is tried
    each way."""
    shape: Annotated[str, keyword("mode", "sweep")] = "mode"
    """The first buckling mode or a worse one, or a parabola over the whole length."""
    plane: Annotated[str, keyword("auto", "lateral", "vertical")] = "auto"
    """For a column. A concrete one is tried in each plane by default."""
    twist: Angle = 0.0
    """A further initial twist, in the same shape as the bow."""
    measured: Annotated[tuple[MeasuredPoint, ...], Field(max_length=limits.TABLE_POINTS)] = ()
    """A survey of the beam, whose points are joined by a spline."""


_NotNegative = Annotated[float, quantity(units.NUMBER, least=0)]


class Analysis(Part):
    """How the rigidities are found, and which material values are used."""

    modulus: Annotated[str, keyword("tangent", "secant")] = "tangent"
    """It gives the EIy with which the straight beam buckles."""
    tension_stiffening: Annotated[str, keyword("ec2", "none")] = "ec2"
    """What the concrete between the cracks adds to the stiffness."""
    torsion: Annotated[str, keyword("softened", "uncracked", "compression-zone")] = "softened"
    """How GJ is found before the web cracks diagonally."""
    rigidities: Annotated[str, keyword("section", "aydin", "sant", "massey", "hansell-winter")] = (
        "section"
    )
    """For the buckling of the straight beam: each section's own, or a published rule."""
    hinge_spread: Annotated[float, quantity(units.NUMBER, least=0, most=2)] = 0.4
    """The most that it spreads to each side, in depths of the section."""
    in_plane_deflection: Annotated[str, keyword("none", "service", "full")] = "none"
    """Whether the sag counts in the buckling of the straight beam."""
    step: Annotated[float, quantity(units.NUMBER, least=0.002, most=0.25)] = 0.1
    """As a share of a rough failure load."""
    values: Annotated[str, keyword("mean", "design")] | None = None
    """What a grade stands for. Mean values predict a test, and design values have the partial
    factors in them."""
    gamma_c: Factor = 1.5
    """For design values, and for a check to the Eurocode."""
    gamma_s: Factor = 1.15
    """For design values, and for a check to the Eurocode."""
    gamma_ce: Factor = 1.2
    """For design values, and for a check to the Eurocode."""
    alpha_cc: Factor = 1.0
    """For design values, and for a check to the Eurocode."""
    # The rest are read by the code check alone. Without a value, each is the code's own.
    alpha_ct: Factor | None = None
    """For a check to the Eurocode."""
    c_rdc: Factor | None = None
    """For a check to the Eurocode, in 6.2.2."""
    k1: _NotNegative | None = None
    """For a check to the Eurocode, in 6.2.2."""
    v_min: _NotNegative | None = None
    """For a check to the Eurocode: the factor in the formula for vmin, in 6.2.2."""
    nu1: Annotated[float, quantity(units.NUMBER, above=0, most=1)] | None = None
    """For a check to the Eurocode."""
    cot_theta: Factor | None = None
    """For a code check. The best that is allowed is used by default."""
    greatest_cot_theta: Annotated[float, quantity(units.NUMBER, least=1, most=3)] | None = None
    """For a check to the Eurocode: the flattest strut."""
    gamma_g: Factor | None = None
    """For a code check, on the loads of a stage."""
    gamma_g_inf: Factor | None = None
    """For a code check, on the loads of a stage."""
    gamma_q: Factor | None = None
    """For a code check, on the loads of a stage."""
