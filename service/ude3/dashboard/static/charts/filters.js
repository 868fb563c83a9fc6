// The filters as numbers and ticked choices, which can be typed. All are listed, whichever axes are shown.

import { fill, h } from "../dom.js";
import { isFeasible } from "../pick.js";
import { button, clipped, toggle } from "../widgets.js";
import { axisOf } from "./axis.js";

const WAYS = { ArrowUp: 1, ArrowDown: -1 };

function rangeFields(pick, key, name, currentAxis) {
  const set = (side, value) => pick.brush(key, { ...pick.brushes[key], [side]: value });
  const read = ({ value, valueAsNumber }) => (value === "" ? null : valueAsNumber);

  function field(side, word) {
    function onkeydown(event) {
      if (!WAYS[event.key]) return;
      event.preventDefault();
      input.value = currentAxis().nudged(pick.brushes[key][side], WAYS[event.key], side) ?? "";
      set(side, read(input));
    }
    const oninput = () => input.validity.badInput || set(side, read(input));
    const about = { type: "number", step: "any", placeholder: "any", "aria-label": `${name} ${word}` };
    const input = h("input", { ...about, oninput, onkeydown, onblur: show });
    return input;
  }

  function show() {
    const brush = pick.brushes[key];
    if (!brush) return;
    for (const [side, input] of Object.entries(inputs)) {
      const isHalfTyped = input.validity.badInput; // as "-" and "2e" are
      const isStale = isHalfTyped ? document.activeElement !== input : read(input) !== brush[side];
      if (isStale) input.value = brush[side] ?? "";
    }
    const isReversed = (brush.low ?? -Infinity) > (brush.high ?? Infinity);
    fill(error, isReversed && "The first number is above the second.");
  }

  const [inputs, error] = [{ low: field("low", "from"), high: field("high", "to") }, h("span.error")];
  return { elements: [inputs.low, h("span.note", "to"), inputs.high, error], show };
}

function choiceFields(pick, key, labels) {
  const onchange = () => pick.brush(key, { labels: labels.filter((_, index) => boxes[index].control.checked) });
  const boxes = labels.map((label) => toggle(clipped(label), onchange));
  const error = h("span.error");

  function show() {
    const wanted = pick.brushes[key].labels ?? [];
    boxes.forEach((box, index) => (box.control.checked = wanted.includes(labels[index])));
    const gone = wanted.filter((label) => !labels.includes(label));
    fill(error, gone.length > 0 && `No longer a choice: ${gone.join(", ")}`);
  }

  return { elements: [h("span.options", boxes), error], show };
}

export function filters(pick) {
  const rows = new Map();
  let sample;
  const feasible = toggle("Feasible only", (feasible) => pick.change({ feasible }));
  const removing = (change) => () => {
    element.focus({ preventScroll: true }); // or the focus would go with the button
    change();
  };
  const clearAll = removing(() => pick.change({ brushes: {}, feasible: false }));
  const [list, clear] = [h("ul"), button("Clear the filters", clearAll, { class: "link" })];
  const element = h("div.filters", { tabindex: -1, role: "group", "aria-label": "Filters" }, list, feasible, clear);

  function row(key, column) {
    const name = key.slice(key.indexOf(":") + 1);
    const currentAxis = () => axisOf(sample.series[key] ?? column, sample.ids.indexOf(sample.best));
    const gone = { elements: h("span.error", "no longer fits the definition"), show() {} };
    const fields = column?.labels ? choiceFields(pick, key, column.labels) : rangeFields(pick, key, name, currentAxis);
    const { elements, show } = column ? fields : gone;
    const drop = removing(() => pick.brush(key, null));
    const remove = button("✕", drop, { class: "link", "aria-label": `Remove the filter on ${name}` });
    return { element: h("li", h("strong", clipped(name)), elements, remove), show, form: formOf(column) };
  }

  const formOf = (column) => JSON.stringify([Boolean(column), column?.labels]);

  /** Rows are kept, so that a refresh never disturbs the typing. */
  function draw() {
    for (const [key, { element, form }] of rows) {
      if (pick.brushes[key] && form === formOf(sample.series[key])) continue;
      element.remove();
      rows.delete(key);
    }
    for (const key of pick.keys) {
      if (!rows.has(key)) list.append(rows.set(key, row(key, sample.series[key])).get(key).element);
      rows.get(key).show();
    }
    feasible.control.checked = pick.feasible;
    feasible.hidden = !pick.feasible && sample.standings.every(isFeasible);
    clear.hidden = !pick.isSet;
  }

  pick.addEventListener("change", () => sample && draw());
  return {
    element,
    show(latest) {
      sample = latest;
      draw();
    },
    focus(key) {
      const input = rows.get(key).element.querySelector("input");
      input.focus();
      input.select();
    },
  };
}
