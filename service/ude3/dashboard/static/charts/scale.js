// An axis: from values to shares of its length and back, and round numbers to mark it with.

import { count, number } from "../format.js";

const PADDING = 0.04;

export const known = (values) => values.filter(Number.isFinite);

/** A share of an axis, held to its ends. */
export const within = (share) => Math.min(Math.max(share, 0), 1);

/** Without spreading the values into arguments, of which there is a limit. */
export const extent = (values) =>
  known(values).reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/** Whether the values are positive and span decades, with most of them small: not if a few are next to 0. */
export function spansDecades(values) {
  const sorted = known(values).sort((a, b) => a - b);
  const [low, middle, high] = [0, sorted.length >> 1, -1].map((at) => sorted.at(at));
  return low > 0 && high > 100 * low && (middle < 0.15 * high || sorted.length < 5);
}

/** Without those that lie far beyond the rest, and would press it flat. */
export function usualValues(values, log) {
  const sorted = known(values).sort((a, b) => a - b);
  const cut = Math.floor(0.1 * sorted.length);
  const [low, high] = widened([sorted[cut], sorted.at(-1 - cut)], 8, log);
  return sorted[cut] < sorted.at(-1 - cut) ? sorted.filter((value) => low <= value && value <= high) : sorted;
}

/** The extent, with a share of it added at each end. */
export function widened([low, high], share, log) {
  if (!(low <= high)) return log ? [1, 10] : [0, 1];
  const isFlat = high - low <= 1e-13 * Math.abs(high);
  const factor = isFlat ? 1.1 : 10 ** (share * (Math.log10(high) - Math.log10(low)));
  const margin = isFlat ? 0.1 * Math.abs(high) || 1 : share * high - share * low;
  const ends = log ? [Math.max(low / factor, Number.MIN_VALUE), high * factor] : [low - margin, high + margin];
  return ends.map((end) => Math.min(Math.max(end, -Number.MAX_VALUE), Number.MAX_VALUE));
}

/** The number with the fewest digits between these two. */
export function roundest(low, high) {
  if (low <= 0 && 0 <= high) return 0;
  const middle = low / 2 + high / 2;
  const rounded = Array.from({ length: 16 }, (_, digits) => Number(middle.toPrecision(digits + 1)));
  return rounded.find((each) => low <= each && each <= high) ?? middle;
}

/** `axis` may have a `range`, be `log` or `whole`, `format` its numbers, or have `labels` for 0, 1 and so on. */
export function scale(axis, values) {
  const { labels, log } = axis;
  const range = axis.range ?? (labels ? [-0.5, labels.length - 0.5] : widened(extent(values), PADDING, log));
  const straight = log ? Math.log10 : (value) => value / 2; // halves, so that no difference overflows
  const [from, to] = range.map(straight);
  return {
    share: (value) => (log && value <= 0 ? -Infinity : (straight(value) - from) / (to - from)),
    value: (share) => (log ? 10 ** (from + share * (to - from)) : 2 * (from + share * (to - from))),
    ticks: (most) => ticks(axis, range, Math.max(most, 2)).filter(([value]) => range[0] <= value && value <= range[1]),
  };
}

function ticks({ labels, log, whole, format }, [low, high], most) {
  if (labels) return [...labels.entries()].filter(([index]) => index % Math.ceil(labels.length / (2 * most)) === 0);
  if (log && high > 8 * low) return powers(low, high, most).map((value) => [value, number(value, 3)]);
  const step = Math.max(roundStep(high / most - low / most), whole ? 1 : 0);
  const digits = Math.min(Math.ceil(Math.log10(Math.max(-low, high) / step)) + 2, 16);
  const text = format ?? (whole ? count : (value) => number(value, Math.max(digits, 1)));
  return multiples(low, high, step).map((value) => [value, text(value)]);
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => 1.2 * factor * power >= least);
}

function multiples(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.min(Math.floor(high / step) - first + 1, 50) }, (_, at) => (first + at) * step + 0);
}

function powers(low, high, most) {
  const [first, last] = [Math.log10(low), Math.log10(high)];
  const factors = 3 * (last - first) <= most + 1 ? [1, 2, 5] : 2 * (last - first) <= most + 1 ? [1, 3] : [1];
  return multiples(Math.floor(first), last, Math.max(Math.round((last - first) / most + 0.3), 1)).flatMap((exponent) =>
    factors.map((factor) => Number(`${factor}e${exponent}`)),
  );
}
