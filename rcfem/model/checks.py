"""Checks that need more than one key: names, positions, and what must fit inside what.

Each takes the parts that it compares, and raises InputError at the first fault.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from rcfem import limits
from rcfem.errors import InputError, quote, suggest
from rcfem.model import units
from rcfem.model.beam import Beam, Ranged, Restraint, Support
from rcfem.model.loads import DistributedAxialLoad, Load, SelfWeight
from rcfem.model.materials import Concrete, Elastic, Material, Steel, Strand
from rcfem.model.options import MeasuredPoint
from rcfem.model.part import KeyFault, Part
from rcfem.model.sections import (
    BarRing,
    Circle,
    Group,
    ISection,
    LSection,
    Row,
    Section,
    Solid,
    Stirrups,
    TSection,
)
from rcfem.model.strands import Strands
from rcfem.model.tapers import check_taper
from rcfem.model.values import MaterialData, concrete_values, specified_strength, steel_values

Materials = Mapping[str, Material]
Sections = Mapping[str, Section]

# Positions that differ by less than this share of the length, as after a change of units, are one.
SAME_PLACE = 1e-8
_GREATEST_WOBBLE = 0.05  # per metre: several times that of the roughest duct


def check_materials(data: MaterialData, exposed: bool) -> None:
    """Those that are `exposed` creep by the size of their sections, which must be sound first."""
    for name, material in data.materials.items():
        if exposed != bool(getattr(material, "exposure", None)):
            continue
        if isinstance(material, Concrete):
            concrete_values(data, name)
        elif not isinstance(material, Elastic):
            steel_values(data, name)


def check_sections(sections: Sections, materials: Materials) -> None:
    for name, section in sections.items():
        if isinstance(section, Solid):
            _check_solid(f"sections.{name}", section, materials)
        elif section.r0 and section.r0 < abs(section.y0):
            raise InputError(
                f"sections.{name}.r0: is about the shear centre, so give at least the size of y0."
            )


def _check_material(key: str, name: str, materials: Materials, *kinds: type[Part]) -> None:
    if name not in materials:
        remedy = suggest(name, materials)
        raise InputError(f"{key}.material: there is no material {quote(name)}. {remedy}")
    if not isinstance(materials[name], kinds):
        types = " or ".join(kind.__name__.lower() for kind in kinds)
        raise InputError(f"{key}.material: {quote(name)} will not do. Name one of type {types}.")


def _check_solid(key: str, section: Solid, materials: Materials) -> None:
    _check_material(key, section.material, materials, Concrete, Elastic)
    _check_dimensions(key, section)
    try:
        outline = section.outline()
    except KeyFault as fault:
        raise InputError(f"{key}.{fault.key}: {fault}") from None
    if not 1e-4 < outline.width / outline.depth < 1e4:
        raise InputError(f"{key}: width and depth differ over 10,000 times. Check their units.")
    groups: tuple[Group, ...] = section.bars
    where = f"{key}.bars"
    if isinstance(section, Circle) and section.rings:
        groups, where = (*groups, *section.rings), f"{key}.rings"
    if sum(group.count for group in groups) > limits.BARS:
        raise InputError(f"{where}: the limit is {limits.BARS} bars. Merge some by area.")
    for index, row in enumerate(section.bars):
        _check_group(f"{key}.bars[{index}]", row, materials, Steel)
        check_inside(f"{key}.bars[{index}]", "depth", row, row.depth, section)
    if isinstance(section, Circle):
        for index, ring in enumerate(section.rings):
            _check_group(f"{key}.rings[{index}]", ring, materials, Steel)
            _check_ring(f"{key}.rings[{index}]", ring, section)
    if sum(group.count * group.one_area for group in groups) > outline.area / 2:
        raise InputError(f"{where}: fill over half of the section. Check the unit of area.")
    if section.stirrups:
        _check_material(f"{key}.stirrups", section.stirrups.material, materials, Steel)
        if not _has_room(section, section.stirrups):
            raise InputError(f"{key}.stirrups.cover: leaves no room for the stirrup. Give less.")


def _check_dimensions(key: str, section: Solid) -> None:
    if isinstance(section, TSection | ISection):
        bottom = section.bottom_thickness if isinstance(section, ISection) else 0.0
        if section.top_thickness + bottom >= section.h:
            raise InputError(f"{key}.top_thickness: the flanges leave no web. Make h greater.")
    elif isinstance(section, LSection):
        if section.ledge_thickness >= section.h:
            raise InputError(f"{key}.ledge_thickness: leaves no web above it. Make h greater.")
        sizes = section.h, section.web, section.ledge_width, section.ledge_thickness
        if min(*sizes, section.h - section.ledge_thickness) < 1e-6 * max(sizes):
            raise InputError(f"{key}: its sizes differ over a million times. Check their units.")
    elif isinstance(section, Circle) and section.hole > (1 - 1e-4) * section.diameter:
        raise InputError(f"{key}.hole: leaves no wall. Give a hole's diameter below `diameter`.")


def _has_room(section: Solid, stirrups: Stirrups) -> bool:
    outline = section.outline()
    room = min(outline.width, outline.depth)
    if isinstance(section, LSection):
        room = min(section.web, section.h)
    elif isinstance(section, Circle):
        room -= section.hole
    return 2 * stirrups.cover + stirrups.one_diameter < room


def _check_group(key: str, group: Group, materials: Materials, kind: type[Part]) -> None:
    _check_material(key, group.material, materials, kind)
    if (group.diameter, group.area, group.size).count(None) != 2:
        raise InputError(f"{key}.diameter: give either diameter or area (of one bar), or size.")


def _check_ring(key: str, ring: BarRing, circle: Circle) -> None:
    bar = ring.one_diameter * (1 - 1e-9)
    least, most = (circle.hole + bar) / 2 if circle.hole else 0.0, (circle.diameter - bar) / 2
    if least >= most:
        raise InputError(
            f"{key}.diameter: {ring.one_diameter:g} is more than the concrete is thick. "
            'Write that of one bar with its unit, such as "25 mm".'
        )
    if ring.radius >= most or (circle.hole and ring.radius <= least):
        raise InputError(
            f"{key}.radius: {ring.radius:g} puts the bars outside the concrete. Give the distance "
            f"from the circle's centre to theirs, between {least:g} and {most:g}."
        )


def check_inside(key: str, name: str, row: Row, depth: float, section: Solid) -> None:
    """Refuse a row that lies outside the outline. `name` is the key that gave its depth."""
    outline = section.outline()
    radius = row.one_diameter / 2 * (1 - 1e-9)
    if 2 * radius >= min(outline.depth, outline.width):
        raise InputError(
            f"{key}.diameter: {row.one_diameter:g} is more than the section is wide or deep. "
            'Write it with its unit, such as "25 mm", and check the units of the section\'s sizes.'
        )
    if not radius < depth < outline.depth - radius:
        raise InputError(
            f"{key}.{name}: {depth:g} puts the steel outside the section. Give a depth from the "
            f"top face between {radius:g} and {outline.depth - radius:g}."
        )
    places = section.places(row)
    first = row.count // 2 if outline.symmetric and row.x is None else 0  # half may be enough
    for index in range(first, row.count):
        if outline.clearance(places[index], outline.depth - depth) > radius:
            continue
        offset = row.offsets[index]
        if row.x is None:
            raise InputError(
                f"{key}.spacing: the steel at x = {offset:g} from the web's centre line lies "
                f"outside the section at depth {depth:g}. Change spacing, count, x or {name}."
            )
        raise InputError(
            f"{key}.x: the steel at x = {row.x + offset:g} lies outside the section at depth "
            f"{depth:g}. Change x, spacing, count or {name}. x is in a polygon's own "
            "coordinates, and otherwise from the web's centre line."
        )


def check_beam(beam: Beam, sections: Sections) -> None:
    if (beam.section is None) == (not beam.segments):
        raise InputError("beam.section: give either section or segments.")
    for key, name in _section_names(beam):
        if name not in sections:
            remedy = suggest(name, sections)
            raise InputError(f"{key}: there is no section {quote(name)}. {remedy}")
    for index, segment in enumerate(beam.segments):
        _check_range(f"beam.segments[{index}]", segment, beam.length)
        if segment.end_section is not None:
            key = f"beam.segments[{index}].end_section"
            check_taper(key, sections[segment.section], sections[segment.end_section])
    ends = [0.0, *(z for run in beam.runs() for z in run[:2]), beam.length]
    for left, right in zip(ends[::2], ends[1::2], strict=True):
        if abs(right - left) > SAME_PLACE * beam.length:
            raise InputError(
                f"beam.segments: {'leave a gap' if right > left else 'overlap'} between "
                f"{min(left, right):g} and {max(left, right):g}. Cover the length exactly once."
            )
    for index, at in enumerate(beam.hinges):
        _check_position(f"beam.hinges[{index}]", at, beam.length)
    if beam.align != "centroid" and solids_of(beam, sections) is None:
        raise InputError("beam.align: a section of rigidities has no faces. Remove align.")


def _section_names(beam: Beam) -> Iterator[tuple[str, str]]:
    if beam.section is not None:
        yield "beam.section", beam.section
    for index, segment in enumerate(beam.segments):
        yield f"beam.segments[{index}].section", segment.section
        if segment.end_section is not None:
            yield f"beam.segments[{index}].end_section", segment.end_section


def solids_of(beam: Beam, sections: Sections) -> list[Solid] | None:
    """The beam's sections, or None if any is given by its rigidities and so has no faces."""
    used = [sections[name] for _, name in _section_names(beam)]
    solids: list[Solid] = [section for section in used if isinstance(section, Solid)]
    return solids if len(solids) == len(used) else None


