"""Stages in the life of a precast member. What a stage does not give is that of the file."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from rcfem import limits
from rcfem.errors import InputError, quote
from rcfem.model import units
from rcfem.model.beam import Beam, Restraint, Support
from rcfem.model.criteria import SafetyFactors, StressLimits
from rcfem.model.fields import (
    Distance,
    Factor,
    Length,
    Strength,
    Stress,
    Text,
    quantity,
)
from rcfem.model.handling import Hooks, Points, Seats
from rcfem.model.loads import Load, SelfWeight
from rcfem.model.materials import Concrete, Creep
from rcfem.model.options import Bow
from rcfem.model.part import KeyFault, Part
from rcfem.model.sections import Solid
from rcfem.model.strands import Strands
from rcfem.model.values import MaterialData, cylinder_strength, is_graded

_Many = Field(max_length=limits.ITEMS)
_Share = Annotated[float, quantity(units.NUMBER, least=0)]
_CLOSEST = 0.01  # the least distance between two hooks or seats, as a share of the length
_MOST_REGAINED = 10.0  # no strand loses nine tenths of its stress
_ROUNDED = 1.005  # a factor may be rounded up to three digits


class Stage(Part):
    """One stage. On `hooks` or `seats` the girder carries its own weight and any `loads`."""

    name: Text
    hooks: Hooks | None = None
    """The girder hangs from them, under its own weight."""
    seats: Seats | None = None
    """The girder stands on pads or on a truck, under its own weight."""
    supports: Annotated[tuple[Support, ...], _Many] | None = None
    """Its own, in place of all those of the final state."""
    restraints: Annotated[tuple[Restraint, ...], _Many] | None = None
    """Its own, in place of all those of the final state."""
    loads: Annotated[tuple[Load, ...], _Many] | None = None
    """Its own, in place of all those of the final state. Hooks and seats carry the self-weight
    besides, and any other stage must list it."""
    fc: Strength | None = None
    """Of every concrete, at this stage."""
    grade: Text | None = None
    """Of every concrete, at this stage."""
    E: Strength | None = None
    """Of the concrete, at this stage."""
    ft: Stress | None = None
    """Of the concrete, at this stage."""
    creep: Creep | None = None
    """Of the concrete, at this stage."""
    prestress_factor: Factor | None = None
    """The stress in the strands at this stage, over that after all losses."""
    post_tensioned: bool | None = None
    """If not, the post-tensioned rows are left out of this stage."""
    sweep: Bow | None = None
    """A parabolic bow over the whole length: a length, or a share such as "L/1000". By default it
    is the bow of the imperfection, or else L/300."""
    camber: Length | None = None
    """The whole camber at mid-length, as measured. By default it is worked out."""
    tolerance: Distance = 0.0
    """By which the hooks or the seats miss the centre line."""
    impact: _Share = 0.0
    """The share of the weight that is added, and taken away."""
    impact_up: _Share | None = Field(None, json_schema_extra={"exclusiveMaximum": 1})
    """The share of the weight that is taken away, if it differs."""
    wind: Stress = 0.0
    """On the side of the girder, with its drag coefficient."""
    safety_factors: SafetyFactors | None = None
    """What Mast's factors must reach."""
    stress_limits: StressLimits | None = None
    """In place of those of AASHTO."""
    in_service: bool | None = None
    """It chooses between the default limits of stress."""
    fck: Strength | None = None
    """Of every concrete, at this stage."""

    @property
    def handled(self) -> bool:
        """Whether the girder is on hooks or seats."""
        return self.hooks is not None or self.seats is not None

    @property
    def upward(self) -> float:
        """The share of the weight that impact takes away."""
        return self.impact if self.impact_up is None else self.impact_up

    def has(self, row: Strands) -> bool:
        """Whether a row of strands is stressed by then."""
        return self.post_tensioned is not False or not row.post_tensioned

    def miss(self, points: Points | None) -> float:
        """By how much its hooks, or its seats, miss the centre line."""
        if points is None:
            return 0.0
        return self.tolerance if points.tolerance is None else points.tolerance

    def places(self, length: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Where the hooks are, and the seats. With one of each, the hook takes the left end."""

        def of(points: Points | None, end: int) -> tuple[float, ...]:
            if points is None or points.overhang is None:
                return (points and points.at) or ()
            both = points.overhang, length - points.overhang
            return (both[end],) if self.hooks and self.seats else both

        return of(self.hooks, 0), of(self.seats, 1)

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if not self.name.strip():
            raise KeyFault("name", 'is empty. Give one, such as "lifting".')
        for key in ("fc", "fck") if self.grade is not None else ():
            if getattr(self, key) is not None:
                raise KeyFault(key, "is given as well as grade. Give one of them.")
        if self.upward >= 1:
            raise KeyFault(
                "impact" if self.impact_up is None else "impact_up",
                f'is {self.upward:g}, which leaves no weight going up. Write it like "20 %", or '
                "give an impact_up below 1.",
            )
        if self.handled:
            self._check_handled()
        for key in () if self.handled else ("tolerance", "impact", "impact_up"):
            if getattr(self, key):
                raise KeyFault(key, "needs hooks or seats. Add them, or put it in the loads.")
        if self.safety_factors is not None and not self.handled:
            raise KeyFault("safety_factors", "are Mast's, and need hooks or seats. Remove them.")
        return self

    def _check_handled(self) -> None:
        for key in ("supports", "restraints"):
            if getattr(self, key) is not None:
                raise KeyFault(key, "cannot be added to hooks or seats. Write all as supports.")
        mixed = self.hooks is not None and self.seats is not None
        for key, points in (("hooks", self.hooks), ("seats", self.seats)):
            if points is None or points.at is None:
                continue
            if not points.at or (len(points.at) != 2 - mixed and (mixed or key == "seats")):
                raise KeyFault(
                    f"{key}.at", "give hooks alone, two seats, or one hook and one seat."
                )
        if mixed and self.hooks and self.hooks.sling_angle is not None:
            raise KeyFault("hooks.sling_angle", "needs two hooks. Remove it.")
        if mixed and self.seats and self.seats.speed is not None:
            raise KeyFault("seats.speed", "needs two seats. Remove it, and the radius.")
        for index, load in enumerate(self.loads or ()):
            if isinstance(load, SelfWeight):
                raise KeyFault(
                    f"loads[{index}]", "hooks and seats carry the self-weight already. Remove it."
                )
            if load.permanent:
                raise KeyFault(
                    f"loads[{index}].permanent",
                    "on hooks or seats every load grows with the weight. Remove it.",
                )


def check_stages(
    stages: Sequence[Stage],
    beam: Beam,
    solids: list[Solid] | None,
    strands: Sequence[Strands],
    data: MaterialData,
) -> None:
    """Raise InputError where a stage does not fit the beam or its materials."""
    names: set[str] = set()
    for index, stage in enumerate(stages):
        key = f"stages[{index}]"
        if stage.name in names:
            raise InputError(f"{key}.name: {quote(stage.name)} is taken. Give another.")
        names.add(stage.name)
        _check_concrete(key, stage, data)
        _check_prestress(key, stage, strands)
        for name in () if solids else ("hooks", "seats", "wind"):
            if getattr(stage, name):
                raise InputError(
                    f"{key}.{name}: a section of rigidities has no weight and no faces. "
                    "Give the section a shape, or the stage its own supports and loads."
                )
        if stage.handled:
            if beam.hinges:
                raise InputError(
                    f"{key}: a beam with hinges folds on hooks or seats. Model one piece."
                )
            _check_places(key, stage, beam.length)
        if stage.seats and (share := stage.seats.cornering(units.SYSTEMS[data.units])) > 1:
            raise InputError(
                f"{key}.seats.radius: at that speed the curve pulls with {share:.3g} times the "
                'weight. Write the radius with its unit, such as "40 m".'
            )
        if stage.stress_limits is not None and solids is None:
            raise InputError(
                f"{key}.stress_limits: a section of rigidities has no stresses. Remove them."
            )
        if stage.seats and stage.seats.bearing_length > beam.length:
            raise InputError(
                f"{key}.seats.bearing_length: {stage.seats.bearing_length:g} is longer than the "
                'beam. Write it with its unit, such as "200 mm".'
            )


def _check_prestress(key: str, stage: Stage, strands: Sequence[Strands]) -> None:
    if stage.prestress_factor is not None and not strands:
        raise InputError(f"{key}.prestress_factor: the file has no strands. Remove it.")
    if (stage.prestress_factor or 1.0) > _MOST_REGAINED:
        raise InputError(
            f"{key}.prestress_factor: is {stage.prestress_factor:g}. Give the stress at this stage "
            'over the final one, such as 1.15 or "115 %".'
        )
    if stage.post_tensioned is not None and not any(row.post_tensioned for row in strands):
        raise InputError(f'{key}.post_tensioned: no strands have tensioning = "post". Remove it.')
    for index, row in enumerate(strands):
        if not (row.jacking and stage.has(row)):
            continue
        if (stage.prestress_factor or 1.0) > (most := 1 / (1 - row.jacking.losses)) * _ROUNDED:
            raise InputError(
                f"{key}.prestress_factor: would give strands[{index}] more than it had when it "
                f"was anchored. Give at most {most:.3f}, or raise its jacking.losses."
            )


def _check_concrete(key: str, stage: Stage, data: MaterialData) -> None:
    concretes = [m for m in data.materials.values() if isinstance(m, Concrete)]
    for name in ("fc", "fck", "grade", "E", "ft", "creep"):
        if getattr(stage, name) is None:
            continue
        if not concretes:
            raise InputError(f"{key}.{name}: the file has no concrete. Remove {name}.")
        if name in ("fc", "fck", "grade") and any(m.points for m in concretes):
            raise InputError(
                f"{key}.{name}: a tabulated law fixes the strength. Use another law, or a file "
                "for each stage."
            )
    if stage.grade is not None:
        cylinder_strength(key, stage.grade)
    if stage.fc and data.analysis.values == "design" and any(map(is_graded, concretes)):
        raise InputError(
            f"{key}.fc: would be used without the partial factors of the file's concrete. "
            'Give a grade, such as "C30/37".'
        )


def _check_places(key: str, stage: Stage, length: float) -> None:
    hooks, seats = stage.places(length)
    for name, points, places in (("hooks", stage.hooks, hooks), ("seats", stage.seats, seats)):
        if points is None:
            continue
        if points.overhang is not None and len(places) == 2 and points.overhang > 0.495 * length:
            raise InputError(
                f"{key}.{name}.overhang: {points.overhang:g} reaches the middle of the beam. "
                f"Give less than {0.495 * length:g}."
            )
        for at in places:
            if not -1e-8 <= at / length <= 1 + 1e-8:
                raise InputError(
                    f"{key}.{name}.{'at' if points.at else 'overhang'}: puts one at {at:g}, off "
                    f"the beam. Keep them from 0 to {length:g}."
                )
    for first, second in pairwise(sorted(hooks + seats)):
        if second - first < _CLOSEST * length * (1 - 1e-9):
            raise InputError(
                f"{key}.{'hooks' if hooks else 'seats'}.at: {first:g} and {second:g} are too close "
                f"to hold the beam level. Put them at least {_CLOSEST * length:g} apart."
            )
