// The table of trials, the latest first.

import { fill, h } from "../dom.js";
import { NONE, count, moment, number, timeTaken } from "../format.js";
import { card, choice, clipped, outcome, pager, scroller, table, trialLink } from "../widgets.js";

const KINDS = { finished: "Finished", failed: "Failed", running: "Running" };
const NOTHING = { finished: "No trial has finished.", failed: "No trial has failed.", running: "No trial is running." };

function columns(session, overview, variables, kind) {
  const values = [
    [clipped(overview.objective.name), (trial) => number(trial.objective), "numeric"],
    ...(overview.constraints ? [["Violation", (trial) => number(trial.violation, 3), "numeric"]] : []),
  ];
  const times = [
    ["Took", timeTaken, "numeric"],
    ["Finished", (trial) => moment(trial.finished_at), "numeric"],
  ];
  return [
    ["Trial", (trial) => trialLink(session, trial.id, trial.id)],
    ["Outcome", outcome],
    ...{ finished: values, failed: [["Reason", (trial) => clipped(trial.error), "wide"]], running: [] }[kind],
    ...variables.map((name, index) => [clipped(name), (trial) => number(trial.x[index], 5), "numeric"]),
    ["Worker", (trial) => clipped(trial.worker ?? (trial.imported ? "(imported)" : NONE)), "apart"],
    ...(kind === "running" ? [["Started", (trial) => moment(trial.leased_at), "numeric"]] : times),
  ];
}

export function trialsCard(session) {
  let kind = "finished";
  const pages = pager("Newer", "Older", session.refresh);
  const filter = choice("Trials to list", KINDS, (chosen) => {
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
  const [body, note] = [scroller("Table of trials"), h("p.note")];

  return {
    element: card("trials", "Trials", [h("form", { onsubmit }, id), filter, pages.element], body, note),
    applies: ({ evaluations, imported, leased }) => evaluations + imported + leased > 0,
    source: () => session.view("table", { kind, before: pages.place() ?? 0 }),
    show(overview, page) {
      const { trials, variables } = page;
      fill(
        body,
        trials.length
          ? table(columns(session, overview, variables, page.kind), trials)
          : h("p.empty", NOTHING[page.kind]),
      );
      fill(
        note,
        variables.length < overview.variables &&
          `The first ${variables.length} of ${count(overview.variables)} variables. Open a trial to see them all.`,
      );
      pages.update(page.next);
    },
  };
}