def _check_position(key: str, at: float, length: float) -> None:
    if not -SAME_PLACE <= at / length <= 1 + SAME_PLACE:
        raise InputError(f"{key}: {at:g} is off the beam. Give a position from 0 to {length:g}.")


def _check_range(key: str, part: Ranged, length: float) -> None:
    start, end = part.extent(length)
    _check_position(f"{key}.from", start, length)
    _check_position(f"{key}.to", end, length)
    if end - start <= 2 * SAME_PLACE * length:
        raise InputError(f"{key}.to: {end:g} is not beyond from = {start:g}. Give a greater one.")


def _check_height(key: str, height: float | str, solids: list[Solid] | None) -> None:
    if solids is None and height in ("top", "bottom"):
        raise InputError(
            f"{key}.height: a section of rigidities has no {height} face. "
            "Give the height above the centroid as a number."
        )


def check_supports(supports: Sequence[Support], length: float, solids: list[Solid] | None) -> None:
    for index, support in enumerate(supports):
        key = f"supports[{index}]"
        _check_position(f"{key}.at", support.at, length)
        _check_height(key, support.height, solids)
        if support.cross_slope and not 0 < support.stiffness().twist < math.inf:
            raise InputError(f"{key}.cross_slope: needs a spring. Give twist a stiffness.")


