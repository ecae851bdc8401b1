"""The materials and the safety format of EN 1992-1-1:2004."""

from collections.abc import Iterator

from rcfem.arrays import Floats
from rcfem.clauses import en1992 as en
from rcfem.clauses.terms import NUMBER, Term, Unit, given
from rcfem.codes import results as kinds
from rcfem.codes.code import Block, LoadFactors, Ratio, Webs
from rcfem.codes.en1992_webs import Parameters, check_webs
from rcfem.codes.notation import Notation
from rcfem.codes.sites import Sites
from rcfem.codes.specified import (
    creep_of,
    load_factors,
    specified_steel,
    stirrup_yield,
    used_materials,
)
from rcfem.errors import InputError
from rcfem.model.materials import Concrete, Material, Steel, Strand
from rcfem.model.model import Model
from rcfem.model.units import SYSTEMS
from rcfem.model.values import (
    ConcreteValues,
    concrete_values,
    mean_modulus,
    mean_tensile_strength,
    specified_strength,
)
from rcfem.sections.laws import concrete_law

_STRONGEST, _WEAKEST, _BARS = 90.0, 12.0, (400.0, 600.0)  # MPa: 3.1.2(2) and 3.2.2(3)
_USABLE_STRAIN = 0.9  # of that at the greatest force: 3.2.7(2) and 3.3.6(7)
_STRAIN = Unit("‰", 1e-3)


