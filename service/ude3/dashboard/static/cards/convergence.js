// The best objective, or the front's hypervolume, and the violation, against evaluations.

import { dots, line, rules } from "../charts/marks.js";
import { figure } from "../charts/plot.js";
import { spansDecades } from "../charts/scale.js";
import { fill, h } from "../dom.js";
import { count, number, plural } from "../format.js";
import { card, legend, toggle } from "../widgets.js";

const SLIVER = 0.02; // an infeasible start this short would only stretch the objective's axis

/** Each value holds until the next, and the last, which is marked, until `end`. */
function steps(points, key, end, name, look) {
  const held = points.length ? [...points, { ...points.at(-1), evaluations: end }] : [];
  const [x, y] = ["evaluations", key].map((field) => held.map((point) => point[field]));
  return [line(look, x, y, { name, steps: true }), dots(look.split(".")[0], x.slice(-2, -1), y.slice(-2, -1))];
}

const fitted = (name, marks) => ({ name, log: spansDecades(marks.flatMap((mark) => mark.y)) });

function drawObjective({ draw }, { objectives: [{ name }], best }, { feasible, infeasible, turn, end, x }) {
  const title = `${best.repeats ? "Luckiest" : "Best"} ${name}`;
  const start = x.log || turn > SLIVER * end ? infeasible : [];
  const marks = [
    ...steps(start, "objective", turn, "Infeasible", "second.dot"),
    ...steps(feasible, "objective", end, "Feasible", "first"),
  ];
  const estimate = [best.objectives[0].value];
  if (best.repeats) marks.push({ ...rules("muted", { y: estimate }), y: estimate });
  const entries = [
    start.length && ["second.dot", "Infeasible"],
    best.repeats && ["muted.dash", "Estimate of the best"],
  ];
  const key = entries.some(Boolean) && legend([feasible.length && ["first", "Feasible"], ...entries].filter(Boolean));
  const now = (feasible.at(-1) ?? infeasible.at(-1))?.objective;
  draw(`${title} against evaluations, now ${number(now)}`, { x, y: fitted(title, marks), marks }, { key });
}

function drawHypervolume({ draw }, { volumes }, { end, x }) {
  const marks = steps(volumes, "hypervolume", end, "Hypervolume", "first");
  const now = number(volumes.at(-1).hypervolume);
  draw(`Hypervolume against evaluations, now ${now}`, { x, y: { name: "Hypervolume" }, marks }, { key: now });
}

function drawViolation({ draw }, { infeasible, turn, x }) {
  const marks = steps(infeasible, "violation", turn, "Violation", "second");
  const y = fitted("Violation", marks);
  if (!y.log) marks.push({ ...rules("muted", { y: [0] }), y: [0] }); // so that one sees how far there is to go
  draw("The best trial's violation against evaluations", { x, y, marks });
}

function historyOf({ evaluations, best }, log) {
  const end = Math.max(evaluations, 1);
  const feasible = best.filter((point) => point.feasible);
  return {
    end,
    feasible,
    infeasible: best.filter((point) => !point.feasible),
    turn: feasible[0]?.evaluations ?? end,
    x: { name: "Evaluations", whole: true, log, range: log ? [1, end + 1] : [0, end] },
  };
}

function aboutThinning({ best, improvements, front }) {
  if (front) return front.thinned && "The earlier volumes are from a sample of the results, and so a little low. ";
  return best.length < improvements && `Drawn from ${count(best.length)} of ${count(improvements)} improvements. `;
}

function aboutReference({ reference }) {
  const corner = Object.entries(reference).map(([name, value]) => `${name} = ${number(value)}`);
  return `Every volume is measured from the one reference ${corner.join(", ")}. `;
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
    objective.element.hidden = overview.objectives.length > 1 && !progress.front;
    violation.element.hidden = !history.infeasible.length;
    if (progress.front) drawHypervolume(objective, progress.front, history);
    else drawObjective(objective, overview, history);
    drawViolation(violation, history);

    const turned = overview.constraints > 0 && history.feasible.length > 0 && history.turn > 0;
    fill(
      note,
      `Against evaluations${overview.revision > 1 ? ", with every result judged by the present definition" : ""}. `,
      turned && `Feasible after ${plural(history.turn, "evaluation")}. `,
      progress.front && aboutReference(progress.front),
      aboutThinning(progress),
    );
  }

  return {
    element: card("convergence", "Convergence", scale, objective.element, violation.element, note),
    applies: ({ best }) => best !== null,
    source: () => `${session.path}/progress`,
    show,
  };
}
