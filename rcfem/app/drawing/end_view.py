"""A section seen along the beam, as it sways, sags and twists on the load path."""

import math
from xml.etree.ElementTree import Element

import numpy as np
from markupsafe import Markup

from rcfem.analysis.section import choose_section
from rcfem.app.drawing import svg
from rcfem.app.drawing.cross_section import draw_section
from rcfem.model.model import Model
from rcfem.model.sections import Solid
from rcfem.results import LoadPath
from rcfem.sections.shape.gross import gross_properties

_WIDTH, _HEIGHT = 170.0, 230.0  # pixels


def end_view(model: Model, at: float | None, path: LoadPath) -> tuple[Markup, list[str]]:
    """The drawing, and for each step the SVG transform of its group of the class "moving".

    There is neither for a section that is given by its rigidities.
    """
    _, section, place = choose_section(model, None, at)
    if not isinstance(section, Solid):
        return Markup(), []
    gross = gross_properties(section.outline())
    centroid = complex(gross.centroid_offset, gross.centroid)
    corners = np.array([complex(*point) for point in section.outline().rings[0]])
    turned = centroid + np.outer(np.exp(-1j * path.twist), corners - centroid)
    reach = np.append(corners, turned + (path.lateral - 1j * path.vertical)[:, None])
    scale = float(min(_WIDTH / np.ptp(reach.real), _HEIGHT / np.ptp(reach.imag)))
    root = Element("svg")
    svg.area(root, "unknown", ((scale * c.real, -scale * c.imag) for c in corners))
    draw_section(svg.add(root, "g", "moving"), model, section, place, scale)
    pivot = f"{scale * centroid.real:.2f} {-scale * centroid.imag:.2f}"
    transforms = [
        f"translate({scale * u:.2f} {scale * v:.2f}) rotate({math.degrees(twist):.3f} {pivot})"
        for u, v, twist in zip(path.lateral, path.vertical, path.twist, strict=True)
    ]
    left = scale * (reach.real.min() + reach.real.max()) / 2 - _WIDTH / 2
    box = left - 3, -scale * reach.imag.max() - 3, _WIDTH + 6, scale * np.ptp(reach.imag) + 6
    return svg.markup(root, box, "The section as it moves"), transforms
