// Puts each fault beside its field, and lists them all where the results would be.

import { button, byId, element } from "./dom.js";

export class Faults {
  /** Those that an analysis found in a model which the reader let pass. */
  ofAnalysis = [];

  constructor(editor, forms) {
    this.editor = editor;
    this.forms = forms;
    forms.addEventListener("shown", () => this.show());
  }

  show() {
    const { faults, units, system } = this.editor.described;
    const lines = faults.length ? faults : this.ofAnalysis;
    for (const place of document.querySelectorAll("#input .faulty")) unmark(place);
    const places = [...this.forms.root.querySelectorAll("[data-name]")];
    for (const line of lines) {
      const place = placeOf(line, places);
      const key = `${place?.dataset.name}: `;
      if (place) mark(place, line.startsWith(key) ? line.slice(key.length) : line);
    }
    const items = lines.map((line) => this.item(line));
    for (const [origin, { words }] of this.editor.refusals) {
      const place = byId(origin)?.closest(".field, .group");
      if (place) mark(place, words);
      items.unshift(listed(place, words, () => this.forms.reveal(place)));
    }
    const box = byId("faults");
    box.hidden = !items.length;
    box.querySelector("ul").replaceChildren(...items);
    const hasFigures = lines.some((line) => /: .*[1-9]/.test(line) && !/\(at line/.test(line));
    box.querySelector("p").textContent =
      hasFigures && units && system !== "model"
        ? `A number with no unit in these messages is in the file's units, ${units}.`
        : "";
  }

  /** An item of a list, which leads to the fault's field or to its line of the text. */
  item(line) {
    const find = () => placeOf(line, [...this.forms.root.querySelectorAll("[data-name]")]);
    return listed(find(), line, () => {
      const number = /is not valid (?:TOML|JSON): .*\bline (\d+)/.exec(line)?.[1];
      if (number) this.forms.revealLine(Number(number));
      else this.forms.reveal(find());
    });
  }
}

/** It begins with the form's own words for the place, such as "Load 3 › Value". */
function listed(place, line, go) {
  const card = place?.closest(".card")?.ariaLabel;
  const label = place?.querySelector(":scope > label")?.textContent;
  const where = [card, label].filter(Boolean).join(" › ");
  const link = button(line, go, "link");
  if (where) link.prepend(element("b", {}, where), " ");
  return element("li", {}, link);
}

/** The innermost field, part or list whose key begins the message. */
function placeOf(line, places) {
  let best = null;
  for (const place of places) {
    const { name } = place.dataset;
    const fits = line.startsWith(name) && /^[:.[]/.test(line.slice(name.length));
    if (fits && name.length >= (best?.dataset.name.length ?? 0)) best = place;
  }
  return best;
}

function mark(place, words) {
  const slot = place.querySelector(":scope > .fault");
  slot.textContent = `${slot.textContent} ${words}`.trim();
  place.classList.add("faulty");
  if (place.matches(".field"))
    place.querySelector("[data-action]").setAttribute("aria-invalid", true);
  const panel = place.closest("[role=tabpanel]");
  byId(panel.getAttribute("aria-labelledby")).classList.add("faulty");
}

function unmark(place) {
  place.classList.remove("faulty");
  place.querySelector(":scope > .fault")?.replaceChildren();
  if (place.matches(".field")) place.querySelector("[data-action]").removeAttribute("aria-invalid");
}
