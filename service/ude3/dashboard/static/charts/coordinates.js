// Parallel axes: one line for each result. Dragging along an axis picks those that pass through that stretch.

import { along, fill, h, svg } from "../dom.js";
import { number } from "../format.js";
import { button, clipped, scroller } from "../widgets.js";
import { brush } from "./brush.js";
import { byLook } from "./results.js";
import { extent, known, scale, spansDecades, usualValues } from "./scale.js";

const LABELS = 8;

/** An output with a few wild results goes by rank, since those would press all others flat. */
function axisOf({ name, kind, values, labels, low, high, log }) {
  const placing = (place) => values.map((value) => (value === null ? null : place(value)));
  if (labels) {
    const place = (index) => (index + 0.5) / labels.length;
    const marks = labels.length <= LABELS ? labels.map((label, index) => [label, place(index)]) : [];
    const [first, last] = marks.length ? [] : [labels[0], labels.at(-1)];
    return { name, low: first, high: last, marks, places: placing(place) };
  }
  const range = extent([low, high, ...values]);
  const logged = kind === "variable" ? log && range[0] > 0 : spansDecades(values);
  if (kind === "variable" || usualValues(values, logged).length === known(values).length) {
    const places = placing(range[0] < range[1] ? scale({ range, log: logged }).share : () => 0.5);
    return { name, low: range[0], high: range[1], remark: logged && "log", places };
  }
  const sorted = [...new Set(known(values))].sort((a, b) => a - b);
  const ranks = new Map(sorted.map((value, rank) => [value, sorted.length > 1 ? rank / (sorted.length - 1) : 0.5]));
  return { name, low: sorted[0], high: sorted.at(-1), remark: "by rank", places: placing((value) => ranks.get(value)) };
}

function pathOf(axes, at) {
  const point = ({ places }, index) => {
    const pen = (axes[index - 1]?.places[at] ?? null) === null ? "M" : "L";
    return places[at] === null ? "" : `${pen}${index + 0.5} ${(1 - places[at]).toFixed(3)}`;
  };
  return axes.map(point).join("");
}

const end = (value) => (Number.isFinite(value) || typeof value === "string") && clipped(number(value, 3));

/** `onpick` gets the ids of the results that are picked, or null if all are. */
export function coordinates(openTrial, onpick = () => {}) {
  let sample, axes, drawn, admits;
  let brushes = new Map();
  const onclick = ({ target }) => target.dataset.trial && openTrial(target.dataset.trial);
  const about = { preserveAspectRatio: "none", role: "img", "aria-label": "One line for each trial", onclick };
  const lines = svg("svg", about);
  const [top, rails, names, bottom] = [h("div.labels"), h("div.rails"), h("div.rails"), h("div.labels")];

  const clear = button("Clear the filters", clearBrushes, { class: "link", hidden: true });

  function clearBrushes() {
    for (const each of brushes.values()) each.clear();
    pick();
  }

  function pick() {
    const held = sample.axes.map((key) => brushes.get(key));
    const passes = (at) => (admits?.(at) ?? true) && axes.every((axis, index) => held[index].admits(axis.places[at]));
    for (const [at, path] of drawn) path.classList.toggle("passed", !passes(at));
    const isFiltered = admits || held.some((each) => each.isSet());
    clear.hidden = !held.some((each) => each.isSet());
    onpick(isFiltered ? new Set(sample.ids.filter((_, at) => passes(at))) : null);
  }

  function line(look, at) {
    const id = sample.ids[at];
    return [at, svg(`path.${look}`, { d: pathOf(axes, at), "data-trial": id }, svg("title", `Trial ${id}`))];
  }

  return {
    element: scroller("Parallel axes", h("div.coordinates", top, h("div.field", lines, rails, names), bottom)),
    show(latest) {
      if (latest.axes.join("\n") !== sample?.axes.join("\n")) {
        brushes = new Map(latest.axes.map((key) => [key, brushes.get(key) ?? brush(pick)]));
        rails.replaceChildren(...latest.axes.map((key) => h("div", brushes.get(key).element)));
      }
      [sample, axes] = [latest, latest.axes.map((key) => axisOf(latest.series[key]))];
      drawn = byLook(sample).flatMap(([look, rows]) => rows.map((at) => line(look, at)));
      const best = sample.best ? [line("best", sample.ids.indexOf(sample.best))] : [];
      lines.setAttribute("viewBox", `0 0 ${axes.length} 1`);
      lines.replaceChildren(...[...drawn, ...best].map(([, path]) => path));
      const mark = ([label, place]) => h("span.choice", { style: { bottom: along(place) } }, clipped(label));
      fill(
        names,
        axes.map((axis) => h("div", axis.marks?.map(mark))),
      );
      fill(
        top,
        axes.map((axis) => h("div", h("strong", clipped(axis.name)), end(axis.high) || clipped("\u00a0"))),
      );
      fill(
        bottom,
        axes.map((axis) => h("div", end(axis.low), axis.remark && h("em", axis.remark))),
      );
      pick();
    },
    /** `test` takes a row of the sample. Null lets all pass. */
    keepOnly(test) {
      admits = test && ((at) => test(sample, at));
      pick();
    },
    clear,
  };
}
