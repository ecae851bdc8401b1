"""Warnings that a result is missing, rough, or near the limits of the theory."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from rcfem import results
from rcfem.analysis.member.member import Member
from rcfem.analysis.straight.distortion import distortion_advice
from rcfem.model.plausibility import doubts
from rcfem.results import Buckling

AS_LISTED_ALONE = (
    "This is the beam under its loads as listed, without the file's stages or "
    "combinations. Run `rcfem stages` or `rcfem combinations` for those."
)
CANNOT_BUCKLE = "The beam cannot buckle under any multiple of these loads."
_STATUS = {
    results.NONE: CANNOT_BUCKLE,
    results.PERMANENT: "The beam already fails under its permanent loads: a section is too weak.",
    results.UNSTABLE: (
        "The beam is unstable under its permanent loads or its own weight: it buckles or rolls "
        "over before any load factor applies. Stiffen the beam or what holds its twist."
    ),
}


def buckling_advice(member: Member, result: Buckling) -> Iterator[str]:
    model = member.model
    yield from doubts(model)
    if result.status == results.NONE and all(load.permanent for load in model.loads):
        yield "No load grows with the load factor. Add one without permanent = true."
    elif result.status in _STATUS:
        yield _STATUS[result.status]
    if model.analysis.rigidities != "section" and not member.concrete:
        yield "analysis.rigidities has no effect, since no section is of concrete."
    if model.stages or model.combinations:
        yield AS_LISTED_ALONE
    if (result.error_estimate or 0) > (5e-3 if member.concrete else 1e-4):
        yield (
            f"The buckling load has not converged with the mesh: it may be out by "
            f"{result.error_estimate:.2%}. Use more elements."
        )
    ends = [section for run in member.runs for section in (run.section, run.at(run.end))]
    depth = max([section.top - section.bottom for section in ends])
    if member.span < 3 * depth:  # the limit between a beam and a deep beam in EN 1992-1-1, 5.3.1
        yield (
            f"The longest span is only {member.span / depth:.2g} times the depth. That is too "
            "stubby for beam theory, which ignores shear strain and the bending of the web."
        )
    elif result.status == results.FOUND and model.materials:
        yield from distortion_advice(member)
    for left, right in pairwise(member.runs):
        a, b = left.at(left.end), right.at(right.start)
        clamp = math.sqrt(max(a.ECw * a.GJ, 0)) + math.sqrt(max(b.ECw * b.GJ, 0))
        if not a.top and clamp * member.span < (a.shear_centre - b.shear_centre) ** 2 * min(
            a.EIy, b.EIy
        ):
            yield (
                f"The shear centre steps at {right.start:g}, and with so little ECw that step is "
                "nearly a hinge in plan. A real section warps more stiffly: check ECw."
            )
    deflection = model.analysis.in_plane_deflection
    if (
        model.strands
        and "camber" not in member.beam.model_fields_set
        and deflection == "none"
        and not any(s.stiffness().twist == math.inf for s in model.supports)
    ):
        yield (
            "Camber from the prestress raises the centre of mass, and `buckling` leaves that out. "
            'Set analysis.in_plane_deflection = "service".'
        )
    wide = member.concrete or any(s.EIy > 0.1 * s.EIx for s in ends)
    if wide and result.modes and result.stations and result.modes[0].kind == "lateral-torsional":
        peak = abs(result.stations.moment).argmax()
        ratio = result.stations.EIy[peak] / result.stations.EIx[peak]
        if ratio > 0.1 and deflection == "none":
            yield (
                f"EIy/EIx is {ratio:.2g}, so the in-plane deflection before buckling matters. "
                'Leaving it out is on the safe side; analysis.in_plane_deflection = "full" '
                "counts it."
            )
    if (
        member.turns
        and (excess := max(s.ECw / s.EIx for s in ends) * (math.pi / member.span) ** 2 / 2) > 2e-3
    ):
        yield (
            "The warping that the in-plane deflection causes is not counted, so the load may be "
            f"about {excess:.1%} too high."
        )
    if (
        member.turns
        and (slope := np.abs(member.turn(np.linspace(0, member.length, 201))).max()) > 0.15
    ):
        yield (
            f"The beam deflects to a slope of {slope:.2g} rad before it buckles. The theory is for "
            f"small slopes, so the load may be out by about {slope**2:.0%}, in either direction."
        )
