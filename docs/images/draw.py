"""Draw app.png and plots.png. Run it as: PYTHONPATH=benchmarks python docs/images/draw.py"""

import io
import tempfile
from pathlib import Path

from browser import App, chromium
from matplotlib.figure import Figure
from PIL import Image

import rcfem
from rcfem import plot

FOLDER = Path(__file__).parent


def page() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        App(Path(folder), "example:two-span") as app,
        chromium() as browser,
    ):
        tab = browser.new_page(viewport={"width": 1280, "height": 800}, device_scale_factor=1.25)
        tab.goto(app.address)
        tab.get_by_role("tab", name="Sections").click()
        tab.wait_for_selector("#result-shape[data-state=current]", timeout=300_000)
        tab.wait_for_timeout(1000)
        Image.open(io.BytesIO(tab.screenshot())).save(FOLDER / "app.png", optimize=True)


def gallery() -> None:
    model = rcfem.example("two-span")
    solution = rcfem.solve(model)
    figure = Figure((13.5, 10.8), layout="constrained")
    grid = iter(figure.subplots(3, 3, gridspec_kw={"hspace": 0.07}).flat)
    for draw in (plot.beam, plot.section, plot.moment_curvature):
        draw(model, ax=next(grid))
    for draw in (
        plot.moment,
        plot.rigidities,
        plot.mode,
        plot.mode_3d,
        plot.load_deflection,
        plot.stresses,
    ):
        draw(model, solution, ax=next(grid))
    figure.savefig(drawn := io.BytesIO(), format="png", dpi=100)
    image = Image.open(drawn).convert("RGB")  # a palette makes the file a third of the size
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(FOLDER / "plots.png")


if __name__ == "__main__":
    page()
    gallery()
