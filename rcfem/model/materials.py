"""Materials as the model file gives them. `values` fills in their defaults."""

from typing import TYPE_CHECKING, Annotated

from pydantic import BeforeValidator, Field

from rcfem import limits
from rcfem.model import units
from rcfem.model.exposure import Exposure
from rcfem.model.fields import Distance, Strain, Strength, Stress, Text, keyword, quantity
from rcfem.model.part import Part, one_of

US_STRAND_GRADES = (250, 270, 300)  # each is named by its tensile strength in ksi
SECTION_LAWS = ("parabola-rectangle", "bilinear")  # for the design of sections: EN 1992-1-1, 3.1.7
_CONCRETE_LAWS = ("sargin", "hognestad", "ramberg-osgood", "linear", "tabulated", *SECTION_LAWS)

Density = Annotated[float, quantity(units.DENSITY, least=0)]
Poisson = Annotated[float, quantity(units.NUMBER, least=0, most=0.5)]
Creep = Annotated[float, quantity(units.NUMBER, least=0, most=10)]
_CurvePoint = tuple[Annotated[float, quantity(units.NUMBER, least=0)], Stress]


class Concrete(Part):
    """Concrete, by its strength `fc`, by a `grade`, or by its specified strength `fck`."""

    type: Annotated[str, keyword("concrete")] = "concrete"
    fc: Strength | None = None
    """The peak stress, used as given, with no partial factor. Give it, a grade or fck."""
    grade: Text | None = None
    """Such as "C40/50". The analysis then says whether to take mean or design values."""
    E: Strength | None = None
    """The initial modulus."""
    ft: Stress | None = None
    """Give 0 for none."""
    peak_strain: Strain | None = None
    """The strain at fc."""
    ultimate_strain: Strain | None = None
    """The strain at crushing."""
    density: Density | None = None
    """The weight of a unit of volume, for the self-weight."""
    nu: Poisson = 0.2
    """It gives the shear modulus."""
    creep: Creep = 0.0
    """For lasting loads. It stretches the strains of the law."""
    law: Annotated[str, keyword(*_CONCRETE_LAWS)] = "sargin"
    """The curve of stress against strain in compression."""
    exponent: Annotated[float, quantity(units.NUMBER, above=1, most=50)] | None = None
    """The n of the Ramberg-Osgood or the parabola-rectangle law."""
    points: Annotated[tuple[_CurvePoint, ...], Field(max_length=limits.TABLE_POINTS)] | None = None
    """Of the tabulated law, joined by straight lines."""
    aggregate: Distance | None = None
    """For the shear strength without stirrups. Give 0 for lightweight concrete."""
    fck: Strength | None = None
    """The f'c of ACI. A code check needs it, or a grade."""
    exposure: Exposure | None = None
    """In place of creep: what a design code's rule for it needs."""


class Steel(Part):
    """Reinforcing steel, by its yield stress `fy`, by a `grade`, or by its specified `fyk`."""

    type: Annotated[str, keyword("steel")] = "steel"
    fy: Strength | None = None
    """Used as given, with no partial factor. Give it, a grade or fyk."""
    grade: Text | None = None
    """Such as "B500B". The analysis then says whether to take mean or design values."""
    E: Strength | None = None
    fu: Strength | None = None
    """The stress at rupture, which is reached along a straight line."""
    ultimate_strain: Strain | None = None
    """The strain at rupture."""
    fyk: Strength | None = None
    """A code check needs it, or a grade."""


def _number_as_name(given: object) -> object:
    """An American grade is a number, which comes without quotes from a table of cases."""
    return f"{given:g}" if type(given) in (int, float) and given in US_STRAND_GRADES else given


class Strand(Part):
    """Prestressing steel, by its tensile strength `fu` or by a `grade`."""

    type: Annotated[str, keyword("strand")] = "strand"
    fu: Strength | None = None
    """Used as given, with no partial factor. Give it or a grade."""
    grade: Annotated[Text, BeforeValidator(_number_as_name)] | None = None
    """Such as "Y1860" or "270"."""
    fy: Strength | None = None
    E: Strength | None = None
    ultimate_strain: Strain | None = None
    """The strain at rupture."""
    law: Annotated[str, keyword("power", "bilinear")] = "power"
    """The rounded curve of low-relaxation strand, or two straight lines."""


class Elastic(Part):
    """A linear material that neither cracks nor fails."""

    type: Annotated[str, keyword("elastic")] = "elastic"
    E: Strength
    nu: Poisson
    """It gives the shear modulus."""
    density: Density | None = None
    """The weight of a unit of volume. A self-weight needs it."""


if TYPE_CHECKING:
    Material = Concrete | Steel | Strand | Elastic
else:
    Material = one_of(
        "type", {"concrete": Concrete, "steel": Steel, "strand": Strand, "elastic": Elastic}
    )
