"""The specified strengths of a model's materials, and what else every code reads from it."""

import math

from rcfem.clauses.terms import NUMBER, Term, clause, given
from rcfem.codes.code import LoadFactors
from rcfem.errors import InputError
from rcfem.model.materials import Concrete, Steel
from rcfem.model.model import Model
from rcfem.model.sections import Solid
from rcfem.model.units import SYSTEMS
from rcfem.model.values import (
    SteelValues,
    creep_coefficient,
    is_lightweight,
    specified_strength,
    steel_values,
)

_USUAL = {"concrete": ("fck", 5, 150), "steel": ("fyk", 150, 2500)}  # MPa: beyond them is a slip
_LEAST_MODULUS = 150_000.0  # MPa, which is below that of any steel, stainless ones included


def used_materials(model: Model) -> list[str]:
    """Those of the beam's sections and of its strands."""
    if model.beam is None:
        raise InputError("beam: is missing. Add [beam] with its length and section.")
    used: dict[str, None] = {}
    for name in (name for run in model.beam.runs() for name in run[2:]):
        section = model.sections[name]
        if not (
            isinstance(section, Solid) and model.materials[section.material].type == "concrete"
        ):
            raise InputError(
                f"sections.{name}: a code check needs a shape of concrete, with its steel. For an "
                "elastic beam, use `rcfem solve`."
            )
        parts = (section, *section.steel(), section.stirrups)
        used |= dict.fromkeys(part.material for part in parts if part is not None)
    return list(used | dict.fromkeys(row.material for row in model.strands))


def check_specified(model: Model) -> None:
    """A strength such as `fc` may be a mean or a design value, so it is never taken for one."""
    faults, mpa = [], SYSTEMS[model.units].megapascal
    for name in used_materials(model):
        material, key = model.materials[name], f"materials.{name}"
        if isinstance(material, Concrete) and not (material.grade or material.fck):
            faults.append(
                f"{key}.fck: is missing, and a code check needs the specified strength (f'c to "
                'ACI). Add fck, such as "30 MPa" or "4 ksi", or give a grade in place of fc.'
            )
        elif isinstance(material, Steel) and not (material.grade or material.fyk):
            faults.append(
                f"{key}.fyk: is missing, and a code check needs the specified yield stress (fy to "
                'ACI). Add fyk, such as "500 MPa" or "60 ksi", or give a grade in place of fy.'
            )
        elif (usual := _USUAL.get(material.type)) and not (
            usual[1] <= (strength := specified_strength(model, name) / mpa) <= usual[2]
        ):
            faults.append(
                f"{key}.{usual[0]}: is {strength:.4g} MPa, and a check takes {usual[1]} to "
                f"{usual[2]} MPa. Write it with its unit: a bare number is in the file's units."
            )
        elif isinstance(material, Steel) and (material.E or math.inf) < _LEAST_MODULUS * mpa:
            faults.append(
                f"{key}.E: is too low for steel, and the check has no rules for other bars. "
                "Use `rcfem solve`."
            )
        elif isinstance(material, Concrete) and is_lightweight(model, name):
            faults.append(
                f"{key}.density: is that of lightweight concrete, whose rules the check does not "
                "have. Use `rcfem solve`, with its own E and ft."
            )
    if faults:
        raise InputError("\n".join(faults))


def specified_steel(model: Model, name: str) -> SteelValues:
    """A bar or a strand with no partial factor. A strand's `fu` and `fy` count as specified."""
    material = model.materials[name]
    if isinstance(material, Steel) and material.fyk:
        material = material.model_copy(update={"fy": None, "fu": None})
    unfactored = model.analysis.model_copy(update={"values": "mean"})
    alone = model.model_copy(update={"materials": {name: material}, "analysis": unfactored})
    return steel_values(alone, name)


def stirrup_yield(model: Model, section: Solid) -> float:
    """The specified yield stress of its stirrups, or 0 if it has none."""
    return specified_steel(model, section.stirrups.material).fy if section.stirrups else 0.0


def load_factors(model: Model, usual: LoadFactors) -> LoadFactors:
    options = model.analysis
    asked = options.gamma_g, options.gamma_g_inf, options.gamma_q
    return LoadFactors._make(own or default for own, default in zip(asked, usual, strict=True))


def creep_of(model: Model, name: str, rule: str, mean: float) -> tuple[float, Term]:
    """A concrete's effective creep coefficient, as a number and as a sum.

    The code's own `rule` is used unless the model names another. The `mean` strength is in MPa.
    """
    material = model.materials[name]
    assert isinstance(material, Concrete)
    words = "effective creep coefficient"
    if (exposure := material.exposure) is None:
        return material.creep, given("φ_ef", material.creep, NUMBER, words)
    ruled = exposure.model_copy(update={"rule": exposure.rule or rule})
    materials = {name: material.model_copy(update={"exposure": ruled})}
    whole = creep_coefficient(model.model_copy(update={"materials": materials}), name, mean)
    share = given("M_lasting / M", exposure.sustained, NUMBER, "share of the moment that lasts")
    effective = clause("φ_ef", NUMBER, words, "EN 1992-1-1, Eq. 5.19")(Term.__mul__)(whole, share)
    return float(effective), effective
