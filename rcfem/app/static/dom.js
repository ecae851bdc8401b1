// Small helpers for the page's elements.

export const byId = (id) => document.getElementById(id);

/** An element whose children are elements or plain text, and never markup. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (words, onclick, className = "") =>
  element("button", { type: "button", onclick, className }, words);

/** Give a select these [value, words] options. It keeps its choice if that is still among them. */
export function offer(select, options) {
  const listed = JSON.stringify(options);
  if (select.dataset.listed === listed) return;
  const chosen = select.value;
  select.dataset.listed = listed;
  select.replaceChildren(...options.map(([value, words]) => new Option(words, value)));
  if (options.some(([value]) => value === chosen)) select.value = chosen;
}

/**
 * Make an element's content that of some HTML from the server, which has escaped the user's text.
 * The elements that are already there stay, and with them the focus, the caret and any drag.
 */
export function morph(target, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(target, template.content);
}

function morphChildren(target, source) {
  const wanted = new Set([...source.children].map((child) => child.id));
  for (const child of [...target.children]) {
    if (child.id && !wanted.has(child.id)) child.remove();
  }
  const known = new Map([...target.children].map((child) => [child.id, child]));
  let next = target.firstChild;
  for (const fresh of [...source.childNodes]) {
    const old = fresh.id ? known.get(fresh.id) : next?.id ? null : next;
    if (old?.nodeName !== fresh.nodeName) {
      target.insertBefore(fresh, next);
      continue;
    }
    known.delete(fresh.id);
    // To move an element is to lose its focus, so whatever has no name gives way to it.
    while (next !== old && next && !next.id) next = removeAndAdvance(next);
    if (next === old) next = old.nextSibling;
    else target.insertBefore(old, next);
    update(old, fresh);
  }
  while (next) next = removeAndAdvance(next);
}

function removeAndAdvance(node) {
  const after = node.nextSibling;
  node.remove();
  return after;
}

// The user sets these, and the server knows nothing of them.
const OWN_ATTRIBUTES = new Set(["open", "data-open", "aria-expanded"]);

function update(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  if (old.hasAttribute("data-foreign")) return; // a chart, which its library draws
  const typed = old.matches("input, textarea") ? old.value : null; // its owner may replace that
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && !OWN_ATTRIBUTES.has(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !OWN_ATTRIBUTES.has(name))
      old.setAttribute(name, value);
  }
  morphChildren(old, fresh);
  if (typed !== null && old.value !== typed) old.value = typed;
}
