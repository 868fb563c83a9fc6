// Parallel coordinates. They are drawn here because Plotly's need `eval`, which the page's policy forbids.

import { fill, h, svg } from "../dom.js";
import { count, number } from "../format.js";
import { button, card, choice, clipped, legend, scroller, toggle } from "../widgets.js";
import { sampleName } from "./broken.js";
import { brush } from "./brush.js";

/** By rank, since a few wild results would press all others flat. */
function rankedAxis(name, key, trials) {
  const values = [...new Set(trials.map((trial) => trial[key]))].sort((a, b) => a - b);
  const ranks = new Map(values.map((value, rank) => [value, rank / Math.max(values.length - 1, 1)]));
  return { name, low: values[0], high: values.at(-1), remark: "by rank", place: (trial) => ranks.get(trial[key]) };
}

function axesOf(overview, sample) {
  const trials = [...sample.trials, sample.best];
  return [
    ...sample.axes.map((axis, index) => ({ ...axis, remark: axis.log && "log", place: (trial) => trial.at[index] })),
    rankedAxis(overview.objective.name, "objective", trials),
    ...(overview.constraints ? [rankedAxis("violation", "violation", trials)] : []),
  ];
}

function polyline(trial, axes, look) {
  const points = axes.map((axis, index) => `${index + 0.5},${(1 - axis.place(trial)).toFixed(3)}`).join(" ");
  const label = `Trial ${trial.id}: ${number(trial.objective)}, ${trial.feasible ? "feasible" : "infeasible"}`;
  return svg(`polyline.${look}`, { points, "data-trial": trial.id }, svg("title", label));
}

export function parallelCard(session) {
  let sample, axes, brushes, brushedPage;
  let feasibleOnly = false;
  const onclick = ({ target }) => target.dataset.trial && session.openTrial(target.dataset.trial);
  const lines = svg("svg", {
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": "One line for each trial",
    onclick,
  });
  const [top, rails, bottom, note, place] = [
    h("div.labels"),
    h("div.rails"),
    h("div.labels"),
    h("p.note"),
    h("span.note"),
  ];

  const resample = (change) => {
    Object.assign(session.sampling, change);
    session.refresh();
  };
  const turn = (pages) => () => resample({ first_variable: sample.first_variable + pages * sample.page_size });
  const [back, on] = [
    button("‹", turn(-1), { "aria-label": "Previous variables" }),
    button("›", turn(1), { "aria-label": "Next variables" }),
  ];
  const pages = h("div.pager", place, back, on);
  const filter = toggle("Feasible only", (checked) => {
    feasibleOnly = checked;
    drawLines();
  });
  const span = choice("Results to draw", { all: "Whole run", latest: "Latest" }, (span) => resample({ span }));
  const key = legend([
    ["first", "Feasible"],
    ["muted.dash", "Infeasible"],
    ["text.thick", "Best"],
  ]);

  function drawLines() {
    const picked = (trial) => axes.every((axis, index) => brushes[index].admits(axis.place(trial)));
    const drawn = (feasible) => sample.trials.filter((trial) => trial.feasible === feasible && picked(trial));
    fill(
      lines,
      !feasibleOnly && drawn(false).map((trial) => polyline(trial, axes, "infeasible")),
      drawn(true).map((trial) => polyline(trial, axes, "feasible")),
      polyline(sample.best, axes, "best"),
    );
  }

  const plot = scroller("Parallel coordinates", h("div.coordinates", top, h("div.field", lines, rails), bottom));
  return {
    element: card("parallel", "Designs tried", [filter, span, pages], plot, h("footer", note, key)),
    applies: ({ best }) => best !== null,
    source: () => session.view("sample", session.sampling),
    show(overview, latest) {
      [sample, axes] = [latest, axesOf(overview, latest)];
      const [first, last] = [sample.first_variable, sample.first_variable + sample.axes.length];
      if (brushedPage !== `${first} ${axes.length}`) {
        brushedPage = `${first} ${axes.length}`;
        brushes = axes.map(() => brush(drawLines));
        rails.replaceChildren(...brushes.map((each) => h("div", each.element)));
      }
      lines.setAttribute("viewBox", `0 0 ${axes.length} 1`);
      fill(
        top,
        axes.map((axis) => h("div", h("strong", clipped(axis.name)), number(axis.high, 3))),
      );
      fill(
        bottom,
        axes.map((axis) => h("div", number(axis.low, 3), axis.remark && h("em", axis.remark))),
      );
      drawLines();

      pages.hidden = sample.axes.length === overview.variables;
      [back.disabled, on.disabled] = [first === 0, last === overview.variables];
      [filter.hidden, span.hidden] = [!overview.constraints, !sample.partial];
      fill(place, `Variables ${count(first + 1)}–${count(last)} of ${count(overview.variables)}`);
      fill(note, `From ${sampleName(sample, session.sampling.span)}. Drag along an axis to filter.`);
    },
  };
}
