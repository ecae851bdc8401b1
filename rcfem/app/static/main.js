// Joins the parts of the page, and runs its header.

import { byId } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Drawing } from "./drawing.js";
import { Editor } from "./editor.js";
import { Faults } from "./faults.js";
import { Files, notifyFailure } from "./files.js";
import { Forms } from "./forms.js";
import { dismiss, dismissAll } from "./notices.js";
import { Results } from "./results.js";
import { post } from "./server.js";
import { Start } from "./start.js";

const editor = new Editor();
const drafts = new Drafts(editor);
const forms = new Forms(editor);
const faults = new Faults(editor, forms);
const drawing = new Drawing(editor, forms);
new Results(editor, faults);
const files = new Files(editor);
const start = new Start(drafts, open);

function showScreen(name) {
  const isWork = name === "work";
  byId("work").hidden = !isWork;
  byId("start").hidden = isWork;
  byId("show-model").hidden = isWork || !editor.file;
  document.body.classList.toggle("working", isWork);
  byId("start").scrollTop = 0;
  if (!isWork) start.fill();
}

function open(file, draft = {}) {
  for (const topic of ["draft", "open", "save", "failure"]) dismiss(topic);
  const hadFocus = document.activeElement !== document.body;
  showScreen("work");
  drawing.fit();
  byId("faults").hidden = true;
  forms.tabs.show("Beam");
  drafts.begin(draft.id);
  editor.open({ display: null, ...file }, draft);
  if (hadFocus) byId("tab-Beam").focus();
}

function showHeader() {
  const { file, unsaved, past, future, waiting, described } = editor;
  byId("file-name").textContent = file.name;
  byId("file-state").textContent = unsaved ? "not saved" : "";
  byId("undo").disabled = !(past.length || waiting.length || editor.isHeldBack);
  byId("redo").disabled = !future.length;
  byId("display").value = file.display ?? described?.system ?? "si";
  document.title = `${unsaved ? "* " : ""}${file.name} – rcfem`;
}

function shortcut(event) {
  if (event.key === "Escape") byId("exports").open = false;
  if (!(event.ctrlKey || event.metaKey) || event.altKey || byId("work").hidden) return;
  const redo = () => editor.redo();
  const act = { z: event.shiftKey ? redo : () => editor.undo(), y: redo, s: () => files.save() };
  if (!(event.key.toLowerCase() in act)) return;
  event.preventDefault();
  act[event.key.toLowerCase()]();
}

/** After a reload, the tab goes on where it was. A file with no edits is read again from disk. */
async function begin() {
  const named = await post("start").catch(notifyFailure);
  const file = named?.file;
  const before = drafts.ofThisTab();
  files.home = file?.home ?? "";
  if (named?.faults) notifyFailure(new Error(named.faults.join(" ")));
  const isOwn = before?.address === location.pathname;
  const isOutdated =
    file?.home && before?.file.home === file.home && before.file.saved !== file.text;
  if (before && (isOwn || (before.unsaved && !file)) && (before.unsaved || !isOutdated)) {
    open(before.file, before);
  } else if (file) {
    open({ ...file, saved: file.text });
    start.offerDraftOf(file);
  } else {
    showScreen("start");
  }
}

editor.addEventListener("changed", showHeader);
editor.addEventListener("described", () => {
  dismiss("stopped");
  editor.file.title = editor.described.title;
});
byId("forms").addEventListener("input", () => ["download", "save"].forEach(dismissAll));
editor.addEventListener("failed", ({ detail }) => notifyFailure(detail));
byId("undo").onclick = () => editor.undo();
byId("redo").onclick = () => editor.redo();
byId("show-start").onclick = () => {
  showScreen("start");
  byId("show-model").focus();
};
byId("show-model").onclick = () => {
  showScreen("work");
  byId("show-start").focus();
};
byId("display").onchange = ({ target }) => {
  editor.file.display = target.value;
  editor.refresh();
};
document.addEventListener("keydown", shortcut);
document.addEventListener("click", ({ target }) => {
  if (!target.closest("#exports")) byId("exports").open = false;
});
document.addEventListener("dragover", (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
});
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  start.openFile(event.dataTransfer.files[0]);
});
begin();
