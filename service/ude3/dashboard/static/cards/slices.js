// An output along one variable at a time, through the design, as the models see it.

import { band, dots, line, rules } from "../charts/marks.js";
import { multiples } from "../charts/plot.js";
import { extent, spansDecades, widened } from "../charts/scale.js";
import { fill, h } from "../dom.js";
import { count } from "../format.js";
import { card, legend, picker } from "../widgets.js";
import { modelled } from "./prices.js";

function slice({ name, log, value, points }, { values, errors }, y, limits) {
  const labels = typeof value === "string" ? points : undefined;
  const x = labels ? [...points.keys()] : points;
  const edge = (side) => values.map((middle, at) => (middle === null ? null : middle + 2 * side * errors[at]));
  const here = points.indexOf(value);
  const marks = [
    band(x, edge(-1), edge(1), Boolean(labels)),
    rules("limit", { y: limits }),
    line(labels ? "bare" : "first", x, values, { name: y.name, errors }),
    ...(labels ? [dots("first", x, values)] : []),
    ...["halo", "best"].map((look) => dots(look, [x[here]], [values[here]])),
  ];
  return { x: { name, log, labels }, y, marks };
}

export function slicesCard(session) {
  let latest, chosen;
  const [body, grid, note] = [h("div.stack"), multiples("small"), h("p.note")];
  const outputs = picker("Output to slice", (name) => {
    chosen = name;
    draw();
  });
  const key = legend([
    ["first", "Predicted"],
    ["block.area", "Two errors each way"],
    ["point.best", "This design"],
    ["limit", "Limit"],
  ]);
  const footer = h("footer", note, key);
  outputs.element.hidden = true;

  function draw() {
    const at = Math.max(latest.outputs.indexOf(chosen), 0);
    const [output, limits] = [latest.outputs[at], latest.limits[at]];
    const values = latest.variables.flatMap(({ curves }) => curves[at].values);
    const log = spansDecades(values);
    const y = { name: output, log, range: widened(extent(values), 0.1, log) };
    outputs.set({ "": latest.outputs.map((name) => [name, name]) }, output);
    grid.figures(latest.variables.length).forEach((figure, index) => {
      const variable = latest.variables[index];
      const content = slice(variable, variable.curves[at], y, limits);
      figure.draw(`${output} along ${variable.name}`, content, { title: null, across: variable.name });
    });
  }

  function show({ variables }, slices) {
    latest = slices;
    outputs.element.hidden = Boolean(slices.why);
    if (slices.why) return fill(body, h("p.empty", slices.why));
    if (!grid.element.isConnected) body.replaceChildren(grid.element, footer);
    const drawn = slices.variables.length;
    const some = drawn < variables && ` These are ${drawn} of ${count(variables)} variables.`;
    fill(note, `One variable moves, and the others stay as in trial ${slices.trial}.`, some);
    draw();
  }

  const element = card("slices", "Slices", outputs.element, body);
  return { element, ...modelled(session, `dashboard/${session.path}/slices`, body, show) };
}
