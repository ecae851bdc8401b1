"""The whole description of a beam."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    Field,
    ModelWrapValidatorHandler,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from rcfem import limits
from rcfem.errors import quote, suggest
from rcfem.model import checks
from rcfem.model.beam import Beam, Restraint, Support
from rcfem.model.combinations import Combination, check_combinations
from rcfem.model.fields import Text, fold, in_system, keyword, whole
from rcfem.model.loads import Load
from rcfem.model.materials import Material
from rcfem.model.options import Analysis, Imperfection
from rcfem.model.part import KeyFault, Named, Part, explain
from rcfem.model.sections import Section
from rcfem.model.stages import Stage, check_stages
from rcfem.model.strands import Strands
from rcfem.model.units import SYSTEMS
from rcfem.model.values import is_grade_250

FORMAT = 1
_SYSTEMS = {fold(name): system for name, system in SYSTEMS.items()}
_STRAIGHT, _USUAL = Imperfection.model_construct(), Analysis.model_construct()
_Many = Field(max_length=limits.ITEMS)


class Model(Part):
    """A validated, immutable beam with its loads. Every number in it is in its `units`."""

    format: Annotated[int, whole(1, FORMAT)] = FORMAT
    title: Text = ""
    """Any text. It heads the results and the report."""
    units: Annotated[str, keyword(*SYSTEMS)]
    """The units of every bare number in the file, stresses included."""
    materials: Annotated[dict[Text, Material], _Many, AfterValidator(Named)] = Field(
        default_factory=Named
    )
    """Each has a name, by which the sections, the bars and the strands refer to it."""
    sections: Annotated[dict[Text, Section], _Many, AfterValidator(Named)]
    """Each has a name, by which the beam refers to it."""
    beam: Beam | None = None
    strands: Annotated[tuple[Strands, ...], Field(max_length=limits.BARS)] = ()
    """Each row of strands runs along the beam, through all its sections."""
    supports: Annotated[tuple[Support, ...], _Many] = ()
    """Bearings, hooks and braces: whatever holds the beam at one point."""
    restraints: Annotated[tuple[Restraint, ...], _Many] = ()
    """Sheeting, a slab or a bedding: whatever holds the beam along a length."""
    loads: Annotated[tuple[Load, ...], _Many] = ()
    """The load factor multiplies every load that is not permanent."""
    imperfection: Imperfection = Field(default_factory=lambda: _STRAIGHT)
    analysis: Analysis = Field(default_factory=lambda: _USUAL)
    combinations: Annotated[tuple[Combination, ...], _Many] = ()
    """Each multiplies the load cases by its own factors."""
    stages: Annotated[tuple[Stage, ...], _Many] = ()
    """Lifting, transport and the like. Each says what differs from the final state."""

    @model_validator(mode="wrap")
    @classmethod
    def _in_its_units(cls, data: object, validate: ModelWrapValidatorHandler[Self]) -> Self:
        system = None
        if isinstance(data, Mapping):
            head = {fold(str(key)): value for key, value in data.items()}
            _check_format(head.get("format", FORMAT))
            system = (
                _SYSTEMS.get(fold(name)) if isinstance(name := head.get("units"), str) else None
            )
            if name is None and not any(key.startswith("un") for key in head):
                raise KeyFault("units", f"is missing. {suggest('', SYSTEMS)}")
        with in_system(system):
            model = validate(data)
        model._check()
        return model

    @field_validator("strands")
    @classmethod
    def _in_their_grades(
        cls, rows: tuple[Strands, ...], info: ValidationInfo
    ) -> tuple[Strands, ...]:
        materials = info.data.get("materials", {})
        return tuple(
            row.of_grade_250() if row.size and is_grade_250(materials.get(row.material)) else row
            for row in rows
        )

    def _check(self) -> None:
        """Raise InputError at the first fault that lies between two parts."""
        checks.check_materials(self, exposed=False)
        checks.check_sections(self.sections, self.materials)
        checks.check_materials(self, exposed=True)
        if (beam := self.beam) is not None:
            checks.check_beam(beam, self.sections)
            solids = checks.solids_of(beam, self.sections)
            checks.check_supports(self.supports, beam.length, solids)
            checks.check_loads(self.loads, beam.length, solids, self.materials)
            checks.check_restraints(self.restraints, beam.length, solids)
            checks.check_strands(self.strands, beam.length, solids, self)
            if self.imperfection.measured:
                checks.check_survey(self.imperfection.measured, beam.length)
            if self.stages:
                check_stages(self.stages, beam, solids, self.strands, self)
        if self.combinations:
            check_combinations(self.combinations, self.loads)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """A model from the structure of a model file."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise explain(error) from None

    def to_dict(self) -> dict[str, Any]:
        """The structure of a model file, in bare numbers. `from_dict` reads it back."""
        return {"format": self.format, **_table(self)}


def _check_format(given: object) -> None:
    if isinstance(given, int) and given > FORMAT:
        raise KeyFault(
            "format", f"is {quote(given)}, and this rcfem reads up to {FORMAT}. Upgrade rcfem."
        )


def _table(part: Part) -> dict[str, object]:
    return {
        field.alias or name: _plain(item)
        for name, field in type(part).model_fields.items()
        if (item := getattr(part, name)) is not None
        and (name in part.model_fields_set or name in ("type", "shape"))
    }


def _plain(value: object) -> object:
    if isinstance(value, Part):
        return _table(value)
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value
