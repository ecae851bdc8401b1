// The elevation and the section, and the dragging of supports and loads.

import { byId, morph } from "./dom.js";

const SECTION_WIDTH = 160; // pixels beside the elevation
const SLACK = 4; // pixels that a pointer may move in a click

export class Drawing {
  #drag = null;
  #section = null;
  #keyed = null;

  constructor(editor, forms) {
    this.editor = editor;
    this.forms = forms;
    this.root = byId("drawing");
    this.root.addEventListener("pointerdown", (event) => this.#press(event));
    this.root.addEventListener("pointermove", (event) => this.#move(event));
    this.root.addEventListener("pointerup", () => this.#release(true));
    this.root.addEventListener("pointercancel", () => this.#release(false));
    this.root.addEventListener("keydown", (event) => this.#key(event));
    editor.addEventListener("opened", () => {
      this.root.replaceChildren();
      this.#section = null;
    });
    editor.addEventListener("described", () => this.#show());
    forms.addEventListener("section", ({ detail }) => this.#showSection(detail));
    new ResizeObserver(() => this.fit() && editor.refresh()).observe(this.root);
  }

  /** Whether the width for the elevation has changed. */
  fit() {
    const width = Math.max(this.root.clientWidth - SECTION_WIDTH, 200);
    if (!this.root.clientWidth || Math.abs(width - this.editor.width) < 8) return false;
    this.editor.width = width;
    return true;
  }

  /** By its place among the file's sections. */
  #showSection(index = this.#section) {
    this.#section = index;
    const figures = [...this.root.querySelectorAll(".section")];
    const chosen = figures.find((figure) => figure.dataset.section === String(index)) ?? figures[0];
    for (const figure of figures) figure.hidden = figure !== chosen;
  }

  #show() {
    const { drawing } = this.editor.described;
    this.root.classList.toggle("stale", drawing === undefined);
    if (drawing === undefined) return;
    const focused = this.root.contains(document.activeElement) && document.activeElement.id;
    morph(this.root, drawing);
    if (focused) byId(focused)?.focus();
    this.#showSection();
  }

  #press(event) {
    const part = event.target.closest("[data-part]");
    if (!part || event.button) return;
    const grasp = part.dataset.places && this.editor.settled ? this.#grasp(part) : null;
    this.#drag = { part: part.dataset.part, grasp, from: event.clientX, moved: false };
    this.root.setPointerCapture(event.pointerId);
  }

  #move(event) {
    const drag = this.#drag;
    if (!drag?.grasp) return;
    drag.moved ||= Math.abs(event.clientX - drag.from) > SLACK;
    if (drag.moved) this.#shift(drag.grasp, (event.clientX - drag.from) / drag.grasp.pixels);
  }

  #release(isWhole) {
    if (isWhole && this.#drag && !this.#drag.moved)
      this.forms.reveal(this.forms.card(this.#drag.part));
    this.#drag = null;
  }

  #key(event) {
    const handle = event.target.closest(".handle");
    if (!handle) return;
    if (event.key === "Enter") {
      event.preventDefault();
      this.forms.reveal(this.forms.card(handle.dataset.part));
    }
    const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -1e9, End: 1e9 };
    if (!(event.key in way && this.editor.mayEdit(null))) return;
    event.preventDefault();
    // While earlier presses are on their way, the drawing does not yet show where it is.
    if (this.editor.settled || this.#keyed?.id !== handle.id) this.#keyed = this.#grasp(handle);
    const grasp = this.#keyed;
    this.#shift(grasp, grasp.shift + way[event.key] * grasp.step * (event.shiftKey ? 10 : 1));
  }

  /** The places that a handle moves, in the model's units, and the scale of the drawing. */
  #grasp(handle) {
    const drawing = handle.ownerSVGElement;
    const zoom = drawing.getBoundingClientRect().width / drawing.viewBox.baseVal.width;
    return {
      id: handle.id,
      gesture: crypto.randomUUID(),
      places: JSON.parse(handle.dataset.places),
      length: Number(drawing.dataset.length),
      step: Number(drawing.dataset.step),
      pixels: Number(drawing.dataset.pixels) * zoom,
      shift: 0,
    };
  }

  /** To a round figure, and no further than the ends of the beam. */
  #shift(grasp, distance) {
    const { places, length, step } = grasp;
    const [first, last] = [places[0][1], places.at(-1)[1]];
    const rounded = Math.round((first + distance) / step) * step - first;
    const shift = Math.min(Math.max(rounded, -first), length - last);
    if (shift === grasp.shift) return;
    grasp.shift = shift;
    const moved = places.map(([path, at]) => [path, at + shift]);
    const { display } = this.editor.file;
    this.editor.edit({ action: "move", places: moved, display }, { gesture: grasp.gesture });
  }
}
