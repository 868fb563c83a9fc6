// An axis of the parallel coordinates, along which one can drag to pick a range of values, or some choices.

import { along, fill, h } from "../dom.js";
import { number } from "../format.js";
import { clipped } from "../widgets.js";
import { within } from "./scale.js";

const SLACK = 3; // pixels by which a hand may miss what it means
const HALF_A_WORD = 8;

/** Pairs of shares. A choice has the whole stretch around its word. */
function stretches({ labels, share }, brush) {
  if (!brush) return [];
  if (!labels) return [[brush.low === null ? 0 : share(brush.low), brush.high === null ? 1 : share(brush.high)]];
  const picked = [...labels.keys()].filter((index) => brush.labels?.includes(labels[index]));
  return picked.map((index) => [share(index - 0.5), share(index + 0.5)]);
}

function marks({ labels, share, ticks, limits }) {
  const mark = (look, value, text) => h(`span.${look}`, { style: { bottom: along(share(value)) } }, clipped(text));
  return [
    ticks.map(([value, text]) => mark(labels ? "choice" : "tick", value, text)),
    limits.map((value) => mark("tick.limit", value, number(value, 4))),
  ];
}

/** `ontype` is called to filter by keyboard, and `ondrag` when a drag begins and ends. */
export function brush(pick, key, { ontype, ondrag }) {
  const [bands, scale] = [h("span"), h("span")];
  let axis, anchor, hasMoved, before;

  function place(event) {
    const { bottom, height } = element.getBoundingClientRect();
    return { share: within((bottom - event.clientY) / height), pixel: 1 / height };
  }

  function between(low, high, pixel) {
    const { labels, share, limitAt } = axis;
    if (!labels) return { low: limitAt(low, SLACK * pixel, "low"), high: limitAt(high, SLACK * pixel, "high") };
    const reach = Math.min(HALF_A_WORD * pixel, 0.5 / labels.length);
    const touched = labels.filter((_, index) => low - reach <= share(index) && share(index) <= high + reach);
    return { labels: touched.length ? touched : [labelAt((low + high) / 2)] };
  }

  const labelAt = (share) => axis.labels[Math.min(Math.floor(share * axis.labels.length), axis.labels.length - 1)];

  /** A click clears a range, and adds a choice or takes it away. */
  function clicked() {
    if (!axis.labels) return null;
    const [held, label] = [pick.brushes[key]?.labels ?? [], labelAt(anchor)];
    const labels = held.includes(label) ? held.filter((each) => each !== label) : [...held, label];
    return labels.length ? { labels } : null;
  }

  function onpointerdown(event) {
    if (event.button) return;
    element.setPointerCapture(event.pointerId);
    [anchor, hasMoved, before] = [place(event).share, false, pick.brushes[key]];
    ondrag(true);
  }

  function onpointermove(event) {
    if (anchor === undefined) return;
    const { share, pixel } = place(event);
    hasMoved ||= Math.abs(share - anchor) > SLACK * pixel;
    if (hasMoved) pick.brush(key, between(Math.min(anchor, share), Math.max(anchor, share), pixel));
  }

  function onpointerup() {
    if (anchor !== undefined && !hasMoved) pick.brush(key, clicked());
  }

  /** The browser has taken over, as when a finger turns out to scroll. */
  function onpointercancel() {
    if (anchor !== undefined && hasMoved) pick.brush(key, before);
  }

  function onlostpointercapture() {
    anchor = undefined;
    ondrag(false);
  }

  function onclick({ detail: clicks }) {
    if (clicks) return; // a key makes none
    if (!pick.brushes[key]) pick.brush(key, between(0, 1, 0));
    ontype(key);
  }

  const listeners = { onpointerdown, onpointermove, onpointerup, onpointercancel, onlostpointercapture, onclick };
  const element = h("button.axis", { type: "button", ...listeners }, bands, scale);
  return {
    element,
    show(latest) {
      axis = latest;
      element.setAttribute("aria-label", `Filter by ${axis.name}`);
      element.classList.toggle("choices", Boolean(axis.labels));
      fill(scale, marks(axis));
      const band = ([low, high]) => h("span.band", { style: { bottom: along(low), top: along(1 - high) } });
      fill(
        bands,
        stretches(axis, pick.brushes[key]).map((ends) => band(ends.map(within))),
      );
    },
  };
}
