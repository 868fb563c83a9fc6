// One trial in detail, and what can be done with it.

import { get, send } from "../api.js";
import { figureList } from "../cards/best.js";
import { gauges } from "../cards/gauges.js";
import { fill, h } from "../dom.js";
import { NONE, moment, number, timeTaken } from "../format.js";
import { action, button, openDialog, outcome } from "../widgets.js";
import { askForDesign } from "./design.js";

export async function openTrial(session, id) {
  const content = h("div", h("p.empty", "Loading…"));
  const dialog = openDialog(session.main, "trial", `Trial ${id}`, content);

  async function load() {
    const design = await get(session.view("design", { trial: id, whole: true }));
    const { trial, objectives, outputs } = design;
    const body = gauges(String); // every digit, to be copied
    body.show(design);
    fill(
      content,
      facts(trial),
      remarks(trial).map((remark) => h("p.remark.warning", remark)),
      trial.error && h("pre.bad", trial.error),
      objectives.length > 0 && figureList(objectives, String),
      body.elements,
      outputs.length > 0 && [h("h3", "Other outputs"), figureList(outputs, String)],
      trial.info && h("pre", JSON.stringify(trial.info, null, 2)),
      controls(session, trial, dialog, () => load().finally(session.refresh)),
    );
  }

  await load().catch((failure) => fill(content, h("p.error", { role: "alert" }, failure.message)));
}

function facts(trial) {
  const listed = {
    Outcome: outcome(trial),
    Violation: number(trial.violation),
    Generation: trial.generation ?? "Imported",
    Attempt: trial.attempt || NONE,
    Worker: trial.worker ?? NONE,
    Took: timeTaken(trial),
    Finished: moment(trial.finished_at),
    ...(trial.job ? { Job: `${trial.job.id}, ${trial.job.state}` } : { Revision: trial.revision }),
  };
  return h(
    "dl.facts",
    Object.entries(listed).map(([term, value]) => h("div", h("dt", term), h("dd", value))),
  );
}

function remarks({ retracted, outside, missing, why }) {
  return [
    retracted !== null && `Retracted, so it counts for nothing: ${retracted}`,
    outside.length > 0 && `It cannot be the best: the definition no longer allows its ${outside.join(", ")}.`,
    missing.length > 0 && `It cannot be the best: it lacks ${missing.join(", ")}.`,
    why,
  ].filter(Boolean);
}

function controls(session, trial, dialog, reload) {
  const error = h("p.error", { role: "alert" });
  const managed = { disabled: !session.overview.may_manage };
  const restore = action(error, () => send("POST", `${session.path}/restore`, { ids: [trial.id] }).then(reload));
  const explain = () => {
    dialog.close();
    location.hash = session.address(`understand?trial=${trial.id}`);
  };
  return [
    h(
      "div.tools",
      trial.feasible && button("Explain", explain),
      button("Try a variant…", () => askForDesign(session, trial.id)),
      ["done", "failed"].includes(trial.state) &&
        button("Retract…", () => askToRetract(session, trial.id, reload), managed),
      trial.state === "retracted" && button("Restore", restore, managed),
    ),
    error,
  ];
}

function askToRetract(session, id, reload) {
  const reason = h("input", { id: "reason", placeholder: "Bad mesh", autofocus: true });
  const rerun = h("input", { type: "checkbox" });
  const error = h("p.error", { role: "alert" });
  const onsubmit = action(error, async () => {
    await send("POST", `${session.path}/retract`, { ids: [id], reason: reason.value || null, rerun: rerun.checked });
    dialog.close();
    await reload();
  });
  const dialog = openDialog(
    session.main,
    "small",
    `Retract trial ${id}`,
    h(
      "form",
      { onsubmit },
      h("p.note", "It keeps its values and stays charged, but counts for no best, model or chart. It can be restored."),
      h("label", { for: "reason" }, "Reason"),
      reason,
      h("label.toggle", rerun, "Simulate its design again, for one more evaluation"),
      error,
      h("button.primary", "Retract"),
    ),
  );
}
