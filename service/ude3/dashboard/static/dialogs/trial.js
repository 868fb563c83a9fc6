// One trial in detail, and what can be done with it. It has an address of its own, and keeps up with the session.

import { addressOf, currentPlace } from "../address.js";
import { get, send, serverUrl } from "../api.js";
import { figureList } from "../cards/best.js";
import { gauges } from "../cards/gauges.js";
import { fill, h } from "../dom.js";
import { NONE, moment, number, timeTaken } from "../format.js";
import { action, badge, button, copyButton, managing, openDialog, outcome, trialLink } from "../widgets.js";
import { askForDesign } from "./design.js";
import { askToRetract } from "./retract.js";

/** Keeps open the trial that the address names. Returns the function that opens one. */
export function followTrials(session, signal) {
  let shown = null;
  const addressWith = (open) => addressOf({ ...currentPlace(), open });

  function follow() {
    const id = currentPlace().open;
    if (id !== (shown?.id ?? null) && session.overview) {
      shown?.close();
      shown = id === null ? null : trialDialog(session, id, () => currentPlace().open === id && leave());
    }
    shown?.refresh();
  }

  function leave() {
    if (history.state?.opened) return history.back();
    history.replaceState(null, "", addressWith(null));
    follow();
  }

  addEventListener("hashchange", follow, { signal });
  session.addEventListener("overview", follow);
  return (id) => {
    if (Number(id) !== currentPlace().open) history.pushState({ opened: true }, "", addressWith(Number(id)));
    follow();
  };
}

function trialDialog(session, id, onclose) {
  const [content, trouble] = [h("div", h("p.empty", "Loading…")), h("p.error", { role: "alert" })];
  const dialog = openDialog(session.main, "trial", `Trial ${id}`, trouble, content);
  const tools = controls(session, id, dialog, () => load().finally(session.refresh));
  let version, latest;
  dialog.addEventListener("close", onclose);
  dialog.append(tools.element);

  async function load() {
    const request = (latest = get(session.view("design", { trial: id, whole: true })));
    try {
      const design = await request;
      if (request !== latest) return;
      fill(content, details(design));
      fill(trouble);
      tools.show(design);
    } catch (failure) {
      if (request !== latest) return;
      version = null;
      fill(trouble, failure.message);
      if (failure.status === 404 || tools.element.hidden) fill(content);
      if (failure.status === 404) tools.element.hidden = true;
    }
  }

  return {
    id,
    close: () => dialog.close(),
    refresh() {
      if (version === session.overview.versions.trials) return;
      version = session.overview.versions.trials;
      load();
    },
  };
}

function details(design) {
  const { trial, objectives, outputs } = design;
  const body = gauges(String); // every digit, to be copied
  body.show(design);
  return [
    facts(design),
    remarks(trial).map((remark) => h("p.remark.warning", remark)),
    trial.error && h("pre.bad", trial.error),
    objectives.length > 0 && figureList(objectives, String),
    body.elements,
    outputs.length > 0 && [h("h3", "Other outputs"), figureList(outputs, String)],
    trial.info && h("pre", JSON.stringify(trial.info, null, 2)),
  ];
}

function facts({ trial, on_front: isMember }) {
  const place = isMember ? badge("front") : trial.feasible ? "Dominated, so not on it" : "Not on it";
  const listed = {
    Outcome: outcome(trial),
    ...(isMember !== null && trial.finished_at && { Front: place }),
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

/** Written out by hand, since an object would reorder names such as "10". */
const asJson = (rows) =>
  `{${rows.map(({ name, value }) => [name, value].map((part) => JSON.stringify(part)).join(": ")).join(", ")}}`;

/** They are made once, so that a refresh takes away neither the focus nor what they have said. */
function controls(session, id, dialog, reload) {
  let design;
  const [said, error] = [h("p.remark.info", { role: "status" }), h("p.error", { role: "alert" })];

  async function changed({ queued, notes = [] }) {
    const reruns = queued.map((each) => ["Its design is enqueued again, as ", trialLink(session, each), ". "]);
    fill(said, reruns, notes.join(" "));
    await reload();
    (restore.hidden ? retract : restore).focus();
  }

  const explain = button("Explain", () => {
    location.hash = addressOf({ name: session.name, view: "understand", trial: id });
  });
  const retract = button("Retract…", () => askToRetract(session, id, dialog, changed));
  const restore = button(
    "Restore",
    action(error, () => send("POST", `${session.path}/restore`, { ids: [id] }).then(changed)),
  );
  const buttons = [
    copyButton("Copy the design", error, () => asJson(design.variables.rows)),
    copyButton("Copy the link", error, () => `${serverUrl}/${addressOf({ name: session.name, open: id })}`),
    explain,
    button("Try a variant…", () => askForDesign(session, id, dialog)),
    retract,
    restore,
  ];
  const element = h(
    "div.controls",
    { hidden: true },
    said,
    h("div.tools", buttons),
    managing(session, retract, restore),
    error,
  );
  return {
    element,
    show(latest) {
      design = latest;
      element.hidden = false;
      explain.hidden = !design.trial.feasible;
      retract.hidden = !["done", "failed"].includes(design.trial.state);
      restore.hidden = design.trial.state !== "retracted";
    },
  };
}
