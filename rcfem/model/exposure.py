"""What a concrete is exposed to, from which a design code gives its creep."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from rcfem.model import units
from rcfem.model.fields import Factor, Size, keyword, quantity
from rcfem.model.outline import Outline
from rcfem.model.part import Part

if TYPE_CHECKING:
    from rcfem.clauses.terms import Term

_IN_PERCENT = 'Write it like "50 %".'
_FIFTY_YEARS = 18_250.0  # days, the usual design life of a building (EN 1990, Table 2.1)


class Exposure(Part):
    """The air's relative `humidity`, the `age` at loading and the load's `duration`, both in days.

    The creep coefficient is multiplied by `sustained`, the share of the moment that lasts.
    """

    humidity: Annotated[float, quantity(units.NUMBER, least=0.2, most=1, hint=_IN_PERCENT)]
    """Of the air, from 20% to 100%."""
    age: Factor
    duration: Factor = _FIFTY_YEARS
    cement: Annotated[str, keyword("S", "N", "R")] = "N"
    """Slow, normal or rapid, for the Eurocode's rule."""
    sustained: Annotated[float, quantity(units.NUMBER, least=0, most=1, hint=_IN_PERCENT)] = 1.0
    """The share of the moment that lasts. It multiplies the creep coefficient."""
    notional_size: Size | None = None
    """Twice the area over the perimeter. By default it is that of the thinnest section."""
    rule: Annotated[str, keyword("en1992", "aci209")] | None = None
    """Annex B of EN 1992-1-1, or ACI 209R-92."""

    def coefficient(self, f_cm: float, h_0: float) -> "Term":
        """For a mean strength in MPa and a notional size in mm, before `sustained` is applied."""
        from rcfem.clauses import creep  # it needs NumPy, which reading a model otherwise does not
        from rcfem.clauses.terms import Unit, given

        humidity = given("RH", 100 * self.humidity, Unit(), "relative humidity, in percent")
        size = given("h_0", h_0, Unit("mm"), "notional size, 2 A / u")
        age = given("t_load", self.age, Unit("days"), "age at loading")
        duration = given("Δt", self.duration, Unit("days"), "duration of the load")
        if self.rule == "aci209":
            return creep.aci_creep(creep.aci_corrections(humidity, size, age), duration)
        strength = given("f_cm", f_cm, Unit("MPa"), "mean strength")
        return creep.en_creep(strength, humidity, size, age, duration, self.cement)


def notional_size(outlines: Iterable[Outline]) -> float | None:
    """The least 2 A / u, which creeps most. Every face is taken to dry, those of voids too."""
    return min((outline.mean_thickness for outline in outlines), default=None)
