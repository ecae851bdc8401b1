"""From an edit of roof-beam to its new result on the page, against the bare `solve`.

Each round types another load, which no cache has seen, and then solves the same beam here. The
page's own clock runs from the keystroke to the first frame that shows the result.
"""

import statistics
import tempfile
import time
from pathlib import Path

from browser import App, chromium

import rcfem

ROUNDS, WARMING = 25, 5
TIMING = """async ([field, typed]) => {
  const shown = (view) => new Promise((resolve) => {
    const result = document.getElementById(`result-${view}`);
    const watcher = new MutationObserver(() => {
      if (result.dataset.state !== "current") return;
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    watcher.observe(result, { attributeFilter: ["data-state"] });
  });
  const start = performance.now();
  const input = document.querySelector(`[data-name="${field}"] input`);
  input.value = typed;
  input.dispatchEvent(new Event("input", { bubbles: true }));
  return Promise.all([shown("summary"), shown("shape")]);
}"""


def bare_solve(load: float) -> tuple[float, float]:
    """Its time, and its failure load."""
    data = rcfem.example("roof-beam").to_dict()
    data["loads"][1]["value"] = load
    model = rcfem.Model.from_dict(data)
    start = time.perf_counter()
    failure = rcfem.solve(model).failure
    return time.perf_counter() - start, failure.load_factor


def main() -> None:
    times: list[tuple[float, float, float]] = []
    with (
        tempfile.TemporaryDirectory() as folder,
        App(Path(folder), "example:roof-beam") as app,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(app.address)
        page.wait_for_selector("#result-shape[data-state=current]", timeout=300_000)
        page.get_by_role("tab", name="Loads").click()
        for round_ in range(WARMING + ROUNDS):
            load = 10.1 + round_ / 10
            factors, shape = page.evaluate(TIMING, ["loads[1].value", f"{load:.1f}"])
            time.sleep(0.5)  # for the browser to finish its drawing
            bare, failure = bare_solve(round(load, 1))
            assert page.inner_text(".factor.decisive b") == f"{failure:.4g}"
            times.append((bare, factors / 1000, shape / 1000))
    bare, *on_page = zip(*times[WARMING:], strict=True)
    allowed = 3 * statistics.median(bare) + 0.3
    print(f"bare solve {statistics.median(bare):.3f} s, so {allowed:.3f} s is allowed")
    for name, found in zip(("load factors", "with the 3D shape"), on_page, strict=True):
        usual, worst = statistics.median(found), max(found)
        print(f"{name}: median {usual:.3f} s, {usual / allowed:.2f} of that; worst {worst:.3f} s")


if __name__ == "__main__":
    main()
