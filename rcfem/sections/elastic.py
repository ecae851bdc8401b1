"""The uncracked, transformed section."""

from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from rcfem.arrays import Floats
from rcfem.model.materials import Elastic
from rcfem.model.model import Model
from rcfem.model.outline import Outline
from rcfem.model.sections import Rigidities, Solid
from rcfem.model.values import concrete_values, steel_values
from rcfem.sections.shape.gross import gross_properties

Value = TypeVar("Value", float, Floats)  # of one section, or of each station of a beam

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)  # exact for the fifth power


class ElasticSection(NamedTuple, Generic[Value]):
    """Heights and offsets are from the gross centroid.

    The Wagner term about it is wagner_axial N + wagner_moment Mx + wagner_lateral My.
    """

    EIy: Value
    GJ: Value
    ECw: Value
    shear_centre: Value
    EIx: Value
    neutral_axis: Value
    wagner_moment: Value
    wagner_axial: Value
    top: Value
    bottom: Value
    weight: Value
    EIn: Value  # a twist t costs the energy EIn t^4 / 8, as the outer fibres become helices
    # The rest are zero for a symmetric section.
    EIxy: Value
    neutral_offset: Value
    shear_centre_offset: Value
    wagner_lateral: Value
    from_web: Value  # the x of the centroid, from the centre line of the web


def elastic_section(model: Model, section: Solid | Rigidities) -> ElasticSection[float]:
    """Bars count with the modulus that they add to the material that they displace."""
    if isinstance(section, Rigidities):
        wagner = section.beta_x - 2 * section.y0, section.y0**2 - section.r0**2
        given = section.EIy, section.GJ, section.ECw, section.y0, section.EIx, 0.0, *wagner
        return ElasticSection._make(given + (0.0,) * (len(ElasticSection._fields) - len(given)))
    modulus, nu, density = elasticity(model, section)
    outline, bars = section.outline(), section.steel()
    gross = gross_properties(outline)
    stiffer = {name: steel_values(model, name).E - modulus for name in {b.material for b in bars}}
    added = np.array([stiffer[bar.material] * bar.area for bar in bars])
    x = np.array([bar.x for bar in bars]) - gross.centroid_offset
    y = np.array([bar.y for bar in bars]) - gross.centroid
    terms = _terms(x, y)
    moments = modulus * _gross_moments(outline) + (terms * added) @ terms.T
    if section.symmetric:
        moments[2, [0, 1, 3]] = moments[[0, 1, 3], 2] = 0.0

    # The plane of strain that fits r^2 best is what a twist adds to that of the section.
    fit = np.linalg.solve(moments[:3, :3], moments[:3, 3])
    (ea, ey, ex), (_, eyy, exy), (_, _, exx) = moments[:3, :3].tolist()
    # Bars draw the shear centre toward themselves, as far as they resist sideways bending.
    sideways = added * (x - gross.Ixy / gross.Ix * y) ** 2
    arms = gross.warp_scale * (y - gross.bending_centre)
    lateral = modulus * (gross.Iy - gross.Ixy**2 / gross.Ix) + float(sideways.sum())
    shift = float(sideways @ arms) / lateral
    return ElasticSection(
        EIy=exx - ex * ex / ea,
        GJ=modulus / (2 + 2 * nu) * gross.J,
        ECw=modulus * gross.Iw + float(sideways @ arms**2) - shift**2 * lateral,
        shear_centre=gross.shear_centre + shift,
        EIx=eyy - ey * ey / ea,
        neutral_axis=ey / ea,
        wagner_moment=-float(fit[1]),
        wagner_axial=-float(fit[0]),
        top=outline.depth - gross.centroid,
        bottom=-gross.centroid,
        weight=density * gross.area,
        EIn=float(moments[3, 3] - fit @ moments[:3, 3]),
        EIxy=exy - ex * ey / ea,
        neutral_offset=ex / ea,
        shear_centre_offset=gross.shear_centre_offset,
        wagner_lateral=-float(fit[2]),
        from_web=gross.centroid_offset,
    )


def elasticity(model: Model, section: Solid) -> tuple[float, float, float]:
    """The modulus, after creep, Poisson's ratio and the density."""
    material = model.materials[section.material]
    if isinstance(material, Elastic):
        return material.E, material.nu, material.density or 0.0
    values = concrete_values(model, section.material)
    return values.E / (1 + values.creep), values.nu, values.density


def _terms(x: Floats, y: Floats) -> Floats:
    return np.array([np.ones_like(x), y, x, x * x + y * y])


@lru_cache(maxsize=256)
def _gross_moments(outline: Outline) -> Floats:
    """The integrals of each of (1, y, x, r^2) times each, about the centroid."""
    gross = gross_properties(outline)
    bottom, top, *sides = np.array(outline.strips).T[:, :, None, None]
    up, across = (1 + _POINTS[:, None]) / 2, (1 + _POINTS) / 2
    left, right = (low + (high - low) * up for low, high in (sides[:2], sides[2:]))
    x = left + (right - left) * across - gross.centroid_offset
    y = bottom + (top - bottom) * up - gross.centroid + 0 * x
    areas = (right - left) * (top - bottom) * _WEIGHTS[:, None] * _WEIGHTS / 4
    terms = _terms(x.ravel(), y.ravel())
    moments = (terms * areas.ravel()) @ terms.T
    # What symmetry makes zero must not be left as a rounding error.
    sizes = np.sqrt(moments.diagonal())
    return moments * (np.abs(moments) > 1e-12 * np.outer(sizes, sizes))
