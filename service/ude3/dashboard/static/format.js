// Numbers and times as text. Decimals always take a point, as in the definition and the export.

export const NONE = "–";

export const count = (value) => value.toLocaleString("en-US");

export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export function number(value, digits = 6) {
  if (value === null || value === undefined) return NONE;
  if (typeof value === "string") return value; // a choice's label
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e7) return String(value);
  if (size >= 1e-3 && size < 1e7) return String(Number(value.toPrecision(digits)));
  return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
}

/** To the error's first digit, or its second if the first is 1. */
export function withError(value, error, digits = 6) {
  if (value === null || !error) return number(value, digits);
  const last = Math.floor(Math.log10(error / 1.95));
  const plain = (each) => (Math.round(each / 10 ** last) * 10 ** last + 0).toFixed(Math.max(-last, 0));
  const kept = (each) => Math.min(Math.max(Math.floor(Math.log10(Math.abs(each))) - last + 1, 1), 7);
  const isPlain = last >= -7 && Math.max(Math.abs(value), error) < 1e7;
  return [value, error].map((each) => (isPlain ? plain(each) : number(each, kept(each)))).join(" ± ");
}

/** Never rounds to none or to all. */
export function percent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  return `${share < 1 ? Math.min(Math.round(100 * share), 99) : 100}%`;
}

const UNITS = [
  ["days", 86_400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
  ["ms", 0.001],
];

export function duration(seconds) {
  const [unit, size] = UNITS.find(([, size]) => seconds >= (size > 1 ? 1.5 * size : size)) ?? UNITS.at(-1);
  const amount = Math.max(seconds, 0) / size;
  return `${count(Number(amount.toFixed(amount < 10 ? 1 : 0)))} ${unit}`;
}

export const ago = (seconds) => (seconds < 2 ? "just now" : `${duration(Math.round(seconds))} ago`);

const MOMENT = new Intl.DateTimeFormat(undefined, {
  month: "short",
  day: "numeric",
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  hourCycle: "h23",
});

export const moment = (iso) => (iso ? MOMENT.format(new Date(iso)) : NONE);

export function timeTaken({ leased_at, finished_at }) {
  return leased_at && finished_at ? duration((new Date(finished_at) - new Date(leased_at)) / 1000) : NONE;
}

export function timeLeft({ state, leased, seconds_left }) {
  return state === "running" && leased && seconds_left !== null ? duration(seconds_left) : NONE;
}
