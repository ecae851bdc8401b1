"""The forces that a plane of strain causes in a reinforced section of any outline.

Here compression is positive: strain = e + kx y + ky x, about the centroid of the gross outline.
Uncracked concrete is linear in tension, and cracked concrete carries none.

The axes are turned so that the strain varies along t alone, and s runs along the neutral axis.
Green's theorem then takes an integral over the area to one round the outline:

    integral of f(t) s^k dA  =  sum over the edges of the integral of f(t) s^(k+1) / (k+1) dt.

Each edge is cut where the law changes, and Gauss's rule is used on each part. So there are no
fibres to count.
"""

import math
from typing import NamedTuple

import numpy as np

from rcfem.arrays import Floats
from rcfem.compiled import Flag, inlined, zeros
from rcfem.fem.triples import Matrix, Vector

# Columns of `Fibres.bars`. YIELD and RUPTURE are strains, and LAW is an index of `Fibres.laws`.
BAR_COLUMNS = 7
X, Y, AREA, PRESTRAIN, LAW, YIELD, RUPTURE = range(BAR_COLUMNS)
# Columns of `Fibres.constants`. CRACKING and CRUSHING are strains. BETA is of tension stiffening.
CONCRETE_LAW, MODULUS, CRACKING, CRUSHING, BETA, TOP, BOTTOM, LEFT, RIGHT = range(9)
# Warping is taken as (x - SKEW y) (WARP_AT_CENTROID + WARP_SCALE y), where SKEW is Ixy / Ix.
SKEW, WARP_AT_CENTROID, WARP_SCALE = range(9, 12)
# Of the gross outline: A, Ix, Iy less Ixy^2 / Ix, and GJ.
GROSS_AREA, GROSS_IX, GROSS_IY, GROSS_GJ = range(12, 16)


class Fibres(NamedTuple):
    """Many sections, padded to equal sizes with edges of no length and bars of no area."""

    edges: Floats  # (section, edge, [x, y of its start, x, y of its end]), material to the left
    bars: Floats  # (section, bar, column)
    constants: Floats  # (section, column)
    laws: Floats  # (law, piece, 6), ended by a piece that starts at infinity


class Sums(NamedTuple):
    """Integrals over a section. a stands for (1, y, x), and r^2 for x^2 + y^2.

    Those after the tangent are zero unless they were asked for.
    """

    forces: Vector  # stress times a: N, Mx and My
    tangent: Matrix  # tangent modulus times a a
    wagner: float  # tension times r^2
    secant: Matrix  # secant modulus times a a
    # Secant modulus times (x - SKEW y)^2, times the height of warping to the power 0, 1 and 2.
    lateral: Vector
    # Of compressed concrete alone: stress, the stress if it were linear, and (x - SKEW y)^2.
    compressed: Vector


def _gauss_rules(most: int) -> Floats:
    """(number of points, position from 0 to 1 or weight, point)."""
    rules = np.zeros((most + 1, 2, most))
    for count in range(1, most + 1):
        points, weights = np.polynomial.legendre.leggauss(count)
        rules[count, :, :count] = (1 + points) / 2, weights / 2
    return rules


_GAUSS = _gauss_rules(6)
_SHORT_EDGE = 0.1  # of the depth plus the width: along less, a law hardly curves
_NEARLY_POLYNOMIAL = 0.2  # the change of a law's divisor, below which four points err by 1e-7
_FORCES, _TANGENT, _SECANT, _LATERAL, _COMPRESSED = range(5)  # rows of running sums

_Line = tuple[float, float, float, float, float]  # a line's integrals of s^0 to s^4


@inlined
def _on_piece(laws: Floats, law: int, piece: int, strain: float) -> tuple[float, float]:
    """Stress and tangent modulus. See `laws` for the form of a piece."""
    t = strain - laws[law, piece, 0]
    a1, a2, a3 = laws[law, piece, 2], laws[law, piece, 3], laws[law, piece, 4]
    below = 1 / (1 + laws[law, piece, 5] * t)
    stress = (laws[law, piece, 1] + t * (a1 + t * (a2 + t * a3))) * below
    return stress, (a1 + t * (2 * a2 + 3 * t * a3) - laws[law, piece, 5] * stress) * below


