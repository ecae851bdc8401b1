"""The materials and the safety format of ACI 318-19."""

from collections.abc import Iterator

import numpy as np

from rcfem.arrays import Floats
from rcfem.clauses import aci318 as aci
from rcfem.clauses.terms import NUMBER, Term, Unit, given, greatest
from rcfem.codes import results as kinds
from rcfem.codes.aci318_webs import FLATTEST, GREATEST_STIRRUP_STRESS, STEEPEST, check_webs
from rcfem.codes.code import Block, LoadFactors, Ratio, Webs
from rcfem.codes.notation import Notation
from rcfem.codes.sites import Sites
from rcfem.codes.specified import (
    creep_of,
    load_factors,
    specified_steel,
    stirrup_yield,
    used_materials,
)
from rcfem.model.materials import Concrete, Material, Steel, Strand
from rcfem.model.model import Model
from rcfem.model.units import STRESS, SYSTEMS
from rcfem.model.values import specified_strength

_CRUSHING, _PEAK, _IN_PLACE = 0.003, 0.002, 0.85  # 22.2.2.1, Hognestad's strain, and 22.2.2.4.1
# The code puts this factor on the buckling load, in its moment magnifier (6.6.4.5.2). Here it is on
# the stiffness of the concrete and the bars, so that their strengths stay the nominal ones.
_STIFFNESS = 0.75
_LEAST_K = 1.3  # the straightest curve of concrete that the analysis takes
_STRONGEST_BAR, _WEAKEST_CONCRETE = 80_000.0, 2500.0  # psi: 22.4.2.1 and 19.2.1.1
_STEEL_MODULUS = 29e6  # psi: 20.2.2.2
_SLENDER = 0.01  # of the greatest compression: with less, a member is no column


