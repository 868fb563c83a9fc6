// The best objective and its violation, against evaluations.

import { fill, h } from "../dom.js";
import { count, number, plural } from "../format.js";
import { chart, fittingAxis, line } from "../plot.js";
import { card, clipped, legend, toggle } from "../widgets.js";

const SLIVER = 0.02; // an infeasible start this short would only stretch the objective's axis

/** Each value holds until the next, and the last, which is marked, until `end`. */
function steps(points, key, end, ...look) {
  const held = points.length ? [...points, { ...points.at(-1), evaluations: end }] : [];
  const size = held.map((_, index) => (index === points.length - 1 ? 7 : 0));
  return {
    ...line(
      held.map((point) => point.evaluations),
      held.map((point) => point[key]),
      ...look,
      "hv",
    ),
    mode: "lines+markers",
    marker: { size, opacity: 1, line: { width: 0 } },
    cliponaxis: false,
  };
}

function figure(look) {
  const [caption, plot] = [h("figcaption"), chart()];
  return { element: h("figure", { class: look }, caption, plot.element), caption, draw: plot.draw };
}

function drawObjective({ caption, draw }, overview, { feasible, infeasible, turn, end, x }) {
  const title = `Best ${overview.objective.name}`;
  const start = x.type === "log" || turn > SLIVER * end ? infeasible : [];
  const key =
    start.length > 0 &&
    legend([
      ["first", "Feasible"],
      ["second.dot", "Infeasible"],
    ]);
  fill(caption, h("h3", clipped(title)), key);
  draw(
    `${title} against evaluations, now ${number(overview.best.objective)}`,
    [
      steps(start, "objective", turn, "Infeasible", "second", "dot"),
      steps(feasible, "objective", end, "Feasible", "first", "solid"),
    ],
    { x, y: fittingAxis([...start, ...feasible].map((point) => point.objective)) },
  );
}

function drawViolation({ caption, draw }, overview, { infeasible, levels, turn, x }) {
  const epsilon = levels.map((entry) => entry.diagnostics.epsilon);
  const level = overview.preset === "assisted" ? "ε level, in scaled violation" : "ε level";
  fill(
    caption,
    h("h3", "Violation"),
    legend([infeasible.length && ["second", "Best trial"], levels.length && ["muted.dash", level]].filter(Boolean)),
  );
  draw(
    "The best trial's violation and the ε level against evaluations",
    [
      steps(infeasible, "violation", turn, "Violation", "second", "solid"),
      line(
        levels.map((entry) => entry.evaluations),
        epsilon,
        "ε",
        "muted",
        "dash",
      ),
    ],
    { x, y: { rangemode: "tozero", ...fittingAxis([...infeasible.map((point) => point.violation), ...epsilon]) } },
  );
}

function historyOf({ evaluations, best, search }, log) {
  const end = Math.max(evaluations, 1);
  const feasible = best.filter((point) => point.feasible);
  return {
    end,
    feasible,
    infeasible: best.filter((point) => !point.feasible),
    turn: feasible[0]?.evaluations ?? end,
    levels: search.filter((entry) => entry.diagnostics.epsilon > 0),
    x: log ? { type: "log", range: [0, Math.log10(end + 1)], dtick: 1 } : { type: "linear", range: [0, end] },
  };
}

export function convergenceCard(session) {
  let latest;
  let log = false;
  const [objective, violation, note] = [figure("major"), figure("minor"), h("p.note")];
  const scale = toggle("Log evaluations", (checked) => {
    log = checked;
    show(...latest);
  });

  function show(overview, progress) {
    latest = [overview, progress];
    const history = historyOf(progress, log);
    violation.element.hidden = !history.infeasible.length && !history.levels.length;
    drawObjective(objective, overview, history);
    if (!violation.element.hidden) drawViolation(violation, overview, history);

    const { best, improvements } = progress;
    const turned = overview.constraints > 0 && history.feasible.length > 0;
    fill(
      note,
      "Against evaluations. ",
      turned && `Feasible after ${plural(history.turn, "evaluation")}. `,
      history.levels.length > 0 && "The search overlooks violation below\u00a0ε. ",
      best.length < improvements && `Drawn from ${count(best.length)} of ${count(improvements)} improvements.`,
    );
  }

  return {
    element: card("convergence", "Convergence", scale, objective.element, violation.element, note),
    applies: ({ best }) => best !== null,
    source: () => `${session.path}/progress`,
    show,
  };
}
