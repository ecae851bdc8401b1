// The forms and the text tab. The server writes the forms, and this turns their use into edits.

import { byId, element, morph } from "./dom.js";
import { Tabs } from "./tabs.js";

const CONTROLS = "input[data-action], textarea[data-action], select[data-action]";
const RESHAPING = ["type", "shape", "units"]; // keys that change what the other fields mean
const ONE_STEP = 1500; // ms: typing in the text tab with no longer a pause is undone together
const HINT = "A bare number is in the unit beside its field. You may type another unit with it.";

/** Let a control show what the file has, in place of what was typed into it. */
function showStored(control) {
  if (control.matches("select")) {
    const stored = [...control.options].findIndex((option) => option.defaultSelected);
    control.selectedIndex = Math.max(stored, 0);
  } else if (control.value !== control.defaultValue) {
    control.value = control.defaultValue;
  }
}

/** It tells of "shown" when the forms have changed, and of "section" when one gets the focus. */
export class Forms extends EventTarget {
  #visit = crypto.randomUUID();
  #lastTyped = 0;
  #html = {};
  #system = null; // the units beside the fields that are on the page
  #typing = null; // the control whose text is the user's own, and is left alone
  #added = null;
  #pressedIn = null;

  constructor(editor) {
    super();
    this.editor = editor;
    this.root = byId("forms");
    this.text = byId("text");
    this.tabs = new Tabs(byId("input"), () => {
      this.root.scrollTop = 0;
      this.#help(null);
    });
    const listen = (type, act) => this.root.addEventListener(type, (e) => act(e.target, e));
    listen("beforeinput", (control, event) => this.#isLocked(control) && event.preventDefault());
    listen("input", (control) => this.#typed(control));
    listen("click", (target) => this.#clicked(target.closest("button")));
    listen("focusin", (control) => this.#entered(control));
    listen("focusout", (control) => this.#left(control));
    editor.addEventListener("opened", () => this.#opened());
    editor.addEventListener("described", () => this.#described());
    editor.addEventListener("changed", () => this.#changed());
    editor.addEventListener("rewritten", () => (this.#typing = null));
  }

  /** The card of a part, by its key in the messages, such as "loads[1]". */
  card(name) {
    return [...this.root.querySelectorAll(".card")].find((card) => card.dataset.name === name);
  }

  /** Bring a field, a part or a list into view, and give it the focus. */
  reveal(place) {
    const panel = place?.closest("[role=tabpanel]");
    this.tabs.show(panel ? panel.id.replace("panel-", "") : "Text");
    if (!panel) return;
    const folded = place.closest(".rare:not(.faulty)");
    if (folded) this.#unfold(folded.closest(".card"), true);
    const controls = [...place.querySelectorAll(CONTROLS)].filter((each) => each.offsetParent);
    const blank = controls.find(
      (each) => each.matches("input") && !each.value && !each.placeholder,
    );
    place.scrollIntoView({ block: "nearest" });
    (
      (place.matches(".faulty, :has(.faulty)") && blank) ||
      controls[0] ||
      place.querySelector("button")
    )?.focus();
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
    const { forms, system, added } = this.editor.described;
    this.#added = added ?? this.#added;
    if (!this.editor.settled) return; // these forms would show older values than were typed
    for (const [name, html] of Object.entries(forms)) {
      if (html !== this.#html[name]) morph(byId(`panel-${name}`), html);
    }
    if (system !== this.#system) {
      this.#typing = null;
      this.editor.refusals.clear();
    }
    [this.#html, this.#system] = [forms, system];
    for (const control of this.root.querySelectorAll(CONTROLS)) this.#restore(control);
    this.dispatchEvent(new Event("shown"));
    if (this.#added) this.reveal(this.card(this.#added));
    else if (document.activeElement === document.body) {
      this.#pressedIn?.querySelector(":scope > .adders button")?.focus(); // its button has gone
    }
    this.#added = this.#pressedIn = null;
  }

  #restore(control) {
    if (control !== this.#typing && !this.editor.refusals.has(control.id)) showStored(control);
  }

  #changed() {
    const { file, waiting } = this.editor;
    this.root.classList.toggle("locked", !this.editor.mayEdit(null));
    this.text.readOnly = waiting.some((step) => step.edit);
    if (waiting.some((step) => "text" in step) || this.text.value === file.text) return;
    const caret = this.text.selectionStart;
    this.text.value = file.text;
    this.text.setSelectionRange(caret, caret);
  }

  #isLocked(control) {
    return control !== this.text && !this.editor.mayEdit(control.id);
  }

  #typed(control) {
    if (control === this.text) {
      if (Date.now() - this.#lastTyped > ONE_STEP) this.#visit = crypto.randomUUID();
      this.#lastTyped = Date.now();
      this.editor.write(control.value, this.#visit);
    } else if (this.#isLocked(control)) {
      showStored(control);
    } else if (control.matches(".keywords")) {
      const input = control.parentElement.querySelector("input");
      input.focus();
      input.value = control.value;
      showStored(control);
      this.#typed(input);
    } else {
      const edit = this.#editOf(control, control.value);
      const reshapes = control.matches("select") && RESHAPING.includes(edit.path.at(-1));
      this.#typing = control;
      this.editor.edit(edit, { gesture: control.id + this.#visit, origin: control.id, reshapes });
    }
  }

  #editOf({ dataset }, typed) {
    const path = JSON.parse(dataset.path);
    return { action: dataset.action, path, typed, display: this.#system };
  }

  #clicked(button) {
    if (button?.dataset.form) this.tabs.show(button.dataset.form);
    if (button?.matches(".more")) this.#unfold(button.parentElement);
    if (!button?.dataset.action || this.#isLocked(button)) return;
    this.#pressedIn = button.closest(".group");
    this.#typing = null;
    const edit = this.#editOf(button, button.dataset.typed);
    this.editor.edit(edit, { origin: button.id, reshapes: true });
  }

  #unfold(card, open = !card.hasAttribute("data-open")) {
    card.toggleAttribute("data-open", open);
    card.querySelector(":scope > .more")?.setAttribute("aria-expanded", open);
  }

  #entered(control) {
    this.#visit = crypto.randomUUID();
    this.#help(control);
    const [key, detail] = JSON.parse(control.closest("[data-path]")?.dataset.path ?? "[]");
    if (key === "sections") this.dispatchEvent(new CustomEvent("section", { detail }));
  }

  #left(control) {
    if (control !== this.#typing || !document.hasFocus()) return;
    this.#typing = null;
    if (this.editor.settled) this.#restore(control);
  }

  #help(control) {
    const units = this.editor.described?.units ?? "the file's units";
    const ofText = `This is the whole file. Here a bare number is in ${units}, whatever is shown elsewhere.`;
    const words =
      this.tabs.current === "Text" ? ofText : control?.closest("[data-help]")?.dataset.help;
    const key = control?.dataset.action === "set" && control.closest(".field")?.dataset.name;
    byId("help").replaceChildren(words || HINT, " ", key ? element("code", {}, key) : "");
  }
}
