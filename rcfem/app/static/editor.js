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
  /** The server's last answer: the faults, the forms and the drawing of its `text`. */
  described = null;
  /** Steps that are not yet in the text. Each has an `edit`, a whole `text`, or an `undo`. */
  waiting = [];
  /** By the id of a control: what it asked for that the text could not take, and why not. */
  refusals = new Map();
  past = [];
  future = [];
  width = 600;
  #gesture = null;
  #sending = null;
  #mustDescribe = false;
  #rewritten = false; // by undo or in the text tab, since it was last described

  open(file, { waiting = [], past = [], future = [] } = {}) {
    Object.assign(this, { file, past, future, waiting: [...waiting], described: null });
    this.#gesture = this.#sending = null;
    this.refusals.clear();
    this.#tell("opened");
    this.refresh();
  }

  /** Whether the last answer is for the input as it is now. */
  get settled() {
    const { described, file, waiting } = this;
    return described?.text === file.text && described.display === file.display && !waiting.length;
  }

  /** Whether a field holds something that the text lacks. */
  get isHeldBack() {
    return [...this.refusals.values()].some(({ gesture }) => gesture);
  }

  get unsaved() {
    return this.file.text !== this.file.saved || this.waiting.length > 0;
  }

  /** Until a change of the parts is shown, a control's path may lead to another part. */
  mayEdit(origin) {
    const reshapes = (step) =>
      !step.edit || (step.reshapes && !(step.gesture && step.origin === origin));
    return !this.#rewritten && !this.waiting.some(reshapes);
  }

  /** `origin` is the id of its control. It `reshapes` if it adds, removes or retypes a part. */
  edit(edit, { gesture = null, origin = null, reshapes = false } = {}) {
    this.#enqueue({ edit, gesture, origin, reshapes });
  }

  write(text, gesture = null) {
    this.#enqueue({ text, gesture });
  }

  undo() {
    this.#enqueue({ undo: "back" });
  }

  redo() {
    this.#enqueue({ undo: "forward" });
  }

  /** Ask for the forms and the drawing again, as for other units or another width. */
  refresh() {
    if (!this.file) return;
    this.#mustDescribe = true;
    this.#advance();
  }

  /** Resolves once every edit is in the text, or the server is found to have stopped. */
  async idle() {
    while (this.#sending) await this.#sending.done;
  }

  #enqueue(step) {
    const last = this.waiting.at(-1);
    const isSuperseded = step.gesture && last?.gesture === step.gesture;
    if (isSuperseded && last !== this.#sending?.step) this.waiting.pop();
    this.waiting.push(step);
    this.#advance();
  }

  /** Undo and the text tab need no server. One request at a time is made for the rest. */
  #advance() {
    while (this.waiting.length && !this.waiting[0].edit) this.#rewrite(this.waiting.shift());
    if (!this.#sending && (this.waiting.length || this.#mustDescribe)) {
      const sending = (this.#sending = { step: this.waiting[0] });
      this.#mustDescribe = false;
      sending.done = this.#send(sending);
    }
    this.#tell("changed");
  }

  async #send(sending) {
    const { step } = sending;
    const { name, text, display } = this.file;
    const continues = step?.gesture && step.gesture === this.#gesture?.name;
    const request = { name, text: continues ? this.#gesture.before : text, display };
    const answer = await post("edit", { ...request, edit: step?.edit, width: this.width }).catch(
      (error) => error,
    );
    if (sending !== this.#sending) return; // another model has been opened
    this.#sending = null;
    if (answer instanceof Error) this.#failed(step, answer);
    else this.#answered(step, { ...answer, display });
  }

  #answered(step, answer) {
    if (step) {
      this.waiting.shift();
      this.#setText(answer.text, step.gesture);
      this.#noteRefusal(step, answer.refused);
    }
    if (answer.text === this.file.text) {
      this.described = answer;
      this.#rewritten = false;
      this.#tell("described");
    }
    this.#advance();
  }

  /** An edit waits for a server that has stopped. One that a live server cannot take is refused. */
  #failed(step, error) {
    this.dispatchEvent(new CustomEvent("failed", { detail: error }));
    if (error instanceof Unreachable) return this.#tell("changed");
    if (step) {
      this.waiting.shift();
      this.#noteRefusal(step, error.message);
      this.#mustDescribe = true;
    }
    this.#advance();
  }

  /** That of a field stands until the field is mended, and that of a button until the next edit. */
  #noteRefusal({ origin, gesture, reshapes }, words) {
    for (const [id, refusal] of this.refusals) {
      if (id === origin || !refusal.gesture || (reshapes && !words)) this.refusals.delete(id);
    }
    if (words) this.refusals.set(origin, { words, gesture });
  }

  #rewrite({ undo, text, gesture }) {
    const [from, to] = undo === "back" ? [this.past, this.future] : [this.future, this.past];
    if (!undo) {
      this.#setText(text, gesture);
    } else if (from.length && !(undo === "back" && this.isHeldBack)) {
      to.push(this.file.text);
      this.file.text = from.pop();
    }
    if (undo) this.#gesture = null;
    this.refusals.clear();
    this.#rewritten = this.#mustDescribe = true;
    this.#tell("rewritten");
  }

  #setText(text, gesture) {
    if (!gesture || gesture !== this.#gesture?.name) {
      this.#gesture = { name: gesture, before: this.file.text, isRecorded: false };
    }
    if (text === this.file.text) return;
    const isBack = text === this.#gesture.before;
    if (isBack) this.past.pop();
    else if (!this.#gesture.isRecorded) this.past.push(this.#gesture.before);
    if (this.past.length > MOST_UNDONE) this.past.shift();
    this.#gesture.isRecorded = !isBack;
    this.future = [];
    this.file.text = text;
  }

  #tell(type) {
    this.dispatchEvent(new Event(type));
  }
}
