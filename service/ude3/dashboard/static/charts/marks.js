// What a chart draws. A mark has the classes of its `look`, and its `path` for given pixels across and up.

const isDrawn = (...values) => values.every(Number.isFinite);

/** A missing value breaks the line. With `steps`, each value holds until the next. */
export function line(look, x, y, { name = "", errors, steps = false } = {}) {
  const to = (at, across, up) => {
    if (!isDrawn(x[at], y[at])) return "";
    if (!isDrawn(x[at - 1], y[at - 1])) return `M${across(x[at])} ${up(y[at])}h0`;
    return steps ? `H${across(x[at])}V${up(y[at])}` : `L${across(x[at])} ${up(y[at])}`;
  };
  const path = (...pixels) => x.map((_, at) => to(at, ...pixels)).join("");
  return { look: `line.${look}`, x, y, path, reading: { name, errors, steps } };
}

/** Dots that have the `ids` of their trials can be pointed at. Where they overlap, the higher `layer` is meant. */
export function dots(look, x, y, ids, layer) {
  const shape = look === "failed" ? "m-3-3l6 6m0-6l-6 6" : "h0";
  const path = (across, up) =>
    x.map((_, at) => (isDrawn(x[at], y[at]) ? `M${across(x[at])} ${up(y[at])}${shape}` : "")).join("");
  return { look: `dots.${look}`, x, y, ids, layer, path };
}

/** From `low` to `high`: an area, or with `apart` a bar at each point. It does not stretch the axes. */
export function band(x, low, high, apart) {
  const joins = (at) => !apart && isDrawn(low[at + 1], high[at + 1]);
  const piece = (at, across, up) => {
    const side = (index) => (apart ? across(x[at]) + 12 * (index - at) - 6 : across(x[index]));
    const next = apart ? at : at + 1;
    return `M${side(at)} ${up(low[at])}V${up(high[at])}L${side(at + 1)} ${up(high[next])}V${up(low[next])}z`;
  };
  const path = (...pixels) =>
    x.map((_, at) => (isDrawn(low[at], high[at]) && (apart || joins(at)) ? piece(at, ...pixels) : "")).join("");
  return { look: "area", x: [], y: [], path };
}

/** Lines right across the chart, at these values of `x` and of `y`. They do not stretch the axes either. */
export function rules(look, { x = [], y = [] }) {
  const path = (across, up) => [...x.map((at) => `M${across(at)} 0v2000`), ...y.map((at) => `M0 ${up(at)}h4000`)];
  return { look: `rule.${look}`, x: [], y: [], path: (...pixels) => path(...pixels).join("") };
}