def check_restraints(
    restraints: Sequence[Restraint], length: float, solids: list[Solid] | None
) -> None:
    for index, restraint in enumerate(restraints):
        _check_range(f"restraints[{index}]", restraint, length)
        _check_height(f"restraints[{index}]", restraint.height, solids)


def check_loads(
    loads: Sequence[Load], length: float, solids: list[Solid] | None, materials: Materials
) -> None:
    for index, load in enumerate(loads):
        key = f"loads[{index}]"
        if isinstance(load, SelfWeight):
            _check_weight(key, solids, materials)
        elif isinstance(load, Ranged):
            _check_range(key, load, length)
            if isinstance(load, DistributedAxialLoad):
                _check_position(f"{key}.anchor", load.anchor, length)
        else:
            _check_position(f"{key}.at", load.at, length)
        if solids is None and "height" in load.model_fields_set:
            _check_height(key, getattr(load, "height", 0.0), solids)


def _check_weight(key: str, solids: list[Solid] | None, materials: Materials) -> None:
    if solids is None:
        raise InputError(
            f"{key}.type: a section of rigidities has no self-weight. Give a distributed load."
        )
    for section in solids:
        material = materials[section.material]
        if isinstance(material, Elastic) and material.density is None:
            raise InputError(
                f"materials.{section.material}.density: is missing, and the self-weight needs it. "
                'Add it, such as "25 kN/m^3".'
            )


def check_strands(
    rows: Sequence[Strands], length: float, solids: list[Solid] | None, data: MaterialData
) -> None:
    for index, strands in enumerate(rows):
        key = f"strands[{index}]"
        _check_range(key, strands, length)
        if solids is None or not all(
            isinstance(data.materials[s.material], Concrete) for s in solids
        ):
            raise InputError(
                f"{key}: strands need a beam of concrete sections. For one that stays elastic, "
                'give the concrete law = "linear" and a high ft.'
            )
        _check_strand_row(key, strands, length, data)


def _check_strand_row(key: str, strands: Strands, length: float, data: MaterialData) -> None:
    _check_group(key, strands, data.materials, Strand)
    if (strands.depth is None) == (not strands.profile):
        raise InputError(f"{key}.depth: give either depth or profile.")
    places = [at for at, _ in strands.profile or ()]
    for at in places:
        _check_position(f"{key}.profile", at, length)
    if any(b <= a for a, b in pairwise(places)):
        raise InputError(f"{key}.profile: give the [at, depth] points from left to right.")
    steel = steel_values(data, strands.material)
    limit = "the design value of fy" if steel.basis == "design" else "fy"
    if jacking := strands.jacking:
        most = min(specified_strength(data, strands.material), steel.fy / (1 - jacking.losses))
        if jacking.stress >= most:
            raise InputError(
                f"{key}.jacking.stress: would yield the strand. Give a stress, not a force, and "
                f"less than {most:g}."
            )
        per_metre = jacking.loss_per_length / units.SYSTEMS[data.units].metres
        if per_metre > _GREATEST_WOBBLE:
            raise InputError(
                f"{key}.jacking.{'wobble' if jacking.wobble else 'unintended_angle'}: takes "
                f'{per_metre:.3g} of the force in each metre. Write it like "0.002 1/m".'
            )
    elif (strands.prestress or 0.0) >= steel.fy:
        raise InputError(
            f"{key}.prestress: is the stress after losses, so give less than "
            f"{limit} = {steel.fy:g}."
        )


def check_survey(measured: Sequence[MeasuredPoint], length: float) -> None:
    for index, point in enumerate(measured):
        _check_position(f"imperfection.measured[{index}].at", point.at, length)
    if len(measured) == 1 or any(b.at <= a.at for a, b in pairwise(measured)):
        raise InputError("imperfection.measured: give two or more points, from left to right.")
