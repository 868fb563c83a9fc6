// An axis of the parallel coordinates, along which one can drag to pick a range.

import { along, h } from "../dom.js";

export function brush(onchange) {
  const band = h("span.band", { hidden: true });
  let anchor = null;
  let range = null;

  function place(event) {
    const box = element.getBoundingClientRect();
    return Math.min(Math.max((box.bottom - event.clientY) / box.height, 0), 1);
  }

  function onpointerdown(event) {
    element.setPointerCapture(event.pointerId);
    anchor = place(event);
    onpointermove(event);
  }

  function onpointermove(event) {
    if (anchor === null) return;
    const [low, high] = [anchor, place(event)].sort((a, b) => a - b);
    range = high - low > 0.01 ? [low, high] : null;
    band.hidden = !range;
    Object.assign(band.style, { bottom: along(low), height: along(high - low) });
    onchange();
  }

  const element = h("span.axis", { onpointerdown, onpointermove, onlostpointercapture: () => (anchor = null) }, band);
  return {
    element,
    isSet: () => range !== null,
    admits: (position) => !range || (position !== null && range[0] <= position && position <= range[1]),
    clear() {
      range = null;
      band.hidden = true;
    },
  };
}
