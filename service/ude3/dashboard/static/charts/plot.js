// A chart with two axes. Pointing reads values, dragging zooms, a double click returns, and a click opens a trial.

import { fill, h, svg } from "../dom.js";
import { count, number, withError } from "../format.js";
import { clipped } from "../widgets.js";
import { scale } from "./scale.js";

const MARGIN = { top: 6, right: 14, bottom: 22, left: 46 };
const LETTER = 6.4; // pixels
const [DOT, REACH] = [3, 14]; // a dot's radius, and how far the pointer may miss it
const DOUBLE_CLICK = 350; // milliseconds for which a click waits, in case it is the first of two
const OVERHANG = 5; // so that a dot on the edge is whole

const shortened = (text, letters) => (text.length > letters ? `${text.slice(0, Math.max(letters - 1, 1))}…` : text);
const pixel = (value) => Math.round(10 * Math.min(Math.max(value, -1e5), 1e5)) / 10;

export const reading = (axis, value) => axis.labels?.[value] ?? (axis.format ?? (axis.whole ? count : number))(value);

function frameOf({ x, y, marks }, zoom, { width, height }) {
  const [xs, ys] = Object.entries({ x, y }).map(([key, axis]) =>
    scale(
      zoom ? { ...axis, range: zoom[key] } : axis,
      marks.flatMap((mark) => mark[key]),
    ),
  );
  const tall = height - MARGIN.top - MARGIN.bottom;
  const upTicks = ys.ticks(Math.floor(tall / 27)).map(([value, text]) => [value, shortened(text, y.labels ? 12 : 24)]);
  const left = Math.max(MARGIN.left, ...upTicks.map(([, text]) => LETTER * text.length + 10));
  const wide = width - left - MARGIN.right;
  const longest = Math.max(...xs.ticks(4).map(([, text]) => (x.labels ? 0 : text.length)), 4);
  const marked = xs.ticks(Math.floor(wide / (LETTER * longest + 22)));
  const room = x.labels ? Math.floor(wide / marked.length / LETTER) : Infinity;
  return {
    left,
    wide,
    tall,
    upTicks,
    acrossTicks: marked.map(([value, text]) => [value, shortened(text, room)]),
    across: (value) => pixel(left + xs.share(value) * wide),
    up: (value) => pixel(MARGIN.top + (1 - ys.share(value)) * tall),
    isInside: ([across, up]) =>
      Math.abs(across - left - wide / 2) <= wide / 2 + OVERHANG &&
      Math.abs(up - MARGIN.top - tall / 2) <= tall / 2 + OVERHANG,
    valuesAt: ([across, up]) => [xs.value((across - left) / wide), ys.value(1 - (up - MARGIN.top) / tall)],
  };
}

