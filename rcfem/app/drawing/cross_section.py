"""A section to scale, with its bars, stirrups and strands."""

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from markupsafe import Markup

from rcfem.app.drawing import svg
from rcfem.display.steel import place_of, stirrup_lines, strands_in
from rcfem.display.units import Display
from rcfem.model.model import Model
from rcfem.model.sections import Solid

_WIDTH, _HEIGHT = 130.0, 150.0  # pixels, for the outline
_LEAST_RADIUS = 0.9  # pixels: a smaller bar would not be seen


def draw_section(
    parent: Element, model: Model, section: Solid, at: float | None, scale: float
) -> None:
    """With the bottom of the web's centre line at the origin, and `scale` pixels to a unit."""

    def seen(points: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
        return [(scale * x, -scale * y) for x, y in points]

    svg.area(parent, "concrete", *map(seen, section.outline().rings))
    for x, y in stirrup_lines(section):
        svg.line(parent, "stirrup", *seen(zip(x, y, strict=True)))
    for look, bars in (("bar", section.steel()), ("strand", strands_in(model, section, at))):
        for bar in bars:
            radius = max(scale * math.sqrt(bar.area / math.pi), _LEAST_RADIUS)
            svg.add(parent, "circle", look, cx=scale * bar.x, cy=-scale * bar.y, r=radius)


def cross_section(model: Model, name: str, display: Display) -> Markup:
    """Nothing for a section that is given by its rigidities."""
    if not isinstance(section := model.sections[name], Solid):
        return Markup()
    outline, root = section.outline(), Element("svg")
    scale = min(_WIDTH / outline.width, _HEIGHT / outline.depth)
    draw_section(root, model, section, place_of(model, name), scale)
    middle, height = scale * (outline.left + outline.right) / 2, scale * outline.depth
    size = f"{display.figure(outline.width, 'size')} × {display.amount(outline.depth, 'size')}"
    svg.words(root, "", middle, 15, size)
    box = middle - _WIDTH / 2 - 4, -height - 3, _WIDTH + 8, height + 23
    return svg.markup(root, box, f"Section {name}, {size}")
