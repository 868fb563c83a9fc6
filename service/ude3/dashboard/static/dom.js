// Elements are built here and never parsed from a string, so users' text can only ever be text.

export const h = (tag, ...rest) => build((name) => document.createElement(name), tag, ...rest);
export const svg = (tag, ...rest) =>
  build((name) => document.createElementNS("http://www.w3.org/2000/svg", name), tag, ...rest);

/** `tag` may carry classes, as in "p.note". A plain object may come first, with attributes, `style` and `on…`. */
function build(create, tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = create(name);
  if (classes.length) element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key === "style") Object.assign(element.style, value);
    else if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (present(value)) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter(present));
  return element;
}

const present = (value) => value !== null && value !== undefined && value !== false;

/** Replaces the children if they differ, so that a refresh keeps the selection, and the focus by `data-key`. */
export function fill(parent, ...children) {
  const fresh = h("div", children).childNodes;
  const held = parent.childNodes;
  if (fresh.length === held.length && [...fresh].every((node, index) => node.isEqualNode(held[index]))) return;
  const key = parent.contains(document.activeElement) && document.activeElement.dataset.key;
  parent.replaceChildren(...fresh);
  if (key) parent.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** A share as a CSS or SVG length. */
export const along = (share) => `${(100 * share).toFixed(2)}%`;
