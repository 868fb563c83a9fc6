// Small parts that several cards share.

import { along, fill, h } from "./dom.js";
import { percent } from "./format.js";

// Each has a sign and a word, so that none depends on its colour.
const BADGES = {
  running: ["●", "Running", "info"],
  paused: ["‖", "Paused", "warning"],
  finished: ["■", "Finished", "plain"],
  feasible: ["✓", "Feasible", "good"],
  infeasible: ["▲", "Infeasible", "warning"],
  failed: ["✕", "Failed", "bad"],
  leased: ["●", "Running", "info"],
  queued: ["○", "Queued", "plain"],
  retracted: ["–", "Retracted", "plain"],
  outside: ["↔", "Outside", "plain"],
  incomplete: ["?", "Incomplete", "plain"],
  void: ["–", "Not counted", "plain"],
  front: ["★", "On the front", "good"],
  unknown: ["?", "No value", "plain"],
  silent: ["?", "Silent", "warning"],
  violated: ["✕", "Violated", "bad"],
  binding: ["◆", "Binding", "warning"],
  bound: ["◆", "At bound", "warning"],
  fixed: ["=", "Fixed", "plain"],
};

export function badge(kind) {
  const [sign, word, tone] = BADGES[kind];
  return h(`span.badge.${tone}`, h("span.sign", { "aria-hidden": "true" }, sign), word);
}

/** Under noise, one result does not settle it. */
export function feasibility({ feasible, feasible_probability: chance = null }) {
  if (chance === null) return badge(feasible ? "feasible" : "infeasible");
  return h(`span.badge.${chance >= 0.9 ? "good" : "warning"}`, `${percent(chance)} likely feasible`);
}

export function outcome(trial) {
  if (trial.job?.state === "queued") return badge("queued");
  if (trial.state !== "done") return badge(trial.state);
  if (trial.why) return badge("void");
  return trial.outside.length ? badge("outside") : trial.violation === null ? badge("incomplete") : feasibility(trial);
}

export const meter = (share) => h("span.meter", h("span", { style: { width: along(share) } }));

/** Users' text, cut to the room there is, and whole in its tooltip. */
export const clipped = (text) => h("span.clipped", { title: text }, text);

export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

/** A button is never disabled without a reason. With none, it is enabled. */
export function disable(control, reason) {
  const hadFocus = control === document.activeElement;
  control.disabled = Boolean(reason);
  if (reason && hadFocus) queueMicrotask(() => control.parentElement.querySelector("button:enabled")?.focus());
  if (reason) control.title = reason;
  else control.removeAttribute("title");
}

/** Disables controls that the worker token may not use, and returns a note on that: a phone shows no tooltip. */
export function managing({ overview }, ...controls) {
  const reason = !overview.may_manage && "The worker token can only look. Sign in with UDE3_TOKEN to change the study.";
  for (const control of controls) disable(control, reason);
  return reason && h("p.note", reason);
}

/** The server's sentences put commands between backticks. */
export const withCode = (text) => text.split("`").map((part, index) => (index % 2 ? h("code", part) : part));

export function trialLink(session, id, label = `Trial ${id}`) {
  return button(label, () => session.openTrial(id), { class: "link", "data-key": `trial ${id}` });
}

export function choice(label, options, onchange) {
  const items = Object.entries(options).map(([value, text]) => h("option", { value }, text));
  return h("select", { "aria-label": label, onchange: (event) => onchange(event.target.value) }, items);
}

/** A choice whose options come later. `set` takes lists of [value, text] by their headings, and the chosen value. */
export function picker(label, onchange) {
  const element = choice(label, {}, onchange);
  const items = (options) => options.map(([value, text]) => h("option", { value }, text));
  const group = ([label, options]) => (label ? h("optgroup", { label }, items(options)) : items(options));
  return {
    element,
    set(groups, chosen) {
      const filled = Object.entries(groups).filter(([, options]) => options.length);
      fill(element, filled.map(group));
      element.value = chosen;
    },
  };
}

export function toggle(label, onchange) {
  return h(
    "label.toggle",
    h("input", { type: "checkbox", onchange: (event) => onchange(event.target.checked) }),
    label,
  );
}

/** `entries` pairs the classes of a swatch with its meaning. */
export function legend(entries) {
  return h(
    "ul.legend",
    entries.map(([look, text]) => h("li", h(`span.swatch.${look}`), text)),
  );
}

export function card(kind, title, tools, ...body) {
  return h(`section.card.${kind}`, { "aria-label": title }, h("header", h("h2", title), h("div.tools", tools)), body);
}

/** A box that scrolls, by keyboard too. */
export const scroller = (label, ...content) =>
  h("div.scroller", { tabindex: 0, role: "group", "aria-label": label }, content);

/** `columns` are [heading, cell of a row, class of the column]. */
export function table(columns, rows) {
  const head = columns.map(([heading, , look]) => h("th", { scope: "col", class: look }, heading));
  const line = (row) =>
    h(
      "tr",
      columns.map(([, cell, look]) => h("td", { class: look }, cell(row))),
    );
  return h("table", h("thead", h("tr", head)), h("tbody", rows.map(line)));
}

/** Pages through a list whose replies name their `next`. */
export function pager(backLabel, onLabel, onchange) {
  const trail = [];
  let next = null;
  const step = (move) => () => {
    move();
    next = null;
    onchange();
  };
  const back = button(
    backLabel,
    step(() => trail.pop()),
  );
  const on = button(
    onLabel,
    step(() => next !== null && trail.push(next)),
  );
  const element = h("div.pager", { hidden: true }, back, on);
  return {
    element,
    place: () => trail.at(-1),
    reset: () => trail.splice(0),
    update(following) {
      next = following;
      disable(back, !trail.length && "This is the first page.");
      disable(on, next === null && "This is the last page.");
      element.hidden = back.disabled && on.disabled;
    },
  };
}

/**
 * A handler that runs `work` once for a double click, and one at a time, and says so meanwhile.
 * Its failure stands in the element `error` until the next try, or until something beside it is edited.
 */
export const action = (error, work) => async (event) => {
  event.preventDefault();
  const control = event.submitter ?? event.currentTarget;
  if (control.hasAttribute("aria-busy") || event.detail > 1) return;
  control.setAttribute("aria-busy", "true");
  fill(error);
  await work(event).catch((failure) => {
    fill(error, failure.message);
    error.dataset.since = Date.now();
    error.parentElement.addEventListener("input", () => fill(error), { once: true });
  });
  control.removeAttribute("aria-busy");
};

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A page has that only over TLS or from localhost.
  const supply = (event) => {
    event.preventDefault();
    event.clipboardData.setData("text/plain", text);
  };
  document.addEventListener("copy", supply);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  if (!isCopied) throw new Error("The browser does not allow this page to copy.");
}

export function copyButton(label, error, text) {
  const done = h("span", { role: "status" });
  const onclick = action(error, async () => {
    await copy(text());
    fill(done, " ✓");
    setTimeout(() => fill(done), 2000);
  });
  return button([label, done], onclick);
}

/** A modal dialog, which leaves the page when it is closed. */
export function openDialog(parent, kind, title, ...body) {
  const close = button("Close", () => dialog.close());
  const header = h("header", h("h2", title), close);
  const dialog = h(`dialog.${kind}`, { "aria-label": title, onclose: () => dialog.remove() }, header, body);
  parent.append(dialog);
  dialog.showModal();
  return dialog;
}
