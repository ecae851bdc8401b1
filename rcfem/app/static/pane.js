// One result on the page. It knows which input it belongs to, and says when that is an older one.

import { byId, morph } from "./dom.js";
import { notifyStopped } from "./notices.js";
import { Unreachable, ask } from "./server.js";

const LONG = 400; // ms, after which a run shows its progress and can be cancelled
const OLDER = "Out of date: this is for an earlier input.";

export class Pane {
  /** The input that is on the page now, and the one whose answer is shown. Either may be null. */
  wanted = null;
  shown = null;
  faults = [];
  #run = null;
  #ended = null; // { key, words } of a run that left no result

  /** `draw` is given each answer once its HTML is in place, and `onChange` any other news. */
  constructor(view, { draw = () => {}, onChange = () => {} } = {}) {
    Object.assign(this, { view, draw, onChange });
    this.body = byId(`result-${view}`);
    this.status = byId(`status-${view}`);
    this.status.querySelector(".cancel").onclick = () => this.#cancel();
    this.status.querySelector(".again").onclick = () => {
      this.#ended = null;
      this.run();
      this.status.querySelector(".cancel").focus();
    };
  }

  get isStale() {
    return this.shown !== null && this.shown !== this.wanted?.key;
  }

  /** Whether there is nothing more to do for the present input. */
  get isDone() {
    return this.wanted !== null && [this.shown, this.#ended?.key].includes(this.wanted.key);
  }

  clear() {
    this.#stop();
    this.shown = this.wanted = this.#ended = null;
    this.faults = [];
    this.body.replaceChildren();
    this.#show();
  }

  /** `wanted` is { key, question }, or null while an edit is on its way or the model has a fault. */
  want(wanted, isSettled) {
    this.wanted = wanted;
    if (isSettled && this.#run?.key !== wanted?.key) this.#stop();
    if (isSettled && this.#ended?.key !== wanted?.key) [this.#ended, this.faults] = [null, []];
    this.#show();
  }

  async run() {
    if (!this.wanted || this.isDone || this.#run) return;
    const { key, question } = this.wanted;
    const run = { key, controller: new AbortController(), news: {}, isLong: false };
    this.#run = run;
    setTimeout(() => {
      run.isLong = true;
      this.#show();
    }, LONG);
    this.#show();
    const hear = (news) => {
      Object.assign(run.news, { words: "" }, news);
      this.#show();
    };
    try {
      const answer = await ask({ view: this.view, ...question }, hear, run.controller.signal);
      if (this.#run === run) await this.#accept(key, answer, run);
    } catch (error) {
      if (this.#run !== run) return;
      const stopped = error instanceof Unreachable;
      if (stopped) notifyStopped();
      this.#ended = {
        key,
        words: stopped ? "The server has stopped." : error.message,
        again: true,
      };
    }
    if (this.#run === run) this.#run = null;
    this.#show();
    this.onChange();
  }

  async #accept(key, answer, run) {
    this.faults = answer.faults ?? [];
    if (answer.faults) {
      this.#ended = { key, words: "There is no result for this input." };
      return;
    }
    await this.prepare?.(answer);
    if (this.#run !== run) return;
    this.shown = null; // until it is whole
    morph(this.body, answer.html);
    await this.draw(answer);
    this.shown = key;
  }

  #stop() {
    this.#run?.controller.abort();
    this.#run = null;
  }

  #cancel() {
    this.#ended = { key: this.#run?.key, words: "Cancelled.", again: true };
    this.#stop();
    this.#show();
    this.status.querySelector(".again").focus();
    this.onChange();
  }

  /** In words, for here and for wherever else its verdict is repeated. */
  get state() {
    const { words, done, total } = this.#run?.news ?? {};
    const count = total ? `${done} of ${total} done.` : "";
    const doing = this.#run ? `${words || "Working."} ${count}` : (this.#ended?.words ?? "");
    return `${this.isStale ? OLDER : ""} ${doing}`.trim();
  }

  #show() {
    const run = this.#run;
    const progress = this.status.querySelector("progress");
    const words = this.status.querySelector(".words");
    if (words.textContent !== this.state) words.textContent = this.state;
    progress.hidden = this.status.querySelector(".cancel").hidden = !run?.isLong;
    this.status.querySelector(".again").hidden = !this.#ended?.again;
    if (run?.news.total) progress.value = run.news.done / run.news.total;
    else progress.removeAttribute("value");
    this.status.classList.toggle("stale", this.isStale);
    this.body.classList.toggle("stale", this.isStale);
    this.body.dataset.state = this.isStale ? "stale" : this.shown ? "current" : "empty";
    this.onShow?.();
  }
}
