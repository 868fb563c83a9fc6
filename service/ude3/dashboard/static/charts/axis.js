// One of the parallel axes: from values to shares of its height and back, with its ticks and limits.

import { number } from "../format.js";
import { extent, known, roundest, scale, spansDecades, usualValues, within } from "./scale.js";

const NUDGE = 0.05; // of an axis
const TICKS = 5;
const WORDS = 7; // a scale lets twice as many labels stand

/** The limits that this row of a constraint's column breaks. An axis must reach them. */
export function unmetLimits({ limits: { min, max, equals } = {}, values }, at) {
  const value = values[at] ?? NaN;
  return known([value < min ? min : null, value > max ? max : null, equals]);
}

/** Each distinct value is as far from the next, and those between are placed by interpolation. */
function rankScale(values) {
  const knots = [...new Set(known(values))].sort((a, b) => a - b);
  const last = knots.length - 1;

  function share(value) {
    let [below, above] = [0, last];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      [below, above] = knots[middle] <= value ? [middle, above] : [below, middle];
    }
    return (below + (value / 2 - knots[below] / 2) / (knots[above] / 2 - knots[below] / 2)) / last;
  }

  function value(share) {
    const below = Math.min(Math.max(Math.floor(share * last), 0), last - 1);
    const part = share * last - below;
    return knots[below] * (1 - part) + knots[below + 1] * part;
  }

  const tick = (share) => roundest(value(share - 0.04), value(share + 0.04));
  return { share, value, ticks: () => [0.25, 0.5, 0.75].map(tick).map((each) => [each, number(each)]) };
}

const pointScale = (only) => ({ share: (value) => 0.5 + Math.sign(value - only), value: () => only, ticks: () => [] });

/** An output with a few wild results goes by rank, since those would press all others flat. */
function scaleOf({ kind, log }, values, range) {
  if (!(range[0] < range[1])) return [pointScale(range[0] === range[1] ? range[0] : 0)];
  const logged = kind === "variable" ? log && range[0] > 0 : spansDecades(values);
  if (kind !== "variable" && usualValues(values, logged).length < values.length) return [rankScale(values), "by rank"];
  return [scale({ range, log: logged }), logged && "log"];
}

/** `best` is the row of the best result. */
export function axisOf(column, best) {
  const { name, kind, labels, low, high, step, listed } = column;
  if (labels) {
    const { share, ticks } = scale({ labels });
    return { name, labels, share, ticks: ticks(WORDS), limits: [], ends: [] };
  }
  const values = known([...column.values, ...unmetLimits(column, best)]);
  const ends = extent([low, high, ...values]);
  const [{ share, value, ticks }, remark] = scaleOf(column, values, ends);
  const limits = Object.values(column.limits ?? {}).filter((limit) => ends[0] <= limit && limit <= ends[1]);
  const steps = step || listed ? [...new Set([...ends, ...values])].sort((a, b) => a - b) : [];
  const stops = [...limits, ...steps];

  /** What a user means by a place, give or take `slack`: an end, a limit, a step, or else a round number. */
  function meant(place, slack) {
    if (!values.length && kind !== "variable") return null;
    if (place <= slack || place >= 1 - slack) return ends[Number(place > 0.5)];
    const away = (each) => Math.abs(share(each) - place);
    const [stop] = stops.filter((each) => away(each) <= slack).sort((a, b) => away(a) - away(b));
    return stop ?? roundest(value(place - slack), value(place + slack));
  }

  /** As the `side` of a brush. An output's own end is left open, since later results may go beyond it. */
  function limitAt(place, slack, side) {
    const isOpen = kind !== "variable" && (side === "low" ? place <= slack : place >= 1 - slack);
    return isOpen ? null : meant(place, slack);
  }

  /** One arrow key's way (1 or -1) from a brush's `side`: at least to the next step, if there are any. */
  function nudged(limit, way, side) {
    const place = limit === null ? Number(side === "high") : within(share(limit));
    if (!steps.length) return limitAt(place + way * NUDGE, NUDGE / 4, side);
    const onward = way > 0 ? steps : steps.toReversed();
    return onward.find((each) => way * (share(each) - place) >= NUDGE / 2) ?? onward.at(-1);
  }

  const isClear = ([each]) => [0, 1, ...limits.map(share)].every((other) => Math.abs(share(each) - other) > 0.05);
  return { name, remark, ends, limits, share, limitAt, nudged, ticks: ticks(TICKS).filter(isClear) };
}
