// The model that is being edited: its text, the edits on their way to the server, and undo.
//
// The server applies each edit to the text. All the keystrokes of one visit to a field are one
// "gesture". Each of them is applied to the text as it was before the first, so that half a number
// leaves no trace, and one undo takes back the whole of it.

import { Unreachable, post } from "./server.js";

const MOST_UNDONE = 200;

export class Editor extends EventTarget {
  /** { name, text, saved, crlf, home, display }, where `saved` is the text last opened or saved. */
  file = null;
  /** The server's last answer: the faults, the forms and the drawing. */
  described = null;
  waiting = [];
  past = [];
  future = [];
  width = 600;
  #gesture = null;
  #sending = null;

  open(file, { waiting = [], past = [], future = [] } = {}) {
    Object.assign(this, { file, past, future, waiting: [...waiting], described: null });
    this.#gesture = this.#sending = null;
    this.#tell("opened");
    this.refresh();
  }

  get settled() {
    return this.described !== null && this.waiting.every((step) => step.look);
  }

  get unsaved() {
    return this.file.text !== this.file.saved || this.waiting.some((step) => !step.look);
  }

  /** `origin` is the id of the control that asked for it. */
  edit(edit, gesture = null, origin = null) {
    this.#enqueue({ edit: { ...edit, display: this.file.display }, gesture, origin });
  }

  write(text, gesture = null) {
    this.#enqueue({ text, gesture });
  }

  undo() {
    this.#enqueue({ travel: "past" });
  }

  redo() {
    this.#enqueue({ travel: "future" });
  }

  /** Ask for the forms and the drawing again, as for other units or another width. */
  refresh() {
    if (this.file) this.#enqueue({ look: true, gesture: "look" });
  }

  /** Resolves once every edit is in the text, or the server is found to have stopped. */
  async idle() {
    while (this.#sending) await this.#sending.catch(() => {});
  }

  #enqueue(step) {
    const last = this.waiting.at(-1);
    const isSent = this.#sending && this.waiting.length === 1;
    if (step.gesture && last?.gesture === step.gesture && !isSent) this.waiting.pop();
    this.waiting.push(step);
    this.#tell("changed");
    this.#send();
  }

  #send() {
    if (this.#sending || !this.waiting.length) return;
    const file = this.file;
    const sending = this.#take(this.waiting[0], file).then(
      () => {
        if (this.#sending !== sending) return;
        this.#sending = null;
        this.#send();
      },
      (error) => {
        if (this.#sending !== sending) return;
        this.#sending = null;
        this.#failed(error);
      },
    );
    this.#sending = sending;
  }

  async #take(step, file) {
    if (!step.edit) this.#applyHere(step);
    const continues = step.edit && step.gesture && step.gesture === this.#gesture?.name;
    const answer = await post("edit", {
      name: file.name,
      text: continues ? this.#gesture.before : file.text,
      display: file.display,
      edit: step.edit,
      width: this.width,
    });
    if (file !== this.file) return;
    this.waiting.shift();
    if (step.edit) this.#setText(answer.text, step.gesture);
    this.described = { ...answer, step };
    this.#tell("described");
    this.#tell("changed");
  }

  /** Undo and the text tab need no server. What is left of such a step is only a look. */
  #applyHere(step) {
    if (step.travel) {
      const [from, to] =
        step.travel === "past" ? [this.past, this.future] : [this.future, this.past];
      if (from.length) {
        to.push(this.file.text);
        this.file.text = from.pop();
      }
      this.#gesture = null;
      this.#tell("travelled");
    } else if ("text" in step) {
      this.#setText(step.text, step.gesture);
    } else {
      return;
    }
    this.described = this.described && { ...this.described, fingerprint: null, pending: true };
    this.waiting[0] = Object.assign(step, { look: true, travel: null });
    delete step.text;
    this.#tell("changed");
  }

  #setText(text, gesture) {
    if (!gesture || gesture !== this.#gesture?.name) {
      this.#gesture = { name: gesture, before: this.file.text, recorded: false };
    }
    if (text === this.file.text) return;
    if (!this.#gesture.recorded)
      this.past = [...this.past, this.#gesture.before].slice(-MOST_UNDONE);
    this.#gesture.recorded = true;
    this.future = [];
    this.file.text = text;
  }

  /** An edit waits for a server that has stopped. One that a live server cannot take is dropped. */
  #failed(error) {
    const stopped = error instanceof Unreachable;
    if (!(stopped && this.waiting[0].edit)) {
      this.waiting.shift();
      this.#send();
    }
    this.dispatchEvent(new CustomEvent("failed", { detail: error }));
    this.#tell("changed");
  }

  #tell(type) {
    this.dispatchEvent(new Event(type));
  }
}