function picture({ left, wide, tall, upTicks, acrossTicks, across, up }, marks) {
  const floor = MARGIN.top + tall;
  const [x, y, width, height] = [left - OVERHANG, MARGIN.top - OVERHANG, wide + 2 * OVERHANG, tall + 2 * OVERHANG];
  return [
    svg("path.grid", { d: upTicks.map(([value]) => `M${left} ${up(value)}h${wide}`).join("") }),
    svg("path.floor", {
      d: `M${left} ${floor}h${wide}${acrossTicks.map(([at]) => `M${across(at)} ${floor}v4`).join("")}`,
    }),
    upTicks.map(([value, text]) => svg("text.up", { x: left - 8, y: up(value) + 4 }, text)),
    acrossTicks.map(([value, text]) => svg("text", { x: across(value), y: floor + 16 }, text)),
    svg(
      "svg",
      { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` },
      marks.map((mark) => svg(`path.${mark.look}`, { d: mark.path(across, up) })),
    ),
  ];
}

/** Of the dots under the pointer, the nearest in the top layer. If there is none, the nearest within reach. */
function nearestTrial({ x, y, marks }, { across, up, isInside }, [left, top]) {
  let found = null;
  for (const mark of marks.filter((each) => each.ids)) {
    mark.ids.forEach((id, at) => {
      if (mark.x[at] === null || mark.y[at] === null) return;
      const spot = [across(mark.x[at]), up(mark.y[at])];
      const distance = Math.hypot(spot[0] - left, spot[1] - top);
      if (distance > REACH || !isInside(spot)) return;
      const layer = distance <= DOT ? mark.layer : -Infinity;
      if (!found || layer > found.layer || (layer === found.layer && distance <= found.distance))
        found = { id, layer, distance, values: [mark.x[at], mark.y[at]] };
    });
  }
  if (!found) return null;
  const rows = [x, y].map((axis, index) => [axis.name, reading(axis, found.values[index])]);
  return { id: found.id, title: `Trial ${found.id}`, rows, spot: [across(found.values[0]), up(found.values[1])] };
}

function lineReadings({ x, y, marks }, { across, up, valuesAt }, pointer) {
  const lines = marks.filter((mark) => mark.reading && mark.x.length);
  const away = (value) => Math.abs(across(value) - pointer[0]);
  const nearest = (values) => values.reduce((best, value) => (away(value) < away(best) ? value : best));
  if (!lines.length) return null;
  const held = lines.some((mark) => mark.reading.steps);
  const place = held ? Math.round(valuesAt(pointer)[0]) : nearest(lines.flatMap((mark) => mark.x));
  const found = lines
    .map((mark) => [mark, mark.x.findLastIndex((value) => value <= place)])
    .filter(([mark, at]) => Number.isFinite(mark.y[at]) && place <= mark.x.at(-1));
  if (!found.length) return null;
  const rows = found.map(([{ y: values, reading: about }, at]) => [
    about.name,
    about.errors ? withError(values[at], about.errors[at]) : reading(y, values[at]),
  ]);
  const [first, at] = found[0];
  return { title: `${x.name}: ${reading(x, place)}`, rows, spot: [across(place), up(first.y[at])] };
}

export function chart(openTrial) {
  const [drawing, tip] = [svg("svg"), h("div.tip", { hidden: true })];
  const [spot, box] = [h("span.spot", { hidden: true }), h("span.zooming", { hidden: true })];
  let content, size, frame, zoom, anchor, opening;

  const pointerOf = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const isDrag = (pointer) => anchor && Math.hypot(pointer[0] - anchor[0], pointer[1] - anchor[1]) > 8;

  /** A drag that is nearly level, or nearly upright, leaves the other axis as it is. */
  function corners(pointer) {
    const whole = [
      [frame.left, frame.left + frame.wide],
      [MARGIN.top, MARGIN.top + frame.tall],
    ];
    const picked = pointer.map((end, side) => [Math.min(end, anchor[side]), Math.max(end, anchor[side])]);
    return picked.map(([from, to], side) => (to - from > 5 ? [from, to] : whole[side]));
  }

  function render() {
    if (!content || !(size?.width > 100 && size.height > 60)) return;
    frame = frameOf(content, zoom, size);
    fill(drawing, picture(frame, content.marks));
    element.setAttribute("aria-busy", "false");
  }

  function onpointermove(event) {
    if (!frame) return;
    const pointer = pointerOf(event);
    const found = !isDrag(pointer) && (nearestTrial(content, frame, pointer) ?? lineReadings(content, frame, pointer));
    tip.hidden = spot.hidden = !found;
    box.hidden = !isDrag(pointer);
    element.classList.toggle("pointing", Boolean(found?.id));
    if (found) {
      const [left, top] = found.spot;
      fill(
        tip,
        h("strong", clipped(found.title)),
        found.rows.map(([name, value]) => h("div", clipped(name), value)),
      );
      tip.classList.toggle("left", left > size.width / 2);
      Object.assign(spot.style, { left: `${left}px`, top: `${top}px` });
    } else if (!box.hidden) {
      const [[left, right], [top, bottom]] = corners(pointer);
      box.style.inset = `${top}px ${size.width - right}px ${size.height - bottom}px ${left}px`;
    }
  }

  function onpointerdown(event) {
    clearTimeout(opening);
    if (event.pointerType !== "mouse" || event.button) return; // a finger should scroll the page
    anchor = pointerOf(event);
    element.setPointerCapture(event.pointerId);
  }

  function onclick(event) {
    const pointer = pointerOf(event);
    if (frame && isDrag(pointer)) {
      const [[left, right], [top, bottom]] = corners(pointer);
      const [low, high] = [frame.valuesAt([left, bottom]), frame.valuesAt([right, top])];
      if (low.every((end, side) => high[side] - end > 1e-13 * Math.abs(end)))
        zoom = { x: [low[0], high[0]], y: [low[1], high[1]] };
      render();
    } else if (frame && event.detail < 2) {
      const found = nearestTrial(content, frame, anchor ?? pointer); // a click's own place is rounded to pixels
      if (found) opening = setTimeout(() => element.isConnected && openTrial(found.id), DOUBLE_CLICK);
    }
    onpointerleave();
  }

  function onpointerleave() {
    anchor = null;
    tip.hidden = spot.hidden = box.hidden = true;
  }

  function ondblclick() {
    zoom = null;
    render();
  }

  const listeners = { onpointermove, onpointerdown, onpointerleave, onclick, ondblclick };
  const element = h("div.chart", { role: "img", "aria-busy": "true", ...listeners }, drawing, box, spot, tip);
  new ResizeObserver(([{ contentRect }]) => {
    size = contentRect;
    render();
  }).observe(element);

  const axesOf = (each) => each && [each.x.name, each.x.log, each.y.name, each.y.log, each.whole].join("\n");
  return {
    element,
    /** `next` has the axes `x` and `y`, and the `marks`. A refresh keeps the zoom. */
    draw(description, next) {
      element.setAttribute("aria-label", description);
      if (axesOf(next) !== axesOf(content)) zoom = null;
      content = next;
      render();
    },
  };
}

/** A chart with a caption above it, and the name of its level axis below. */
export function figure(look, openTrial) {
  const [caption, plot, under] = [h("figcaption"), chart(openTrial), h("p.across")];
  return {
    element: h("figure", { class: look }, caption, plot.element, under),
    draw(description, content, { title = content.y.name, key, across } = {}) {
      fill(caption, title && h("h3", clipped(title)), key);
      fill(under, across && clipped(across));
      plot.draw(description, content);
    },
  };
}

/** A grid of figures, which are kept from one refresh to the next. `figures(n)` gives that many. */
export function multiples(look, openTrial) {
  const [element, kept] = [h(`div.multiples.${look}`), []];
  return {
    element,
    figures(wanted) {
      for (const spare of kept.splice(wanted)) spare.element.remove();
      while (kept.length < wanted) element.append(kept[kept.push(figure(null, openTrial)) - 1].element);
      return kept;
    },
  };
}
