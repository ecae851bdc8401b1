"""Factored combinations of load cases."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from rcfem import limits
from rcfem.errors import InputError, quote, suggest
from rcfem.model import units
from rcfem.model.fields import Text, quantity
from rcfem.model.loads import AxialLoad, DistributedAxialLoad, Load
from rcfem.model.part import KeyFault, Named, Part

_Factors = Annotated[
    dict[Text, Annotated[float, quantity(units.NUMBER, least=0)]],
    Field(max_length=limits.ITEMS),
    AfterValidator(Named),
]


class Combination(Part):
    """Load cases that act together, each times its entry in `factors`.

    A case in `favourable` is also tried at that lower factor. The cases in `pattern` take their
    full factors on some spans, and their lower ones (0 unless given) on the others.
    """

    name: Text
    factors: _Factors
    """A load case that has no factor is left out."""
    favourable: _Factors = Field(default_factory=Named)
    """Each of these cases is also tried at this lower factor."""
    pattern: Annotated[tuple[Text, ...], Field(max_length=limits.ITEMS)] = ()
    """These cases are tried on some spans and not on the others."""

    @model_validator(mode="after")
    def _within_its_factors(self) -> Self:
        if not any(self.factors.values()):
            raise KeyFault("factors", "has no case above 0. Write it like { G = 1.35, Q = 1.5 }.")
        for key, cases in (("favourable", self.favourable), ("pattern", self.pattern)):
            for case in cases:
                if case not in self.factors:
                    raise KeyFault(
                        key, f"{quote(case)} is not in factors. {suggest(case, self.factors)}"
                    )
        for case, lower in self.favourable.items():
            if lower > self.factors[case]:
                raise KeyFault(
                    "favourable",
                    f"{quote(case)} has {lower:g}. Give at most {self.factors[case]:g}.",
                )
        return self


def case_of(load: Load) -> str:
    """A load that names no case is in the case "permanent" or "variable"."""
    return load.case or ("permanent" if load.permanent else "variable")


def check_combinations(combinations: Sequence[Combination], loads: Sequence[Load]) -> None:
    """Raise InputError where a combination does not fit the loads."""
    cases = dict.fromkeys(map(case_of, loads))
    permanent = dict.fromkeys(case_of(load) for load in loads if load.permanent)
    axial = {case_of(load) for load in loads if isinstance(load, AxialLoad | DistributedAxialLoad)}
    names: set[str] = set()
    for index, combination in enumerate(combinations):
        key = f"combinations[{index}]"
        if combination.name in names:
            raise InputError(f"{key}.name: {quote(combination.name)} is taken. Give another.")
        names.add(combination.name)
        for case in combination.factors:
            if case not in cases:
                raise InputError(
                    f"{key}.factors: no load has the case {quote(case)}. {suggest(case, cases)}"
                )
        for case in permanent:
            if case not in combination.factors:
                raise InputError(
                    f"{key}.factors: lacks {quote(case)}, which has permanent loads. "
                    "Give it a factor, or 0 to leave it out."
                )
        for case in combination.pattern:
            if case in permanent and case not in combination.favourable:
                raise InputError(
                    f"{key}.favourable: lacks {quote(case)}, whose permanent loads are patterned. "
                    "Give the factor that they keep on the other spans."
                )
            if case in axial:
                raise InputError(
                    f"{key}.pattern: {quote(case)} has an axial load, which cannot be split by "
                    "span. Put that load in a case of its own."
                )
