// The forms and the text tab. The server writes the forms, and this turns their use into edits.

import { byId, morph, showStored } from "./dom.js";
import { Tabs } from "./tabs.js";

const CONTROLS = "input[data-action], textarea[data-action], select[data-action]";
const ONE_STEP = 1500; // ms: typing in the text tab with no longer a pause is undone together
const HINT =
  "A bare number is in the unit beside its field. You may also type a unit, as in 18 ft.";

export class Forms {
  #visit = crypto.randomUUID();
  #lastTyped = 0;
  #html = {};

  constructor(editor) {
    this.editor = editor;
    this.root = byId("forms");
    this.text = byId("text");
    this.tabs = new Tabs(byId("input"), () => {
      this.root.scrollTop = 0;
      this.#help(null);
    });
    this.root.addEventListener("input", (event) => this.#typed(event.target));
    this.root.addEventListener("change", (event) => this.#changed(event.target));
    this.root.addEventListener("click", (event) => this.#clicked(event.target.closest("button")));
    this.root.addEventListener("focusin", (event) => this.#entered(event.target));
    this.root.addEventListener("focusout", (event) => this.#left(event.target));
    editor.addEventListener("opened", () => this.#opened());
    editor.addEventListener("described", () => this.#described());
    editor.addEventListener("changed", () => this.#showText());
    editor.addEventListener("travelled", () => (this.mustShowStored = true));
  }

  /** Bring a field, a part or a list into view, and give it the focus. */
  reveal(place) {
    const panel = place?.closest("[role=tabpanel]");
    this.tabs.show(panel ? panel.id.replace("panel-", "") : "Text");
    if (!panel) return;
    for (
      let inner = place;
      (inner = inner.closest(".rare:not(.faulty)"));
      inner = inner.parentElement
    ) {
      this.#unfold(inner.closest(".card"), true);
    }
    const controls = [...place.querySelectorAll(CONTROLS)].filter((each) => each.offsetParent);
    const blank = controls.find((each) => each.closest(".faulty.field"));
    place.scrollIntoView({ block: "nearest" });
    (blank ?? controls[0] ?? place.querySelector("button"))?.focus();
  }

  revealLine(number) {
    this.tabs.show("Text");
    const lines = this.text.value.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    this.text.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
    this.text.focus();
    this.text.scrollTop = (this.text.scrollHeight * (number - 5)) / lines.length;
  }

  #opened() {
    this.#html = {};
    for (const panel of this.root.children) {
      if (panel.id !== "panel-Text") panel.replaceChildren();
    }
    this.#help(null);
  }

  #described() {
    const { forms, step, added } = this.editor.described;
    this.added = added ?? this.added;
    if (!this.editor.settled) return; // these forms would show older values than were typed
    for (const [name, html] of Object.entries(forms)) {
      if (html !== this.#html[name]) morph(byId(`panel-${name}`), html);
    }
    this.#html = forms;
    const keptAsTyped = this.mustShowStored ? null : document.activeElement;
    for (const control of this.root.querySelectorAll(CONTROLS)) {
      if (control !== keptAsTyped || control.matches("select")) showStored(control);
    }
    this.mustShowStored = false;
    this.onShown?.();
    if (this.added) this.reveal(byId(`part ${this.added}`));
    else if (step.edit && document.activeElement === document.body) this.#regainFocus(step);
    this.added = null;
  }

  /** The button that was pressed may have gone with its part. */
  #regainFocus({ edit }) {
    if (edit.action === "remove")
      this.removedFrom?.querySelector(":scope > .adders button")?.focus();
  }

  #showText() {
    const { file, waiting } = this.editor;
    this.text.readOnly = waiting.some((step) => step.edit);
    if (waiting.some((step) => "text" in step) || this.text.value === file.text) return;
    const caret = this.text.selectionStart;
    this.text.value = file.text;
    this.text.setSelectionRange(caret, caret);
  }

  #typed(control) {
    if (control === this.text) {
      if (Date.now() - this.#lastTyped > ONE_STEP) this.#visit = crypto.randomUUID();
      this.#lastTyped = Date.now();
      this.editor.write(control.value, this.#visit);
    } else if (control.matches(CONTROLS) && control.dataset.action !== "rename") {
      this.#send(control);
    }
  }

  #changed(control) {
    if (control.matches(".keywords")) {
      const input = control.parentElement.querySelector("input");
      input.focus();
      input.value = control.value;
      control.selectedIndex = 0;
      this.#send(input);
    } else if (control.dataset.action === "rename") {
      this.#visit = crypto.randomUUID();
      this.#send(control); // only now, since the name is in the path of each of its fields
    }
  }

  #send(control) {
    const { action, path } = control.dataset;
    const edit = { action, path: JSON.parse(path), typed: control.value };
    this.editor.edit(edit, `${control.id} ${this.#visit}`, control.id);
  }

  #clicked(button) {
    if (!button) return;
    const { action, path, typed, form } = button.dataset;
    if (form) this.tabs.show(form);
    if (button.matches(".more")) this.#unfold(button.parentElement);
    // Until an earlier removal is shown, the number in this path may be that of another part.
    if (!action || this.editor.waiting.some((step) => step.edit?.action === "remove")) return;
    this.removedFrom = button.closest(".group");
    this.editor.edit({ action, path: JSON.parse(path), typed }, null, button.id);
  }

  #unfold(card, open = !card.hasAttribute("data-open")) {
    card.toggleAttribute("data-open", open);
    card.querySelector(":scope > .more")?.setAttribute("aria-expanded", open);
  }

  #entered(control) {
    this.#visit = crypto.randomUUID();
    this.#help(control);
    const [key, name] = JSON.parse(control.closest("[data-path]")?.dataset.path ?? "[]");
    if (key === "sections") this.onSection?.(name);
  }

  #left(control) {
    if (!(control.matches(CONTROLS) && this.editor.settled && document.hasFocus())) return;
    showStored(control);
    if (this.editor.described.refused) this.editor.refresh();
  }

  #help(control) {
    const words = control?.closest("[data-help]")?.dataset.help;
    const key = control?.dataset.action === "set" && control.closest(".field").dataset.name;
    byId("help").replaceChildren(words || HINT, " ");
    if (key)
      byId("help").append(Object.assign(document.createElement("code"), { textContent: key }));
  }
}
