// The headline figures.

import { fill, h } from "../dom.js";
import { NONE, count, percent, plural, timeLeft, withError } from "../format.js";
import { clipped, feasibility, meter } from "../widgets.js";

const RULES = { target: "The target is met.", stall: "The search has stalled.", deadline: "The deadline has passed." };

const tile = (label, figure, ...detail) =>
  h("div.tile", h("dt", clipped(label)), h("dd.figure", figure), h("dd.note", detail));

function best({ best, objectives, front_size: size }) {
  if (objectives.length > 1) {
    return tile(
      "Designs on the front",
      count(size),
      size ? `Trial ${best.id} is the most balanced` : "None is feasible yet",
    );
  }
  if (!best) return tile(`Best ${objectives[0].name}`, NONE, "No best yet");
  const [{ value, error }] = best.objectives;
  const basis = best.repeats && ` from ${plural(best.repeats, "run")}`;
  return tile(`Best ${objectives[0].name}`, withError(value, error, 7), feasibility(best), basis);
}

function spent({ evaluations, budget, failed, imported, retracted }) {
  const parts = [`${percent(evaluations / budget)} of ${count(budget)}`];
  if (failed) parts.push(`${count(failed)} failed`);
  if (imported) parts.push(`${count(imported)} imported`);
  if (retracted) parts.push(`${count(retracted)} retracted`);
  return tile("Evaluations", count(evaluations), meter(evaluations / budget), parts.join(" · "));
}

function improvement({ evaluations, latest_improvement: latest }) {
  if (!latest) return tile("Since the last improvement", NONE);
  const since = evaluations - latest.evaluations;
  return tile("Since the last improvement", count(since), since === 1 ? "evaluation" : "evaluations");
}

function workers({ workers, leased, queued_jobs: queued, activity: { silent } }) {
  return tile(
    "Trials running",
    count(leased - queued),
    queued > 0 && `${plural(queued, "job")} queued · `,
    plural(workers, "active worker"),
    silent > 0 && ` · ${count(silent)} silent`,
  );
}

function remaining(overview) {
  const left = timeLeft(overview);
  const unknown =
    overview.state === "paused" ? "Paused" : overview.leased ? "Too early to tell" : "Waiting for a worker";
  return tile(
    "Time left",
    left,
    RULES[overview.finish_reason] ?? overview.finish_reason ?? (left === NONE ? unknown : "At the recent pace"),
  );
}

export function tilesCard() {
  const element = h("dl.tiles");
  return {
    element,
    show: (overview) =>
      fill(
        element,
        [best, spent, improvement, workers, remaining].map((make) => make(overview)),
      ),
  };
}