class En1992:
    edition = "EN 1992-1-1:2004"
    notation = Notation(
        SYSTEMS["N-mm"], en.MM, en.KN, en.KNM, en.MPA, "N_Ed", "M_Ed", "N_Rd", "M_Rd"
    )
    creep_rule = "en1992"

    def __init__(self, model: Model) -> None:
        self.model, options = model, model.analysis
        self.mpa = SYSTEMS[model.units].megapascal
        self.load_factors = load_factors(model, LoadFactors(1.35, 1.0, 1.5))  # EN 1990, A1.2(B)
        self.clauses = {
            kinds.STABILITY: "5.8.6, 5.9",
            kinds.BENDING: "6.1",
            kinds.STRESS: "5.10.2.2(5)",
            "shift": "6.1, 6.2.3(7)",
            "bars": "6.1, 6.3.2(3)",
        }
        self.parameters = Parameters.of(options)
        if not 1 <= (options.cot_theta or 1) <= self.parameters.greatest_cot:
            raise InputError(
                f"analysis.cot_theta: is {options.cot_theta:g}. Give 1 to "
                f"{self.parameters.greatest_cot:g}, or leave it out for the best angle."
            )

    def _fck(self, name: str) -> float:
        """In MPa."""
        return min(specified_strength(self.model, name) / self.mpa, _STRONGEST)

    def _concrete(self, name: str, law: str) -> ConcreteValues:
        """Design values. An E that the model gives is taken as the mean one."""
        given_ = self.model.materials[name]
        assert isinstance(given_, Concrete)
        options = self.model.analysis.model_copy(update={"values": "design"})
        modulus = given_.E / options.gamma_ce if given_.E and law == "sargin" else None
        plain = Concrete(fck=self._fck(name) * self.mpa, E=modulus, law=law)
        alone = self.model.model_copy(update={"materials": {name: plain}, "analysis": options})
        return concrete_values(alone, name)

    def for_analysis(self, name: str) -> Material:
        """5.8.6(3): Eq. 3.14 with f_cd and E_cm / γ_cE, and the design diagrams of the steel."""
        material = self.model.materials[name]
        if not isinstance(material, Concrete):
            return self.for_resistance(name)
        design = self._concrete(name, "sargin")
        tension = min(
            self.parameters.alpha_ct * design.ft, design.ft if material.ft is None else material.ft
        )
        return Concrete(
            fc=design.fc,
            E=design.E,
            ft=tension,
            peak_strain=design.peak_strain,
            ultimate_strain=design.ultimate_strain,
            density=material.density,
            nu=material.nu,
            creep=creep_of(self.model, name, self.creep_rule, self._fck(name) + 8)[0],
        )

    def for_resistance(self, name: str) -> Material:
        """Steel has a level top branch: 3.2.7(2)b and 3.3.6(7)."""
        material = self.model.materials[name]
        if isinstance(material, Concrete):
            return Concrete(fck=self._fck(name) * self.mpa, E=material.E)
        steel = specified_steel(self.model, name)
        fy, rupture = steel.fy / self.model.analysis.gamma_s, _USABLE_STRAIN * steel.ultimate_strain
        if isinstance(material, Strand):
            return Strand(fu=fy, fy=fy, E=steel.E, ultimate_strain=rupture, law="bilinear")
        return Steel(fy=fy, E=steel.E, ultimate_strain=rupture)

    def block(self, name: str) -> Block:
        design = self._concrete(name, "parabola-rectangle")
        return Block(concrete_law(design), design.ultimate_strain, design.peak_strain)

    def in_service(self, name: str) -> tuple[float, float]:
        material, mean = self.model.materials[name], self._fck(name) + 8
        assert isinstance(material, Concrete)
        tension = self.mpa * mean_tensile_strength(mean) if material.ft is None else material.ft
        return material.E or self.mpa * mean_modulus(mean), tension

    def compression_at_transfer(self, near_end: Floats) -> Floats:
        return 0.6 + 0 * near_end

    def design_values(self, name: str) -> list[Term]:
        options, material = self.model.analysis, self.model.materials[name]
        if not isinstance(material, Concrete):
            steel = specified_steel(self.model, name)
            gamma_s = given("γ_s", options.gamma_s, NUMBER, "partial factor")
            symbol, design = (
                ("f_p0.1k", en.strand_strength)
                if isinstance(material, Strand)
                else ("f_yk", en.bar_strength)
            )
            strength = given(symbol, steel.fy / self.mpa, en.MPA, "characteristic yield stress")
            return [design(strength, gamma_s), given("E", steel.E / self.mpa, en.GPA, "modulus")]
        fck, block = self._fck(name), self._concrete(name, "parabola-rectangle")
        mean = material.E / self.mpa if material.E else mean_modulus(fck + 8)
        return [
            *self.parameters.strengths(fck, mean_tensile_strength(fck + 8)),
            en.design_modulus(
                given("E_cm", mean, en.GPA, "mean modulus"),
                given("γ_cE", options.gamma_ce, NUMBER, "partial factor"),
            ),
            given("ε_c2", block.peak_strain, _STRAIN, "strain at the end of the parabola"),
            given("ε_cu2", block.ultimate_strain, _STRAIN, "limit of strain"),
            given("n", block.exponent, NUMBER, "exponent of the parabola"),
            creep_of(self.model, name, self.creep_rule, fck + 8)[1],
        ]

    def webs(self, sites: Sites) -> Webs:
        fck = sites.by_section(lambda solid: self._fck(solid.material))
        fctm = sites.by_section(lambda solid: mean_tensile_strength(self._fck(solid.material) + 8))
        stirrups = sites.by_section(lambda solid: stirrup_yield(self.model, solid))
        return check_webs(sites, self.parameters, fck, fctm, stirrups / self.mpa)

    def least_moment(self, compression: Term, depth: Term) -> Term | None:
        return en.least_moment(compression, depth)

    def reduction(self, steel_strain: Term, yield_strain: Term) -> Term | None:
        return None

    def limits(self, sites: Sites, squash: Floats) -> Iterator[Ratio]:
        yield from ()

    def assumptions(self) -> Iterator[str]:
        yield (
            "The analysis has design values throughout (5.8.6(3)): the curve of Eq. 3.14 with the "
            "design strength and modulus, and tension stiffening with the design tensile strength."
        )
        yield (
            "The resistance to bending has the parabola and rectangle of 3.1.7, and steel with a "
            "level top branch. The partial factor on the prestress is 1."
        )
        angle = self.parameters.cot
        yield (
            f"The struts lie at cot θ = {angle:g}."
            if angle
            else "The struts lie at the best angle for each section and check, from cot θ = 1 to "
            f"{self.parameters.greatest_cot:g}. The lever arm is 0.9 d."
        )

    def not_checked(self) -> Iterator[str]:
        yield "The rotation of hinges by 5.6.3: the analysis has limits of strain instead"

    def warnings(self) -> Iterator[str]:
        for name in used_materials(self.model):
            kind, strength = (
                self.model.materials[name].type,
                specified_strength(self.model, name) / self.mpa,
            )
            if kind == "concrete" and strength > _STRONGEST:
                yield f"The code covers concrete up to {_STRONGEST:g} MPa, so no more is counted."
            elif kind == "concrete" and strength < _WEAKEST:
                yield f"The code does not cover concrete below {_WEAKEST:g} MPa."
            elif kind == "steel" and not 0.995 * _BARS[0] <= strength <= 1.005 * _BARS[1]:
                yield f"The code's rules are for bars of {_BARS[0]:g} to {_BARS[1]:g} MPa."
