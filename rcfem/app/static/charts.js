// The two views that Plotly draws: the buckled solid, and the load path with its slider.

import { byId, element } from "./dom.js";

const QUIET = { displayModeBar: false, responsive: true, scrollZoom: false, showTips: false };
// Where the eye is, as degrees round the upright axis and above the horizon.
const EYES = { Slant: [-132, 20], Side: [-90, 0], Plan: [-90, 89.9], End: [-179, 1] };
const TURNS = { ArrowLeft: [10, 0], ArrowRight: [-10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };
const DEGREE = Math.PI / 180;

let webGL;

export function hasWebGL() {
  if (webGL === undefined) {
    const context = document.createElement("canvas").getContext("webgl");
    webGL = context !== null;
    context?.getExtension("WEBGL_lose_context")?.loseContext();
  }
  return webGL;
}

function cameraAt([round, above], distance) {
  const [a, b] = [round * DEGREE, Math.max(-89.9, Math.min(above, 89.9)) * DEGREE];
  const level = distance * Math.cos(b);
  const eye = { x: level * Math.cos(a), y: level * Math.sin(a), z: distance * Math.sin(b) };
  return { eye, up: { x: 0, y: 0, z: 1 }, center: { x: 0, y: 0, z: 0 } };
}

export class Charts {
  #loading = null;
  #drawn = {};
  #path = null;

  constructor() {
    const shape = byId("result-shape");
    shape.addEventListener("click", ({ target }) => {
      if (target.dataset.eye) this.#look(EYES[target.dataset.eye]);
    });
    shape.addEventListener("keydown", (event) => this.#turn(event));
    byId("result-path").addEventListener("input", () => this.#showStep());
    for (const view of ["shape", "path"]) {
      new ResizeObserver(() => this.#refit(view)).observe(byId(`result-${view}`));
    }
  }

  /** The script is large, so it is fetched only when a chart is first needed. */
  load() {
    this.#loading ??= new Promise((onload, reject) => {
      const onerror = () => {
        this.#loading = null;
        reject(new Error("The charts' script could not be loaded."));
      };
      document.head.append(element("script", { src: "static/plotly.js", onload, onerror }));
    });
    return this.#loading;
  }

  /** A chart that has left the page gives back its WebGL context, of which a page has few. */
  #chartOf(view) {
    const chart = byId(`chart-${view}`);
    if (this.#drawn[view] && this.#drawn[view] !== chart) Plotly.purge(this.#drawn[view]);
    return (this.#drawn[view] = chart);
  }

  #refit(view) {
    const chart = this.#drawn[view];
    if (chart?.offsetParent && chart.layout) Plotly.Plots.resize(chart);
  }

  async drawShape({ traces, ranges }) {
    const chart = this.#chartOf("shape");
    if (!chart) return;
    // The beam is drawn as long as the picture is wide, whatever the picture's own shape.
    const length = Math.min(chart.clientWidth / chart.clientHeight || 2, 3) * 1.5;
    const axis = (range) => ({ visible: false, range, showspikes: false });
    const [x, y, z] = ranges.map(([low, high]) => length * (high - low));
    const scene = {
      xaxis: axis(ranges[0]),
      yaxis: axis(ranges[1]),
      zaxis: axis(ranges[2]),
      aspectmode: "manual",
      aspectratio: { x, y, z },
      camera: chart.layout?.scene.camera ?? cameraAt(EYES.Slant, 4.2),
      dragmode: "turntable",
      hovermode: false,
    };
    const layout = { scene, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false };
    await Plotly.react(chart, traces, layout, { ...QUIET, plotGlPixelRatio: 1.5 });
  }

  #look(angles) {
    Plotly.relayout(byId("chart-shape"), { "scene.camera": cameraAt(angles, 4.2) });
  }

  #turn(event) {
    if (event.target.id !== "chart-shape" || !(event.key in TURNS)) return;
    event.preventDefault();
    const { x, y, z } = event.target.layout.scene.camera.eye;
    const [round, above] = TURNS[event.key];
    this.#look([Math.atan2(y, x) / DEGREE + round, Math.atan2(z, Math.hypot(x, y)) / DEGREE + above]);
  }

  async drawPath(answer) {
    const chart = this.#chartOf("path");
    if (!chart) return;
    this.#path = answer;
    const lines = answer.traces.map((trace) => ({ ...trace, mode: "lines", hoverinfo: "skip" }));
    const marks = { x: [], y: [], mode: "markers", showlegend: false, hoverinfo: "skip" };
    const axis = (text) => ({ title: { text }, rangemode: "tozero", fixedrange: true });
    const layout = {
      margin: { l: 50, r: 8, t: 8, b: 42 },
      font: { size: 12, color: "#22272b" },
      xaxis: axis(answer.axis),
      yaxis: axis("load factor"),
      legend: { x: 1, xanchor: "right", y: 0.02, bgcolor: "#ffffffd0", font: { size: 11 } },
    };
    const marker = { size: 10, color: "#d4620f" };
    await Plotly.react(chart, [...lines, { ...marks, marker }], layout, QUIET);
    byId("step").value = byId("step").defaultValue;
    this.#showStep();
  }

  #showStep() {
    const { traces, readings, transforms } = this.#path;
    const step = Number(byId("step").value);
    const curves = traces.slice(0, 2);
    const marks = { x: [curves.map((c) => c.x[step])], y: [curves.map((c) => c.y[step])] };
    Plotly.restyle(byId("chart-path"), marks, traces.length);
    document.querySelectorAll("#readings dd").forEach((cell, index) => {
      cell.textContent = readings[step][index];
    });
    byId("step").setAttribute("aria-valuetext", `load factor ${readings[step][0]}`);
    document.querySelector("#end-view .moving")?.setAttribute("transform", transforms[step]);
  }
}