@inlined
def _stress(laws: Floats, law: int, strain: float) -> tuple[float, float]:
    """Stress and tangent modulus of a law that is the same in tension and compression."""
    piece = 0 * law
    while piece + 2 < laws.shape[1] and abs(strain) >= laws[law, piece + 1, 0]:
        piece += 1
    stress, tangent = _on_piece(laws, law, piece, abs(strain))
    return (stress if strain >= 0 else -stress), tangent


@inlined
def _add(sums: Floats, row: int, weight: float, t: float, line: _Line) -> None:
    """Add a weight times the sums of 1, t, s, t t, t s and s s along a line of equal strain."""
    terms = line[0], line[0] * t, line[1], line[0] * t * t, line[1] * t, line[2]
    for column in range(6):
        sums[row, column] += weight * terms[column]


@inlined
def _add_secant(
    sums: Floats, secant: float, t: float, line: _Line, constants: Floats, cos: float, sin: float
) -> float:
    """Add a line to the sums of the secant modulus. Returns its integral of (x - SKEW y)^2."""
    _add(sums, _SECANT, secant, t, line)
    # Along the line, x - SKEW y is p + q s, and the height of warping is g + h s.
    p, q = t * (sin - constants[SKEW] * cos), cos + constants[SKEW] * sin
    g = constants[WARP_AT_CENTROID] + constants[WARP_SCALE] * t * cos
    h = -constants[WARP_SCALE] * sin
    square = p * p * line[0] + 2 * p * q * line[1] + q * q * line[2]
    square_s = p * p * line[1] + 2 * p * q * line[2] + q * q * line[3]
    square_ss = p * p * line[2] + 2 * p * q * line[3] + q * q * line[4]
    sums[_LATERAL, 0] += secant * square
    sums[_LATERAL, 1] += secant * (g * square + h * square_s)
    sums[_LATERAL, 2] += secant * (g * g * square + 2 * g * h * square_s + h * h * square_ss)
    return square


@inlined
def _turned_vector(sums: Floats, row: int, cos: float, sin: float) -> Vector:
    """From (1, t, s) to (1, y, x), where y = t cos - s sin and x = t sin + s cos."""
    t, s = sums[row, 1], sums[row, 2]
    return sums[row, 0], t * cos - s * sin, t * sin + s * cos


@inlined
def _turned_matrix(sums: Floats, row: int, cos: float, sin: float) -> Matrix:
    first = _turned_vector(sums, row, cos, sin)
    tt, ts, ss = sums[row, 3], sums[row, 4], sums[row, 5]
    yy = tt * cos * cos - 2 * ts * cos * sin + ss * sin * sin
    xx = tt * sin * sin + 2 * ts * cos * sin + ss * cos * cos
    xy = (tt - ss) * cos * sin + ts * (cos * cos - sin * sin)
    return first, (first[1], yy, xy), (first[2], xy, xx)


