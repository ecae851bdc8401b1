"""How the rod moves, and the strains that follow. See "The rod" in docs/theory.md.

The reference axis keeps its length. At the distance z along it, it has moved by u toward +x and by
v downward. Its section has pitched about the fixed x axis, then yawed, and then twisted by phi:

    sin(yaw) = u'        sin(pitch) = v' / cos(yaw)

So a section with phi = 0 stands upright, as a fork holds it.
"""

from typing import NamedTuple

from rcfem.arrays import Record
from rcfem.compiled import inlined
from rcfem.fem.rod.jets import Jet, cos_and_sec, sin_and_cos, variables

# The fields at a station, with 1 and 2 for derivatives. The first six are the freedoms of a node.
FIELDS, FREEDOMS = 9, 6
U, V, V1, U1, PHI, PHI1, U2, V2, PHI2 = range(FIELDS)
TURNS = V1  # from here on stand the three fields that turn a section, which are a jet's variables

# The strains, and the actions that do work on them.
BEND, SWAY, TWIST, WARP, WAGNER, SHORTENING = range(6)


class Strains(NamedTuple):
    bend: float  # the curvature about the section's x axis, which compresses its top; with Mx
    sway: float  # that about its y axis, which compresses its +x side; with My
    twist: float  # the rate of twist; with Saint-Venant's torque
    warp: float  # the rate of that; with the bimoment
    wagner: float  # twist^2 / 2, which stretches a fibre at radius r by r^2 times as much
    shortening: float  # of the centroid's fibre; with the compression N


class Place(Record):
    """Where a station's uncracked section lies, about the reference axis."""

    centroid_x: float
    centroid_y: float
    shear_centre_x: float  # these two are from the centroid
    shear_centre_y: float
    slope_x: float  # of the line of the shear centres, in plan
    shear_centre_slope: float  # of the fibre at the shear centre, upward
    centroid_slope: float
    taper: float  # h' / h


class Law(Record):
    """A section's actions as linear functions of its strains, near its present state.

    Moments are about the gross centroid. `stations.actions` has the equations.
    """

    EIx: float
    EIxy: float
    EIyx: float
    EIy: float
    GJ: float
    ECw: float
    EIn: float
    rest_x: float  # the two moments, the torque and the Wagner term at no strain and no N
    rest_y: float
    rest_torque: float
    rest_wagner: float
    neutral_x: float  # where N must act to cause no curvature
    neutral_y: float
    torque_by_load: float  # the rate of the torque with the load factor, as shear cracks the web
    wagner_axial: float  # the Wagner term for a unit of N, of Mx and of My
    wagner_moment: float
    wagner_lateral: float
    shear_centre_y: float  # above the centroid, wherever cracks have moved it


class Turn(NamedTuple):
    """The three angles of a section, as jets in (v', u', phi)."""

    sin_yaw: Jet
    cos_yaw: Jet
    sec_yaw: Jet
    sin_pitch: Jet
    cos_pitch: Jet
    sec_pitch: Jet
    sin_twist: Jet
    cos_twist: Jet


@inlined
def turn_of(v1: float, u1: float, phi: float) -> Turn:
    downward_slope, sin_yaw, twist = variables(v1, u1, phi)
    cos_yaw, sec_yaw = cos_and_sec(sin_yaw)
    sin_pitch = downward_slope * sec_yaw
    cos_pitch, sec_pitch = cos_and_sec(sin_pitch)
    sin_twist, cos_twist = sin_and_cos(twist)
    return Turn(sin_yaw, cos_yaw, sec_yaw, sin_pitch, cos_pitch, sec_pitch, sin_twist, cos_twist)


@inlined
def curvatures(turn: Turn, u2: float, v2: float) -> tuple[Jet, Jet, Jet]:
    """The bend, the sway and the drift of the reference axis. Its twist is phi' plus the drift.

    With small slopes they are -v'' cos(phi) + u'' sin(phi), u'' cos(phi) + v'' sin(phi) and
    -u' v''. All three are linear in u'' and v''.
    """
    tan_yaw = turn.sin_yaw * turn.sec_yaw
    in_plan = u2 * turn.sec_yaw  # yaw'
    tan_pitch = turn.sin_pitch * turn.sec_pitch
    downward = v2 * turn.sec_pitch + u2 * tan_pitch * tan_yaw  # pitch' cos(yaw)
    return (
        in_plan * turn.sin_twist - downward * turn.cos_twist,
        in_plan * turn.cos_twist + downward * turn.sin_twist,
        -1.0 * downward * tan_yaw,
    )


@inlined
def of_section(axis: Strains, place: Place, law: Law) -> Strains:
    """The strains of a section, from those of the reference axis.

    A section bends as its shear centre does. The part of the Wagner strain that is a plane over
    the section counts as bending too.
    """
    x, y = place.centroid_x, place.centroid_y
    moved = law.shear_centre_y - place.shear_centre_y
    centre_slope = place.shear_centre_slope + moved * place.taper
    bend = axis.bend - (x + place.shear_centre_x) * axis.warp - 2 * place.slope_x * axis.twist
    sway = axis.sway + (y + law.shear_centre_y) * axis.warp + 2 * centre_slope * axis.twist
    return Strains(
        bend + (law.wagner_moment - 2 * y) * axis.wagner,
        sway + (law.wagner_lateral - 2 * x) * axis.wagner,
        axis.twist - place.centroid_slope * sway + place.slope_x * bend,
        axis.warp + 2 * place.taper * axis.twist,
        axis.wagner,
        y * bend + x * sway - (x * x + y * y) * axis.wagner,
    )


@inlined
def twisted(turn: Turn, x: float, y: float) -> tuple[Jet, Jet]:
    """Where a point of the section lies after the twist alone."""
    return x * turn.cos_twist + y * turn.sin_twist, y * turn.cos_twist - x * turn.sin_twist


@inlined
def position(turn: Turn, x: float, y: float) -> tuple[Jet, Jet, Jet]:
    """Where a point of the section lies from the axis: toward +x, downward, and along z."""
    across, up = twisted(turn, x, y)
    behind = across * turn.sin_yaw
    return (
        across * turn.cos_yaw,
        -1.0 * (up * turn.cos_pitch + behind * turn.sin_pitch),
        up * turn.sin_pitch - behind * turn.cos_pitch,
    )
