// A sample of results as dots or lines: how each kind looks, and one column against another.

import { legend } from "../widgets.js";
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

function lookOf({ standings, front }, at) {
  if (["outside", "incomplete"].includes(standings[at])) return "unused";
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
function axisOf({ name, kind, values, labels, low, high, log }, best, { focus, whole }) {
  if (labels) return { name, labels };
  if (kind === "variable") {
    const ends = extent([low, high, ...values]);
    return { name, log: log && ends[0] > 0, range: widened(ends, 0.03, log && ends[0] > 0) };
  }
  if (kind === "result" && name === "trial") return { name, whole: true };
  const fitted = focus && !whole ? focus.map((at) => values[at]) : values;
  const logged = spansDecades(fitted);
  const shown = whole || focus ? fitted : [...usualValues(values, logged), values[best]];
  return { name, log: logged, range: widened(extent(shown), focus && !whole ? 0.15 : 0.04, logged) };
}

/** What to draw for the columns with these keys, and how many results lie `beyond` its edges. */
export function scatter(sample, keys, { picked, ...fitting }) {
  const [across, up] = keys.map((key) => sample.series[key]);
  const best = sample.ids.indexOf(sample.best);
  const [x, y] = [across, up].map((column) => axisOf(column, best, fitting));
  const placed = [...sample.ids.keys()].filter((at) => across.values[at] !== null && up.values[at] !== null);
  const isPicked = (at) => !picked || picked.has(sample.ids[at]);
  const mark = (look, rows) =>
    dots(look, ...[across.values, up.values, sample.ids].map((values) => rows.map((at) => values[at])));
  const within = ({ range }, value) => !range || (range[0] <= value && value <= range[1]);
  const marks = [
    mark(
      "passed",
      placed.filter((at) => !isPicked(at)),
    ),
    ...byLook(sample, placed.filter(isPicked)).map(([look, rows]) => mark(look, rows)),
    rules("limit", { x: across.limits, y: up.limits }),
    ...["halo", "best"].map((look) =>
      mark(
        look,
        placed.filter((at) => at === best),
      ),
    ),
  ];
  const beyond = placed.filter((at) => !within(x, across.values[at]) || !within(y, up.values[at])).length;
  return { x, y, marks, placed, beyond };
}
