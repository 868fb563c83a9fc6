// A sample of results as dots or lines: how each kind looks, and one column against another.

import { legend } from "../widgets.js";
import { unmetLimits } from "./axis.js";
import { dots, rules } from "./marks.js";
import { extent, spansDecades, usualValues, widened } from "./scale.js";

// In the order in which they are drawn.
const WORDS = {
  unused: "Does not count",
  infeasible: "Infeasible",
  dominated: "Dominated",
  failed: "Failed",
  feasible: "Feasible",
  front: "On the front",
};

const LAYERS = ["passed", ...Object.keys(WORDS)];

/** The best lies on top, but must not hide its neighbours on the front from the pointer. */
const layerOf = (look) => LAYERS.indexOf(["best", "front"].includes(look) ? "feasible" : look);

function lookOf({ standings, front }, at) {
  if (["outside", "incomplete", "void"].includes(standings[at])) return "unused";
  return standings[at] === "feasible" && front.size ? "dominated" : standings[at];
}

/** Pairs of a look and the rows that have it. */
export function byLook(sample, rows = [...sample.ids.keys()]) {
  const groups = Object.keys(WORDS).map((look) => [look, rows.filter((at) => lookOf(sample, at) === look)]);
  return groups.filter(([, members]) => members.length);
}

export function resultsLegend(sample, shape, rows) {
  const entries = byLook(sample, rows).map(([look]) => [`${shape}.${look}`, WORDS[look]]);
  const best = sample.best && [`${shape}.best`, sample.front.size ? "Most balanced" : "Best"];
  return legend([best, ...entries.reverse()].filter(Boolean));
}

/** `focus` lists the rows that the axis is fitted to. With `whole`, it takes in every result. */
function axisOf(column, best, { focus, whole }) {
  const { name, kind, values, labels, low, high, log } = column;
  if (labels) return { name, labels };
  if (kind === "variable") {
    const ends = extent([low, high, ...values]);
    return { name, log: log && ends[0] > 0, range: widened(ends, 0.03, log && ends[0] > 0) };
  }
  if (kind === "result" && name === "trial") return { name, whole: true };
  const fitted = focus && !whole ? focus.map((at) => values[at]) : values;
  const unmet = unmetLimits(column, best);
  const logged = spansDecades([...fitted, ...unmet]);
  const shown = whole || focus ? fitted : [...usualValues(values, logged), values[best]];
  return { name, log: logged, range: widened(extent([...shown, ...unmet]), focus && !whole ? 0.15 : 0.04, logged) };
}

/** What to draw for the columns with these keys, and how many results lie `beyond` its edges. */
export function scatter(sample, keys, { pick, ...fitting }) {
  const [across, up] = keys.map((key) => sample.series[key]);
  const best = sample.ids.indexOf(sample.best);
  const [x, y] = [across, up].map((column) => axisOf(column, best, fitting));
  const placed = [...sample.ids.keys()].filter((at) => across.values[at] !== null && up.values[at] !== null);
  const isPicked = (at) => pick.passes(sample, at);
  const mark = (look, rows) =>
    dots(look, ...[across.values, up.values, sample.ids].map((values) => rows.map((at) => values[at])), layerOf(look));
  const within = ({ range }, value) => !range || (range[0] <= value && value <= range[1]);
  const marks = [
    mark(
      "passed",
      placed.filter((at) => !isPicked(at)),
    ),
    ...byLook(sample, placed.filter(isPicked)).map(([look, rows]) => mark(look, rows)),
    rules("limit", { x: Object.values(across.limits ?? {}), y: Object.values(up.limits ?? {}) }),
    ...["halo", "best"].map((look) =>
      mark(
        look,
        placed.filter((at) => at === best && isPicked(at)),
      ),
    ),
  ];
  const beyond = placed.filter((at) => !within(x, across.values[at]) || !within(y, up.values[at])).length;
  return { x, y, marks, placed, beyond, whole: fitting.whole };
}
