// The buckled solid, which the pointer, the arrow keys and four buttons turn.

import { Chart } from "./chart.js";

// Where the eye is, as degrees round the upright axis and above the horizon.
const EYES = { Slant: [-128, 17], Side: [-90, 0], Plan: [-90, 89.9], End: [0, 0] };
const TURNS = { ArrowLeft: [10, 0], ArrowRight: [-10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };
const DEGREE = Math.PI / 180;
const LONGEST = 16; // the beam's length, where the picture is 2 high
const DISTANCE = 12; // of the eye, which must be outside the beam

let webGL;

export function hasWebGL() {
  webGL ??= document.createElement("canvas").getContext("webgl") !== null;
  return webGL;
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Unit vectors toward the eye, to its right and upward. */
function frameOf([round, above]) {
  const [a, b] = [round * DEGREE, Math.max(-89.9, Math.min(above, 89.9)) * DEGREE];
  const { sin, cos } = Math;
  return {
    toward: [cos(b) * cos(a), cos(b) * sin(a), sin(b)],
    right: [-sin(a), cos(a), 0],
    up: [-sin(b) * cos(a), -sin(b) * sin(a), cos(b)],
  };
}

function rangeOf(traces, axis) {
  const values = traces.flatMap((trace) => trace[axis]).filter((value) => value !== null);
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return [low - 0.004, high + 0.004];
}

export class Shape extends Chart {
  #angles = EYES.Slant;

  constructor() {
    super("shape");
    this.result.addEventListener("click", ({ target }) => {
      if (target.dataset.eye) this.#look(EYES[target.dataset.eye]);
    });
    this.result.addEventListener("keydown", (event) => {
      if (event.target !== this.element || !(event.key in TURNS)) return;
      event.preventDefault();
      this.#look(this.#angles.map((angle, index) => angle + TURNS[event.key][index]));
    });
  }

  /** For another model. */
  reset() {
    this.#angles = EYES.Slant;
  }

  async redraw() {
    await super.redraw();
    this.element.removeAllListeners("plotly_relayout");
    this.element.on("plotly_relayout", (change) => {
      if (!change["scene.camera"]) return;
      const { x, y, z } = change["scene.camera"].eye;
      this.#angles = [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];
    });
  }

  #look([round, above]) {
    this.#angles = [round, Math.max(-90, Math.min(above, 90))];
    this.redraw();
  }

  /** It is a parallel projection, as large as will fit from where it is seen. */
  figure({ width, height }) {
    const { traces } = this.answer;
    const ranges = ["x", "y", "z"].map((axis) => rangeOf(traces, axis));
    const sizes = ranges.map(([low, high]) => high - low);
    const { toward, right, up } = frameOf(this.#angles);
    const seen = (way) => dot(way.map(Math.abs), sizes);
    const scale = Math.min((1.9 * width) / height / seen(right), 1.95 / seen(up), LONGEST);
    const vector = ([x, y, z], factor) => ({ x: factor * x, y: factor * y, z: factor * z });
    const [xaxis, yaxis, zaxis] = ranges.map((range) => ({ range, visible: false }));
    const scene = {
      ...{ xaxis, yaxis, zaxis },
      aspectmode: "manual",
      aspectratio: vector(sizes, scale),
      camera: { eye: vector(toward, DISTANCE), projection: { type: "orthographic" } },
      dragmode: "turntable",
      hovermode: false,
    };
    return [traces, { scene, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false }];
  }
}
