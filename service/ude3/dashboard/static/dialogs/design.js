// A design of the user's own: what the models predict for it, and sending it out as a trial.

import { get, send } from "../api.js";
import { figureList } from "../cards/best.js";
import { fill, h } from "../dom.js";
import { count, number } from "../format.js";
import { action, clipped, openDialog } from "../widgets.js";

function field({ name, low, high, step, labels, value }) {
  const options = labels?.map((label) => h("option", { value: label }, label));
  const input = labels ? h("select", options) : h("input", { type: "number", step: "any" });
  Object.assign(input, { required: true, value: value ?? "" });
  const range = !labels && h("span.note", `${number(low)} to ${number(high)}${step ? `, by ${number(step)}` : ""}`);
  return {
    element: h("label", clipped(name), input, range),
    entry: () => [name, labels ? input.value : input.valueAsNumber],
  };
}

function predicted({ outputs, errors, outside, may_fail, why }) {
  const figures = Object.entries(outputs).map(([name, value]) => ({ name, value, error: errors[name] }));
  const remarks = [
    outside && `Not an allowed value of ${outside.join(", ")}.`,
    may_fail && "The trials nearest to it failed.",
    why,
  ];
  return [
    h("h3", "Predicted, with one standard deviation"),
    figureList(figures),
    h("p.note", remarks.filter(Boolean).join(" ")),
  ];
}

/** It starts from the design of that trial, if one is named. */
export async function askForDesign(session, trial) {
  const [answer, error] = [h("div.answer", { role: "status" }), h("p.error", { role: "alert" })];
  const content = h("div", h("p.empty", "Loading…"));
  openDialog(session.main, "variant", "Try a design", content);
  const variables = await get(session.view("variables", trial ? { trial } : {})).catch((failure) => {
    fill(content, h("p.error", { role: "alert" }, failure.message));
  });
  if (!variables) return;
  const fields = variables.map(field);

  const onsubmit = action(error, async ({ submitter }) => {
    const body = { designs: [Object.fromEntries(fields.map((each) => each.entry()))] };
    const reply = await send("POST", `${session.path}/${submitter.value}`, body);
    if (reply.predictions) return fill(answer, predicted(reply.predictions[0]));
    fill(
      answer,
      h(
        "p",
        `It is enqueued as trial ${reply.ids[0]}, for the next worker that asks. The budget is ${count(reply.budget)}.`,
      ),
    );
    session.refresh();
  });
  const buttons = [
    h("button", { value: "predict" }, "Predict"),
    h("button.primary", { value: "enqueue", disabled: !session.overview.may_manage }, "Enqueue"),
  ];
  const form = h(
    "form",
    { onsubmit, oninput: () => fill(answer) },
    h(
      "div.fields",
      fields.map((each) => each.element),
    ),
    h("div.tools", buttons),
    error,
    answer,
  );
  content.replaceWith(form);
}
