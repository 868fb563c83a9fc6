// Parallel axes: one line for each result. Dragging along an axis picks those that pass through that stretch.

import { fill, h, svg } from "../dom.js";
import { number } from "../format.js";
import { clipped, scroller } from "../widgets.js";
import { axisOf } from "./axis.js";
import { brush } from "./brush.js";
import { byLook } from "./results.js";

function pathOf(places, at) {
  const point = (column, index) => {
    const pen = (places[index - 1]?.[at] ?? null) === null ? "M" : "L";
    return column[at] === null ? "" : `${pen}${index + 0.5} ${(1 - column[at]).toFixed(3)}`;
  };
  return places.map(point).join("");
}

const end = (value) => clipped(Number.isFinite(value) ? number(value, 4) : "\u00a0");

/** `ontype` gets the key of an axis that is chosen by keyboard. */
export function coordinates({ pick, openTrial }, ontype) {
  let latest, sample, axes, drawn, isDragging;
  let brushes = new Map();
  const onclick = ({ target }) => target.dataset.trial && openTrial(target.dataset.trial);
  const about = { preserveAspectRatio: "none", role: "img", "aria-label": "One line for each trial", onclick };
  const lines = svg("svg", about);
  const [top, rails, bottom] = [h("div.labels"), h("div.rails"), h("div.labels")];

  /** The axes hold still under the hand. */
  function ondrag(isSo) {
    isDragging = isSo;
    if (!isDragging && latest !== sample) draw();
  }

  function filter() {
    for (const [at, path] of drawn) path.classList.toggle("passed", !pick.passes(sample, at));
    sample.axes.forEach((key, index) => brushes.get(key).show(axes[index]));
  }

  function drawLines(best) {
    const places = sample.axes.map((key, index) =>
      sample.series[key].values.map((value) => (value === null ? null : axes[index].share(value))),
    );
    const line = (look, at) => {
      const id = sample.ids[at];
      return [at, svg(`path.${look}`, { d: pathOf(places, at), "data-trial": id }, svg("title", `Trial ${id}`))];
    };
    drawn = byLook(sample).flatMap(([look, rows]) => rows.map((at) => line(look, at)));
    if (best >= 0) drawn.push(line("best", best));
    lines.setAttribute("viewBox", `0 0 ${axes.length} 1`);
    lines.replaceChildren(...drawn.map(([, path]) => path));
  }

  function draw() {
    if (latest.axes.join("\n") !== sample?.axes.join("\n")) {
      brushes = new Map(latest.axes.map((key) => [key, brush(pick, key, { ontype, ondrag })]));
      rails.replaceChildren(...[...brushes.values()].map((each) => h("div", each.element)));
    }
    sample = latest;
    const best = sample.ids.indexOf(sample.best);
    axes = sample.axes.map((key) => axisOf(sample.series[key], best));
    drawLines(best);
    fill(
      top,
      axes.map((axis) => h("div", h("strong", clipped(axis.name)), end(axis.ends[1]))),
    );
    fill(
      bottom,
      axes.map((axis) => h("div", end(axis.ends[0]), axis.remark && h("em", axis.remark))),
    );
    filter();
  }

  pick.addEventListener("change", () => sample && filter());
  return {
    element: scroller("Parallel axes", h("div.coordinates", top, h("div.field", lines, rails), bottom)),
    show(next) {
      latest = next;
      if (!isDragging) draw();
    },
  };
}
