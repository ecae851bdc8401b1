// The first screen: a new beam, a file, earlier work or an example.

import { button, byId, element, morph } from "./dom.js";
import { notifyFailure } from "./files.js";
import { notify } from "./notices.js";
import { post } from "./server.js";

const when = (time) =>
  new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });

export class Start {
  /** `open` is given a file, and with a draft the rest of what it holds. */
  constructor(drafts, open) {
    Object.assign(this, { drafts, open });
    byId("open").onclick = () => byId("chooser").click();
    byId("chooser").onchange = async ({ target }) => {
      if (target.files.length) await this.openFile(target.files[0]);
      target.value = "";
    };
    byId("start").addEventListener("click", ({ target }) => {
      const chosen = target.closest("button")?.dataset ?? {};
      if (chosen.new) this.#fetch("new", { name: chosen.new });
      if (chosen.example) this.#fetch("example", { name: chosen.example });
    });
  }

  async fill() {
    this.#listDrafts();
    if (byId("gallery").childElementCount) return;
    await post("gallery").then(({ html }) => morph(byId("gallery"), html), notifyFailure);
  }

  openFile(file) {
    const enough = file.slice(0, Number(byId("chooser").dataset.limit) + 1); // to be refused
    return this.#fetch(`open?name=${encodeURIComponent(file.name)}`, enough);
  }

  async #fetch(route, body) {
    const file = await post(route, body).catch(notifyFailure);
    if (file?.faults) notify("open", file.faults, { alarming: true });
    else if (file) this.open({ ...file, saved: file.text });
  }

  /** A draft is never put in the place of a file unasked, or its results would pass for the file's. */
  async offerDraftOf({ name, home }) {
    const isOfIt = ({ file, unsaved }) => unsaved && file.name === name && file.home === home;
    const draft = (await this.drafts.others()).find(isOfIt);
    if (!draft) return;
    notify("draft", `There are unsaved edits of ${name}, from ${when(draft.time)}.`, {
      actions: {
        "Take them up": () => this.open(draft.file, draft),
        "Discard them": () => this.drafts.forget(draft.id),
      },
    });
  }

  async #listDrafts() {
    const drafts = await this.drafts.others();
    byId("drafts").hidden = !drafts.length;
    byId("drafts").lastElementChild.replaceChildren(...drafts.map((draft) => this.#row(draft)));
  }

  #row(draft) {
    const words = `${draft.unsaved ? "not saved" : "downloaded"}, ${when(draft.time)}`;
    const discard = button("Discard", async () => {
      if (draft.unsaved && discard.textContent === "Discard") {
        discard.textContent = "Discard for good?";
        return;
      }
      await this.drafts.forget(draft.id);
      this.#listDrafts();
    });
    const take = button(draft.file.name, () => this.open(draft.file, draft), "link");
    return element(
      "li",
      {},
      take,
      element("span", {}, `${draft.file.title ?? ""} (${words})`),
      discard,
    );
  }
}
