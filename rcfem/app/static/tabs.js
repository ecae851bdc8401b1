// A row of tabs, which the arrow keys move along.

import { byId } from "./dom.js";

export class Tabs {
  constructor(section, onChange) {
    this.buttons = [...section.querySelector(".tabs").children];
    this.onChange = onChange;
    for (const tab of this.buttons) {
      tab.addEventListener("click", () => this.show(tab.dataset.tab));
      tab.addEventListener("keydown", (event) => this.#move(event, tab));
    }
    this.#mark(this.buttons[0].dataset.tab);
  }

  show(key) {
    if (key === this.current || !this.buttons.some((tab) => tab.dataset.tab === key)) return;
    this.#mark(key);
    this.onChange(key);
  }

  #mark(key) {
    this.current = key;
    for (const tab of this.buttons) {
      const chosen = tab.dataset.tab === key;
      tab.setAttribute("aria-selected", chosen);
      tab.tabIndex = chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls")).hidden = !chosen;
    }
  }

  #move(event, tab) {
    const shown = this.buttons.filter((each) => !each.hidden);
    const here = shown.indexOf(tab);
    const index = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    const next = shown.at(index % shown.length);
    this.show(next.dataset.tab);
    next.focus();
  }
}
