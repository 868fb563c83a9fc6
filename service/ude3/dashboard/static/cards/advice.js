// What to do next, when the session is not simply going well.

import { serverUrl } from "../api.js";
import { fill, h } from "../dom.js";
import { withCode } from "../widgets.js";

const IDLE_SECONDS = 10; // workers hold no trial for a moment between two

function startWorkers(name) {
  return [
    "Start workers with ",
    h("code", `ude3 run STUDY.toml --url ${serverUrl}`),
    ", or in Python with ",
    h("code", `client.session("${name}").optimize(simulate)`),
    ".",
  ];
}

function aboutWork({ name, state, evaluations, imported, leased, updated_at, activity, obstacles, next_step }) {
  // Where only the budget is spent, the button Extend says it all.
  if (next_step && obstacles.some((each) => each !== "budget")) return ["info", "Finished.", withCode(next_step)];
  if (state === "paused")
    return ["info", "Paused.", "No trial is handed out until you resume. Those that are running are still recorded."];
  if (state !== "running") return null;
  if (!evaluations && !imported) {
    return [
      "info",
      "No result yet.",
      leased ? "The first trials are running. This page updates by itself." : startWorkers(name),
    ];
  }
  const idle = !leased && activity.now - new Date(updated_at) / 1000 > IDLE_SECONDS;
  return idle ? ["warning", "No worker is active.", startWorkers(name)] : null;
}

function aboutResults({ state, best, failed, evaluations, imported }) {
  if (!best && evaluations + imported > failed) {
    return [
      "warning",
      "No result counts under the present definition.",
      "Each has failed, is retracted, lacks an output or lies outside the ranges. Open a trial to see which.",
    ];
  }
  if (!best && failed) {
    return [
      "bad",
      "Every trial has failed.",
      "Read the reasons under Failures and mend the simulator before more budget is spent.",
    ];
  }
  if (!best || best.feasible) return null;
  const cure = state === "finished" ? "extend the budget" : "let it run";
  return [
    "warning",
    state === "finished" ? "No feasible design was found." : "No feasible design yet.",
    `The least violating one is shown. If the violation is still falling, ${cure}. ` +
      "If it has levelled off, relax a limit or widen a range: see What if, under Understand.",
  ];
}

/** The status's notes. They may take a model, and so come apart from the other figures. */
export function notesCard(session) {
  const element = h("div.advice", { role: "status" });
  return {
    element,
    source: () => session.view("notes"),
    show(_, notes) {
      fill(
        element,
        notes.map((note) => h("p.warning", note)),
      );
      element.hidden = !notes.length;
    },
  };
}

export function adviceCard() {
  const element = h("div.advice", { role: "status" });
  const advise = (overview) => [aboutResults(overview), aboutWork(overview)].filter(Boolean);
  return {
    element,
    applies: (overview) => advise(overview).length > 0,
    show: (overview) =>
      fill(
        element,
        advise(overview).map(([tone, what, cure]) => h(`p.${tone}`, h("strong", what), " ", cure)),
      ),
  };
}
