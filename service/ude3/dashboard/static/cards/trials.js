// The table of trials, the latest first.

import { askForDesign } from "../dialogs/design.js";
import { fill, h } from "../dom.js";
import { NONE, count, moment, number, timeTaken } from "../format.js";
import { button, card, clipped, outcome, pager, picker, scroller, table, trialLink } from "../widgets.js";

const KINDS = {
  finished: ["Finished", "No trial has finished."],
  failed: ["Failed", "No trial has failed."],
  retracted: ["Retracted", "No result is retracted."],
  running: ["Running", "No trial is running."],
  queued: ["Waiting", "No trial is waiting for a worker."],
};

function columns(session, overview, { trials, variables, kind }) {
  const values = [
    ...overview.objectives.map(({ name }, at) => [clipped(name), (trial) => number(trial.objectives[at]), "numeric"]),
    ...(overview.constraints ? [["Violation", (trial) => number(trial.violation, 3), "numeric"]] : []),
  ];
  const times = [
    ["Took", timeTaken, "numeric"],
    ["Finished", (trial) => moment(trial.finished_at), "numeric"],
  ];
  const reason = (key) => [["Reason", (trial) => clipped(trial[key]), "wide"]];
  const jobs = trials.some((trial) => trial.job) ? [["Job", (trial) => clipped(trial.job?.id ?? NONE)]] : [];
  const started = [[jobs.length ? "Handed out" : "Started", (trial) => moment(trial.leased_at), "numeric"]];
  return [
    ["Trial", (trial) => trialLink(session, trial.id, trial.id)],
    ["Outcome", outcome],
    ...{ finished: values, failed: reason("error"), retracted: reason("retracted"), running: jobs, queued: [] }[kind],
    ...variables.map((name, index) => [clipped(name), (trial) => clipped(number(trial.x[index], 5)), "numeric"]),
    ["Worker", (trial) => clipped(trial.worker ?? (trial.imported ? "(imported)" : NONE)), "apart"],
    ...({ running: started, queued: [] }[kind] ?? times),
  ];
}

export function trialsCard(session) {
  let kind = null; // until one is chosen
  const pages = pager("Newer", "Older", session.refresh);
  const filter = picker("Trials to list", (chosen) => {
    kind = chosen;
    pages.reset();
    session.refresh();
  });
  const id = h("input", {
    type: "number",
    min: 1,
    required: true,
    placeholder: "Open trial…",
    "aria-label": "Open a trial by its id",
  });
  const onsubmit = (event) => {
    event.preventDefault();
    session.openTrial(id.valueAsNumber);
  };
  const enqueue = button("Try a design…", () => askForDesign(session, session.overview.best?.id));
  const [body, note] = [scroller("Table of trials"), h("p.note")];

  return {
    element: card(
      "trials",
      "Trials",
      [enqueue, h("form", { onsubmit }, id), filter.element, pages.element],
      body,
      note,
    ),
    follows: "trials",
    source({ evaluations, imported, leased }) {
      const usual = evaluations + imported ? "finished" : leased ? "running" : "queued";
      return session.view("table", { kind: kind ?? usual, before: pages.place() ?? 0 });
    },
    show(overview, page) {
      const { trials, variables } = page;
      const offered = Object.entries(KINDS).filter(
        ([key]) => key !== "retracted" || overview.retracted || key === kind,
      );
      filter.set({ "": offered.map(([key, [title]]) => [key, title]) }, page.kind);
      fill(body, trials.length ? table(columns(session, overview, page), trials) : h("p.empty", KINDS[page.kind][1]));
      fill(
        note,
        variables.length < overview.variables &&
          `The first ${variables.length} of ${count(overview.variables)} variables. Open a trial to see them all.`,
      );
      pages.update(page.next);
    },
  };
}
