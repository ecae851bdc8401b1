"""Loads that keep their direction, and act at points that turn with the section."""

from typing import NamedTuple

from rcfem.arrays import Floats, Record, Records
from rcfem.compiled import inlined
from rcfem.fem.rod.jets import Jet, add_gradient, arcsin
from rcfem.fem.rod.strains import PHI, PHI1, TURNS, Turn, U, V, position


class Load(Record):
    """All the loads at one node, or per length at one station."""

    sideways: float  # toward +x
    downward: float
    torque: float
    bimoment: float
    couple: float  # clockwise, in the plane of loading
    # Each force times the x and the y of its point. The forward ones act along +z.
    sideways_x: float
    sideways_y: float
    downward_x: float
    downward_y: float
    forward_x: float
    forward_y: float
    # At a station, the axial force that the forward ones add up to, and its moment about y.
    compression: float
    thrust_moment: float


class Loading(NamedTuple):
    """The loads base + factor * growing, with a `Load` for each node or for each station."""

    base: Records
    factor: float
    growing: Records


@inlined
def subtract_work(unbalanced: Floats, load: Load, turn: Turn) -> Jet:
    """Take a load's forces from those on each field. Returns its work as the section turns."""
    # The axis does not stretch, so it gets shorter along z by 1 - cos(yaw) cos(pitch).
    work = -load.compression * turn.cos_yaw * turn.cos_pitch
    if load.sideways_x or load.sideways_y:
        work = work + position(turn, load.sideways_x, load.sideways_y)[0]
    if load.downward_x or load.downward_y:
        work = work + position(turn, load.downward_x, load.downward_y)[1]
    if load.forward_x or load.forward_y:
        work = work + position(turn, load.forward_x, load.forward_y)[2]
    if load.couple:
        work = work + load.couple * arcsin(turn.sin_pitch)
    add_gradient(unbalanced, TURNS, -1.0 * work)
    unbalanced[U] -= load.sideways
    unbalanced[V] -= load.downward
    unbalanced[PHI] -= load.torque
    unbalanced[PHI1] -= load.bimoment
    return work
