// The best objective and its violation, against evaluations.

import { fill, h } from "../dom.js";
import { count, number } from "../format.js";
import { chart, fittingAxis, line } from "../plot.js";
import { card, clipped, legend, toggle } from "../widgets.js";

/** Each value holds until the next, and the last until `end`. */
function steps(points, key, end, ...look) {
  const held = points.length ? [...points, { ...points.at(-1), evaluations: end }] : [];
  const trace = line(held.map((point) => point.evaluations), held.map((point) => point[key]), ...look, "hv");
  return { ...trace, mode: "lines+markers", marker: { size: held.map((_, index) => (index === held.length - 2 ? 7 : 0)), opacity: 1, line: { width: 0 } }, cliponaxis: false };
}

export function convergenceCard(session) {
  let latest;
  const options = { log: false };
  const option = (label, key) => toggle(label, (checked) => {
    options[key] = checked;
    show(...latest);
  });
  const [objective, violation] = [chart(), chart()];
  const [objectiveTitle, violationTitle, note] = [h("figcaption"), h("figcaption"), h("p.note")];
  const violationFigure = h("figure.minor", violationTitle, violation.element);

  function show(overview, progress) {
    latest = [overview, progress];
    const end = Math.max(progress.evaluations, 1);
    const feasible = progress.best.filter((point) => point.feasible);
    const infeasible = progress.best.filter((point) => !point.feasible);
    const turn = feasible[0]?.evaluations ?? end;
    const x = options.log ? { type: "log", range: [0, Math.log10(end + 1)], dtick: 1 } : { type: "linear", range: [0, end] };

    const name = overview.objective.name;
    fill(objectiveTitle, h("h3", clipped(`Best ${name}`)), infeasible.length > 0 && legend([["first", "Feasible"], ["second.dot", "Infeasible"]]));
    objective.draw(
      `Best ${name} against evaluations, now ${number(overview.best.objective)}`,
      [steps(infeasible, "objective", turn, "Infeasible", "second", "dot"), steps(feasible, "objective", end, "Feasible", "first", "solid")],
      { x, y: fittingAxis(progress.best.map((point) => point.objective)) },
    );

    const levels = progress.search.filter((entry) => entry.diagnostics.epsilon > 0);
    const epsilon = levels.map((entry) => entry.diagnostics.epsilon);
    violationFigure.hidden = !infeasible.length && !levels.length;
    if (!violationFigure.hidden) {
      const level = overview.preset === "assisted" ? "ε level, in scaled violation" : "ε level";
      fill(violationTitle, h("h3", "Violation"), legend([["second", "Of the best"], ["muted.dash", level]]));
      violation.draw(
        "The best trial's violation and the ε level against evaluations",
        [steps(infeasible, "violation", turn, "Violation", "second", "solid"), line(levels.map((entry) => entry.evaluations), epsilon, "ε", "muted", "dash")],
        { x, y: { rangemode: "tozero", ...fittingAxis([...infeasible.map((point) => point.violation), ...epsilon]) } },
      );
    }

    fill(note,
      "Against evaluations. ",
      overview.constraints > 0 && feasible.length > 0 && `Feasible from evaluation ${count(turn)} on. `,
      levels.length > 0 && "The search overlooks violation below ε. ",
      progress.best.length < progress.improvements && `Drawn from ${count(progress.best.length)} of ${count(progress.improvements)} improvements.`,
    );
  }

  return {
    element: card("convergence", "Convergence", option("Log evaluations", "log"), h("figure", objectiveTitle, objective.element), violationFigure, note),
    applies: ({ best }) => best !== null,
    source: () => `${session.path}/progress`,
    show,
  };
}
