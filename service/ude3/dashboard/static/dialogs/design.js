// A design of the user's own: what the models predict for it, and sending it out as a trial.

import { get, newRequestId, send } from "../api.js";
import { figureList } from "../cards/best.js";
import { fill, h } from "../dom.js";
import { count, number } from "../format.js";
import { action, button, clipped, disable, managing, openDialog } from "../widgets.js";

const SAME_DESIGN = {
  done: "has simulated this very design",
  failed: "has simulated this very design, and failed",
  retracted: "has simulated this very design, and is retracted",
  leased: "is simulating this very design",
  queued: "has this very design, and waits for a worker",
};

function field({ name, low, high, step, labels, listed, value }) {
  const options = (labels ?? listed)?.map((each) => h("option", { value: each }, String(each)));
  const input = options ? h("select", options) : h("input", { type: "number", step: "any" });
  Object.assign(input, { required: true, value: value ?? "" });
  const range = !options && h("span.note", `${number(low)} to ${number(high)}${step ? `, by ${number(step)}` : ""}`);
  return {
    element: h("label", clipped(name), input, range),
    entry: () => [name, labels ? input.value : Number(input.value)],
  };
}

function predicted({ constraints }, { outputs, errors, violated, may_violate: doubted, outside, may_fail, why }) {
  const figures = Object.entries(outputs).map(([name, value]) => ({ name, value, error: errors[name] }));
  const remarks = [
    outside && `Not an allowed value of ${outside.join(", ")}.`,
    may_fail && "The trials nearest to it failed.",
    why,
  ];
  return [
    h("h3", "Predicted, with one standard deviation"),
    figureList(figures),
    violated && h("p.remark.bad", `It is predicted to break the limits on: ${violated.join(", ")}.`),
    doubted && h("p.remark.warning", `The models cannot tell whether it keeps the limits on: ${doubted.join(", ")}.`),
    constraints > 0 && !violated && !doubted && h("p.remark.good", "It is predicted to keep every constraint."),
    h("p.note", remarks.filter(Boolean).join(" ")),
  ];
}

function enqueued({ state, leased }, { ids, budget }) {
  const next = state === "paused" ? "once the study is resumed" : "for the next worker that asks";
  const idle = !leased && " No worker is active at the moment.";
  return h("p", `It is enqueued as trial ${ids[0]}, ${next}. The budget is ${count(budget)}.`, idle);
}

function form(session, variables, signal) {
  const fields = variables.map(field);
  const [answer, error] = [h("div.answer", { role: "status" }), h("p.error", { role: "alert" })];
  const enqueue = h("button.primary", "Enqueue");
  const readOnly = managing(session, enqueue);
  const design = () => Object.fromEntries(fields.map((each) => each.entry()));
  // One id for as long as the design stays as it is. However often it is sent, it makes one trial.
  let [requestId, wasSent] = [newRequestId(), false];

  let predictedFor = null; // the question, for as long as a prediction is shown

  function oninput() {
    [requestId, wasSent, predictedFor] = [newRequestId(), false, null];
    if (!readOnly) disable(enqueue, null);
    fill(answer);
  }

  /** The reply, or null if the design has been edited meanwhile. */
  async function post(path, body) {
    const asked = requestId;
    const reply = await send("POST", path, body);
    return asked === requestId ? { reply } : null;
  }

  async function predict() {
    const { question } = session.versions;
    const answered = await post(`${session.path}/predict`, { designs: [design()] });
    if (!answered) return;
    predictedFor = question;
    fill(answer, predicted(session.overview, answered.reply.predictions[0]));
  }

  function withdrawOldPrediction() {
    if (!predictedFor || predictedFor === session.versions.question) return;
    predictedFor = null;
    fill(answer, h("p", "The study has changed. Choose Predict again."));
  }

  async function sendOut() {
    const asked = requestId;
    wasSent = true;
    enqueue.focus();
    const reply = await send("POST", `${session.path}/enqueue`, { designs: [design()], request_id: asked });
    fill(answer, enqueued(session.overview, reply));
    if (asked === requestId) disable(enqueue, `This design is enqueued, as trial ${reply.ids[0]}.`);
    session.refresh();
  }

  async function sendOutIfNew() {
    predictedFor = null;
    const answered = wasSent ? { reply: null } : await post(`dashboard/${session.path}/same-design`, design());
    if (!answered) return;
    if (!answered.reply) return sendOut();
    const { id, state } = answered.reply;
    fill(
      answer,
      h("p.remark.warning", `Trial ${id} ${SAME_DESIGN[state]}. Nothing was enqueued.`),
      h("div.tools", button("Simulate it again", action(error, sendOut))),
    );
  }

  session.addEventListener("overview", withdrawOldPrediction, { signal });
  const onsubmit = action(error, ({ submitter }) => (submitter === enqueue ? sendOutIfNew() : predict()));
  return h(
    "form",
    { onsubmit, oninput },
    h(
      "div.fields",
      fields.map((each) => each.element),
    ),
    h("div.tools", h("button", "Predict"), enqueue),
    readOnly,
    error,
    answer,
  );
}

/** It starts from the design of that trial, if one is named. */
export async function askForDesign(session, trial, parent = session.main) {
  const content = h("div", h("p.empty", "Loading…"));
  const open = new AbortController();
  openDialog(parent, "variant", "Try a design", content).addEventListener("close", () => open.abort());
  await get(session.view("variables", trial ? { trial } : {})).then(
    (variables) => content.replaceWith(form(session, variables, open.signal)),
    (failure) => fill(content, h("p.error", { role: "alert" }, failure.message)),
  );
}
