"""The few elements of SVG that the drawings use. Colours and line widths are in the style sheet."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, tostring

from markupsafe import Markup

from rcfem.display.text import printable

LETTER = 6.3  # pixels: the mean width of a letter


def _text(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else printable(str(value))


def add(parent: Element, tag: str, look: str = "", **attributes: object) -> Element:
    """`look` is its class. An underscore in the name of an attribute stands for a hyphen."""
    given = {name.replace("_", "-"): _text(value) for name, value in attributes.items()}
    return SubElement(parent, tag, given | ({"class": look} if look else {}))


def line(parent: Element, look: str, *points: tuple[float, float]) -> Element:
    return add(parent, "path", look, d=path_through(points))


def area(parent: Element, look: str, *rings: Iterable[tuple[float, float]]) -> Element:
    return add(parent, "path", look, d=" ".join(f"{path_through(ring)}Z" for ring in rings))


def path_through(points: Iterable[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def words(parent: Element, look: str, x: float, y: float, text: str) -> None:
    """Centred on x."""
    add(parent, "text", look, x=float(x), y=float(y)).text = printable(text)


def markup(root: Element, box: tuple[float, float, float, float], label: str) -> Markup:
    """`box` is the left, top, width and height of what is seen, in pixels."""
    root.set("viewBox", " ".join(f"{size:.0f}" for size in box))
    root.attrib |= {"width": f"{box[2]:.0f}", "height": f"{box[3]:.0f}"}
    root.attrib |= {"role": "group", "aria-label": printable(label)}
    return Markup(tostring(root, "unicode", short_empty_elements=False))
