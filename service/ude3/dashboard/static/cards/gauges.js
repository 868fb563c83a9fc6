// Variables against their bounds and constraints against their limits. The server says how each one stands.

import { within } from "../charts/scale.js";
import { along, fill, h } from "../dom.js";
import { count, number, withError } from "../format.js";
import { badge, clipped, scroller, table } from "../widgets.js";

const OVERHANG = 0.16; // the share of a constraint's gauge that lies beyond each limit
const REMARKS = {
  violated: "violated",
  binding: "binding",
  unknown: "with no value",
  outside: "outside",
  bound: "at a bound",
  fixed: "fixed",
};

function gauge(look, share, standing) {
  const left = along(within(share));
  return h(
    `span.gauge.${look}`,
    h("span.allowed"),
    share !== null && h(`span.needle.${standing}`, { style: { left } }),
  );
}

const scale = (track, ...labels) => [
  track,
  h(
    "span.ends",
    labels.map((label) => h("span", label)),
  ),
];

function bounds({ low, high, log, step, labels, position, standing }) {
  if (labels) return h("span.note", clipped(labels.join(", ")));
  const remark = [log && "log", step && `by ${number(step)}`].filter(Boolean).join(", ");
  return scale(gauge("range", position, standing), number(low, 4), remark, number(high, 4));
}

function limits({ min, max, equals, tolerance, position, standing }) {
  const [hasLow, hasHigh] = [min, max].map((limit) => (limit ?? equals) !== undefined);
  const look = ["limits", hasLow && "low", hasHigh && "high"].filter(Boolean).join(".");
  const track = gauge(look, position === null ? null : OVERHANG + position * (1 - 2 * OVERHANG), standing);
  if (equals !== undefined) return scale(track, null, `= ${number(equals)} ± ${number(tolerance)}`, null);
  return scale(track, hasLow && `≥ ${number(min)}`, hasHigh && `≤ ${number(max)}`);
}

function remark({ standing, margin }) {
  if (standing === "slack") return h("span.note", `${number(margin, 3)} spare`);
  return standing in REMARKS && badge(standing);
}

/** A constraint that was written as one text has its formula and its limit in its name. */
export const isText = (name) => /[<>=]=/.test(name);

const named = ({ name, formula }) => [
  clipped(name),
  formula && !isText(name) && h("span.note", clipped(`= ${formula}`)),
];

export const valueOf = ({ value, error }, show) => (error || value === null ? withError(value, error) : show(value));

function section(noun, heading, draw, show) {
  const box = scroller(`${noun}s`);
  const note = h("p.note");
  const element = h("div.gauges", box, note);
  const columns = [
    [noun, named, "name"],
    ["Value", (row) => h("span.clipped", { title: row.value }, valueOf(row, show)), "numeric value"],
    [heading, draw, "scale"],
    [h("span.unseen", "Standing"), remark, "standing"],
  ];
  return {
    element,
    show({ count: total, standings, rows }) {
      const remarks = Object.entries(REMARKS)
        .filter(([key]) => standings[key])
        .map(([key, words]) => `${count(standings[key])} ${words}`);
      element.hidden = !total;
      note.hidden = rows.length === total;
      fill(box, table(columns, rows));
      fill(
        note,
        `The ${rows.length} of ${count(total)} with the least room.`,
        remarks.length > 0 && ` In all, ${remarks.join(" and ")}.`,
      );
    },
  };
}

/** `show` turns a value into text. */
export function gauges(show) {
  const variables = section("Variable", "Bounds", bounds, show);
  const constraints = section("Constraint", "Limits", limits, show);
  return {
    elements: [variables.element, constraints.element],
    show(design) {
      variables.show(design.variables);
      constraints.show(design.constraints);
    },
  };
}
