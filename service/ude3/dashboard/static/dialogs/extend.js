// Making a study go on: a larger budget, and another rule in place of each one that has ended it.

import { get, revise, send } from "../api.js";
import { h } from "../dom.js";
import { count, moment, number } from "../format.js";
import { action, openDialog, withCode } from "../widgets.js";

const RULES = {
  target: {
    met: (target) => `The target of ${number(target)} is met.`,
    field: ["New target", { type: "number", step: "any" }],
    read: (input) => input.valueAsNumber,
  },
  stall: {
    met: (stall) => `There was no gain in ${count(stall)} results in a row.`,
    field: ["New number of results with no gain", { type: "number", min: 1 }],
    read: (input) => input.valueAsNumber,
  },
  deadline: {
    met: (deadline) => `The deadline has passed (${moment(deadline)}).`,
    field: ["New deadline", { type: "datetime-local" }],
    read: (input) => new Date(input.value).toISOString(),
  },
};

function ruleField(name, present) {
  const { met, field, read } = RULES[name];
  const input = h("input", { id: name, placeholder: "None", ...field[1] });
  return {
    elements: [
      h("p.remark.warning", `${met(present)} A larger budget alone would run nothing.`),
      h("label", { for: name }, field[0]),
      input,
      h("p.note", "Leave it empty to drop the rule."),
    ],
    entry: () => [name, input.value ? read(input) : undefined],
  };
}

function form(session, { budget, evaluations, obstacles, stop, revision }, done) {
  const rules = obstacles.filter((name) => name in RULES).map((name) => ruleField(name, stop[name]));
  const mustGrow = !rules.length || obstacles.includes("budget");
  const [min, value] = mustGrow ? [budget + 1, Math.ceil(budget * 1.5)] : [budget, budget];
  const total = h("input", { id: "budget", type: "number", min, value, required: true });
  const error = h("p.error", { role: "alert" });

  const onsubmit = action(error, async () => {
    const fields = { budget: total.valueAsNumber };
    if (!rules.length) return send("PATCH", session.path, fields).then(() => done(true));
    const revised = { ...stop, ...Object.fromEntries(rules.map((rule) => rule.entry())) };
    fields.stop = Object.keys(RULES).some((name) => revised[name] !== undefined) ? revised : null;
    return revise(session.path, fields, revision).then(
      () => done(true),
      (failure) => (failure.status === 409 ? done(false) : Promise.reject(failure)),
    );
  });

  return h(
    "form",
    { onsubmit },
    rules.map((rule) => rule.elements),
    h("label", { for: "budget" }, "New total"),
    total,
    h(
      "p.note",
      `${count(evaluations)} of ${count(budget)} evaluations are spent. `,
      "A budget cannot be lowered again. Workers that have left must be started anew.",
    ),
    error,
    h("button.primary", "Extend"),
  );
}

export function askToExtend(session, overview = session.overview, remark = null) {
  /** A rule may have been met meanwhile, or the new one may be met already. */
  async function done(isSaved) {
    const after = await get(`dashboard/${session.path}`);
    dialog.close();
    session.refresh();
    if (!isSaved) askToExtend(session, after, "Somebody has revised the study meanwhile, so that was not saved.");
    else if (after.obstacles.some((name) => name !== "paused"))
      askToExtend(session, after, "That is saved, but the study cannot go on yet.");
  }

  const exhausted = h(
    "div",
    h("p.remark.warning", "The search has no new design left, so a larger budget would run nothing."),
    overview.next_step && h("p", withCode(overview.next_step)),
  );
  const body = overview.obstacles.includes("exhausted") ? exhausted : form(session, overview, done);
  if (remark) body.prepend(h("p", { role: "status" }, remark));
  openDialog(session.main, "small", "Extend the study", body);
  const dialog = body.parentElement;
  body.querySelector("input")?.focus();
  body.querySelector("input")?.select();
}
