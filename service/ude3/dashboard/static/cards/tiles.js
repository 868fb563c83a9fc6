// The headline figures.

import { fill, h } from "../dom.js";
import { NONE, count, number, percent, plural, timeLeft } from "../format.js";
import { clipped, feasibility, meter } from "../widgets.js";

const tile = (label, figure, ...detail) =>
  h("div.tile", h("dt", clipped(label)), h("dd.figure", figure), h("dd.note", detail));

function best({ best, objective }) {
  return tile(`Best ${objective.name}`, number(best?.objective, 7), best ? feasibility(best) : "No result yet");
}

function spent({ evaluations, budget, failed, imported }) {
  const parts = [`${percent(evaluations / budget)} of ${count(budget)}`];
  if (failed) parts.push(`${count(failed)} failed`);
  if (imported) parts.push(`${count(imported)} imported`);
  return tile("Evaluations", count(evaluations), meter(evaluations / budget), parts.join(" · "));
}

function improvement({ evaluations, latest_improvement: latest }) {
  if (!latest) return tile("Since the last improvement", NONE);
  const since = evaluations - latest.evaluations;
  return tile("Since the last improvement", count(since), since === 1 ? "evaluation" : "evaluations");
}

function workers({ workers, leased, activity: { silent } }) {
  return tile(
    "Trials running",
    count(leased),
    plural(workers, "active worker"),
    silent > 0 && ` · ${count(silent)} silent`,
  );
}

function remaining(overview) {
  const left = timeLeft(overview);
  const unknown =
    overview.state === "paused" ? "Paused" : overview.leased ? "Too early to tell" : "Waiting for a worker";
  return tile("Time left", left, overview.finish_reason ?? (left === NONE ? unknown : "At the recent pace"));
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
