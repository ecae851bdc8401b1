// Messages under the header. A later one of the same topic takes the place of the earlier.

import { button, byId, element } from "./dom.js";

const shown = new Map();

/** `actions` maps the words of each button to what it does. A `brief` notice goes by itself. */
export function notify(topic, lines, { actions = {}, alarming = false, brief = false } = {}) {
  const buttons = Object.entries(actions).map(([words, act]) =>
    button(words, () => {
      dismiss(topic);
      act();
    }),
  );
  const words = element("div", {}, ...[lines].flat().map((line) => element("p", {}, line)));
  const notice = element("div", { className: alarming ? "notice alarming" : "notice" }, words);
  notice.append(...buttons);
  if (!("Cancel" in actions)) notice.append(button("Close", () => dismiss(topic), "link"));
  if (shown.has(topic)) shown.get(topic).replaceWith(notice);
  else byId("notices").append(notice);
  shown.set(topic, notice);
  if (brief) setTimeout(() => shown.get(topic) === notice && dismiss(topic), 5000);
  return words;
}

export function dismiss(topic) {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** All whose topics begin with these words, but for any that can still be cancelled. */
export function dismissAll(start) {
  for (const [topic, notice] of shown) {
    if (topic.startsWith(start) && !notice.querySelector("progress")) dismiss(topic);
  }
}

export function notifyStopped() {
  notify(
    "stopped",
    `The server has stopped. Your edits are kept: run “rcfem app --port ${location.port}”, and ` +
      "the new page will offer them. On another port it would lack those made from now on.",
    { alarming: true },
  );
}
