"""Loads. The load factor multiplies all but the permanent ones."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

from rcfem.model import units
from rcfem.model.beam import Ranged
from rcfem.model.fields import (
    Force,
    Height,
    Length,
    LineLoad,
    Moment,
    Offset,
    Text,
    keyword,
    quantity,
)
from rcfem.model.part import Part, one_of


class _Load(Part):
    permanent: bool = False
    """The load factor does not multiply a permanent load."""
    case: Text | None = None
    """The load case that combinations name. It is "permanent" or "variable" by default."""


class PointLoad(_Load):
    """A downward force."""

    type: Annotated[str, keyword("point")] = "point"
    at: Length
    """From the left end of the beam."""
    value: Force
    """Positive downward."""
    height: Height = "centroid"
    """Where it acts: up from the centroid of the gross section, or a named level. A load on the top
    helps to tip the beam over."""
    offset: Offset = 0.0
    """From the centroid of the gross section, toward +x."""


class DistributedLoad(_Load, Ranged):
    """A downward force per length, varying linearly to `end_value`."""

    type: Annotated[str, keyword("distributed")] = "distributed"
    value: LineLoad
    """Positive downward."""
    end_value: LineLoad | None = None
    """For a load that varies linearly. It is uniform by default."""
    height: Height = "centroid"
    """Where it acts: up from the centroid of the gross section, or a named level. A load on the top
    helps to tip the beam over."""
    offset: Offset = 0.0
    """From the centroid of the gross section, toward +x."""


class MomentLoad(_Load):
    """A clockwise couple in the plane of loading."""

    type: Annotated[str, keyword("moment")] = "moment"
    at: Length
    """From the left end of the beam."""
    value: Moment
    """Positive clockwise, with z to the right and y up."""


class AxialLoad(_Load, Ranged):
    """Compression: two opposed forces along z, at `from` and at `to`."""

    type: Annotated[str, keyword("axial")] = "axial"
    value: Force
    """Positive in compression."""
    height: Height = "centroid"
    """Where it acts: up from the centroid of the gross section, or a named level."""
    offset: Offset = 0.0
    """From the centroid of the gross section, toward +x."""


class DistributedAxialLoad(_Load, Ranged):
    """A force per length along z, such as a column's own weight.

    It is resisted at the place `anchor`, and a positive one acts toward that place.
    """

    type: Annotated[str, keyword("distributed-axial")] = "distributed-axial"
    value: LineLoad
    """Positive toward the anchor."""
    end_value: LineLoad | None = None
    """For a load that varies linearly. It is uniform by default."""
    height: Height = "centroid"
    """Where it acts: up from the centroid of the gross section, or a named level."""
    offset: Offset = 0.0
    """From the centroid of the gross section, toward +x."""
    anchor: Length = 0.0
    """The place that resists it, from the left end of the beam."""


class SelfWeight(_Load):
    """The gross area times the density, at the centroid, times `factor`."""

    type: Annotated[str, keyword("self-weight")] = "self-weight"
    factor: Annotated[float, quantity(units.NUMBER, least=0)] = 1.0
    """It multiplies the weight of the gross section."""
    offset: Offset = 0.0
    """From the centroid of the gross section, toward +x."""


class LateralLoad(_Load):
    """A force toward +x."""

    type: Annotated[str, keyword("lateral-point")] = "lateral-point"
    at: Length
    """From the left end of the beam."""
    value: Force
    """Positive toward +x."""
    height: Height = "centroid"
    """Where it acts: up from the centroid of the gross section, or a named level."""


class LateralDistributedLoad(_Load, Ranged):
    """A force per length toward +x, such as wind."""

    type: Annotated[str, keyword("lateral-distributed")] = "lateral-distributed"
    value: LineLoad
    """Positive toward +x."""
    end_value: LineLoad | None = None
    """For a load that varies linearly. It is uniform by default."""
    height: Height = "centroid"
    """Where it acts: up from the centroid of the gross section, or a named level."""


class Torque(_Load):
    """A couple that turns the top of the beam toward +x."""

    type: Annotated[str, keyword("torque")] = "torque"
    at: Length
    """From the left end of the beam."""
    value: Moment
    """Positive if it turns the top toward +x."""


class DistributedTorque(_Load, Ranged):
    """A torque per length."""

    type: Annotated[str, keyword("distributed-torque")] = "distributed-torque"
    value: Force
    """Positive if it turns the top toward +x."""
    end_value: Force | None = None
    """For a load that varies linearly. It is uniform by default."""


if TYPE_CHECKING:
    Load = (
        PointLoad
        | DistributedLoad
        | MomentLoad
        | AxialLoad
        | DistributedAxialLoad
        | SelfWeight
        | LateralLoad
        | LateralDistributedLoad
        | Torque
        | DistributedTorque
    )
else:
    Load = one_of(
        "type",
        {kind.model_fields["type"].default: kind for kind in _Load.__subclasses__()},
    )


def weight_grows(loads: Iterable[Load]) -> bool:
    """Whether a self-weight grows from nothing with the load factor."""
    return any(load.type == "self-weight" and not load.permanent for load in loads)


def scaled(table: dict[str, Any], factor: float) -> dict[str, Any]:
    """A load, as a table of a model file, times a factor."""
    sizes = {"factor": 1.0} | table if table["type"] == "self-weight" else table
    keys = sizes.keys() & {"factor", "value", "end_value"}
    return table | {key: float(f"{factor * sizes[key]:.15g}") for key in sorted(keys)}
