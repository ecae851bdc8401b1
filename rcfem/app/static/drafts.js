// Keeps the work through a reload, a closed tab and a stopped server.
//
// The tab's own storage brings it back after a reload. A model that was edited is also a draft,
// both in the browser, which works without the server, and on the server, which any port can reach.

import { notify } from "./notices.js";
import { post } from "./server.js";

const TAB = "rcfem tab";
const DRAFT = "rcfem draft ";
const UNDO_KEPT = 1_000_000; // letters, of the few millions that a browser will store
const PAUSE = 300; // ms after a change, before the server is sent its copy

function store(area, key, value) {
  try {
    if (value === null) window[area].removeItem(key);
    else window[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false; // it is full, or turned off
  }
}

function stored(area, prefix) {
  try {
    const keys = Object.keys(window[area]).filter((key) => key.startsWith(prefix));
    return keys.map((key) => JSON.parse(window[area].getItem(key)));
  } catch {
    return [];
  }
}

export class Drafts {
  #id = null;
  #replaces = null;
  #last = null;
  #timer = null;
  #safe = true;

  constructor(editor) {
    this.editor = editor;
    editor.addEventListener("changed", () => this.keep());
    addEventListener("beforeunload", (event) => {
      if (!this.#safe) event.preventDefault();
    });
  }

  /** What this tab held before it was reloaded. */
  ofThisTab() {
    return stored("sessionStorage", TAB)[0];
  }

  /** Those of other tabs and earlier days, with the latest first. */
  async others() {
    const { drafts = [] } = await post("drafts").catch(() => ({}));
    const latest = new Map();
    for (const draft of [...drafts, ...stored("localStorage", DRAFT)]) {
      if (!(latest.get(draft.id)?.time > draft.time)) latest.set(draft.id, draft);
    }
    latest.delete(this.#id);
    latest.delete(this.#replaces);
    return [...latest.values()].sort((first, second) => second.time - first.time);
  }

  /** A draft that is taken up gets a new name, so that two tabs never write over each other. */
  begin(replaces = null) {
    this.#send();
    this.#id = crypto.randomUUID();
    this.#replaces = replaces;
    this.#last = null;
  }

  async forget(id) {
    store("localStorage", DRAFT + id, null);
    await post("forget", { name: id }).catch(() => {});
  }

  keep() {
    const { file, past, future, unsaved } = this.editor;
    const waiting = [...this.editor.waiting];
    const state = JSON.stringify([file, waiting]);
    if (state === this.#last?.state) return;
    const draft = { id: this.#id, time: Date.now(), unsaved, file: { ...file }, waiting };
    const room = Math.floor(UNDO_KEPT / (file.text.length + 1));
    const undone = { past: room ? past.slice(-room) : [], future: room ? future.slice(-room) : [] };
    if (!store("sessionStorage", TAB, { ...draft, ...undone, address: location.pathname }))
      store("sessionStorage", TAB, null);
    const inBrowser = store("localStorage", DRAFT + draft.id, unsaved ? draft : null);
    if (inBrowser && this.#replaces) store("localStorage", DRAFT + this.#replaces, null);
    this.#safe = inBrowser || !unsaved;
    this.#last = { state, draft, sent: false };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#send(), PAUSE);
  }

  /** One that was downloaded stays for a while, since the page cannot tell that it arrived. */
  async #send() {
    const [last, replaces] = [this.#last, this.#replaces];
    if (!last || last.sent) return;
    last.sent = true;
    const { draft } = last;
    const isWanted = draft.unsaved || draft.file.downloaded;
    const asked = isWanted ? post("keep", draft) : post("forget", { name: draft.id });
    const answer = await asked.catch(() => null);
    if (answer && !answer.faults) {
      if (last === this.#last) this.#safe = true;
      if (replaces) await this.forget(replaces);
      if (replaces === this.#replaces) this.#replaces = null;
    } else if (!this.#safe) {
      notify("drafts", "Your edits cannot be kept anywhere else. Save the model.", {
        alarming: true,
      });
    }
  }
}
