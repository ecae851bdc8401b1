// The load path, with a slider through its steps.

import { Chart } from "./chart.js";
import { byId } from "./dom.js";

export class Path extends Chart {
  constructor() {
    super("path");
    this.result.addEventListener("input", () => {
      this.#showStep();
      const { x, y } = this.#marks();
      Plotly.restyle(this.element, { x: [x], y: [y] }, this.answer.traces.length);
    });
  }

  /** A new path is shown at its peak. */
  async show(answer) {
    this.answer = answer;
    if (answer.traces) {
      byId("step").value = byId("step").defaultValue;
      this.#showStep();
    }
    await super.show(answer);
  }

  figure() {
    const lines = this.answer.traces.map((trace) => ({ ...trace, mode: "lines" }));
    const marker = { size: 10, color: "#d4620f" };
    const marks = { ...this.#marks(), mode: "markers", marker, showlegend: false };
    const axis = (text) => ({ title: { text }, rangemode: "tozero", fixedrange: true });
    const layout = {
      margin: { l: 50, r: 8, t: 8, b: 42 },
      font: { size: 12, color: "#22272b" },
      hovermode: false,
      xaxis: axis(this.answer.axis),
      yaxis: axis("load factor"),
      legend: { y: 0.5, font: { size: 11 }, itemclick: false, itemdoubleclick: false },
    };
    return [[...lines, marks], layout];
  }

  /** On the two curves of deflection. */
  #marks() {
    const [step, curves] = [Number(byId("step").value), this.answer.traces.slice(0, 2)];
    return { x: curves.map(({ x }) => x[step]), y: curves.map(({ y }) => y[step]) };
  }

  #showStep() {
    const { readings, transforms } = this.answer;
    const step = Number(byId("step").value);
    this.result.querySelectorAll("dd").forEach((cell, index) => {
      cell.textContent = readings[step][index];
    });
    byId("step").setAttribute("aria-valuetext", `load factor ${readings[step][0]}`);
    this.result.querySelector(".moving")?.setAttribute("transform", transforms[step]);
  }
}