class Aci318:
    edition = "ACI 318-19"
    notation = Notation(
        SYSTEMS["lb-in"], aci.IN, aci.KIP, aci.KIP_FT, aci.PSI, "P_u", "M_u", "φP_n", "φM_n"
    )
    creep_rule = "aci209"

    def __init__(self, model: Model) -> None:
        self.model = model
        self.psi = self.notation.system.size(STRESS) / SYSTEMS[model.units].size(STRESS)
        self.load_factors = load_factors(model, LoadFactors(1.4, 0.9, 1.6))  # the worst of 5.3.1
        self.clauses = {
            kinds.STABILITY: "6.8",
            kinds.BENDING: "22.2 to 22.4, 21.2.2",
            kinds.STRESS: "24.5.3.1",
            "shift": "22.2, 9.7.3.3",
            "bars": "22.2, 9.5.4.3",
        }

    def _fc(self, name: str) -> Term:
        strength = specified_strength(self.model, name) / self.psi
        return given("f′_c", strength, aci.PSI, "specified strength of the concrete")

    def _modulus(self, name: str) -> Term:
        if modulus := self.model.materials[name].E:
            return given("E_c", modulus / self.psi, aci.PSI, "modulus, as given")
        return aci.modulus(self._fc(name))

    def _creep(self, name: str) -> tuple[float, Term]:
        mean = specified_strength(self.model, name) / SYSTEMS[self.model.units].megapascal + 8
        return creep_of(self.model, name, self.creep_rule, mean)

    def for_analysis(self, name: str) -> Material:
        """Every strain of the concrete and the bars is divided by the factor on the stiffness."""
        material, nominal = self.model.materials[name], self.for_resistance(name)
        if isinstance(nominal, Steel):
            return nominal.model_copy(
                update={
                    "E": _STIFFNESS * (nominal.E or 0.0),
                    "ultimate_strain": (nominal.ultimate_strain or 0.0) / _STIFFNESS,
                }
            )
        if not isinstance(material, Concrete):
            return nominal
        fc, modulus = _IN_PLACE * float(self._fc(name)), float(self._modulus(name))
        peak = max(_PEAK, _LEAST_K * fc / modulus / 1.05)
        # The curve has no stress left at k times its peak strain, and must end before that.
        crushing = max(min(_CRUSHING, peak * (1 + 1.05 * modulus * peak / fc) / 2), peak)
        rupture = self.psi * float(aci.rupture_modulus(self._fc(name)))
        return Concrete(
            fc=self.psi * fc,
            E=self.psi * _STIFFNESS * modulus,
            ft=rupture if material.ft is None else min(material.ft, rupture),
            peak_strain=peak / _STIFFNESS,
            ultimate_strain=crushing / _STIFFNESS,
            density=material.density,
            nu=material.nu,
            creep=self._creep(name)[0],
        )

    def for_resistance(self, name: str) -> Material:
        material = self.model.materials[name]
        if isinstance(material, Concrete):
            return Concrete(
                fc=self.psi * float(self._fc(name)), E=self.psi * float(self._modulus(name))
            )
        steel = specified_steel(self.model, name)
        if isinstance(material, Strand):
            return Strand(
                fu=steel.fu,
                fy=steel.fy,
                E=steel.E,
                ultimate_strain=steel.ultimate_strain,
                law=steel.law,
            )
        return Steel(
            fy=min(steel.fy, self.psi * _STRONGEST_BAR),
            E=material.E or self.psi * _STEEL_MODULUS,
            ultimate_strain=steel.ultimate_strain,
        )

    def block(self, name: str) -> Block:
        """The stress block, as a law that has no stress until the strain at the block's edge."""
        stress, fc = _IN_PLACE * self.psi * float(self._fc(name)), self._fc(name)
        edge = (1 - float(aci.block_ratio(fc))) * _CRUSHING
        return Block(
            np.array([(0, 0, 0, 0, 0, 0), (edge, stress, 0, 0, 0, 0)]), _CRUSHING, _CRUSHING
        )

    def in_service(self, name: str) -> tuple[float, float]:
        material = self.model.materials[name]
        assert isinstance(material, Concrete)
        rupture = self.psi * float(aci.rupture_modulus(self._fc(name)))
        return self.psi * float(
            self._modulus(name)
        ), rupture if material.ft is None else material.ft

    def compression_at_transfer(self, near_end: Floats) -> Floats:
        return 0.6 + 0.1 * near_end

    def design_values(self, name: str) -> list[Term]:
        if not isinstance(self.model.materials[name], Concrete):
            steel = self.for_resistance(name)
            assert isinstance(steel, Steel | Strand)
            values = [("f_y", steel.fy, "yield stress"), ("E", steel.E, "modulus")]
            if isinstance(steel, Strand):
                values[:1] = [
                    ("f_pu", steel.fu, "tensile strength"),
                    ("f_py", steel.fy, "yield stress"),
                ]
            return [
                given(s, (v or 0.0) / self.psi, Unit("ksi", 1e3), words) for s, v, words in values
            ]
        fc = self._fc(name)
        stiffness = given("φ_K", _STIFFNESS, NUMBER, "factor on the stiffness in the analysis")
        terms = self._modulus(name), aci.rupture_modulus(fc), aci.block_ratio(fc), stiffness
        return [fc, *terms, self._creep(name)[1]]

    def webs(self, sites: Sites) -> Webs:
        fc = sites.by_section(lambda solid: float(self._fc(solid.material)))
        stirrups = sites.by_section(lambda solid: stirrup_yield(self.model, solid))
        return check_webs(sites, fc, stirrups / self.psi, self.model.analysis.cot_theta)

    def least_moment(self, compression: Term, depth: Term) -> Term | None:
        return None

    def reduction(self, steel_strain: Term, yield_strain: Term) -> Term | None:
        return aci.bending_phi(steel_strain, yield_strain)

    def limits(self, sites: Sites, squash: Floats) -> Iterator[Ratio]:
        P_u = given("P_u", sites.axial, aci.KIP, "axial force, compression positive")
        P_o = given("P_o", squash, aci.KIP, "strength in even compression")
        strength, pressed = aci.greatest_compression(P_o), sites.axial > 0
        yield Ratio(kinds.BENDING, "Compression", "22.4.2.1", P_u, strength, "force", pressed)
        if (sites.axial > _SLENDER * strength.value).any():
            yield _second_order_limit(sites)

    def assumptions(self) -> Iterator[str]:
        yield (
            "The analysis has the nominal strengths, with the concrete peaking at 0.85 f′c. The "
            f"stiffness of the concrete and of the bars is multiplied by {_STIFFNESS:g}, the "
            "factor that 6.6.4.5.2 puts on the buckling load. The usual bow is that of "
            "EN 1992-1-1, since the code gives none."
        )
        yield (
            "The resistance to bending has the stress block of 22.2.2.4, and φ for a tied member. "
            f"No bar counts above {_STRONGEST_BAR / 1e3:g} ksi, and no stirrup above "
            f"{GREATEST_STIRRUP_STRESS / 1e3:g} ksi. Strands follow their own curve."
        )
        yield "The formulas are those in pounds and inches, whatever the model's units."

    def not_checked(self) -> Iterator[str]:
        yield "The limit of 9.2.3.1 on the distance between braces"
        yield "That a beam without prestress is tension-controlled (9.3.3.1)"
        if any(not row.post_tensioned for row in self.model.strands):
            yield "The lower φ where strands are not fully developed (21.2.3)"

    def warnings(self) -> Iterator[str]:
        for name in used_materials(self.model):
            if (
                self.model.materials[name].type == "concrete"
                and float(self._fc(name)) < _WEAKEST_CONCRETE * 0.995
            ):
                yield f"The code does not cover concrete below {_WEAKEST_CONCRETE:,g} psi."
        if not STEEPEST <= (self.model.analysis.cot_theta or 1) <= FLATTEST:
            yield "The struts of torsion are kept between 30° and 60°, whatever angle is given."


def _second_order_limit(sites: Sites) -> Ratio:
    """The greatest moments anywhere in the member are compared, in each state of the beam."""
    count = len(sites.states)
    whole = np.hypot(sites.moment, sites.lateral_moment).reshape(count, -1)
    first = sites.couple * np.array([state.first_order_moment().max() for state in sites.states])
    P_u = given("P_u", sites.axial.max(), aci.KIP, "greatest compression")
    h = given(
        "h", np.minimum(sites.shape.h, sites.shape.width), aci.IN, "least size of the section"
    )
    M_1 = given("M_1", first.repeat(whole.shape[1]), aci.KIP_FT, "greatest first-order moment")
    M_1 = greatest(M_1, aci.least_moment(P_u, h))
    added = greatest(given("M_u", whole.ravel(), aci.KIP_FT, "second-order moment") - M_1, 0)
    at_peak = (whole >= whole.max(axis=1, keepdims=True)).ravel()
    name = "Growth of the moment"
    return Ratio(
        kinds.STABILITY, name, "6.2.5.3", added, aci.second_order_limit(M_1), "moment", at_peak
    )
