// One trial in detail: the best on the page, and any other in a dialog.

import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { NONE, moment, number, timeTaken } from "../format.js";
import { card, openDialog, outcome, toggle, trialLink } from "../widgets.js";
import { gauges } from "./gauges.js";

export function bestCard(session) {
  let whole = false;
  const all = toggle("Show all", (checked) => {
    whole = checked;
    session.refresh();
  });
  const link = h("span");
  const body = gauges(number);
  return {
    element: card("design", "Best design", [all, link], body.elements),
    applies: ({ best }) => best !== null,
    source: ({ best }) => session.view("design", { trial: best.id, whole }),
    show(_, design) {
      all.hidden = !whole && [design.variables, design.constraints].every((part) => part.rows.length === part.count);
      fill(link, trialLink(session, design.trial.id));
      body.show(design);
    },
  };
}

export async function openTrial(session, id) {
  const content = h("div", h("p.empty", "Loading…"));
  openDialog(session.main, "trial", `Trial ${id}`, content);
  try {
    const design = await get(session.view("design", { trial: id, whole: true }));
    const { error, info } = design.trial;
    const body = gauges(String); // every digit, to be copied
    body.show(design);
    fill(
      content,
      facts(design.trial),
      error && h("pre.bad", error),
      body.elements,
      info && h("pre", JSON.stringify(info, null, 2)),
    );
  } catch (failure) {
    fill(content, h("p.error", { role: "alert" }, failure.message));
  }
}

function facts(trial) {
  const listed = {
    Outcome: outcome(trial),
    Objective: trial.objective ?? NONE,
    Violation: number(trial.violation),
    Generation: trial.generation ?? "Imported",
    Attempt: trial.attempt || NONE,
    Worker: trial.worker ?? NONE,
    Took: timeTaken(trial),
    Finished: moment(trial.finished_at),
  };
  return h(
    "dl.facts",
    Object.entries(listed).map(([term, value]) => h("div", h("dt", term), h("dd", value))),
  );
}
