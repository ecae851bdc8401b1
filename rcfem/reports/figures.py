"""The plots of a report, as images that lie within its file."""

import base64
import io
from collections.abc import Callable, Iterator

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rcfem.display.units import Display
from rcfem.model.model import Model
from rcfem.plot import canvas, sheet
from rcfem.plot.elevation import inches
from rcfem.reports.blocks import Picture
from rcfem.results import Solution

WIDE, HALF = (7.2, 2.1), (3.55, 3.1)  # inches, as printed
_LETTERS = 14  # of an axis's label that fit in an inch
_SIZES = {
    "section": HALF,
    "moment-curvature": HALF,
    "mode-3d": (7.2, 2.9),
    "load-deflection": (7.2, 3.0),
    "stresses": (7.2, 2.5),
    "deflection": (7.2, 2.5),
    "rigging": (7.2, 2.4),
}


def picture_of(draw: Callable[[Axes], Axes], size: tuple[float, float] = WIDE) -> Picture:
    """`draw` ends with `canvas.heading`. That becomes the caption, so no user's text is drawn."""
    figure = Figure(size, layout="constrained")
    ax = draw(figure.add_subplot())
    if len(words := ax.get_ylabel()) > _LETTERS * (size[1] - 0.4):
        ax.yaxis.label.set_text(words.replace(" (", "\n("))
    note = next(text for text in ax.texts if text.get_gid() == canvas.NOTE)
    caption, words = ax.get_label(), str(note.get_label())
    ax.set_title("")
    note.remove()
    image = io.BytesIO()
    figure.savefig(image, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
    return Picture(
        "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode(),
        str(caption),
        words.strip(),
        size != HALF,
    )


def picture(
    kind: str, model: Model, solution: Solution | None, shown: Display, **options: str | float
) -> Picture:
    """One of the plots of `rcfem plot`, with the options that it takes."""
    size = (WIDE[0], inches(model)) if kind == "beam" else _SIZES.get(kind, WIDE)
    options |= {"display": shown.system}
    found = picture_of(lambda ax: sheet.draw(kind, model, solution, ax, **options), size)
    return found._replace(note=found.note.removesuffix(canvas.materials_note(model)).strip())


def rigging_pictures(model: Model, display: Display) -> list[Picture]:
    """One for each stage on hooks or seats."""
    handled = (stage.name for stage in model.stages if stage.handled)
    return [picture("rigging", model, None, display, stage=name) for name in handled]


def result_pictures(model: Model, solution: Solution, display: Display) -> Iterator[Picture]:
    kinds, chosen = sheet.available(model, solution), sheet.section_options(model, solution)
    for kind in kinds:
        if kind == "mode":
            for number in range(1, max(len(solution.buckling.modes), 1) + 1):
                yield picture(kind, model, solution, display, number=number)
        elif kind == "section" and chosen and solution.flexure:
            found = picture(kind, model, solution, display, **chosen)
            what = (
                "where the real beam fails"
                if "plane" in chosen
                else "the straight beam's greatest moment"
            )
            yield found._replace(note=f"{found.note} That is {what}.")
        elif kind != "beam":
            yield picture(kind, model, solution, display, **chosen)
