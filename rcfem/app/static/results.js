// Decides which results are asked for, and when. The load factors come first.

import { loadPlotly } from "./chart.js";
import { byId, morph, offer } from "./dom.js";
import { Pane } from "./pane.js";
import { Path } from "./path.js";
import { Shape, hasWebGL } from "./shape.js";
import { Tabs } from "./tabs.js";

const PAUSE = 90; // ms after a keystroke, in case another follows
// These cover the whole file. They run unasked, since they may be worse than the loads as listed.
const SEVERAL = ["stages", "combinations"];
const OF_ONE_CASE = ["summary", "shape", "diagrams", "curve", "path"];

export class Results {
  #timer = null;
  #isDue = false;
  #mustChooseCode = false;

  constructor(editor, faults) {
    Object.assign(this, { editor, faults, panes: {} });
    this.tabs = new Tabs(byId("views"), () => this.#advance());
    for (const tab of this.tabs.buttons) {
      tab.addEventListener("click", () => byId("views").scrollIntoView({ block: "nearest" }));
    }
    const [shape, path] = [new Shape(), new Path()];
    const drawers = { shape: (a) => shape.show(a), path: (a) => path.show(a) };
    for (const view of SEVERAL) drawers[view] = (a) => morph(this.#beside(view), a.verdict);
    for (const view of [...OF_ONE_CASE, "check", ...SEVERAL]) {
      const onChange = () => this.#answered(view);
      this.panes[view] = new Pane(view, { draw: drawers[view], onChange });
      this.panes[view].prepare = (answer) => answer.traces && loadPlotly();
    }
    for (const view of SEVERAL) this.panes[view].onShow = () => this.#showBeside(view);
    for (const id of ["case", "option-curve", "option-check"]) {
      byId(id).addEventListener("change", () => this.#update());
    }
    for (const link of document.querySelectorAll("[data-view]")) {
      link.onclick = () => {
        this.tabs.show(link.dataset.view);
        byId(`tab-${link.dataset.view}`).focus();
        byId("views").scrollIntoView({ block: "nearest" });
      };
    }
    editor.addEventListener("opened", () => this.#opened());
    editor.addEventListener("opened", () => shape.reset());
    editor.addEventListener("described", () => this.#offer());
    editor.addEventListener("changed", () => this.#update());
  }

  #opened() {
    for (const pane of Object.values(this.panes)) pane.clear();
    for (const view of SEVERAL) this.#beside(view).replaceChildren();
    for (const id of ["case", "option-curve"]) offer(byId(id), []);
    this.#offerSeveral([]);
    byId("cases").hidden = true;
    byId("output").scrollTop = 0;
    this.#mustChooseCode = true;
  }

  #offer() {
    const { fingerprint, cases, has, sections, units } = this.editor.described;
    if (this.#mustChooseCode && units) {
      byId("option-check").value = /^k?N/.test(units) ? "en1992" : "aci318";
      this.#mustChooseCode = false;
    }
    if (!fingerprint) return;
    offer(byId("case"), cases);
    offer(byId("option-curve"), [["", "where it is bent most"], ...sections]);
    byId("cases").hidden = !has.length;
    this.#offerSeveral(has);
  }

  #offerSeveral(has) {
    for (const view of SEVERAL) {
      byId(`tab-${view}`).hidden = byId(`beside-${view}`).hidden = !has.includes(view);
      if (!has.includes(view) && this.tabs.current === view) this.tabs.show("shape");
    }
  }

  /** What a view would be asked for the present input, or null if there is no sound one. */
  #wanted(view) {
    const { file, described, settled } = this.editor;
    if (!settled || !described.fingerprint || this.editor.isHeldBack) return null;
    if (SEVERAL.includes(view) && !described.has.includes(view)) return null;
    const choices = {
      display: file.display,
      case: OF_ONE_CASE.includes(view) ? byId("case").value : "",
      option: byId(`option-${view}`)?.value ?? "",
    };
    const question = { name: file.name, text: file.text, ...choices };
    if (view === "shape" && !hasWebGL()) question.view = "shape-picture";
    return { key: JSON.stringify([described.fingerprint, choices]), question };
  }

  #update() {
    const { settled } = this.editor;
    for (const [view, pane] of Object.entries(this.panes)) {
      pane.want(this.#wanted(view), settled);
      this.#showFaults(view);
    }
    clearTimeout(this.#timer);
    this.#isDue = false;
    this.#timer = setTimeout(() => {
      this.#isDue = true;
      this.#advance();
    }, PAUSE);
  }

  #answered(view) {
    this.#showFaults(view);
    this.#advance();
  }

  #showFaults(view) {
    const { faults } = this.panes[view];
    if (view !== "summary") {
      byId(`faults-${view}`).replaceChildren(...faults.map((line) => this.faults.item(line)));
    } else if (faults.length || this.faults.ofAnalysis.length) {
      this.faults.ofAnalysis = faults;
      if (this.editor.described) this.faults.show();
    }
  }

  /** The view in sight waits for the load factors, since it draws on the same solution. */
  #advance() {
    const { summary } = this.panes;
    if (!this.#isDue) return;
    if (!summary.isDone) return void summary.run();
    const inSight = this.panes[this.tabs.current];
    const needsSolution = OF_ONE_CASE.includes(inSight.view) && inSight.view !== "curve";
    if (summary.shown === summary.wanted.key || !needsSolution) inSight.run();
    if (summary.shown !== summary.wanted.key && !summary.faults.length) return; // it was cancelled
    if (needsSolution && !inSight.isDone && !summary.faults.length) return;
    const next = SEVERAL.map((view) => this.panes[view]).find(
      (pane) => pane.wanted && !pane.isDone,
    );
    next?.run();
  }

  #beside(view) {
    return byId(`beside-${view}`).querySelector(".result");
  }

  #showBeside(view) {
    const pane = this.panes[view];
    const waits = pane.shown === null && !pane.state ? "Not yet analysed." : pane.state;
    byId(`beside-${view}`).dataset.state = waits;
    this.#beside(view).classList.toggle("stale", pane.isStale);
  }
}