@inlined
def integrate(fibres: Fibres, section: int, cracked: Flag, plane: Vector, whole: Flag) -> Sums:
    """The sums for a `plane` of strain (e, kx, ky): the forces and the tangent, or the `whole`."""
    edges, bars, laws = fibres.edges[section], fibres.bars[section], fibres.laws
    constants = fibres.constants[section]
    concrete, in_tension = int(constants[CONCRETE_LAW]), 0.0 if cracked else constants[MODULUS]
    e, kx, ky = plane
    gradient = math.sqrt(kx * kx + ky * ky)
    cos, sin = (kx / gradient, ky / gradient) if gradient > 0 else (1.0, 0.0)
    short = _SHORT_EDGE * (constants[TOP] - constants[BOTTOM] + constants[RIGHT] - constants[LEFT])
    sums = zeros(5, 6)

    for i in range(len(edges)):
        dx, dy = edges[i, 2] - edges[i, 0], edges[i, 3] - edges[i, 1]
        t0, s0 = edges[i, 1] * cos + edges[i, 0] * sin, edges[i, 0] * cos - edges[i, 1] * sin
        dt, ds = dy * cos + dx * sin, dx * cos - dy * sin
        if dt == 0:
            continue
        first, rise = e + gradient * t0, gradient * dt
        least, most = min(first, first + rise), max(first, first + rise)
        for piece in range(0 if cracked else -1, laws.shape[1] - 1):  # -1 is the tension
            low = laws[concrete, piece, 0] if piece >= 0 else -np.inf
            high = laws[concrete, piece + 1, 0]
            if low > most:
                break
            if high <= least:
                continue
            start, end = 0.0, 1.0
            if least < low or high < most:
                a, b = (low - first) / rise, (high - first) / rise
                start, end = max(min(a, b), 0.0), min(max(a, b), 1.0)
            points = 3
            if piece >= 0 and dx * dx + dy * dy >= short * short:
                divisor_change = abs(laws[concrete, piece, 5]) * (min(most, high) - low)
                points = 4 if divisor_change < _NEARLY_POLYNOMIAL else 6
            for point in range(points):
                share = start + (end - start) * _GAUSS[points, 0, point]
                t, s, strain = t0 + dt * share, s0 + ds * share, first + rise * share
                area = (end - start) * _GAUSS[points, 1, point] * dt * s
                line = area, area * s / 2, area * s**2 * (1 / 3), area * s**3 / 4, area * s**4 * 0.2
                stress, tangent = in_tension * strain, in_tension
                if piece >= 0:
                    stress, tangent = _on_piece(laws, concrete, piece, strain)
                _add(sums, _FORCES, stress, t, line)
                _add(sums, _TANGENT, tangent, t, line)
                if whole:
                    secant = stress / strain if strain != 0 else tangent
                    square = _add_secant(sums, secant, t, line, constants, cos, sin)
                    if piece >= 0:
                        sums[_COMPRESSED, 0] += area * stress
                        sums[_COMPRESSED, 1] += area * strain * laws[concrete, 0, 2]
                        sums[_COMPRESSED, 2] += square

    stress = tangent = secant = 0.0
    before = np.nan, np.nan, np.nan
    for i in range(len(bars)):
        x, y, area = bars[i, X], bars[i, Y], bars[i, AREA]
        t, s = y * cos + x * sin, x * cos - y * sin
        strain = e + gradient * t
        own = strain - bars[i, PRESTRAIN]
        if strain != before[0] or own != before[1] or bars[i, LAW] != before[2]:  # a row is alike
            before = strain, own, bars[i, LAW]
            stress, tangent = _stress(laws, int(bars[i, LAW]), own)
            displaced, displaced_tangent = in_tension * strain, in_tension
            if strain >= 0:
                displaced, displaced_tangent = _stress(laws, concrete, strain)
            if whole:
                secant = stress / own if own != 0 else tangent
                secant -= displaced / strain if strain != 0 else displaced_tangent
            stress, tangent = stress - displaced, tangent - displaced_tangent
        line = area, area * s, area * s**2, area * s**3, area * s**4
        _add(sums, _FORCES, stress, t, line)
        _add(sums, _TANGENT, tangent, t, line)
        if whole:
            _add_secant(sums, secant, t, line, constants, cos, sin)

    return Sums(
        _turned_vector(sums, _FORCES, cos, sin),
        _turned_matrix(sums, _TANGENT, cos, sin),
        -sums[_FORCES, 3] - sums[_FORCES, 5],
        _turned_matrix(sums, _SECANT, cos, sin),
        (sums[_LATERAL, 0], sums[_LATERAL, 1], sums[_LATERAL, 2]),
        (sums[_COMPRESSED, 0], sums[_COMPRESSED, 1], sums[_COMPRESSED, 2]),
    )
