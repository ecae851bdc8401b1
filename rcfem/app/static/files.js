// Saving the model, and downloading its report and its exports.

import { byId, element } from "./dom.js";
import { dismiss, notify, notifyStopped } from "./notices.js";
import { Unreachable, ask, post } from "./server.js";

function deliver(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function notifyFailure(error) {
  if (error instanceof Unreachable) notifyStopped();
  else notify("failure", error.message, { alarming: true });
}

export class Files {
  /** What stands for the file with which the server was started, if there is one. */
  home = "";
  #running = {};

  constructor(editor) {
    this.editor = editor;
    byId("save").onclick = () => this.save();
    byId("check-report").onclick = () => this.download(byId("option-check").value);
    for (const button of document.querySelectorAll("[data-download]")) {
      button.onclick = () => {
        if (byId("exports").open) byId("exports").querySelector("summary").focus();
        byId("exports").open = false;
        this.download(button.dataset.download);
      };
    }
  }

  /** The file of the command line is written in its place. Any other goes to the downloads. */
  async save(replace = false) {
    await this.editor.idle();
    const { file } = this.editor;
    const { text, home, crlf } = file;
    if (this.editor.isHeldBack) {
      const words =
        "It was not saved: a field holds what the file cannot take. Mend it, or undo it.";
      return void notify("save", words, { alarming: true });
    }
    if (!home || home !== this.home) return this.#saveCopy();
    const actions = { "Download a copy": () => this.#saveCopy() };
    let answer;
    try {
      answer = await post("save", { home, text, crlf, before: file.saved, replace });
    } catch (error) {
      const reason = error instanceof Unreachable ? "The server has stopped." : error.message;
      answer = { faults: [reason] };
    }
    if (answer.changed) actions["Replace it"] = () => this.save(true);
    if (answer.faults) {
      notify("save", ["It was not saved.", ...answer.faults], { actions, alarming: true });
      return;
    }
    this.#saved(file, text, false);
    notify("save", `${file.name} is saved.`, { brief: true });
  }

  #saveCopy() {
    const { file, waiting } = this.editor;
    deliver(file.name, file.crlf ? file.text.replaceAll("\n", "\r\n") : file.text);
    if (waiting.some((step) => step.edit)) {
      const words = "That copy lacks what you changed in the forms after the server stopped.";
      notify("save", `${words} Those are kept for the next start on this port.`, {
        alarming: true,
      });
      return;
    }
    if (!file.home || file.home !== this.home) this.#saved(file, file.text, true);
    notify("save", `${file.name} has gone to your browser's downloads.`, { brief: true });
  }

  #saved(file, text, downloaded) {
    file.downloaded = downloaded && (file.downloaded || text !== file.saved);
    file.saved = text;
    if (downloaded) file.home = "";
    this.editor.dispatchEvent(new Event("changed"));
  }

  async download(option) {
    await this.editor.idle();
    const { file, described } = this.editor;
    const topic = `download ${option}`;
    if (this.editor.waiting.some((step) => step.edit)) return notifyStopped();
    if (this.editor.isHeldBack || described?.faults.length) {
      notify(topic, "The model has a fault. Mend it first.", { alarming: true, brief: true });
      return;
    }
    this.#running[option]?.abort();
    const controller = new AbortController();
    this.#running[option] = controller;
    const { name, text, display } = file;
    const question = { view: "download", name, text, display, option, case: byId("case").value };
    const words = notify(topic, "Writing the file.", {
      actions: { Cancel: () => controller.abort() },
    });
    const progress = element("progress");
    words.append(progress);
    const hear = ({ done, total }) => total && done < total && (progress.value = done / total);
    try {
      const answer = await ask(question, hear, controller.signal);
      if (answer.faults)
        notify(topic, ["It was not written.", ...answer.faults], { alarming: true });
      else this.#received(topic, name, answer, text !== this.editor.file.text);
    } catch (error) {
      if (controller.signal.aborted) return;
      dismiss(topic);
      notifyFailure(error);
    }
  }

  #received(topic, model, { content, ending, notes }, isOlder) {
    const name = model.replace(/\.[^.]*$/, "") + ending;
    const letters = atob(content);
    const bytes = new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
    deliver(name, bytes);
    const older = isOlder ? ["It is for the model as it was when you asked for it."] : [];
    const lines = [`${name} has gone to your browser's downloads.`, ...older, ...notes];
    notify(topic, lines, { brief: lines.length === 1, alarming: isOlder });
  }
}
