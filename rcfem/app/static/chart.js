// What the two charts share: Plotly's script, and the care of the element that it draws in.

import { byId, element } from "./dom.js";

const QUIET = { displayModeBar: false, scrollZoom: false, showTips: false };

let loading = null;

/** The script is large, so it is fetched only when a chart is first needed. */
export function loadPlotly() {
  loading ??= new Promise((onload, reject) => {
    const onerror = () => {
      loading = null;
      reject(new Error("The script of the charts could not be loaded."));
    };
    document.head.append(element("script", { src: "static/plotly.js", onload, onerror }));
  });
  return loading.then(() => Plotly.setPlotConfig({ logging: 0 }));
}

/** A subclass gives `figure()`, which is [traces, layout] for `this.answer` at the present size. */
export class Chart {
  answer = null;
  element = null;

  constructor(view) {
    this.view = view;
    this.result = byId(`result-${view}`);
    new ResizeObserver(() => this.#isResized() && this.redraw()).observe(this.result);
  }

  #isResized() {
    return this.element?.offsetParent && this.element.clientWidth !== this.element.layout?.width;
  }

  /** A chart that has left the page gives back its WebGL context, of which a page has few. */
  async show(answer) {
    const element = byId(`chart-${this.view}`);
    if (this.element && this.element !== element) Plotly.purge(this.element);
    Object.assign(this, { answer, element });
    if (element?.offsetParent) await this.redraw();
    else if (element?.layout) element.layout.width = 0; // so that it is drawn when it is seen
  }

  redraw() {
    const size = { width: this.element.clientWidth, height: this.element.clientHeight };
    const [traces, layout] = this.figure(size);
    return Plotly.react(this.element, traces, { ...layout, ...size }, QUIET);
  }
}
