"""What a deck of elastic solids cannot have: each part is refused by name, or listed."""

from collections.abc import Iterator

from rcfem.analysis.member.member import Member
from rcfem.display.units import Display
from rcfem.errors import InputError
from rcfem.exports.shared.foreign import other_cases, refuse_for_any
from rcfem.model.materials import Elastic
from rcfem.model.model import Model
from rcfem.model.symmetry import solids
from rcfem.sections.elastic import elasticity

_SIDEWAYS = ("lateral-point", "lateral-distributed", "torque", "distributed-torque")


def refuse_for_solids(model: Model) -> None:
    refuse_for_any(model)
    if Member(model).beam.hinges:
        raise InputError(
            "beam.hinges: a deck of solids cannot have a hinge. Export the parts on either side as "
            "beams of their own, or export to OpenSees."
        )


def elastic_twin(model: Model) -> Model:
    """The straight beam with its gross sections, of a material that does not crack."""
    data, materials = model.to_dict(), {}
    for name, section in {each.material: each for each in solids(model).values()}.items():
        if isinstance(model.materials[name], Elastic):
            materials[name] = data["materials"][name]
            continue
        modulus, nu, density = elasticity(model, section)
        materials[name] = dict(type="elastic", E=modulus, nu=nu, density=density)
    sections = {
        name: {
            k: v
            for k, v in data["sections"][name].items()
            if k not in ("bars", "rings", "stirrups")
        }
        for name in solids(model)
    }
    kept = ("units", "beam", "supports", "restraints", "loads")
    return Model.from_dict(
        {key: data[key] for key in kept if key in data}
        | {"materials": materials, "sections": sections}
    )


def left_out(model: Model, twin: Member) -> Iterator[str]:
    if Member(model).concrete:
        moduli = ", ".join(
            Display.of(model.units).amount(material.E, "stress")
            for material in twin.model.materials.values()
        )
        yield (
            f"The concrete is elastic and uncracked, with E = {moduli} after any creep. Its steel "
            "is left out. The real beam cracks, and fails at a far lower load: see `rcfem solve`."
        )
    elif any(section.steel() for section in solids(model).values()):
        yield "The bars are left out."
    if model.strands:
        yield "The strands and their prestress are left out."
    if model.imperfection.model_fields_set:
        yield "The imperfection is left out, since a straight beam buckles."
    if model.analysis.in_plane_deflection != "none":
        yield "The deflection before buckling is left out."
    if any(load.type in _SIDEWAYS or getattr(load, "offset", 0) for load in model.loads):
        yield (
            "Offsets, lateral loads and torques stress the solid, and can change its factor. "
            "rcfem's factor leaves out those that only twist the beam or bend it sideways."
        )
    if any(each.cross_slope or each.bearing_width or each.pad for each in model.supports):
        yield "No bearing slopes, tips or lifts off. A pad is a spring of its first stiffness."
    yield from other_cases(model)
