"""The chapter that shows the beam and each of its sections."""

from collections.abc import Iterator, Mapping
from functools import partial

from rcfem.display.properties import property_rows
from rcfem.display.steel import place_of
from rcfem.display.units import Display
from rcfem.model.model import Model
from rcfem.model.sections import Solid
from rcfem.plot.cross_section import drawing
from rcfem.reports import figures
from rcfem.reports.blocks import Block, Chapter, Paragraph, table
from rcfem.results import Properties
from rcfem.sections.shape.gross import gross_properties

_DRAWN = 60  # sections: more would take minutes to draw
_ABREAST = 4  # the sections whose constants fit across a page


def beam_chapter(model: Model, display: Display) -> Chapter:
    """The elevation, a drawing of each section that has an outline, and their constants."""
    blocks: list[Block] = []
    if model.supports or model.restraints:
        blocks.append(figures.picture("beam", model, None, display))
    solids = {name: s for name, s in model.sections.items() if isinstance(s, Solid)}
    for name in list(solids)[:_DRAWN]:
        draw = partial(drawing, model, name, place_of(model, name), display=display)
        blocks.append(figures.picture_of(draw, figures.HALF))
    if len(solids) > _DRAWN:
        blocks.append(Paragraph(f"Only the first {_DRAWN} of {len(solids)} sections are drawn."))
    if len(solids) < len(model.sections):
        blocks.append(
            Paragraph("A section that is given by its rigidities has no outline to draw.")
        )
    return Chapter("Beam and sections", [*blocks, *_constants(solids, display)])


def _constants(solids: Mapping[str, Solid], display: Display) -> Iterator[Block]:
    names = list(solids)
    for first in range(0, len(names), _ABREAST):
        some = {name: _properties(solids[name]) for name in names[first : first + _ABREAST]}
        rows = [("", "", *some), *property_rows(some, display)]
        yield table("" if first else "Constants of the gross outlines", rows)


def _properties(solid: Solid) -> Properties:
    g = gross_properties(solid.outline())
    centre = g.centroid + g.shear_centre
    return Properties(
        g.area, g.centroid, centre, g.Ix, g.Iy, g.J, g.Iw, g.beta_x, g.Ixy, g.shear_centre_offset
    )
